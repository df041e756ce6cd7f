// The fields of a part, of the site or of the settings, with what the engine says of each.
import { fieldMark } from "../../cases/marks";
import { applying } from "../../forms/applying";
import { assumedBands, withBandsFilled } from "../../forms/assumedBands";
import { Fields } from "../../forms/Fields";
import { fieldLabel } from "../../forms/labels";
import { isRatingTable } from "../../forms/ratingRows";
import { showSection } from "../../forms/values";
import type { Fault, Field, Form } from "../../lib/analysis";
import {
  type Fields as Values,
  getIn,
  type Located,
  patched,
  SECTION_FIELDS,
  setIn,
  treeOf,
  upstreamOf,
} from "../../lib/design";
import { t } from "../../lib/i18n";
import { isMachine } from "../../lib/machines";
import { PLAN_FIELDS, routeLength } from "../../lib/storeys";
import { canEdit, edit, faultsOf, shownDesign, units } from "../../state/store";
import { editFields } from "../fieldEdits";
import { referenceChoices } from "../references";
import { idleFields } from "./idleFields";
import { Openings } from "./Machine";
import { VoidChoice } from "./VoidChoice";
import { FieldRemark, type Remark, remarksOn } from "./Warnings";

// These have controls of their own, or are the outline's business.
const STRUCTURAL = ["id", "kind", "after", "catalog", "elements", "receivers", "barriers"];

interface Props {
  id: string;
  title: string;
  form: Form;
  value: Values;
  /** A part, or else the key under which the design holds the values. */
  located: Located | "site" | "settings";
}

function inheritedSection(located?: Located): string | undefined {
  if (!located?.system) return undefined;
  const { byId } = treeOf(located.system);
  const upstream = upstreamOf(located.system, located.part.id)
    .slice(1)
    .map((id) => byId.get(id)!);
  const stated = upstream.find((element) => SECTION_FIELDS.some((name) => element[name] != null));
  return stated && showSection(stated, units.value);
}

/** A rating table replaces the spectra, so it stands before them, and both before the rest. */
function withRatingsFirst(fields: Field[]): Field[] {
  const ratings = fields.find(isRatingTable);
  if (!ratings) return fields;
  const sound = fields.find(({ name }) => name === "weighting")?.group;
  const rank = (field: Field) => (!field.group ? 0 : field === ratings ? 1 : field.group === sound ? 2 : 3);
  // Few makers give a box's attenuation.
  const placed = fields.map((field) =>
    field.name === "attenuation_db" ? { ...field, advanced: true } : field,
  );
  return placed.sort((one, other) => rank(one) - rank(other));
}

/** Where a part is drawn stands in view once it is known, and a length that its route gives is not asked for. */
function asTraced(field: Field, value: Values): Field {
  if (PLAN_FIELDS.includes(field.name)) return { ...field, advanced: value[field.name] == null };
  if (!field.derived_from || value[field.derived_from] == null) return field;
  return { ...field, required: false, default: routeLength(value) ?? null };
}

function fieldsToShow(form: Form, value: Values, faults: Fault[], located?: Located): Field[] {
  const own = form.fields
    .filter(({ name }) => !STRUCTURAL.includes(name))
    .map((field) => asTraced(field, value));
  const fields = applying(
    withRatingsFirst(own),
    value,
    faults,
    located && idleFields(shownDesign.value, located),
  );
  // A link leads to a fan's machine, as long as there is one.
  return faults.some(({ field }) => field === "machine")
    ? fields
    : fields.filter(({ name }) => name !== "machine" || !value.machine);
}

/** The path of the control that shows a finding. One about a folded field has none, so that it is not lost from view. */
function controlOf({ field: path }: Remark, fields: Field[]): string | null {
  const name = path?.split(".")[0] ?? "";
  const field = fields.find((each) => each.name === name);
  return !field || field.advanced ? null : SECTION_FIELDS.includes(name) ? "width_mm" : name;
}

/** The findings about a part that stand beside none of its fields. */
export function looseRemarks(located: Located, form: Form): Remark[] {
  const { part } = located;
  const fields = fieldsToShow(form, part, faultsOf(part.id), located);
  return remarksOn(part.id).filter((remark) => !controlOf(remark, fields));
}

export function Subject({ id, title, form, value, located: place }: Props) {
  const located = typeof place === "string" ? undefined : place;
  const faults = faultsOf(id);
  const fields = fieldsToShow(form, value, faults, located);
  const findings = remarksOn(id);
  const hasField = ({ field }: Fault) => fields.some(({ name }) => name === field?.split(".")[0]);

  // Only what differs is written: a field may commit late, after the part has changed in other ways.
  function onChange(next: Values, label: string) {
    const changed = Object.keys({ ...value, ...next }).filter((name) => next[name] !== value[name]);
    const patch = Object.fromEntries(changed.map((name) => [name, next[name]]));
    if (typeof place !== "string") editFields(`${title}: ${label}`, id, patch);
    else if (changed.length)
      edit(`${title}: ${label}`, (current) => setIn(current, [place], patched(current[place] ?? {}, patch)));
  }

  function remarks(path: string) {
    const holder = (getIn(value, path.split(".").slice(0, -1)) ?? {}) as Values;
    const said = [
      /\babove$/.test(path) && holder.above != null && <VoidChoice key="void" holder={holder} />,
      path === "length_m" && value.length_m == null && value.route_m != null && (
        <p key="traced" class="muted small">
          {t("From the plan. Type a length to use that instead.")}
        </p>
      ),
      ...findings
        .filter((remark) => controlOf(remark, fields) === path)
        .map((remark, place) => <FieldRemark key={place} remark={remark} />),
      located && !path.includes(".") && fieldMark(id, path),
      path === "model" && isMachine(located) && <Openings key="openings" machine={located!.part} />,
    ].filter(Boolean);
    return said.length ? said : null;
  }

  return (
    <>
      <Fields
        fields={fields}
        value={value}
        onChange={onChange}
        units={units.value}
        faults={faults}
        readOnly={!canEdit.value}
        inherited={inheritedSection(located)}
        references={(field, holder) => referenceChoices(shownDesign.value, located, field, holder)}
        remarks={remarks}
        onRetype={(path, label) => edit(`${title}: ${label}`, (current) => current, [[id, path]])}
        assumed={
          located && {
            bandsAt: (path) => assumedBands(value, path),
            fill: (path, bands, label) => onChange(withBandsFilled(value, path, bands), label),
          }
        }
      />
      {faults
        .filter((fault) => !hasField(fault))
        .map(({ field, message }) => (
          <p class="field-error" key={`${field}${message}`}>
            {[fieldLabel(form.fields, field), message].filter(Boolean).join(": ")}
          </p>
        ))}
    </>
  );
}

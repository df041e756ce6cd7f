// A form for any list of fields that the engine declares.
import { useState } from "preact/hooks";
import type { Fault, Field } from "../lib/analysis";
import { type Fields as Values, freeId, patched, SECTION_FIELDS, setIn } from "../lib/design";
import { t } from "../lib/i18n";
import { PLAN_FIELDS } from "../lib/storeys";
import { displayUnit } from "../lib/units";
import {
  BooleanControl,
  ChoiceControl,
  type Context,
  type ControlProps,
  faultsUnder,
  LineControl,
  SpectrumControl,
  VectorCells,
  VectorControl,
} from "./controls";
import "./forms.css";
import { AddButton, Nested } from "./Nested";
import { DistancesControl, isPlace, PlaceControl } from "./PlaceControl";
import { PointsControl } from "./PointsControl";
import { isRatingTable } from "./ratingRows";
import { RatingTable } from "./RatingTable";
import { Row } from "./Row";
import { isRating } from "./shorthand";
import { TextInput } from "./TextInput";
import { readFields, readSection, showSection } from "./values";

const MOST_UNFOLDED = 3;
// What the engine takes for an NC.
const CATALOGUE_ROOM_EFFECT_DB = 10;

interface GroupProps {
  fields: Field[];
  value: Values;
  /** `label` names the field that changed. */
  onChange: (next: Values, label: string) => void;
  context: Context;
  prefix: string;
  /** The section that holds if none is stated. */
  inherited?: string;
}

const asValues = (value: unknown) => (value && typeof value === "object" ? (value as Values) : {});

function OwnErrors({ faults, path }: { faults: Fault[]; path: string }) {
  const own = faults.filter(({ field }) => field === path);
  return (
    <>
      {own.map(({ message }) => (
        <p class="field-error" key={message}>
          {message}
        </p>
      ))}
    </>
  );
}

function ObjectControl({ field, path, value, context, onChange }: ControlProps) {
  const canChange = !context.readOnly;
  return (
    <div class="fm-holder" data-field={path}>
      {value == null && !field.required ? (
        canChange && <AddButton field={field} onAdd={() => onChange({})} />
      ) : (
        <Nested
          title={field.label}
          onRemove={canChange && !field.required ? () => onChange(undefined) : undefined}
        >
          <Groups
            fields={field.fields}
            value={asValues(value)}
            onChange={onChange}
            context={context}
            prefix={`${path}.`}
          />
        </Nested>
      )}
      <OwnErrors faults={context.faults} path={path} />
      {context.remarks?.(path)}
    </div>
  );
}

/** Objects that one of their fields brings into being: it stands in the form, and the others follow it. */
const LEADING_FIELDS: Record<string, string> = { passes: "room", neck_damper: "pressure_ratio" };

function LedControl({ field, path, value, context, onChange }: ControlProps) {
  const lead = field.fields.find(({ name }) => name === LEADING_FIELDS[field.name])!;
  const label = lead.type === "reference" ? field.label : `${field.label}: ${lead.label}`;
  const group = { value: asValues(value), context, prefix: `${path}.` };
  const others = field.fields.filter((other) => other !== lead && other.name !== "above");
  return (
    <div class="fm-holder">
      <FieldControl
        {...group}
        field={{ ...lead, label, required: false }}
        fields={field.fields}
        onChange={(next) => onChange(next[lead.name] == null && next.above == null ? undefined : next)}
      />
      {value != null && (
        <div class="fm-nested" role="group" aria-label={field.label}>
          <Groups {...group} fields={others} onChange={onChange} />
        </div>
      )}
      <OwnErrors faults={context.faults} path={path} />
      {context.remarks?.(path)}
    </div>
  );
}

/** A terminal's one number, typed as the catalogue prints it, and then the room effect that it rests on. */
function RatingControl(props: ControlProps & { onText: (text: string) => void }) {
  const { field, path, value, context, onChange } = props;
  const effect = field.fields.find(({ name }) => name === "room_effect_db")!;
  const effectPath = `${path}.${effect.name}`;
  const faults = context.faults.filter((fault) => fault.field !== effectPath);
  const isUnread = typeof asValues(value).nc === "string";
  const unread = {
    code: "invalid",
    at: null,
    field: path,
    message: t("Write it as NC-22, 27 dB(A) or LwA 35."),
  };
  return (
    <>
      <LineControl
        {...props}
        placeholder={t("NC-22 or 27 dB(A)")}
        context={{ ...context, faults: isUnread ? [unread as Fault] : faults }}
      />
      {value != null && !isUnread && (
        <FieldControl
          field={asValues(value).nc == null ? effect : { ...effect, default: CATALOGUE_ROOM_EFFECT_DB }}
          fields={field.fields}
          value={asValues(value)}
          onChange={onChange}
          context={context}
          prefix={`${path}.`}
        />
      )}
    </>
  );
}

function ListControl({ field, path, value, holder, context, onChange }: ControlProps) {
  const items: unknown[] = Array.isArray(value) ? value : [];
  const set = (place: number, item: unknown) => {
    const next = setIn(items, [place], item);
    onChange(next.length ? next : undefined);
  };
  const [firstAdded] = useState(items.length);
  const emptyVector = field.components.map(() => null);

  function newItem() {
    if (field.item === "vector") return emptyVector;
    // A removed option may still be the chosen one, and a new one must not take its place unasked.
    const taken = new Set([...items.map((item) => asValues(item).id), holder?.chosen]);
    return field.fields.some(({ name }) => name === "id") ? { id: freeId(taken, "option") } : {};
  }

  return (
    <div class="fm-holder" data-field={path}>
      {items.map((item, place) => {
        const title = `${field.label} ${place + 1}`;
        const { id, name, model } = asValues(item);
        const itemPath = `${path}.${place}`;
        const faults = faultsUnder(context.faults, itemPath);
        const unit =
          field.item === "vector" && field.unit ? ` (${displayUnit(field.unit, context.units).label})` : "";
        return (
          <Nested
            key={place}
            title={title + unit}
            summary={String(name ?? model ?? id ?? "")}
            startsFolded={
              items.length > MOST_UNFOLDED && place < firstAdded && field.item === "object" && !faults.length
            }
            onRemove={context.readOnly ? undefined : () => set(place, undefined)}
          >
            {field.item === "vector" ? (
              <>
                <VectorCells
                  field={{ ...field, label: title, default: null }}
                  value={item}
                  context={context}
                  wiring={{ "aria-invalid": faults.length > 0 }}
                  onChange={(next) => set(place, next ?? emptyVector)}
                />
                {faults[0] && <p class="field-error">{faults[0].message}</p>}
              </>
            ) : (
              <>
                <OwnErrors faults={faults} path={itemPath} />
                <Groups
                  fields={field.fields}
                  value={asValues(item)}
                  onChange={(next) => set(place, next)}
                  context={context}
                  prefix={`${itemPath}.`}
                />
              </>
            )}
          </Nested>
        );
      })}
      {!context.readOnly && <AddButton field={field} onAdd={() => set(items.length, newItem())} />}
      <OwnErrors faults={context.faults} path={path} />
      {context.remarks?.(path)}
    </div>
  );
}

/** Width, height and diameter as the one thing that people write: "600x400" or "φ250". */
function SectionControl({ value, onChange, context, prefix, inherited }: GroupProps) {
  const faults = SECTION_FIELDS.flatMap((name) => faultsUnder(context.faults, prefix + name));
  const label = t("Size");
  const errors =
    typeof value.width_mm === "string"
      ? [t("Write a size as 600x400, or a diameter as 250.")]
      : faults.map(({ message }) => message);
  return (
    <Row
      label={label}
      name={`${prefix}width_mm`}
      unit={displayUnit("mm", context.units).label}
      help={t("Width x height, or a diameter. Left empty, it is the size upstream.")}
      errors={[...new Set(errors)]}
      remarks={context.remarks?.(`${prefix}width_mm`)}
    >
      {(wiring) => (
        <TextInput
          {...wiring}
          readOnly={context.readOnly}
          placeholder={inherited}
          text={showSection(value, context.units)}
          onCommit={(text) => onChange(patched(value, readSection(text, context.units)), label)}
        />
      )}
    </Row>
  );
}

const CONTROLS = {
  boolean: BooleanControl,
  choice: ChoiceControl,
  reference: ChoiceControl,
  spectrum: SpectrumControl,
  number_or_spectrum: SpectrumControl,
  vector: VectorControl,
  object: ObjectControl,
  list: ListControl,
  number_by_room: DistancesControl,
};

function controlFor(field: Field, siblings: Field[]) {
  if (isPlace(field, siblings)) return PlaceControl;
  if (field.type === "list" && PLAN_FIELDS.includes(field.name)) return PointsControl;
  if (isRatingTable(field)) return RatingTable;
  if (isRating(field)) return RatingControl;
  if (field.type === "object" && field.name in LEADING_FIELDS) return LedControl;
  return CONTROLS[field.type as keyof typeof CONTROLS] ?? LineControl;
}

function FieldControl({ field, ...group }: GroupProps & { field: Field }) {
  const { fields, value, onChange, context, prefix } = group;
  const hasSection = SECTION_FIELDS.every((name) => fields.some((other) => other.name === name));
  if (hasSection && SECTION_FIELDS.includes(field.name))
    return field.name === "width_mm" ? <SectionControl {...group} /> : null;

  if (field.name === "above" && fields.some((other) => isPlace(other, fields))) return null;

  function onText(text: string) {
    const patch = readFields(field, fields, text, context.units, field.choices, value[field.name]);
    onChange(patched(value, patch), "length_m" in patch && "width_m" in patch ? t("Size") : field.label);
  }

  const props: ControlProps = {
    field,
    context,
    path: prefix + field.name,
    value: value[field.name],
    holder: value,
    siblings: fields,
    onPatch: (patch) => onChange(patched(value, patch), field.label),
    onChange: (next) => onChange(setIn(value, [field.name], next), field.label),
  };
  const Control = controlFor(field, fields);
  return <Control {...props} onText={onText} />;
}

function Headed({ shown, ...group }: GroupProps & { shown: Field[] }) {
  const headings = [...new Set(["", ...shown.map((field) => field.group)])];
  return (
    <>
      {headings.flatMap((heading) => [
        heading && (
          <p class="eyebrow fm-heading" key={`heading ${heading}`}>
            {heading}
          </p>
        ),
        ...shown
          .filter((field) => field.group === heading)
          .map((field) => <FieldControl key={field.name} field={field} {...group} />),
      ])}
    </>
  );
}

/** The name, what is required, the size, the rest; but a product's spectra stay ahead of its size. */
function inReadingOrder(fields: Field[]): Field[] {
  const isProduct = fields.find(({ name }) => name !== "name" && name !== "id")?.type === "spectrum";
  const isSize = ({ name }: Field) => SECTION_FIELDS.includes(name);
  const rank = (field: Field) =>
    field.name === "name" || field.required || field.derived_from ? 0 : isSize(field) === isProduct ? 2 : 1;
  return fields
    .map((field) => (isSize(field) ? { ...field, group: "" } : field))
    .sort((one, other) => rank(one) - rank(other));
}

/** The usual fields, then the advanced ones: folded, unless one of them holds a value or a fault. */
function Groups(group: GroupProps) {
  const { fields, value, context, prefix } = group;
  const advanced = fields.filter((field) => field.advanced);
  const isInUse = advanced.some(
    ({ name, default: usual }) =>
      (value[name] ?? usual) !== usual || faultsUnder(context.faults, prefix + name).length,
  );
  const [wanted, setWanted] = useState<boolean | null>(null);
  if (wanted === null && isInUse) setWanted(true);
  const isOpen = wanted ?? isInUse;
  return (
    <div class="fm-fields">
      <Headed shown={inReadingOrder(fields.filter((field) => !field.advanced))} {...group} />
      {advanced.length > 0 && (
        <button
          type="button"
          class="link fm-fold fm-more"
          aria-expanded={isOpen}
          onClick={() => setWanted(!isOpen)}
        >
          {t("More fields")}
        </button>
      )}
      {isOpen && <Headed shown={advanced} {...group} />}
    </div>
  );
}

type Props = Pick<GroupProps, "fields" | "value" | "onChange" | "inherited"> &
  Omit<Context, "faults"> & { faults?: Fault[] };

export function Fields({ fields, value, onChange, inherited, faults = [], ...context }: Props) {
  return <Groups {...{ fields, value, onChange, inherited }} prefix="" context={{ ...context, faults }} />;
}

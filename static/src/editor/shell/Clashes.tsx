// The changes of mine that gave way to someone else's, each with the choice to have it after all.
import { fieldLabel } from "../../forms/labels";
import { showSection, showValue } from "../../forms/values";
import type { Field } from "../../lib/analysis";
import { type Fields, getIn, locate, nameOf } from "../../lib/design";
import { t, tc } from "../../lib/i18n";
import { isObject } from "../../lib/json";
import { storeysOf } from "../../lib/storeys";
import { displayUnit } from "../../lib/units";
import { type Dispute, disputes, keepTheirs, takeMine } from "../../state/disputes";
import { type Clash, keyOf } from "../../state/merge";
import { casesOf } from "../../state/overrides";
import { design, formOf, forms, units } from "../../state/store";

const MOST_SHOWN = 3;

interface Subject {
  title: string;
  field?: Field;
}

/** What a clash is about, in the user's words, and the declaration of its field. */
function subjectOf(dispute: Dispute, clash: Clash): Subject {
  const [{ sides }, { id, field: path }] = [dispute, clash];
  if (id === null && path[0] === "cases" && path.length > 1) return subjectInCase(dispute, clash);
  if (id === null && path[0] === "storeys" && path.length > 1) return subjectInStorey(dispute, clash);
  const located = locate(design.value, id) ?? locate(sides.mine, id) ?? locate(sides.base, id);
  const form = located ? formOf(located) : forms.value.parts[String(path[0])];
  if (id === null && !form) {
    const titles: Fields = { name: t("Project name"), acknowledgements: t("Findings") };
    return { title: String(titles[path[0]!] ?? t("Design")) };
  }
  const keys = id === null ? path.slice(1) : path;
  let field: Field | undefined;
  for (const key of keys.filter((key) => typeof key === "string")) {
    field = (field ?? form)?.fields.find(({ name }) => name === key);
  }
  const owner = located ? nameOf(located.part) : (id ?? form?.label);
  const label = keys.length ? fieldLabel(form?.fields ?? [], keys.join(".")) : "";
  return { title: [owner, label].filter(Boolean).join(" › "), field };
}

function subjectInStorey({ sides }: Dispute, { field: [, id, name] }: Clash): Subject {
  const storey = [design.value, sides.mine].flatMap(storeysOf).find((each) => each.id === id);
  const field = forms.value.parts.storey?.fields.find((each) => each.name === name);
  return { title: [storey ? nameOf(storey) : id, field?.label].filter(Boolean).join(" › "), field };
}

function subjectInCase(dispute: Dispute, clash: Clash): Subject {
  const [, id, key, part, ...keys] = clash.field.map(String);
  const found = [design.value, dispute.sides.mine].flatMap(casesOf).find((each) => each.id === id);
  const name = found ? nameOf(found) : id!;
  if (!part) return { title: name };
  const { title, field } = subjectOf(dispute, { ...clash, id: part, field: keys });
  const duty =
    key === "flow_ratio" ? t("Airflow ratio") : key === "pressure_share" && t("Share of the pressure held");
  return { title: [name, title, duty].filter(Boolean).join(" › "), field };
}

/** Null if it does not fit in a sentence. */
function valueText(value: unknown, field: Field | undefined): string | null {
  if (value == null) return tc("an empty field", "nothing");
  if (isObject(value) && field?.name === "width_mm") return showSection(value, units.value);
  if (isObject(value)) return (getIn(value, ["catalog", "name"]) as string | undefined) ?? null;
  if (Array.isArray(value) && value.some((item) => item && typeof item === "object")) return null;
  if (!field) return String(value);
  const unit = field.unit && typeof value !== "string" ? displayUnit(field.unit, units.value).label : "";
  return `${showValue(field, value, units.value)} ${unit}`.trim();
}

function whatHappened(clash: Clash, field: Field | undefined): string {
  if (clash.kind === "deleted_by_them") return t("You changed it, but it was deleted elsewhere.");
  if (clash.kind === "deleted_by_me") return t("You deleted it, but it was changed elsewhere and is kept.");
  if (clash.kind === "arrangement") return t("You rearranged it, but another arrangement was saved first.");
  const [mine, theirs] = [valueText(clash.mine, field), valueText(clash.theirs, field)];
  return mine === null || theirs === null || mine === theirs
    ? t("You changed it, but another change was saved first.")
    : t("You entered {mine}, but {theirs} was saved first, elsewhere.", { mine, theirs });
}

export function Clashes() {
  const open = disputes.value.flatMap((dispute) => dispute.clashes.map((clash) => ({ dispute, clash })));
  if (!open.length) return null;
  const choices = (chosen: typeof open, mine: string, theirs: string) => (
    <>
      <button class="button small" onClick={() => chosen.forEach((one) => takeMine(one.dispute, one.clash))}>
        {mine}
      </button>
      <button class="button small" onClick={() => chosen.forEach((one) => keepTheirs(one.clash))}>
        {theirs}
      </button>
    </>
  );
  return (
    <div role="alert">
      {open.slice(0, MOST_SHOWN).map(({ dispute, clash }, place) => {
        const { title, field } = subjectOf(dispute, clash);
        return (
          <div class="message warning ed-banner" key={place + keyOf(clash)}>
            <span>
              <b>{title}:</b> {whatHappened(clash, field)}
            </span>
            {choices([{ dispute, clash }], t("Use mine"), t("Keep theirs"))}
          </div>
        );
      })}
      {open.length > MOST_SHOWN && (
        <div class="message warning ed-banner">
          <span>
            {t("{count} of your changes clash with changes saved elsewhere.", { count: open.length })}
          </span>
          {choices(open, t("Use mine for all"), t("Keep theirs for all"))}
        </div>
      )}
    </div>
  );
}

// How the outline, the grid and the inspector show that the open case overrides something.
import { written } from "../catalog/written";
import { fieldLabel } from "../forms/labels";
import { showSection } from "../forms/values";
import { type Case, type Fields, locate, type Located, nameOf, SECTION_FIELDS } from "../lib/design";
import { t, tc } from "../lib/i18n";
import { isObject, isSame } from "../lib/json";
import { machineOf } from "../lib/machines";
import { caseNote, cases } from "../state/cases";
import { overridesOf, setInCase } from "../state/overrides";
import { isNoise, isScaled } from "../state/scaling";
import { canEdit, caseId, design, editEveryCase, formOf, openCase, units } from "../state/store";
import { CaseLink } from "../views/CaseLink";

/** The fields that one control sets together with this one. */
export const fellowsOf = (name: string) => (SECTION_FIELDS.includes(name) ? SECTION_FIELDS : [name]);

export function labelOf(located: Located | undefined, name: string): string {
  return SECTION_FIELDS.includes(name)
    ? t("Size")
    : fieldLabel((located && formOf(located)?.fields) ?? [], name);
}

/** Of a group of fields, such as an assessment, only those that differ from the other's. */
function differing(value: unknown, other: unknown): unknown {
  if (!isObject(value) || !isObject(other)) return value;
  const names = Object.keys({ ...value, ...other }).filter((name) => !isSame(value[name], other[name]));
  return names.length ? Object.fromEntries(names.map((name) => [name, value[name]])) : value;
}

/** One field of `values` on one line, as it contrasts with `others`. */
export function valueText(
  located: Located | undefined,
  values: Fields,
  others: Fields,
  name: string,
): string {
  const field = located && formOf(located)?.fields.find((each) => each.name === name);
  if (SECTION_FIELDS.includes(name)) return showSection(values, units.value) || "–";
  if (name === "catalog") return String((values.catalog as Fields | undefined)?.name ?? "–");
  return (
    written(differing(values[name], others[name]) ?? field?.default, field, units.value).replace(
      /\n+/g,
      "; ",
    ) || "–"
  );
}

export function removeOverrides(inCase: string, id: string, names: string[]): void {
  const part = locate(design.value, id)?.part;
  editEveryCase(t("Remove an override of {name}", { name: part ? nameOf(part) : id }), (current) =>
    names.reduce((next, name) => setInCase(next, inCase, ["set", id, name], undefined), current),
  );
}

/** The value as drawn, if the open case overrides any of these fields; otherwise null. */
export function overrideTitle(id: string, names: string[]): string | null {
  const overrides = overridesOf(openCase.value, id);
  const name = names.flatMap(fellowsOf).find((each) => each in overrides);
  const located = name && locate(design.value, id);
  return located
    ? t("As drawn: {value}", { value: valueText(located, located.part, overrides, name) })
    : null;
}

/** Under a field as drawn: the cases that have a value of their own for it. */
function overriddenIn({ part }: Located, name: string) {
  const overriding = cases.value.filter((each) =>
    fellowsOf(name).some((fellow) => fellow in overridesOf(each, part.id)),
  );
  if (!overriding.length) return null;
  return (
    <p class="case-scaled">
      {t("Overridden in:")}{" "}
      {overriding.map(({ id }) => (
        <CaseLink key={id} id={id} />
      ))}
    </p>
  );
}

/** Under a figure that the open case scales: that it is shown as drawn, or that it is no longer scaled. */
function scalingNote(open: Case, located: Located, name: string) {
  const overrides = overridesOf(open, located.part.id);
  const value = name in overrides ? overrides[name] : located.part[name];
  if (value == null || !isScaled(design.value, open, located, name)) return null;
  if (name in overrides)
    return (
      isNoise(name) && (
        <p class="case-scaled text-warn">
          {t("No longer scaled with the airflow: every figure here must be for this case's duty.")}
        </p>
      )
    );
  if (isNoise(name))
    return (
      <p class="case-scaled">
        {t("As drawn; this case scales it with the airflow. A spectrum entered here is not scaled.")}
      </p>
    );
  const system = name === "flow_m3h" && located.system;
  const duty = system && (caseNote(system.id) || caseNote(machineOf(design.value, system)?.id ?? ""));
  return duty && <p class="case-scaled">{t("As drawn. In this case its system is at: {duty}", { duty })}</p>;
}

/** What stands under a field of the inspector; nothing if the cases leave the field alone. */
export function fieldMark(id: string, name: string) {
  const located = locate(design.value, id);
  if (!located) return null;
  if (!openCase.value) return overriddenIn(located, name);
  const [title, note] = [overrideTitle(id, [name]), scalingNote(openCase.value, located, name)];
  return title ? (
    <>
      <OverrideLine id={id} name={name} title={title} />
      {note}
    </>
  ) : (
    note
  );
}

function OverrideLine({ id, name, title }: { id: string; name: string; title: string }) {
  return (
    <p class="case-override">
      <span title={title}>{title}</span>
      {canEdit.value && (
        <button
          type="button"
          class="link"
          aria-label={t("Remove the override of {name}", { name: labelOf(locate(design.value, id), name) })}
          onClick={() => removeOverrides(caseId.value, id, fellowsOf(name))}
        >
          {tc("an override", "Remove")}
        </button>
      )}
    </p>
  );
}

/** Beside a part's name: its duty in the open case, or a dot if it has other overrides. */
export function PartMark({ id }: { id: string }) {
  if (!openCase.value) return null;
  const names = Object.keys(overridesOf(openCase.value, id));
  // The outline gives a machine's speed already.
  const note = caseNote(id) === overridesOf(openCase.value, id).speed ? "" : caseNote(id);
  if (!note && !names.length) return null;
  const labels = [...new Set(names.map((name) => labelOf(locate(design.value, id), name)))].join(", ");
  const title = labels
    ? t("Overridden in this case: {fields}", { fields: labels })
    : t("Its duty in this case");
  return (
    <span class="case-mark" role="img" title={title} aria-label={`${title} ${note}`.trim()}>
      {note || "●"}
    </span>
  );
}

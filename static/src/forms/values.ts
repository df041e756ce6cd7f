// Between a field's stored value and its text. Text that cannot be read is stored as typed, and the engine marks it.
import type { Field } from "../lib/analysis";
import type { Fields } from "../lib/design";
import { t } from "../lib/i18n";
import { normalise, parseCriterion, parseQuantities, parseQuantity, parseSection } from "../lib/quantity";
import { editableText, type UnitSystem } from "../lib/units";
import { isRating, ratingFromText, showRating } from "./shorthand";

export type Choice = Field["choices"][number];

export function showNumber(value: unknown, unit: string, units: UnitSystem): string {
  if (typeof value === "number") return editableText(value, unit, units);
  return typeof value === "object" && value ? JSON.stringify(value) : String(value ?? "");
}

export function readNumber(text: string, unit: string, units: UnitSystem): number | string | undefined {
  return text.trim() ? (parseQuantity(text, unit, units) ?? text.trim()) : undefined;
}

/** A list with one place changed; a list with nothing left in it is no value at all. */
export function withPlace(
  list: unknown,
  length: number,
  place: number,
  value: unknown,
): unknown[] | undefined {
  const old: unknown[] = Array.isArray(list) ? list : [];
  const next = Array.from({ length }, (_, index) => (index === place ? value : old[index]) ?? null);
  return next.some((item) => item !== null) ? next : undefined;
}

export function showSection(holder: object, units: UnitSystem): string {
  const part = holder as Fields;
  const size = (value: unknown) => showNumber(value, "mm", units);
  if (typeof part.width_mm === "string" && part.height_mm == null) return part.width_mm;
  const sides =
    part.width_mm != null || part.height_mm != null ? `${size(part.width_mm)}×${size(part.height_mm)}` : "";
  return [sides, part.diameter_mm == null ? "" : `φ${size(part.diameter_mm)}`].join(" ").trim();
}

export function readSection(text: string, units: UnitSystem): Fields {
  const cleared = { width_mm: undefined, height_mm: undefined, diameter_mm: undefined };
  return { ...cleared, ...(text.trim() ? (parseSection(text, units) ?? { width_mm: text.trim() }) : null) };
}

/** A choice by its value, its label or, for a part labelled "Office (R-1)", its name; never one of two. */
function readChoice(text: string, choices: Choice[]): unknown {
  if (choices.some(({ value }) => value === text)) return text;
  const typed = normalise(text);
  const names = ({ value, label }: Choice) => [String(value), label, label.replace(` (${value})`, "")];
  const [match, other] = choices.filter((choice) => names(choice).some((name) => normalise(name) === typed));
  return match && !other ? match.value : text;
}

export const yesOrNo = (): Choice[] => [
  { value: "true", label: t("Yes") },
  { value: "false", label: t("No") },
];

/** A field that fits one line of text. */
export function showValue(field: Field, value: unknown, units: UnitSystem): string {
  if (isRating(field)) return showRating(value);
  if (typeof value === "boolean") return value ? t("Yes") : t("No");
  if (Array.isArray(value)) return value.map((item) => showNumber(item, field.unit, units)).join(", ");
  return (
    field.choices.find((choice) => choice.value === value)?.label ?? showNumber(value, field.unit, units)
  );
}

function readCriteria(text: string): string[] {
  const pieces = text.split(/[,;、，；+＋]/).filter((piece) => piece.trim());
  return pieces.map((piece) => parseCriterion(piece) ?? piece.trim());
}

function readValue(field: Field, typed: string, units: UnitSystem, choices: Choice[]): unknown {
  const text = typed.trim();
  if (!text) return undefined;
  switch (field.type) {
    case "text":
      return text;
    case "criterion":
      return parseCriterion(text) ?? text;
    case "criteria":
      return readCriteria(text);
    case "choice":
    case "reference":
      return readChoice(text, choices);
    case "boolean": {
      const choice = readChoice(text, yesOrNo());
      return choice === "true" || (choice === "false" ? false : text);
    }
    case "vector":
      return parseQuantities(text, field.unit, units) ?? text;
    case "number_or_spectrum":
      return parseQuantity(text, field.unit, units) ?? parseQuantities(text, field.unit, units) ?? text;
    default:
      return readNumber(text, field.unit, units);
  }
}

const ROOM_SIDES = ["length_m", "width_m", "height_m"];

/** What a line of text sets among a form's `fields`: its own field, all three sides for "12x6x2.7", or several criteria. */
export function readFields(
  field: Field,
  fields: Field[],
  text: string,
  units: UnitSystem,
  choices = field.choices,
  old?: unknown,
): Fields {
  if (isRating(field)) return { rating: ratingFromText(text, old) };
  const [criterion, ...criteria] = field.type === "criterion" ? readCriteria(text) : [];
  const areCriteria = criteria.length > 0 && [criterion!, ...criteria].every(parseCriterion);
  if (areCriteria && fields.some(({ name }) => name === "criteria")) return { criterion, criteria };
  const isSide =
    ROOM_SIDES.includes(field.name) && ROOM_SIDES.every((side) => fields.some(({ name }) => name === side));
  const sides = isSide ? parseQuantities(text, field.unit, units) : null;
  return sides?.length === ROOM_SIDES.length
    ? Object.fromEntries(ROOM_SIDES.map((name, side) => [name, sides[side]]))
    : { [field.name]: readValue(field, text, units, choices) };
}

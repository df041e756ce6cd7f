// Which of a form's fields to show.
import type { Fault, Field } from "../lib/analysis";
import type { Fields } from "../lib/design";
import { faultsUnder } from "./controls";

/** Says of a field, by its dotted path without indexes, that it does not apply to the part as it now is. */
export type IsIdle = (path: string) => boolean;

const holds = (value: unknown, { default: usual }: Field) =>
  value != null && JSON.stringify(value) !== JSON.stringify(usual);

/** No values stand for an empty field, and "*" for any that is not. */
function isAmong(value: unknown, values: unknown[]): boolean {
  const isEmpty = value == null || (Array.isArray(value) && !value.length);
  return isEmpty ? !values.length : values.includes(value) || values.includes("*");
}

/**
 * The fields that apply to a part, at every depth. One that holds a value or has a fault always does: nothing that
 * counts is out of sight. The rows of a list share their fields.
 */
export function applying(fields: Field[], part: Fields, faults: Fault[], isIdle?: IsIdle): Field[] {
  const faulty = faults.map((fault) => ({ ...fault, field: fault.field?.replace(/\.\d+\b/g, "") ?? null }));
  const valueIn = (list: Field[], holder: Fields, name: string) =>
    holder[name] ?? list.find((field) => field.name === name)?.default;

  function within(siblings: Field[], holders: Fields[], prefix: string): Field[] {
    function isWanted({ when }: Field): boolean {
      if (!when) return true;
      const isOwn = siblings.some(({ name }) => name === when.field);
      const values = isOwn
        ? holders.map((holder) => valueIn(siblings, holder, when.field))
        : [valueIn(fields, part, when.field)];
      return values.some((value) => isAmong(value, when.values));
    }
    return siblings.flatMap((field) => {
      const path = prefix + field.name;
      const values = holders.map((holder) => holder[field.name]);
      const isShown =
        (isWanted(field) && !isIdle?.(path)) ||
        values.some((value) => holds(value, field)) ||
        faultsUnder(faulty, path).length > 0;
      if (!isShown || !field.fields.length) return isShown ? field : [];
      const inner = values.flat().filter((value): value is Fields => !!value && typeof value === "object");
      return { ...field, fields: within(field.fields, inner.length ? inner : [{}], `${path}.`) };
    });
  }
  return within(fields, [part], "");
}

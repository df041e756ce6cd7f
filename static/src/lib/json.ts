// Comparing JSON values, and keeping the identity of those that have not changed.
import type { Fields } from "./design";

export const isObject = (value: unknown): value is Fields =>
  !!value && typeof value === "object" && !Array.isArray(value);

/** Equality of JSON values, whatever the order of their keys. */
export function isSame(one: unknown, other: unknown): boolean {
  if (one === other) return true;
  if (Array.isArray(one) && Array.isArray(other)) {
    return (
      one.length === other.length && one.every((item, index) => isSame(item ?? null, other[index] ?? null))
    );
  }
  return (
    isObject(one) &&
    isObject(other) &&
    Object.keys({ ...one, ...other }).every((key) => isSame(one[key], other[key]))
  );
}

const idOf = (item: unknown) => (isObject(item) ? item.id : undefined);

/** A value equal to `fresh` that is made of the objects of `known` wherever they are equal, so that caches hold. */
export function reuse<Value>(known: unknown, fresh: Value): Value {
  if (known === fresh) return fresh;
  if (Array.isArray(known) && Array.isArray(fresh)) {
    let byId: Map<unknown, unknown> | undefined;
    const items = fresh.map((item, index) => {
      if (idOf(item) === idOf(known[index])) return reuse(known[index], item);
      byId ??= new Map(known.map((other) => [idOf(other), other]));
      return reuse(byId.get(idOf(item)), item);
    });
    const isKnown = items.length === known.length && items.every((item, index) => item === known[index]);
    return (isKnown ? known : items) as Value;
  }
  if (!isObject(known) || !isObject(fresh)) return fresh;
  const entries = Object.entries(fresh).map(([key, value]) => [key, reuse(known[key], value)] as const);
  const isKnown =
    entries.length === Object.keys(known).length &&
    entries.every(([key, value]) => value === known[key] && key in known);
  return (isKnown ? known : Object.fromEntries(entries)) as Value;
}

// Combining two people's changes to one design.
import { type Design, type Fields, type Part, partsOf } from "../lib/design";

const isObject = (value: unknown): value is Fields =>
  !!value && typeof value === "object" && !Array.isArray(value);
const isPartList = (value: unknown): value is Part[] =>
  Array.isArray(value) && value.every((item) => isObject(item) && typeof item.id === "string");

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

export interface Merged {
  /** Meaningful only without clashes. */
  design: Design;
  /** The parts, or the design's own keys, that both sides changed in different ways. */
  clashes: string[];
}

export function merge(base: Design, mine: Design, theirs: Design): Merged {
  const clashes = new Set<string>();

  function lists(old: Part[], ours: Part[], others: Part[], at: string): Part[] {
    // Two rearrangements of one tree can each be valid and together be nonsense, so only one side may reorder.
    const shape = (parts: Part[]) => JSON.stringify(parts.map(({ id, after }) => [id, after]));
    const weMoved = shape(ours) !== shape(old);
    const isTree = [...ours, ...others].some(({ id }) =>
      [mine, theirs].some((side) => partsOf(side).get(id)?.system),
    );
    if (isTree && weMoved && shape(others) !== shape(old) && shape(others) !== shape(ours)) clashes.add(at);
    const [before, first, second] = [old, ours, others].map(
      (parts) => new Map(parts.map((part) => [part.id, part])),
    );
    const order = new Set((weMoved ? [...ours, ...others] : [...others, ...ours]).map(({ id }) => id));
    return [...order].flatMap(
      (id) => (values(before!.get(id), first!.get(id), second!.get(id), id) as Part) ?? [],
    );
  }

  function values(old: unknown, ours: unknown, others: unknown, at: string | null): unknown {
    if (isSame(ours, old) || isSame(ours, others)) return others;
    if (isSame(others, old)) return ours;
    if (isPartList(ours) && isPartList(others))
      return lists(isPartList(old) ? old : [], ours, others, at ?? "");
    if (isObject(old) && isObject(ours) && isObject(others)) {
      const keys = Object.keys({ ...ours, ...others });
      const entries = keys.map((key) => [key, values(old[key], ours[key], others[key], at ?? key)]);
      return Object.fromEntries(entries.filter(([, value]) => value !== undefined));
    }
    clashes.add(at ?? "");
    return ours;
  }

  const design = values(base, mine, theirs, null) as Design;
  return { design, clashes: [...clashes] };
}

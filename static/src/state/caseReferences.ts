// What operating cases say about parts follows those parts when they are renamed, copied or deleted.
import { type Case, type Design, type Fields, setIn } from "../lib/design";

const BY_PART = ["flow_ratio", "pressure_share", "set"] as const;

/** Every id that a case names as a part. */
export function idsInCases({ cases = [] }: Design): string[] {
  return cases.flatMap((each) => [
    ...(each.off ?? []),
    ...BY_PART.flatMap((key) => Object.keys(each[key] ?? {})),
  ]);
}

/**
 * Give each part's entries to the parts that `heirs` names for it: itself to keep them, none to drop them.
 * `revise` may change an override on its way to an heir.
 */
export function passOnInCases(
  design: Design,
  heirs: (id: string) => string[],
  revise: (override: Fields, id: string, heir: string) => Fields = (override) => override,
): Design {
  function passOn(each: Case): Case {
    const parts: [string, unknown][] = BY_PART.map((key) => {
      const entries = Object.entries(each[key] ?? {}).flatMap(([id, value]) =>
        heirs(id).map((heir) => [heir, key === "set" ? revise(value as Fields, id, heir) : value]),
      );
      return [key, entries.length ? Object.fromEntries(entries) : undefined];
    });
    const off = each.off?.flatMap(heirs);
    parts.push(["off", off?.length ? off : undefined]);
    const isEmpty = (key: string) => !Object.keys(each[key] ?? {}).length;
    return parts
      .filter(([key, value]) => !isEmpty(key) && JSON.stringify(value) !== JSON.stringify(each[key]))
      .reduce((next, [key, value]) => setIn(next, [key], value), each);
  }
  return (design.cases ?? []).reduce(
    (next, each, place) => setIn(next, ["cases", place], passOn(each)),
    design,
  );
}

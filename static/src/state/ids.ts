// Ids and everything that refers to them.
import type { Field, Forms } from "../lib/analysis";
import { type Design, type Fields, type Located, type Part, partsOf, setIn } from "../lib/design";
import { namedAfter } from "../lib/machines";
import { formOf, forms } from "./boot";
import { idsInCases, passOnInCases } from "./caseReferences";
import { formOfKind } from "./kinds";

/** An option's id is local to its slot, a speed's name to its machine, and a storey's id to the storeys. */
export const namesPart = ({ type, refers }: Field) =>
  type === "reference" && !["option", "speed", "storey"].includes(refers ?? "");
const DISTANCES = "void_distances_m";

function referencesIn(value: unknown, fields: Field[]): unknown[] {
  if (!value || typeof value !== "object") return [];
  if (Array.isArray(value)) return fields.length ? value.flatMap((item) => referencesIn(item, fields)) : [];
  return fields.flatMap((field) => {
    const held = (value as Fields)[field.name];
    return namesPart(field) ? [held] : referencesIn(held, field.fields);
  });
}

/** The ids that a part names, whether or not they exist. */
export function referencesOf(located: Pick<Located, "type" | "part">): string[] {
  return referencesIn(located.part, formOf(located)?.fields ?? []).filter((id) => typeof id === "string");
}

/** The design's own lists whose entries name a part in `at`. */
export const ABOUT_PARTS = ["acknowledgements", "adjustments"] as const;

/** The ids of the parts, and those of deleted parts that are still referred to: a new part must not inherit these. */
export function idsInUse(design: Design): Set<string> {
  const parts = partsOf(design);
  const acknowledged = ABOUT_PARTS.flatMap((key) => design[key]?.map(({ at }) => at) ?? []);
  const named = [...parts.values()].flatMap(referencesOf);
  return new Set([...parts.keys(), ...named, ...acknowledged, ...idsInCases(design)]);
}

/** Hands out ids that neither the design nor an earlier call has used. */
export class IdSource {
  private taken?: Set<string>;

  constructor(
    private readonly design: Design,
    private readonly reserved: string[] = [],
  ) {}

  private firstFree(spell: (number: number) => string, from: number): string {
    this.taken ??= new Set([...idsInUse(this.design), ...this.reserved]);
    let number = from;
    while (this.taken.has(spell(number))) number += 1;
    this.taken.add(spell(number));
    return spell(number);
  }

  /** For a new part: "SIL-1", "SIL-2" … */
  fresh(kind: string): string {
    return this.numbered(formOfKind(kind)?.id_prefix ?? kind);
  }

  numbered(prefix: string): string {
    return this.firstFree((number) => `${prefix}-${number}`, 1);
  }

  /** That very id, if it is free. */
  preferring(id: string): string {
    return this.firstFree((number) => (number > 1 ? `${id}-${number}` : id), 1);
  }

  /** For a duplicate: "D-03" gives "D-04", "office" gives "office-2". */
  following(id: string): string {
    const [, stem, digits] = /^(.*?)(\d{1,9})$/s.exec(id) ?? [id, `${id}-`, "1"];
    return this.firstFree(
      (number) => stem + String(number).padStart(digits!.length, "0"),
      Number(digits) + 1,
    );
  }

  /** For one of several repeats: "D-3" gives "D-3-2". */
  repeat(id: string, copy: number): string {
    return this.firstFree((number) => `${id}-${number}`, copy);
  }
}

function fieldsOf(forms: Forms, { type, part }: Pick<Located, "type" | "part">): Field[] {
  const family = type === "element" ? forms.elements : type === "path" ? forms.paths : forms.machines;
  return (part.kind ? family[String(part.kind)] : forms.parts[type])?.fields ?? [];
}

function redirectDistances<Value>(holder: Value, ids: Map<string, string>): Value {
  const distances = Object.entries((holder as Fields)[DISTANCES] ?? {});
  if (!distances.some(([room]) => ids.has(room))) return holder;
  return setIn(
    holder,
    [DISTANCES],
    Object.fromEntries(distances.map(([room, m]) => [ids.get(room) ?? room, m])),
  );
}

function redirectFields<Value>(value: Value, fields: Field[], ids: Map<string, string>): Value {
  if (Array.isArray(value)) {
    return value.reduce(
      (list, item, index) => setIn(list, [index], redirectFields(item, fields, ids)),
      value,
    );
  }
  if (!value || typeof value !== "object") return value;
  return fields.reduce(
    (next, field) => {
      const held = (value as Fields)[field.name];
      const now = namesPart(field)
        ? (ids.get(held as string) ?? held)
        : redirectFields(held, field.fields, ids);
      return setIn(next, [field.name], now);
    },
    redirectDistances<Value>(value, ids),
  );
}

/** The part with its own id and its references translated by `ids`. */
export function redirect<Kind extends Part>(
  forms: Forms,
  type: Located["type"],
  part: Kind,
  ids: Map<string, string>,
): Kind {
  const fields = fieldsOf(forms, { type, part }).filter((field) => field.name !== "after");
  return ["id", "after"].reduce(
    (next, name) => setIn(next, [name], ids.get(part[name] as string) ?? part[name]),
    redirectFields(part, fields, ids),
  );
}

/** What a case sets for a part, with its references translated by `ids`. */
export function redirectOverride(
  found: Located | undefined,
  override: Fields,
  ids: Map<string, string>,
): Fields {
  return found ? redirectFields(override, fieldsOf(forms.value, found), ids) : override;
}

/** New ids by old ones. */
export type Renames = Map<string, string>;

/** All at once, so that two parts can exchange ids. References, acknowledgements and cases follow. */
export function renameParts(design: Design, renames: Renames): Design {
  if (!renames.size) return design;
  let next = design;
  // A system comes before its elements, so their changes land on the renamed system.
  for (const { type, part, path } of partsOf(design).values()) {
    const changed = redirect(forms.value, type, part, renames);
    if (changed !== part) next = setIn(next, path, changed);
  }
  for (const key of ABOUT_PARTS)
    design[key]?.forEach(({ at }, index) => (next = setIn(next, [key, index, "at"], renames.get(at) ?? at)));
  return passOnInCases(
    next,
    (id) => [renames.get(id) ?? id],
    (override, id) => redirectOverride(partsOf(design).get(id), override, renames),
  );
}

/** A machine takes along the systems and fans that are named after it. */
export function renamePart(design: Design, from: string, to: string): Design {
  const ids = new IdSource(design, [to]);
  const followers = namedAfter(design, from).map(
    ([id, ending]) => [id, ids.preferring(to + ending)] as const,
  );
  return renameParts(design, new Map([[from, to], ...followers]));
}

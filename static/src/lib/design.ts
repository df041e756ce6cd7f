// The design file as the browser holds it. Designs are immutable: a change copies only what it touches,
// so undo is a list of old designs and everything derived can be cached by identity.

/** In a draft any field may be absent, or hold the text that was typed where a number belongs. */
export type Fields = Record<string, unknown>;
export interface Part extends Fields {
  id: string;
  name?: string;
}
export interface Element extends Part {
  kind: string;
  after?: string | null;
}
export interface System extends Part {
  airflow?: string;
  elements?: Element[];
}
export interface Path extends Part {
  kind: string;
  from?: string;
  to?: string;
}
export interface Site extends Fields {
  receivers?: Part[];
  barriers?: Part[];
}
export interface Case extends Part {
  flow_ratio?: Record<string, unknown>;
  pressure_share?: Record<string, unknown>;
  off?: string[];
  /** By part, the fields that differ. Null removes one. */
  set?: Record<string, Fields>;
}
export interface Storey extends Part {
  elevation_m?: number;
  /** The page of a drawing that it is traced on. */
  sheet?: Fields;
}
export interface Design extends Fields {
  format: string;
  name: string;
  systems?: System[];
  rooms?: Part[];
  sources?: Part[];
  paths?: Path[];
  site?: Site;
  cases?: Case[];
  storeys?: Storey[];
  settings?: Fields;
  acknowledgements?: { code: string; at: string; reason: string }[];
  /** Changes to parts' noise or loss that make the design follow measurements. */
  adjustments?: { at: string; row: string; change_db: number[] }[];
}

export type KeyPath = readonly (string | number)[];
export type PartType = "system" | "element" | "room" | "source" | "path" | "receiver" | "barrier";

export interface Located {
  type: PartType;
  part: Part;
  /** The keys that lead to it from the design. */
  path: KeyPath;
  /** The system of an element. */
  system: System | null;
}

export interface Tree {
  roots: Element[];
  byId: Map<string, Element>;
  /** The element upstream, with the default applied; null for a root. */
  parent: Map<string, string | null>;
  children: Map<string, Element[]>;
}

export const OUTSIDE = "outside";
/** The site and the settings have no id; these stand for them in the selection. */
export const SITE = "@site";
export const SETTINGS = "@settings";
export const SECTION_FIELDS = ["width_mm", "height_mm", "diameter_mm"];
export const BANDS_HZ = [63, 125, 250, 500, 1000, 2000, 4000, 8000];
export const BAND_LABELS = ["63", "125", "250", "500", "1k", "2k", "4k", "8k"];

export const LISTS: Record<Exclude<PartType, "element">, KeyPath> = {
  system: ["systems"],
  room: ["rooms"],
  source: ["sources"],
  path: ["paths"],
  receiver: ["site", "receivers"],
  barrier: ["site", "barriers"],
};

let generation = 0;

/** Call it when the design changes. What a cache is not asked for in two generations is dropped. */
export function ageCaches(): void {
  generation += 1;
}

/** A WeakMap alone would keep what it derived from every design in the undo history. */
export function cached<Key extends object, Value>(derive: (key: Key) => Value): (key: Key) => Value {
  let [young, old] = [new WeakMap<Key, Value>(), new WeakMap<Key, Value>()];
  let born = generation;
  return (key) => {
    if (born !== generation) [young, old, born] = [new WeakMap(), young, generation];
    if (!young.has(key)) young.set(key, old.has(key) ? (old.get(key) as Value) : derive(key));
    return young.get(key) as Value;
  };
}

export function getIn(root: unknown, path: KeyPath): unknown {
  return path.reduce(
    (node, key) => (node && typeof node === "object" ? (node as Fields)[key] : undefined),
    root,
  );
}

/** A copy of `root` with `value` at `path`; undefined removes the key or the item. */
export function setIn<Root>(root: Root, path: KeyPath, value: unknown): Root {
  const [key, ...rest] = path;
  if (key === undefined) return value as Root;
  if (Object.is(getIn(root, path), value)) return root;
  const next = setIn(getIn(root, [key]), rest, value);
  if (typeof key === "number") {
    const items: unknown[] = Array.isArray(root) ? [...root] : [];
    if (next === undefined) items.splice(key, 1);
    else items[key] = next;
    return items as Root;
  }
  const fields: Fields = { ...(typeof root === "object" ? root : null), [key]: next };
  if (next === undefined) delete fields[key];
  return fields as Root;
}

/** A copy with these fields replaced; an undefined value removes its field. */
export function patched<Holder extends Fields>(holder: Holder, fields: Fields): Holder {
  return Object.entries(fields).reduce((next, [name, value]) => setIn(next, [name], value), holder);
}

export function listOf(design: Design, type: keyof typeof LISTS): Part[] {
  return (getIn(design, LISTS[type]) as Part[] | undefined) ?? [];
}

/** The one walk over a design's parts, in the order of the file. A system comes just before its elements. */
export function* walkParts(design: Design): Generator<Located> {
  for (const type of Object.keys(LISTS) as (keyof typeof LISTS)[]) {
    for (const [index, part] of listOf(design, type).entries()) {
      const path = [...LISTS[type], index];
      yield { type, part, path, system: null };
      if (type !== "system") continue;
      for (const [place, element] of (part as System).elements?.entries() ?? []) {
        yield { type: "element", part: element, path: [...path, "elements", place], system: part as System };
      }
    }
  }
}

/** Every part by its id, in the order of the file. */
export const partsOf = cached((design: Design) => {
  const parts = new Map<string, Located>();
  for (const located of walkParts(design)) parts.set(located.part.id, located);
  return parts;
});

export function locate(design: Design, id: string | null | undefined): Located | undefined {
  return id ? partsOf(design).get(id) : undefined;
}

export function nameOf(part: Part): string {
  return part.name || part.id;
}

/** The design with these fields of one part replaced; an undefined value removes its field. */
export function patchPart(design: Design, id: string, fields: Fields): Design {
  const path = locate(design, id)?.path;
  if (!path) return design;
  return Object.entries(fields).reduce((next, [name, value]) => setIn(next, [...path, name], value), design);
}

/** An element whose `after` names nothing in its system is a root; elements in a loop hang from no root. */
export const treeOf = cached((system: System): Tree => {
  const elements = system.elements ?? [];
  const byId = new Map(elements.map((element) => [element.id, element]));
  const children = new Map(elements.map((element) => [element.id, [] as Element[]]));
  const tree: Tree = { roots: [], byId, parent: new Map(), children };
  elements.forEach((element, index) => {
    const after = element.after ?? elements[index - 1]?.id;
    const siblings = after === undefined ? undefined : children.get(after);
    tree.parent.set(element.id, siblings ? (after ?? null) : null);
    (siblings ?? tree.roots).push(element);
  });
  return tree;
});

/** An element and everything downstream of it, each before its followers. */
export function branchFrom(system: System, id: string): Element[] {
  const { byId, children } = treeOf(system);
  const found = new Set<Element>();
  const waiting = [byId.get(id)];
  for (let element = waiting.pop(); element; element = waiting.pop()) {
    if (found.has(element)) continue;
    found.add(element);
    waiting.push(...(children.get(element.id) ?? []).toReversed());
  }
  return [...found];
}

/** The ids from an element up to its root, itself first. */
export function upstreamOf(system: System, id: string): string[] {
  const { parent } = treeOf(system);
  const ids = new Set<string>();
  for (let at: string | null | undefined = id; at && !ids.has(at); at = parent.get(at)) ids.add(at);
  return [...ids];
}

/** `stem-1`, `stem-2` …: the first that is free. */
export function freeId(taken: { has(id: string): boolean }, stem: string): string {
  let number = 1;
  while (taken.has(`${stem}-${number}`)) number += 1;
  return `${stem}-${number}`;
}

/** The value if it is a usable number; a draft may hold anything. */
export function numberOr<Other>(value: unknown, other: Other): number | Other {
  return typeof value === "number" && Number.isFinite(value) ? value : other;
}

// Merging fields, and lists whose order carries no physics. Duct trees are in systems.ts.
import { type Fields, SECTION_FIELDS } from "../../lib/design";
import { isObject, isSame } from "../../lib/json";
import { PLAN_FIELDS } from "../../lib/storeys";
import { mapSides, type Place, Referee, type Sides } from "./clashes";

const within = ({ id, field }: Place, key: string | number): Place => ({ id, field: [...field, key] });

/** Cases and storeys have ids, but are no parts. */
const hasOwnIds = ({ id, field }: Place) => id === null && (field[0] === "cases" || field[0] === "storeys");

/** Half of one shape with half of another is nobody's, nor is one drawing at the scale of another. */
const INDIVISIBLE: unknown[] = [...PLAN_FIELDS, "sheet"];

function choose<Value>({ mine, theirs }: Sides<Value>, place: Place, referee: Referee): Value {
  const isWhole = place.id === null ? hasOwnIds(place) && place.field.length === 2 : !place.field.length;
  if (isWhole && (mine === undefined || theirs === undefined)) {
    const kind = mine === undefined ? "deleted_by_me" : "deleted_by_them";
    return referee.favoursMine({ kind, ...place }) ? mine : theirs;
  }
  return referee.favoursMine({ kind: "value", ...place, mine, theirs }) ? mine : theirs;
}

const differEachWay = ({ base, mine, theirs }: Sides<unknown>) =>
  !isSame(base, mine) && !isSame(base, theirs) && !isSame(mine, theirs);

export function mergeValues(sides: Sides<unknown>, place: Place, referee: Referee): unknown {
  const { base, mine, theirs } = sides;
  if (isSame(mine, base) || isSame(mine, theirs)) return theirs;
  if (isSame(theirs, base)) return mine;
  if (INDIVISIBLE.includes(place.field.at(-1)) && !isListOfCase(place)) return choose(sides, place, referee);
  if (isListOfCase(place)) return mergeListOfCase(sides, place, referee);
  const lists = mapSides(sides, (value) => value ?? []);
  if (Object.values(lists).every(Array.isArray)) {
    return mergeLists(lists as Sides<unknown[]>, place, referee) ?? choose(sides, place, referee);
  }
  // The site and the settings exist whether or not the file writes them.
  const isImplied = place.id === null && place.field.length === 1;
  const objects = isImplied ? mapSides(sides, (value) => value ?? {}) : { ...sides, base: base ?? {} };
  if (!Object.values(objects).every(isObject)) return choose(sides, place, referee);
  return mergeFields(objects as Sides<Fields>, place, referee);
}

/** A case's `off`, one of its maps by part, or its overrides of one part. */
function isListOfCase({ id, field }: Place): boolean {
  const [top, , key] = field;
  if (id !== null || top !== "cases") return false;
  return key === "set"
    ? field.length <= 4
    : field.length === 3 && ["flow_ratio", "pressure_share", "off"].includes(key as string);
}

/** These are left out of the file when empty, so one that is absent has only lost its entries. */
function mergeListOfCase(sides: Sides<unknown>, place: Place, referee: Referee): unknown {
  const isOff = place.field[2] === "off";
  const maps = mapSides(sides, (value) =>
    isOff && Array.isArray(value) ? Object.fromEntries(value.map((id) => [id, true])) : (value ?? {}),
  );
  if (!Object.values(maps).every(isObject)) return choose(sides, place, referee);
  const merged = mergeFields(maps as Sides<Fields>, place, referee);
  if (!Object.keys(merged ?? {}).length) return undefined;
  return isOff ? Object.keys(merged) : merged;
}

function mergeFields(sides: Sides<Fields>, place: Place, referee: Referee): Fields {
  const field = (name: string) => mapSides(sides, (fields) => fields[name]);
  const { mine, theirs } = sides;
  // Half of one product's data with half of another's would describe nothing that can be bought.
  if (differEachWay(field("catalog")) || mine.kind !== theirs.kind) return choose(sides, place, referee);
  const section = mapSides(sides, (fields) => Object.fromEntries(SECTION_FIELDS.map((n) => [n, fields[n]])));
  const mixesShapes = differEachWay(section) && !mine.diameter_mm !== !theirs.diameter_mm;
  const settled = mixesShapes ? choose(section, within(place, "width_mm"), referee) : {};
  const entries = Object.keys({ ...theirs, ...mine }).map((name) => [
    name,
    Object.hasOwn(settled, name) ? settled[name] : mergeValues(field(name), within(place, name), referee),
  ]);
  return Object.fromEntries(entries.filter(([, value]) => value !== undefined));
}

/** What tells an item from the others in its list: an id, or the code and place of an acknowledgement. */
function itemKey(item: unknown): string | undefined {
  if (!isObject(item)) return undefined;
  if (typeof item.id === "string") return item.id;
  return typeof item.code === "string" ? JSON.stringify([item.code, item.at]) : undefined;
}

function byKey(items: unknown[]): Map<string, unknown> | null {
  const keyed = new Map(items.map((item) => [itemKey(item), item]));
  return keyed.size === items.length && !keyed.has(undefined) ? (keyed as Map<string, unknown>) : null;
}

/** Undefined if the lists cannot be matched item by item. */
function mergeLists(sides: Sides<unknown[]>, place: Place, referee: Referee): unknown[] | undefined {
  const keyed = mapSides(sides, byKey);
  // Elements come here only from a design with repeated ids, where matching them could rewire the ducts.
  if (keyed.base && keyed.mine && keyed.theirs && place.field.at(-1) !== "elements") {
    return mergeKeyedLists(keyed as Sides<Map<string, unknown>>, place, referee);
  }
  const { base, mine, theirs } = sides;
  if (mine.length === base.length && theirs.length === base.length) {
    // Bands of a spectrum merge only if none clashes: a blend of two spectra would be nobody's.
    const trial = new Referee();
    const item = (index: number) => mapSides(sides, (items) => items[index]);
    const merged = base.map((_, index) => mergeValues(item(index), place, trial));
    return trial.clashes.length ? undefined : merged;
  }
  const extendsBase = (items: unknown[]) =>
    items.every(isObject) && isSame(items.slice(0, base.length), base);
  return extendsBase(mine) && extendsBase(theirs) ? [...theirs, ...mine.slice(base.length)] : undefined;
}

function mergeKeyedLists(sides: Sides<Map<string, unknown>>, place: Place, referee: Referee): unknown[] {
  const order = mergeOrders(mapSides(sides, (items) => [...items.keys()]));
  const merged = order.map((key, index) => {
    const item = mapSides(sides, (items) => items.get(key));
    const isCase = place.id === null && place.field[0] === "cases";
    const isPart = place.id === null && place.field[0] !== "acknowledgements" && !hasOwnIds(place);
    const itsPlace = isPart ? { id: key, field: [] } : within(place, hasOwnIds(place) ? key : index);
    // A case's id comes from its name, so two people who each add "Night" mean one case.
    const isAddedTwice = item.base === undefined && differEachWay(item) && !isCase;
    return isAddedTwice ? choose(item, itsPlace, referee) : mergeValues(item, itsPlace, referee);
  });
  return merged.filter((item) => item !== undefined);
}

/** The keys of both sides, in the order of the side that reordered them; the other's follow their neighbours. */
export function mergeOrders({ base, mine, theirs }: Sides<string[]>): string[] {
  const old = new Set(base);
  const reordered = (keys: string[]) => {
    const kept = new Set(keys);
    return !isSame(
      keys.filter((key) => old.has(key)),
      base.filter((key) => kept.has(key)),
    );
  };
  const [leading, other] = reordered(mine) && !reordered(theirs) ? [mine, theirs] : [theirs, mine];
  const [order, placed] = [[...leading], new Set(leading)];
  const known = new Set([...base, ...other]);
  other.forEach((key, index) => {
    if (placed.has(key)) return;
    let place = index ? order.indexOf(other[index - 1]!) + 1 : 0;
    while (place < order.length && !known.has(order[place]!)) place += 1;
    order.splice(place, 0, key);
  });
  return order;
}

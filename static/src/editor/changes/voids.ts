// Putting a part above a room. The void and the ceiling are made, reused, resized and cleared away here.
import {
  type Design,
  type Fields,
  getIn,
  locate,
  nameOf,
  type Part,
  partsOf,
  patchPart,
  setIn,
} from "../../lib/design";
import { t } from "../../lib/i18n";
import { floorOf } from "../../lib/storeys";
import { ceilingOf, ceilingsByVoid, roomsUnder, voidsOf } from "../../lib/voids";
import { IdSource, referencesOf } from "../../state/ids";
import { addPart, removeParts } from "./structure";

/** Our own assumptions for an office's void. The ceiling is the one behind AHRI 885's catalogue NC. */
export const USUAL_VOID = { height_m: 0.9, absorption: 0.2 };
const USUAL_CEILING = "mineral_fibre_16_heavy";

/** The name of the field that says where a part radiates. */
export const placeField = ({ kind }: Fields) => (kind === "fan" || kind === "vav" ? "casing_room" : "room");

/** As wide as the widest room, with the floor area of them all; nothing while a room has no size. */
function sizeOver(design: Design, ceilings: Part[]): Fields {
  const rooms = ceilings.flatMap(({ to }) => locate(design, to as string)?.part ?? []);
  const floors = rooms.map(floorOf);
  const width_m = Math.max(...floors.map((floor) => floor.width_m));
  const length_m = floors.reduce((area, { area_m2 }) => area + area_m2, 0) / width_m;
  return length_m > 0 ? { length_m: Number(length_m.toPrecision(12)), width_m } : {};
}

const hasSize = (room: Part, size: Fields) =>
  room.length_m === size.length_m && room.width_m === size.width_m;

/** A void that had the size of its rooms before a change has it afterwards too. One sized by hand is left alone. */
export function withVoidsFitted(before: Design, after: Design): Design {
  if (before.rooms === after.rooms && before.paths === after.paths) return after;
  let next = after;
  for (const room of voidsOf(after)) {
    const old = ceilingsByVoid(before).get(room.id);
    if (room.role !== "void" || !old || !hasSize(room, sizeOver(before, old))) continue;
    const size = sizeOver(after, ceilingsByVoid(after).get(room.id)!);
    if (size.length_m && !hasSize(room, size))
      next = setIn(next, locate(after, room.id)!.path, { ...room, ...size });
  }
  return next;
}

/** Whether the user has changed none of what was assumed for a void. */
export function isAsAssumed(design: Design, room: Part): boolean {
  return (
    room.role === "void" &&
    Object.entries(USUAL_VOID).every(([name, usual]) => room[name] === usual) &&
    ceilingsByVoid(design)
      .get(room.id)!
      .every(({ ceiling }) => ceiling === USUAL_CEILING)
  );
}

function voidsInUse(design: Design): Set<string> {
  const others = [...partsOf(design).values()].filter(({ part }) => part.kind !== "ceiling");
  const overrides = design.cases?.flatMap(({ set = {} }) =>
    Object.values(set).map((patch) => JSON.stringify(patch)),
  );
  const named = voidsOf(design).filter(({ id }) =>
    overrides?.some((text) => text.includes(JSON.stringify(id))),
  );
  return new Set([...others.flatMap(referencesOf), ...named.map(({ id }) => id)]);
}

/** A void goes with the last thing in it, unless the user has put work into it. */
export function withoutEmptiedVoids(before: Design, after: Design): Design {
  if (!ceilingsByVoid(after).size) return after;
  const left = [...partsOf(before).values()].flatMap((old) => {
    const now = locate(after, old.part.id);
    if (now?.part === old.part || old.part.kind === "ceiling") return [];
    return referencesOf(old).filter((id) => !now || !referencesOf(now).includes(id));
  });
  const untouched = voidsOf(after).filter(
    (room) =>
      left.includes(room.id) &&
      isAsAssumed(after, room) &&
      !room.name &&
      !room.criterion &&
      hasSize(room, sizeOver(after, ceilingsByVoid(after).get(room.id)!)),
  );
  if (!untouched.length) return after;
  const inUse = voidsInUse(after);
  const emptied = untouched.filter(({ id }) => !inUse.has(id));
  const ids = emptied.flatMap((room) => [room, ...ceilingsByVoid(after).get(room.id)!]).map(({ id }) => id);
  return removeParts(after, ids);
}

function addVoid(design: Design, roomId: string, ids: IdSource): [Design, string] {
  const room: Part = {
    id: ids.numbered("VOID"),
    role: "void",
    ...sizeOver(design, [{ id: "", to: roomId }]),
    ...USUAL_VOID,
  };
  return [addPart(design, "room", room), room.id];
}

/**
 * The design with a void over the room, and that void's id. `wanted` is the void to extend if the room has none;
 * without it a new one is made.
 */
export function withVoidOver(design: Design, roomId: string, wanted?: string): [Design, string] {
  const existing = ceilingOf(design, roomId, wanted)?.from;
  if (existing) return [design, existing];
  const ids = new IdSource(design);
  const [next, from] = wanted ? [design, wanted] : addVoid(design, roomId, ids);
  // One void nearly always has one kind of ceiling.
  const { ceiling, effect_db, attenuation } =
    ceilingsByVoid(design).get(from)?.at(-1) ??
    ({
      id: "",
      ceiling: USUAL_CEILING,
    } as Part);
  const path = { id: ids.numbered("CEIL"), kind: "ceiling", from, to: roomId };
  const added = patchPart(addPart(next, "path", path), path.id, { ceiling, effect_db, attenuation });
  return [withVoidsFitted(design, added), from];
}

/** The void that a part takes along to a room that has none: one that it shares with other rooms. */
export function sharedVoid(design: Design, current: unknown): string | undefined {
  return roomsUnder(design, current).length > 1 ? (current as string) : undefined;
}

/** Put a room under another void, or under a new one, together with all that is above that room. */
export function moveUnderVoid(design: Design, roomId: string, from: string, wanted?: string): Design {
  const ceiling = ceilingOf(design, roomId, from);
  if (!ceiling || wanted === from) return design;
  const [start, to] = wanted ? [design, wanted] : addVoid(design, roomId, new IdSource(design));
  const hasOne = roomsUnder(design, to).includes(roomId);
  let next = hasOne ? removeParts(start, [ceiling.id]) : patchPart(start, ceiling.id, { from: to });
  for (const { part, path } of partsOf(next).values()) {
    for (const within of [[], ["passes"]]) {
      const holder = getIn(part, within) as Fields | undefined;
      if (holder?.above !== roomId || holder[placeField(holder)] !== from) continue;
      const moved = setIn({ ...holder, [placeField(holder)]: to }, ["void_distances_m"], undefined);
      next = setIn(next, [...path, ...within], moved);
    }
  }
  const left = locate(next, from)?.part;
  const isAbandoned = left?.role === "void" && !roomsUnder(next, from).length && !voidsInUse(next).has(from);
  return withVoidsFitted(design, isAbandoned ? removeParts(next, [from]) : next);
}

/** For a void without a name: "VOID-1, over Office and 2 more". */
export function voidTitle(design: Design, room: Part): string {
  const [first, ...more] = roomsUnder(design, room.id).flatMap((id) => locate(design, id)?.part ?? []);
  if (!first) return room.id;
  const values = { id: room.id, room: nameOf(first), count: more.length };
  return more.length ? t("{id}, over {room} and {count} more", values) : t("{id}, over {room}", values);
}

// The ducts and boxes over each room, and counting what breaks out of them there.
import { pairs, sum } from "d3-array";
import { moveUnderVoid, placeField, withVoidOver } from "../../editor/changes/voids";
import { type Design, type Fields, locate, type Part, partsOf, patched, patchPart } from "../../lib/design";
import { ceilingOf, ceilingsByVoid } from "../../lib/voids";
import { contains, edgesOf, type Point } from "../../views/plan/geometry";
import { between, flat, gap, lengthOf, routeOf, SAME_M, type Spot } from "../routes";
import { ceilingOver, occupied, placeOf, type Room, type Run, sceneOf, tracedRoom } from "../scene";
import type { Storey } from "../storeys";
import { splitDuct, without } from "./ducts";
import { fieldsAt } from "./placing";
import { crossing, SHORTEST_M } from "./rooms";

export interface Stretch {
  /** Metres along the route. */
  from: number;
  to: number;
  z: number;
}

/** The stretches of a route that lie within an outline, on plan, and between two heights. */
export function stretchesOver(route: Spot[], outline: Point[], [low, high]: [number, number]): Stretch[] {
  const found: Stretch[] = [];
  let start = 0;
  for (const [a, b] of pairs(route)) {
    const walls = edgesOf(outline).map((edge) => crossing([flat(a), flat(b)], edge));
    const floors = [low, high].map((z) => (z - a[2]) / (b[2] - a[2])).filter((cut) => cut > 0 && cut < 1);
    const cuts = [0, ...walls, ...floors, 1].filter((cut) => cut !== null).sort((x, y) => x - y);
    for (const [begin, end] of pairs(cuts)) {
      const middle = between(a, b, (begin + end) / 2);
      if (!contains(outline, flat(middle)) || middle[2] < low || middle[2] >= high) continue;
      const [from, to, last] = [start + begin * gap(a, b), start + end * gap(a, b), found.at(-1)];
      if (last && from - last.to < SAME_M) last.to = to;
      else found.push({ from, to, z: middle[2] });
    }
    start += gap(a, b);
  }
  return found.filter(({ from, to }) => to - from >= SHORTEST_M);
}

const lengthIn = (stretches: Stretch[]) => sum(stretches, ({ from, to }) => to - from);

/** What could be heard in a room through its casing, and is not counted there yet. */
export interface Overhead {
  part: Part;
  room: Part;
  /** Of a duct: how much of it is there. */
  length_m?: number;
  /** No ceiling is between it and the room. */
  isExposed: boolean;
}

const isExposedAt = (design: Design, room: Part, z: number) => z <= ceilingOver(design, room);

const hasCasing = (design: Design, part: Part) =>
  part.kind === "vav" ||
  (part.kind === "fan" && !part.machine && !!part.casing_lw_db) ||
  (locate(design, part.id)!.type === "source" && !!part.kind);

/** With `id`, only that part is considered. */
export function overheadOf(
  design: Design,
  storey: Storey,
  { part: room, outline }: Room,
  id?: string,
): Overhead[] {
  const { runs, items, span } = sceneOf(design, storey);
  const ducts = runs.flatMap(({ part, route }: Run) => {
    const stretches =
      (id ?? part.id) === part.id && part.kind === "duct" && !part.passes
        ? stretchesOver(route, outline, span)
        : [];
    const isExposed = stretches.some(({ z }) => isExposedAt(design, room, z));
    return stretches.length ? { part, room, length_m: lengthIn(stretches), isExposed } : [];
  });
  const boxes = items.filter(
    ({ found: { part }, at }) =>
      (id ?? part.id) === part.id &&
      hasCasing(design, part) &&
      contains(outline, flat(at)) &&
      !part[placeField(part)],
  );
  return [
    ...ducts,
    ...boxes.map(({ found, at }) => ({
      part: found.part,
      room,
      isExposed: isExposedAt(design, room, at[2]),
    })),
  ];
}

/** The fields that make a part at height `z` radiate into a room: straight into it, or into the void over its ceiling. */
function radiating(design: Design, room: Part, z: number, field: string): [Design, Fields] {
  if (isExposedAt(design, room, z)) return [design, { [field]: room.id, above: undefined }];
  const [next, voidId] = withVoidOver(design, room.id);
  return [next, { [field]: voidId, above: room.id }];
}

/** Count a part's break-out in a room. A duct is first cut at the walls, so that only what is there counts. */
export function withBreakOut(
  design: Design,
  storey: Storey,
  { outline, part: room }: Room,
  id: string,
  wall: Fields = {},
): Design {
  const part = locate(design, id)!.part;
  const route = routeOf(part);
  if (!route) {
    const at = placeOf(design, part)!;
    const [next, fields] = radiating(design, room, at[2], placeField(part));
    // A machine that hangs in the room is heard from where it is.
    const position = fields.room === room.id && fieldsAt(design, storey, {}, flat(at), at[2]);
    return patchPart(next, id, { ...fields, ...position, void_distances_m: undefined });
  }
  // From the far end, so that the distances along the first piece stay true.
  return stretchesOver(route, outline, sceneOf(design, storey).span).reduceRight((start, { from, to, z }) => {
    const rest = lengthOf(routeOf(locate(start, id)!.part)!) - to;
    const shortened = rest > SHORTEST_M ? splitDuct(start, id, to)[0] : start;
    const [cut, piece] = from > SHORTEST_M ? splitDuct(shortened, id, from) : [shortened, id];
    const [next, fields] = radiating(cut, room, z, "room");
    return patchPart(next, piece, { passes: patched(wall, fields) });
  }, design);
}

/** A part that the plan shows elsewhere than it is counted. */
export interface Miscounted {
  part: Part;
  /** Where it is counted. */
  room: Part;
  /** It is off that room, wholly or in part, or else on the other side of its ceiling. */
  reason: "off" | "exposed" | "concealed";
}

export function miscountedOn(design: Design, storey: Storey): Miscounted[] {
  const { runs, items } = sceneOf(design, storey);
  function judged(part: Part, place: Fields, heightsOver: (outline: Point[]) => number[]): Miscounted[] {
    const counted = tracedRoom(design, place.above ?? place[placeField(place)]);
    if (!counted || ceilingsByVoid(design).has(counted.part.id)) return [];
    const [room, heights] = [counted.part, heightsOver(counted.outline)];
    if (!heights.length) return [{ part, room, reason: "off" }];
    const isAstray = heights.every((z) => isExposedAt(design, room, z) === !!place.above);
    return isAstray ? [{ part, room, reason: place.above ? "exposed" : "concealed" }] : [];
  }
  const ducts = runs.flatMap(({ part, route }) =>
    judged(part, (part.passes ?? {}) as Fields, (outline) => {
      const stretches = stretchesOver(route, outline, [-Infinity, Infinity]);
      // Counting leaves a short end uncut at either wall.
      const isOver = lengthOf(route) - lengthIn(stretches) <= 2 * SHORTEST_M + SAME_M;
      return isOver ? stretches.map(({ z }) => z) : [];
    }),
  );
  // What has a position in its room changes room as it is moved.
  const boxes = items
    .filter(({ found: { part } }) => hasCasing(design, part) && !part.position_m)
    .flatMap(({ found: { part }, at }) =>
      judged(part, part, (outline) => (contains(outline, flat(at)) ? [at[2]] : [])),
    );
  return [...ducts, ...boxes];
}

const PLACE = ["room", "above", "void_distances_m", "exposed_distance_m"];

/** Count a part afresh in whichever rooms it is over now. A duct keeps what was said of its wall. */
export function recounted(design: Design, storey: Storey, id: string): Design {
  const part = locate(design, id)!.part;
  const wall = without((part.passes ?? {}) as Fields, PLACE);
  const nowhere = routeOf(part)
    ? { passes: undefined }
    : { [placeField(part)]: undefined, above: undefined, void_distances_m: undefined };
  const isPiece = (each: Part) => each.id === id || !partsOf(design).has(each.id);
  return occupied(design, sceneOf(design, storey)).reduce(
    (start, room) =>
      overheadOf(start, storey, room)
        .filter((each) => isPiece(each.part))
        .reduce((next, each) => withBreakOut(next, storey, room, each.part.id, wall), start),
    patchPart(design, id, nowhere),
  );
}

/** Put more rooms under a void, together with whatever is above them. */
export function withVoidExtended(design: Design, voidId: string, roomIds: string[]): Design {
  return roomIds.reduce((next, id) => {
    const own = ceilingOf(next, id, voidId)?.from;
    return own ? moveUnderVoid(next, id, own, voidId) : withVoidOver(next, id, voidId)[0];
  }, design);
}

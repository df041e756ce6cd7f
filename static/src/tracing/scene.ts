// What of a design is drawn on a storey, and where.
import { pairs } from "d3-array";
import {
  cached,
  type Design,
  type Element,
  type Fields,
  listOf,
  locate,
  type Located,
  numberOr,
  type Part,
  partsOf,
  treeOf,
} from "../lib/design";
import { ceilingsByVoid } from "../lib/voids";
import { endsRoute } from "../state/kinds";
import {
  areaOf,
  boundsOf,
  edgesOf,
  minus,
  nearestOn,
  type Segment,
  contains,
  distance,
  fractionAlong,
  innerPoints,
  least,
  outlineOf,
  type Point,
} from "../views/plan/geometry";
import { between, flat, gap, isSamePlace, lengthOf, routeOf, type Spot, spotOf } from "./routes";
import { elevationOf, spanOf, type Storey, storeyAt, storeyNamed } from "./storeys";

export interface Room {
  part: Part;
  outline: Point[];
}

export interface Run {
  part: Part;
  route: Spot[];
  /** An outlet or offtake is at its end. */
  isCapped?: boolean;
}

export interface Item {
  found: Located;
  at: Spot;
  /** A silencer without a point of its own, shown where the duct before it ends. */
  isImplied: boolean;
}

export interface Scene {
  rooms: Room[];
  runs: Run[];
  items: Item[];
  /** Connections that have no duct drawn for them, such as to a grille in a duct's side. */
  tethers: { id: string; from: Point; to: Point }[];
  /** Elements after which the air has nowhere to go. */
  openEnds: { id: string; at: Spot }[];
  /** The heights that belong to the storey. */
  span: [number, number];
}

export const isRun = ({ kind }: Part) => kind === "duct" || kind === "flex";

export const isFitting = ({ kind }: Fields) => kind === "elbow" || kind === "branch" || kind === "transition";

export function tracedRoom(design: Design, id: unknown): Room | null {
  const part = locate(design, id as string)?.part;
  const outline = outlineOf(part?.outline_m);
  return part && outline ? { part, outline } : null;
}

/** Where a part other than a duct or a room is drawn. */
export function placeOf(design: Design, part: Part): Spot | null {
  const [room, position] = [tracedRoom(design, part.room), spotOf(part.position_m)];
  if (room && position)
    return [position[0], position[1], position[2] + elevationOf(storeyNamed(design, room.part.storey))];
  const machine = locate(design, part.machine as string);
  return spotOf(part.point_m) ?? (machine?.type === "source" ? placeOf(design, machine.part) : null);
}

export function upstream(design: Design, id: string): Part | undefined {
  const system = locate(design, id)?.system;
  return system ? locate(design, treeOf(system).parent.get(id))?.part : undefined;
}

export function followers(design: Design, id: string): Element[] {
  const system = locate(design, id)?.system;
  return (system && treeOf(system).children.get(id)) ?? [];
}

/** Where the sound leaves an element. One that is not drawn and has no length is where the one before it ends. */
export function endOf(design: Design, id: string | undefined): Spot | null {
  const seen = new Set<Part>();
  for (let part = locate(design, id)?.part; part && !seen.has(part); part = upstream(design, part.id)) {
    const end = routeOf(part)?.at(-1) ?? placeOf(design, part);
    if (end || isRun(part)) return end;
    seen.add(part);
  }
  return null;
}

export function storeyOfPart(design: Design, part: Part): Storey | undefined {
  const spot = routeOf(part)?.at(-1) ?? placeOf(design, part);
  return storeyNamed(design, part.storey) ?? (spot ? storeyAt(design, spot[2]) : undefined);
}

function drawScene(design: Design, storey: Storey): Scene {
  const span = spanOf(design, storey);
  const holds = (spot: Spot) => spot[2] >= span[0] && spot[2] < span[1];
  const scene: Scene = { rooms: [], runs: [], items: [], tethers: [], openEnds: [], span };
  for (const found of partsOf(design).values()) {
    const { part, type } = found;
    const room = type === "room" && part.storey === storey.id && tracedRoom(design, part.id);
    if (room) scene.rooms.push(room);
    if (type !== "element" && type !== "source") continue;
    const [route, own] = [routeOf(part), placeOf(design, part)];
    const at = own ?? (part.kind === "silencer" ? endOf(design, part.id) : null);
    // An outlet in a ceiling as high as the next floor is still on its room's storey.
    const within = own && part.position_m ? tracedRoom(design, part.room)?.part.storey : undefined;
    if (route) {
      const heights = route.map((spot) => spot[2]);
      if (Math.max(...heights) < span[0] || Math.min(...heights) >= span[1]) continue;
      scene.runs.push({
        part,
        route,
        isCapped: followers(design, part.id).some(({ kind }) => endsRoute(kind)),
      });
    } else if (!at || (within ? within !== storey.id : !holds(at))) continue;
    else if (!part.machine) scene.items.push({ found, at, isImplied: !own });
    if (type === "source") continue;
    const [from, start, end] = [
      endOf(design, upstream(design, part.id)?.id),
      route?.[0] ?? at!,
      route?.at(-1) ?? at!,
    ];
    if (from && !isSamePlace(flat(from), flat(start)))
      scene.tethers.push({ id: part.id, from: flat(from), to: flat(start) });
    if (holds(end) && !endsRoute(String(part.kind)) && !followers(design, part.id).length)
      scene.openEnds.push({ id: part.id, at: end });
  }
  // Where several stand at one point, a click means a machine before its ducts, and a fitting last.
  const rank = ({ found }: Item) => (found.type === "source" ? 0 : isFitting(found.part) ? 2 : 1);
  scene.items.sort((a, b) => rank(a) - rank(b));
  return scene;
}

const scenes = cached<Design, Map<string, Scene>>(() => new Map());

export function sceneOf(design: Design, storey: Storey): Scene {
  const known = scenes(design);
  if (!known.has(storey.id)) known.set(storey.id, drawScene(design, storey));
  return known.get(storey.id)!;
}

/** The rooms that people are in, which a void's outline may cover too. */
export function occupied(design: Design, scene: Scene): Room[] {
  return scene.rooms.filter(({ part }) => !ceilingsByVoid(design).has(part.id));
}

/** Of rooms inside each other, the innermost. */
export function roomAt(rooms: Room[], point: Point): Room | null {
  return least(
    rooms.filter(({ outline }) => contains(outline, point)),
    ({ outline }) => areaOf(outline),
  );
}

const innerPointsOf = cached((room: Part) => innerPoints(outlineOf(room.outline_m)!));

/** Where a room's label hides the least: clear of its walls, and of the ducts and symbols in it. */
export function labelPointOf({ runs, items }: Scene, { part, outline }: Room): Point {
  const { min, max } = boundsOf(outline, 0);
  const isNear = ([a, b]: Segment) =>
    ([0, 1] as const).every(
      (axis) => Math.max(a[axis], b[axis]) > min[axis] && Math.min(a[axis], b[axis]) < max[axis],
    );
  const drawn = [
    ...runs.flatMap(({ route }) => pairs(route.map(flat))),
    ...items.map(({ at }): Segment => [flat(at), flat(at)]),
  ];
  const obstacles = [...edgesOf(outline), ...drawn.filter(isNear)];
  // A label is wider than it is high.
  const clearance = (point: Point) =>
    Math.min(
      ...obstacles.map((side) => {
        const [across, up] = minus(nearestOn(side, point), point);
        return Math.hypot(across / 1.6, up);
      }),
    );
  return least(innerPointsOf(part), (point) => -clearance(point)) ?? outline[0]!;
}

/** A place on the ductwork at which something can be joined. */
export interface Tap {
  id: string;
  at: Spot;
  /** On a duct: metres from its start. */
  along?: number;
}

/** The point of a duct that is nearest on plan, among its pieces on the storey. A riser is met at `height`. */
export function tapOn(
  { part, route }: Run,
  point: Point,
  [low, high]: Scene["span"],
  height?: number,
): Tap | null {
  const taps = pairs(route).flatMap(([a, b], piece) => {
    if (Math.max(a[2], b[2]) < low || Math.min(a[2], b[2]) >= high) return [];
    const wanted = height ?? (b[2] >= low && b[2] < high ? b[2] : a[2]);
    const fraction = isSamePlace(flat(a), flat(b))
      ? Math.min(1, Math.max(0, (wanted - a[2]) / (b[2] - a[2] || 1)))
      : fractionAlong([flat(a), flat(b)], point);
    const at = between(a, b, fraction);
    return at[2] < low || at[2] >= high
      ? []
      : { id: part.id, at, along: lengthOf(route.slice(0, piece + 1)) + gap(a, at) };
  });
  return least(taps, ({ at }) => distance(flat(at), point));
}

/**
 * The nearest place to join within `reach`. A fitting or an open end within `pull` of that place is taken
 * instead, so that two outlets opposite each other share one branch.
 */
export function tapNear(
  scene: Scene,
  point: Point,
  reach: number,
  pull: number,
  height?: number,
): Tap | null {
  const isHere = ({ at }: Tap) => at[2] >= scene.span[0] && at[2] < scene.span[1];
  const joints: Tap[] = [
    ...scene.items
      .filter(({ found, isImplied }) => !isImplied && found.part.kind && !endsRoute(String(found.part.kind)))
      .map(({ found, at }) => ({ id: found.part.id, at })),
    ...scene.openEnds,
    ...scene.runs.flatMap(({ part, route, isCapped }) =>
      isCapped ? { id: part.id, at: route.at(-1)! } : [],
    ),
  ].filter(isHere);
  const onDucts = scene.runs.flatMap((run) => tapOn(run, point, scene.span, height) ?? []);
  const nearest = least([...joints, ...onDucts], ({ at }) => distance(flat(at), point), reach);
  return nearest && (least(joints, ({ at }) => gap(at, nearest.at), pull) ?? nearest);
}

/** A point that can be moved: a corner of a room, a point of a route, or a part's one point. */
export interface Handle {
  id: string;
  index: number;
  at: Point;
}

export function handlesOf({ rooms, runs, items, span }: Scene): Handle[] {
  return [
    ...items.map(({ found, at }) => ({ id: found.part.id, index: 0, at: flat(at) })),
    ...runs.flatMap(({ part, route }) =>
      route.flatMap((spot, index) =>
        spot[2] >= span[0] && spot[2] < span[1] ? { id: part.id, index, at: flat(spot) } : [],
      ),
    ),
    ...rooms.flatMap(({ part, outline }) => outline.map((at, index) => ({ id: part.id, index, at }))),
  ];
}

/** What a click there selects: a symbol before a duct, and a duct before its room. */
export function partAt(scene: Scene, point: Point, reach: number): string | null {
  const item = least(scene.items, ({ at }) => distance(flat(at), point), reach);
  return (
    item?.found.part.id ??
    least(
      scene.runs.flatMap((run) => tapOn(run, point, scene.span) ?? []),
      ({ at }) => distance(flat(at), point),
      reach,
    )?.id ??
    roomAt(scene.rooms, point)?.part.id ??
    null
  );
}

/** The parts that could be on a plan and are on none, in the order of the file. */
export function unplaced(design: Design): Located[] {
  const rooms = listOf(design, "room").filter(
    (room) => !room.outline_m && !ceilingsByVoid(design).has(room.id),
  );
  const others = [...partsOf(design).values()].filter(
    ({ type, part }) =>
      (type === "element" || type === "source") && !part.machine && !routeOf(part) && !placeOf(design, part),
  );
  return [...rooms.map(({ id }) => locate(design, id)!), ...others];
}

/** The height of a room's ceiling above the datum; infinite while it has none. */
export function ceilingOver(design: Design, room: Part): number {
  return elevationOf(storeyNamed(design, room.storey)) + numberOr(room.height_m, Infinity);
}

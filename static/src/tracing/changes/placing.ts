// Putting outlets and other parts at a point, and moving points.
import {
  type Design,
  type Fields,
  locate,
  numberOr,
  type Part,
  patchPart,
  SECTION_FIELDS,
} from "../../lib/design";
import { isMachine, systemsOf } from "../../lib/machines";
import { endsRoute } from "../../state/kinds";
import { contains, distance, least, nearestOnOutline, plus, type Point } from "../../views/plan/geometry";
import { cutAt, flat, isSamePlace, lengthOf, routeOf, SAME_M, spotAt, spotOf, tidy } from "../routes";
import {
  ceilingOver,
  endOf,
  followers,
  type Handle,
  isFitting,
  occupied,
  placeOf,
  type Room,
  roomAt,
  sceneOf,
  type Tap,
  tracedRoom,
  upstream,
} from "../scene";
import { elevationOf, type Storey } from "../storeys";
import { addAfter, type DuctStyle, type Made, only, openAt, sectionAt, traceTo } from "./ducts";

/** An outlet this near the open end of its duct ends it. */
const OVERRUN_M = 1;
/** An outlet this near the side of its duct sits on it, with no duct between. */
const COLLAR_M = 0.25;

/** A grille that is drawn in a wall, this near the room's outline, opens into that room. */
const IN_WALL_M = 0.3;

/** The room that a point is in or in the wall of, and the point just inside it. */
export function housing(design: Design, storey: Storey, point: Point): { room: Room; at: Point } | null {
  const rooms = occupied(design, sceneOf(design, storey));
  const room = roomAt(rooms, point);
  if (room) return { room, at: point };
  const steps: Point[] = [
    [0, 1],
    [0, -1],
    [1, 0],
    [-1, 0],
    [1, 1],
    [1, -1],
    [-1, 1],
    [-1, -1],
  ];
  const near = rooms.flatMap((each) => {
    const face = nearestOnOutline(each.outline, point);
    if (distance(face, point) > IN_WALL_M) return [];
    const inside = steps.map((step) => plus(face, step, 0.01)).filter((at) => contains(each.outline, at));
    const at = least(inside, (other) => -distance(other, nearestOnOutline(each.outline, other)).toFixed(4));
    return at ? { room: each, at } : [];
  });
  return least(near, ({ at }) => distance(at, point));
}

/** The fields that put a part at a point. An outlet or a source inside a traced room is in it, at most as high as its ceiling. */
export function fieldsAt(design: Design, storey: Storey, part: Fields, point: Point, z: number): Fields {
  const isHeard = (part.kind === "terminal" || part.kind === undefined || !!part.position_m) && !part.above;
  const wasInside = !!tracedRoom(design, part.room);
  // One that opens outdoors or into a room that is not traced stays there, wherever it is drawn.
  const isFree = isHeard && (part.room == null || wasInside);
  const { room, at } = (isFree && housing(design, storey, point)) || { room: null, at: point };
  if (!room) return { point_m: spotAt(point, z), ...(isFree && { room: undefined, position_m: undefined }) };
  const height = Math.min(z, ceilingOver(design, room.part)) - elevationOf(storey);
  const byHand = { distance_m: undefined, room_effect_db: undefined };
  return { room: room.part.id, position_m: spotAt(at, height), point_m: undefined, ...byHand };
}

/** Whether an outlet at this point needs a duct of its own to reach the tap. */
export function needsRunOut(design: Design, tap: Tap, point: Point): boolean {
  const { width_mm, diameter_mm } = sectionAt(design, tap.id);
  return distance(flat(tap.at), point) > numberOr(diameter_mm ?? width_mm, 0) / 2000 + COLLAR_M;
}

function withoutOverrun(design: Design, { id, along }: Tap): Design {
  const duct = locate(design, id)!.part;
  const route = routeOf(duct);
  if (!route || !along || along < SAME_M || followers(design, id).length) return design;
  const overrun = lengthOf(route) - along;
  return overrun > SAME_M && overrun <= OVERRUN_M
    ? patchPart(design, id, { route_m: cutAt(route, along)[0] })
    : design;
}

/** Join an outlet at `point` to the ductwork, by a straight run-out in `style` if it is some way off. */
export function dropOutlet(
  design: Design,
  storey: Storey,
  tap: Tap,
  point: Point,
  fields: Fields,
  style: Omit<DuctStyle, "fields">,
): Made {
  const opened = openAt(withoutOverrun(design, tap), tap);
  const neck = only(fields, style.kind === "flex" ? ["diameter_mm"] : SECTION_FIELDS);
  const [next, id] = needsRunOut(design, tap, point)
    ? traceTo(...opened, spotAt(point, tap.at[2]), { ...style, fields: neck })
    : opened;
  return addAfter(next, id, "terminal", {
    ...fields,
    ...fieldsAt(next, storey, { kind: "terminal" }, point, tap.at[2]),
  });
}

/** Let the air that is not modelled leave at a tap. */
export function dropOfftake(design: Design, tap: Tap, fields: Fields): Made {
  return addAfter(...openAt(design, tap), "offtake", { ...fields, point_m: tap.at });
}

/** Put a part that was made earlier at a point. */
export function placePart(design: Design, storey: Storey, id: string, point: Point, z: number): Design {
  const part = locate(design, id)!.part;
  return patchPart(design, id, fieldsAt(design, storey, part, point, z));
}

/** Give a duct that was made earlier its route. A length that was typed stays, and wins. */
export function placeDuct(design: Design, id: string, points: Point[], z: number): Design {
  let next = patchPart(design, id, { route_m: points.map((point) => spotAt(point, z)) });
  // The elbows and branches that follow it are where it ends.
  const isWaiting = (part?: Part) => !!part && isFitting(part) && !part.point_m;
  for (let [part] = followers(next, id); isWaiting(part); [part] = followers(next, part!.id)) {
    next = patchPart(next, part!.id, { point_m: endOf(next, id) });
    if (part!.kind === "branch") break;
  }
  return next;
}

/** The parts that meet at a handle: those that can be reached along the ductwork without leaving its point. */
function joinedAt(design: Design, { id, at }: Handle): Part[] {
  const touches = (part: Part) =>
    (routeOf(part) ?? [placeOf(design, part)]).some((spot) => spot && isSamePlace(flat(spot), at));
  const own = locate(design, id)!.part;
  // An outlet leaves a duct that goes on to others, and takes along one that is its own.
  const before = upstream(design, id);
  if (endsRoute(String(own.kind)) && (!before || !routeOf(before))) return [own];
  const joined = new Set([own]);
  for (const part of joined) {
    const fans = isMachine(locate(design, part.id))
      ? systemsOf(design, part.id).map(({ elements }) => elements![0])
      : [];
    const machine = locate(design, part.machine as string)?.part;
    for (const other of [upstream(design, part.id), machine, ...followers(design, part.id), ...fans])
      if (other && touches(other)) joined.add(other);
  }
  return [...joined];
}

function movedFields(design: Design, storey: Storey, part: Part, from: Point, to: Point): Fields {
  const route = routeOf(part);
  if (route)
    return { route_m: route.map((spot) => (isSamePlace(flat(spot), from) ? spotAt(to, spot[2]) : spot)) };
  const [spot, room] = [placeOf(design, part) ?? endOf(design, part.id)!, tracedRoom(design, part.room)];
  if (part.machine && !spotOf(part.point_m)) return {};
  const isInCeiling = !!room && !!part.position_m && spot[2] > ceilingOver(design, room.part) - SAME_M;
  const target = housing(design, storey, to)?.room;
  const ceiling = isInCeiling && target ? ceilingOver(design, target.part) : Infinity;
  return fieldsAt(design, storey, part, to, Number.isFinite(ceiling) ? ceiling : spot[2]);
}

export function movePoint(design: Design, storey: Storey, handle: Handle, to: Point): Design {
  const part = locate(design, handle.id)?.part;
  if (!part || isSamePlace(handle.at, to)) return design;
  const corners = part.outline_m as unknown[] | undefined;
  if (corners) return patchPart(design, part.id, { outline_m: corners.with(handle.index, to.map(tidy)) });
  return joinedAt(design, handle).reduce(
    (next, each) => patchPart(next, each.id, movedFields(design, storey, each, handle.at, to)),
    design,
  );
}

// Tracing rooms, and the walls that they share.
import { sum } from "d3-array";
import { addPart } from "../../editor/changes/structure";
import {
  type Design,
  type Fields,
  locate,
  numberOr,
  type Part,
  partsOf,
  type Path,
  patched,
  patchPart,
} from "../../lib/design";
import { IdSource } from "../../state/ids";
import {
  areaOf,
  boundsOf,
  contains,
  cross,
  directionOf,
  distance,
  dot,
  edgesOf,
  minus,
  movedTo,
  plus,
  type Point,
  pointOf,
  type Segment,
  signedArea,
} from "../../views/plan/geometry";
import { flat, tidy } from "../routes";
import { occupied, type Room, sceneOf } from "../scene";
import { type Storey } from "../storeys";
import type { Made } from "./ducts";
import { fieldsAt } from "./placing";

const THICKEST_WALL_M = 0.5;
/** A shorter piece of wall or of duct is not worth a part of its own. */
export const SHORTEST_M = 0.3;
const PARALLEL = Math.sin((3 * Math.PI) / 180);

/** How far along the first segment the second crosses it, from 0 to 1; null if it does not. */
export function crossing([a, b]: Segment, [c, d]: Segment): number | null {
  const [first, second, apart] = [minus(b, a), minus(d, c), minus(c, a)];
  const [own, other] = [
    cross(apart, second) / cross(first, second),
    cross(apart, first) / cross(first, second),
  ];
  return own >= 0 && own <= 1 && other >= 0 && other <= 1 ? own : null;
}

/** Whether corners enclose a floor, and no side crosses another. */
export function isRoomShaped(outline: Point[]): boolean {
  const edges = edgesOf(outline);
  const isCrossed = edges.some((edge, place) =>
    edges.slice(place + 2, place ? undefined : -1).some((other) => crossing(edge, other) !== null),
  );
  return areaOf(outline) > 0.05 && !isCrossed;
}

/** Two points are opposite corners of a rectangle. */
export function outlineFrom(points: Point[]): Point[] {
  const [a, b] = points as [Point, Point];
  return points.length === 2 ? [a, [b[0], a[1]], b, [a[0], b[1]]] : points;
}

const stored = (outline: Point[]) => outline.map((corner) => corner.map(tidy));

/** Outlets that were dropped before their room was traced find it. */
function withOutletsHoused(design: Design, storey: Storey, roomId: string): Design {
  return sceneOf(design, storey).items.reduce((next, { found: { part }, at }) => {
    const isWaiting = part.kind === "terminal" && !part.position_m && (part.room ?? roomId) === roomId;
    const fields = isWaiting ? fieldsAt(design, storey, part, flat(at), at[2]) : {};
    return fields.room === roomId ? patchPart(next, part.id, fields) : next;
  }, design);
}

export function addRoom(design: Design, storey: Storey, outline: Point[], fields: Fields): Made {
  const room = patched(
    { id: new IdSource(design).fresh("room") },
    { ...fields, storey: storey.id, outline_m: stored(outline) },
  );
  return [withOutletsHoused(addPart(design, "room", room), storey, room.id), room.id];
}

/** Give a room that was made earlier its outline. Positions that were from its corner are then from the outline's. */
export function placeRoom(design: Design, storey: Storey, id: string, outline: Point[]): Design {
  const room = locate(design, id)!.part;
  const corner: Point = room.outline_m ? [0, 0] : boundsOf(outline, 0).min;
  const shifted = (position: unknown) => {
    const point = pointOf(position);
    return point ? movedTo(position, plus(point, corner).map(tidy) as never) : position;
  };
  let next = patchPart(design, id, {
    storey: storey.id,
    outline_m: stored(outline),
    length_m: undefined,
    width_m: undefined,
    listeners_m: Array.isArray(room.listeners_m) ? room.listeners_m.map(shifted) : undefined,
  });
  for (const { part } of partsOf(design).values()) {
    if ((part.room ?? part.to) !== id || !part.position_m) continue;
    const drawn = pointOf(part.point_m);
    const position_m =
      drawn && contains(outline, drawn) ? movedTo(part.position_m, drawn) : shifted(part.position_m);
    next = patchPart(next, part.id, { position_m, point_m: undefined });
  }
  return withOutletsHoused(next, storey, id);
}

/** The length over which the walls of two rooms stand back to back. */
export function sharedLength(first: Point[], second: Point[]): number {
  const [own, other] = [first, second].map((outline) =>
    edgesOf(signedArea(outline) > 0 ? outline : outline.toReversed()),
  );
  return sum(own!, (edge) =>
    sum(other!, (facing) => {
      const [along, against] = [directionOf(edge), directionOf(facing)];
      if (dot(along, against) > 0 || Math.abs(cross(along, against)) > PARALLEL) return 0;
      const [end, start] = facing.map((corner) => dot(minus(corner, edge[0]), along)) as [number, number];
      const apart = Math.abs(cross(along, minus(facing[0], edge[0])));
      return apart > THICKEST_WALL_M ? 0 : Math.max(0, Math.min(end, distance(...edge)) - Math.max(start, 0));
    }),
  );
}

export interface SharedWall {
  neighbour: Part;
  area_m2: number;
  /** Those that the design already has between the two. */
  partitions: Path[];
}

/** A wall is as high as the lower of its two rooms. */
export function sharedWalls(design: Design, storey: Storey, room: Room): SharedWall[] {
  return occupied(design, sceneOf(design, storey)).flatMap(({ part, outline }) => {
    const length = part.id === room.part.id ? 0 : sharedLength(room.outline, outline);
    const height = Math.min(numberOr(part.height_m, 0), numberOr(room.part.height_m, 0));
    const pair = [part.id, room.part.id];
    const partitions = (design.paths ?? []).filter(
      ({ kind, from, to }) => kind === "partition" && pair.includes(from!) && pair.includes(to!),
    );
    return length >= SHORTEST_M && height
      ? { neighbour: part, area_m2: Number((length * height).toFixed(2)), partitions }
      : [];
  });
}

/** A wall is heard both ways, and a path goes one way, so it takes two. */
export function addPartitions(
  design: Design,
  roomId: string,
  { neighbour, area_m2 }: SharedWall,
  construction: string,
): Design {
  const ids = new IdSource(design);
  const path = (from: string, to: string) => ({
    id: ids.fresh("partition"),
    kind: "partition",
    from,
    to,
    panels: [{ area_m2, construction }],
  });
  return [path(neighbour.id, roomId), path(roomId, neighbour.id)].reduce(
    (next, each) => addPart(next, "path", each),
    design,
  );
}

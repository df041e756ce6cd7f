// What a design says of the building's plans. A storey is no part: its id need only differ from other storeys'.
import { type Design, type Fields, numberOr, type Storey } from "./design";

/** The fields that say where a part is drawn. */
export const PLAN_FIELDS = ["storey", "outline_m", "route_m", "point_m"];

/** A draft may hold anything where its storeys belong. */
export function storeysOf({ storeys }: Design): Storey[] {
  return Array.isArray(storeys) ? storeys.filter((storey) => typeof storey?.id === "string") : [];
}

/** Takes the next free id after `id`: "L-2" gives "L-3", and "ground" gives "ground-2". */
export function claimIdAfter(taken: Set<string>, id: string): string {
  const [, stem, digits] = /^(.*?)(\d{1,9})$/s.exec(id) ?? [id, `${id}-`, "1"];
  let number = Number(digits) + 1;
  while (taken.has(stem! + number)) number += 1;
  taken.add(stem! + number);
  return stem! + number;
}

export const elevationOf = (storey: Storey) => numberOr(storey.elevation_m, 0);

export const isPoint = (value: unknown): value is number[] =>
  Array.isArray(value) && value.length > 1 && value.every(Number.isFinite);

/** The points of a route or an outline; null if there are none, or any is unfinished. */
export function pointsIn(value: unknown): number[][] | null {
  return Array.isArray(value) && value.length > 1 && value.every(isPoint) ? value : null;
}

/** For captions and copies only: results rest on the engine's own measure. */
export function routeLength({ route_m }: Fields): number | undefined {
  const points = pointsIn(route_m);
  const step = (point: number[], at: number) =>
    Math.hypot(...point.map((value, axis) => value - (points![at]![axis] ?? value)));
  return points?.slice(1).reduce((sum, point, at) => sum + step(point, at), 0);
}

/** What keeps a duct as long as it was once its route is gone. */
export function withoutRoute(part: Fields): Fields {
  const traced = routeLength(part);
  return { route_m: undefined, length_m: part.length_m ?? (traced && Number(traced.toFixed(3))) };
}

/** A typed length wins over the route's. */
export const lengthOf = (part: Fields): unknown => part.length_m ?? routeLength(part);

/** A room's floor area and its shorter side, from its outline or its sides; NaN where they are unknown. */
export function floorOf(room: Fields): { area_m2: number; width_m: number } {
  const corners = pointsIn(room.outline_m) as [number, number][] | null;
  if (!corners) {
    const width_m = numberOr(room.width_m, NaN);
    return { area_m2: numberOr(room.length_m, NaN) * width_m, width_m };
  }
  const twice = corners.reduce((sum, [x, y], at) => {
    const [lastX, lastY] = corners.at(at - 1)!;
    return sum + lastX * y - x * lastY;
  }, 0);
  const extent = (values: number[]) => Math.max(...values) - Math.min(...values);
  const width_m = Math.min(extent(corners.map(([x]) => x)), extent(corners.map(([, y]) => y)));
  return { area_m2: Math.abs(twice) / 2, width_m: Number(width_m.toPrecision(12)) };
}

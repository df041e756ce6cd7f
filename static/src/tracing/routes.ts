// Lines through the building: [x, y, z] in metres, with z above the datum of the storeys.
import { pairs, sum } from "d3-array";
import type { Fields } from "../lib/design";
import { distance, type Point, snap } from "../views/plan/geometry";

export type Spot = readonly [number, number, number];

/** Points nearer than this are one point. */
export const SAME_M = 0.002;

export const flat = (spot: Spot): Point => [spot[0], spot[1]];
/** To a tenth of a millimetre, which keeps the file short and heights in inches exact. */
export const tidy = (metres: number) => snap(metres, 1e-4) + 0;
export const spotAt = ([x, y]: Point, z: number): Spot => [tidy(x), tidy(y), tidy(z)];
export const isSamePlace = (a: Point, b: Point) => distance(a, b) < SAME_M;
export const gap = (a: Spot, b: Spot) => Math.hypot(a[0] - b[0], a[1] - b[1], a[2] - b[2]);

export function spotOf(value: unknown): Spot | null {
  return Array.isArray(value) && value.length === 3 && value.every(Number.isFinite) ? (value as never) : null;
}

export function routeOf({ route_m }: Fields): Spot[] | null {
  return Array.isArray(route_m) && route_m.length > 1 && route_m.every(spotOf) ? route_m : null;
}

export const lengthOf = (route: Spot[]) => sum(pairs(route), ([a, b]) => gap(a, b));

export function between(a: Spot, b: Spot, fraction: number): Spot {
  const mixed = (axis: 0 | 1 | 2) => a[axis] + (b[axis] - a[axis]) * fraction;
  return spotAt([mixed(0), mixed(1)], mixed(2));
}

/** A route cut so many metres from its start, which must lie between its ends. */
export function cutAt(route: Spot[], metres: number): [Spot[], Spot[]] {
  let [piece, left] = [0, metres];
  while (piece < route.length - 2 && left > gap(route[piece]!, route[piece + 1]!)) {
    left -= gap(route[piece]!, route[piece + 1]!);
    piece += 1;
  }
  const [a, b] = [route[piece]!, route[piece + 1]!];
  const cut =
    [a, b].find((end) => gap(end, between(a, b, left / gap(a, b))) < SAME_M) ??
    between(a, b, left / gap(a, b));
  const apart = (spot: Spot) => spot !== cut;
  return [
    [...route.slice(0, piece + 1).filter(apart), cut],
    [cut, ...route.slice(piece + 1).filter(apart)],
  ];
}

/** The change of direction at `b`, in degrees: 0 is straight on. */
export function turnAt(a: Spot, b: Spot, c: Spot): number {
  const along = sum([0, 1, 2] as const, (axis) => (b[axis] - a[axis]) * (c[axis] - b[axis]));
  return (Math.acos(Math.min(1, Math.max(-1, along / (gap(a, b) * gap(b, c) || 1)))) * 180) / Math.PI;
}

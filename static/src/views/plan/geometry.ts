import { tickStep } from "d3-array";
import { fromDisplay, toDisplay, type UnitSystem } from "../../lib/units";

/** Metres: x to the right, y up the screen. */
export type Point = readonly [number, number];

export interface Bounds {
  min: Point;
  max: Point;
}

/** The plan position in a draft's field, if it holds one. */
export function pointOf(value: unknown): Point | null {
  if (!Array.isArray(value)) return null;
  const [x, y] = value;
  return Number.isFinite(x) && Number.isFinite(y) ? [x, y] : null;
}

/** The field moved on plan; its height is kept. */
export function movedTo(value: unknown, point: Point): unknown[] {
  return [...point, ...(Array.isArray(value) ? value.slice(2) : [])];
}

/** The length nearest to this one that is round (1, 2 or 5 × 10ⁿ) in the reader's unit. */
export function roundLength(metres: number, system: UnitSystem): number {
  return fromDisplay(tickStep(0, toDisplay(metres, "m", system), 1), "m", system);
}

export const snap = (value: number, step: number) => Number((Math.round(value / step) * step).toFixed(4));

export const distance = (a: Point, b: Point) => Math.hypot(a[0] - b[0], a[1] - b[1]);

/** The bounds of some points, grown to at least `least` metres each way. */
export function boundsOf(points: Point[], least: number): Bounds {
  const span = (axis: 0 | 1) => {
    const values = points.length ? points.map((point) => point[axis]) : [0];
    const [low, high] = [Math.min(...values), Math.max(...values)];
    const growth = Math.max(0, least - (high - low)) / 2;
    return [low - growth, high + growth] as const;
  };
  const [x, y] = [span(0), span(1)];
  return { min: [x[0], y[0]], max: [x[1], y[1]] };
}

export const plus = (a: Point, b: Point, times = 1): Point => [a[0] + b[0] * times, a[1] + b[1] * times];
export const minus = (a: Point, b: Point): Point => plus(a, b, -1);
export const dot = (a: Point, b: Point) => a[0] * b[0] + a[1] * b[1];
export const cross = (a: Point, b: Point) => a[0] * b[1] - a[1] * b[0];

export type Segment = readonly [Point, Point];

/** The unit vector along a segment; zero if it has no length. */
export function directionOf([a, b]: Segment): Point {
  return plus([0, 0], minus(b, a), 1 / (distance(a, b) || 1));
}

/** How far along a segment its nearest point is: 0 at the start, 1 at the end. */
export function fractionAlong([a, b]: Segment, point: Point): number {
  const step = minus(b, a);
  return Math.min(1, Math.max(0, dot(minus(point, a), step) / (dot(step, step) || 1)));
}

export function nearestOn(segment: Segment, point: Point): Point {
  return plus(segment[0], minus(segment[1], segment[0]), fractionAlong(segment, point));
}

/** The item with the least cost, if that is within `most`. */
export function least<Item>(
  items: Iterable<Item>,
  cost: (item: Item) => number,
  most = Infinity,
): Item | null {
  let [best, lowest]: [Item | null, number] = [null, most];
  for (const item of items) {
    const own = cost(item);
    if (own < lowest || (best === null && own === lowest)) [best, lowest] = [item, own];
  }
  return best;
}

/** The polygon in a draft's field, if it holds one. */
export function outlineOf(value: unknown): Point[] | null {
  const corners = Array.isArray(value) ? value.map(pointOf) : [];
  return corners.length >= 3 && !corners.includes(null) ? (corners as Point[]) : null;
}

export function edgesOf(outline: Point[]): Segment[] {
  return outline.map((corner, index) => [corner, outline[(index + 1) % outline.length]!]);
}

/** Positive if the corners run anticlockwise. */
export function signedArea(outline: Point[]): number {
  return edgesOf(outline).reduce((sum, [a, b]) => sum + cross(a, b) / 2, 0);
}

export const areaOf = (outline: Point[]) => Math.abs(signedArea(outline));

export function contains(outline: Point[], [x, y]: Point): boolean {
  const crossed = edgesOf(outline).filter(
    ([a, b]) => a[1] > y !== b[1] > y && x < a[0] + ((y - a[1]) * (b[0] - a[0])) / (b[1] - a[1]),
  );
  return crossed.length % 2 === 1;
}

export function nearestOnOutline(outline: Point[], point: Point): Point {
  const nearest = edgesOf(outline).map((edge) => nearestOn(edge, point));
  return least(nearest, (other) => distance(other, point))!;
}

/** Points well inside an outline, the farthest from its walls first. The middle of an L may be outside it. */
export function innerPoints(outline: Point[]): Point[] {
  const { min, max } = boundsOf(outline, 0);
  const fractions = [4, 3, 5, 2, 6, 1, 7].map((eighths) => eighths / 8);
  return fractions
    .flatMap((v) =>
      fractions.map((u): Point => [min[0] + u * (max[0] - min[0]), min[1] + v * (max[1] - min[1])]),
    )
    .filter((point) => contains(outline, point))
    .map((point) => ({ point, clearance: snap(distance(point, nearestOnOutline(outline, point)), 0.01) }))
    .sort((a, b) => b.clearance - a.clearance)
    .map(({ point }) => point);
}

export const pathOf = (points: readonly Point[]) => `M${points.map((point) => point.join(" ")).join("L")}`;

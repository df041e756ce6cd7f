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

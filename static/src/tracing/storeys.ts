// Storeys, and how a sheet's own coordinates lie in a storey's metres.
import { type Design, numberOr, type Part } from "../lib/design";
import { storeysOf as anyStoreysOf } from "../lib/storeys";
import { minus, plus, type Point, pointOf } from "../views/plan/geometry";

export type Sheet = {
  drawing: string;
  file_name: string;
  page: number;
  metres_per_unit?: number;
  origin?: Point;
  angle_deg?: number;
};

export interface Storey extends Part {
  sheet?: Sheet;
}

export const storeysOf = (design: Design) => anyStoreysOf(design) as Storey[];
export const elevationOf = (storey: Storey | undefined) => numberOr(storey?.elevation_m, 0);

export function storeyNamed(design: Design, id: unknown): Storey | undefined {
  return storeysOf(design).find((storey) => storey.id === id);
}

export function fromLowest(design: Design): Storey[] {
  return storeysOf(design).toSorted((a, b) => elevationOf(a) - elevationOf(b));
}

/** The heights that belong to a storey: from its floor up to the next. The lowest also has all below it. */
export function spanOf(design: Design, storey: Storey): [low: number, high: number] {
  const [own, all] = [elevationOf(storey), storeysOf(design).map(elevationOf)];
  return [
    all.some((other) => other < own) ? own : -Infinity,
    Math.min(...all.filter((other) => other > own)),
  ];
}

export function storeyAt(design: Design, z: number): Storey | undefined {
  const storeys = fromLowest(design);
  return storeys.findLast((storey) => elevationOf(storey) <= z) ?? storeys[0];
}

export interface Placement {
  /** Metres for one unit of the sheet. */
  scale: number;
  toStorey: (onSheet: Point) => Point;
  toSheet: (metres: Point) => Point;
}

/** `provisional` is the scale at which to show a sheet whose own is not set yet. */
export function placementOf(sheet: Sheet, provisional = 1): Placement {
  const scale = numberOr(sheet.metres_per_unit, 0) || provisional;
  const origin = pointOf(sheet.origin) ?? [0, 0];
  const angle = (numberOr(sheet.angle_deg, 0) * Math.PI) / 180;
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  return {
    scale,
    toStorey(onSheet) {
      const [u, v] = minus(onSheet, origin);
      return [scale * (cos * u - sin * v), scale * (sin * u + cos * v)];
    },
    toSheet: ([x, y]) => plus(origin, [cos * x + sin * y, cos * y - sin * x], 1 / scale),
  };
}

/** The sheet slid so that what is drawn at `from` lies at `to`. */
export function slid(sheet: Sheet, from: Point, to: Point): Sheet {
  return { ...sheet, origin: placementOf(sheet).toSheet(minus(from, to)) };
}

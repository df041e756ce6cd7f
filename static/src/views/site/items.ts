// What of a design stands on the site plan, wherever the file keeps it.
import {
  cached,
  type Design,
  type Fields,
  freeId,
  getIn,
  type KeyPath,
  listOf,
  LISTS,
  type Located,
  numberOr,
  OUTSIDE,
  type Part,
  partsOf,
  setIn,
} from "../../lib/design";
import { idsInUse } from "../../state/ids";
import { boundsOf, type Bounds, type Point, pointOf } from "../plan/geometry";

export interface Item {
  part: Part;
  symbol: string;
  /** Whether it sends sound to the site. */
  emits: boolean;
  /** The keys that lead from the design to its position. */
  field: KeyPath;
  at: Point | null;
  height: number | null;
}

export interface Drawing {
  file: string;
  origin: Point;
  width: number;
  height: number;
  opacity: number;
}

export type NewKind = "source" | "louvre" | "receiver" | "barrier";

/** A starting height, which the plan writes beside each item. */
export const START_HEIGHT_M = 1.5;
const SMALLEST_SITE_M = 20;
export const DRAWING = ["site", "drawing"];

/** A rooftop unit has a place on the site as well as one over the space under it. */
function radiatesFromRoof({ kind, ratings, outdoor_lw_db }: Part): boolean {
  const rows: (Fields | null)[] = Array.isArray(ratings) ? ratings : [];
  return kind === "rooftop_unit" && (!!outdoor_lw_db || rows.some((row) => row?.outdoor_lw_db));
}

function roleOf({ type, part }: Located): Pick<Item, "symbol" | "emits"> | null {
  if (type === "receiver") return { symbol: "receiver", emits: false };
  if (part.room === OUTSIDE || radiatesFromRoof(part) || getIn(part, ["passes", "room"]) === OUTSIDE)
    return { symbol: String(part.kind ?? "source"), emits: true };
  if (part.to === OUTSIDE) return { symbol: "louvre", emits: true };
  return part.from === OUTSIDE ? { symbol: "partition", emits: false } : null;
}

export const itemsOf = cached((design: Design): Item[] =>
  [...partsOf(design).values()].flatMap((located) => {
    const role = roleOf(located);
    if (!role) return [];
    const { part, path } = located;
    const passing = getIn(part, ["passes", "room"]) === OUTSIDE;
    const field = [
      ...path,
      ...(passing ? ["passes"] : []),
      radiatesFromRoof(part) ? "site_position_m" : "position_m",
    ];
    const height = numberOr(getIn(design, [...field, 2]), null);
    return [{ ...role, part, field, at: pointOf(getIn(design, field)), height }];
  }),
);

export function drawingOf(design: Design): Drawing | null {
  const { file, origin_m, width_m, height_m, opacity } = (getIn(design, DRAWING) ?? {}) as Fields;
  const [width, height] = [numberOr(width_m, 0), numberOr(height_m, 0)];
  if (typeof file !== "string" || width <= 0 || height <= 0) return null;
  return { file, origin: pointOf(origin_m) ?? [0, 0], width, height, opacity: numberOr(opacity, 0.6) };
}

/** What the plan opens on. A barrier drawn as endless would shrink all else to a dot, so it counts only nearby. */
export function siteBounds(design: Design): Bounds {
  const points = itemsOf(design).flatMap(({ at }) => (at ? [at] : []));
  const drawing = drawingOf(design);
  if (drawing)
    points.push(drawing.origin, [drawing.origin[0] + drawing.width, drawing.origin[1] + drawing.height]);
  const { min, max } = boundsOf(points, SMALLEST_SITE_M);
  const reach = Math.max(max[0] - min[0], max[1] - min[1]) / 2;
  const near = (end: Point) =>
    ([0, 1] as const).every((axis) => end[axis] > min[axis] - reach && end[axis] < max[axis] + reach);
  const ends = listOf(design, "barrier").flatMap(({ start_m, end_m }) => [pointOf(start_m), pointOf(end_m)]);
  return boundsOf(
    [...points, ...ends.filter((end): end is Point => !!end && (!points.length || near(end)))],
    SMALLEST_SITE_M,
  );
}

/** The design with a new part at `at` (a barrier runs on to `end`). Its acoustic data are left to be given. */
export function withNew(design: Design, kind: NewKind, at: Point, end: Point): [Design, string] {
  const id = freeId(idsInUse(design), kind);
  const position_m = [...at, START_HEIGHT_M];
  const [type, fields] = (
    {
      source: ["source", { room: OUTSIDE, position_m }],
      louvre: ["path", { kind: "partition", to: OUTSIDE, position_m, panels: [{}] }],
      receiver: ["receiver", { position_m }],
      barrier: ["barrier", { start_m: at, end_m: end }],
    } as const
  )[kind];
  return [setIn(design, LISTS[type], [...listOf(design, type), { id, ...fields }]), id];
}

// Pulling the pointer to what is drawn. Everything is in a storey's metres.
import {
  cross,
  directionOf,
  distance,
  dot,
  least,
  minus,
  nearestOn,
  plus,
  type Point,
  type Segment,
} from "../views/plan/geometry";

export interface Snapped {
  at: Point;
  to: "corner" | "line" | "middle" | "square" | null;
  /** The lines of the drawing that it was taken from. */
  guides: Segment[];
  /** For a middle: the distance between its two lines. */
  width?: number;
}

export interface Surroundings {
  /** The drawing's lines that come within `radius` of a point and are at least `shortest` long. */
  linesNear: (point: Point, radius: number, shortest: number) => Segment[];
  /** How far the pointer may be pulled. */
  reach: number;
  /** The points already clicked, with which right angles are kept. */
  before?: Point[];
}

interface Line {
  through: Point;
  along: Point;
}

const PARALLEL = Math.sin((1.5 * Math.PI) / 180);
const CROSSING = Math.sin((20 * Math.PI) / 180);
const MOST_LINES = 40;
const [NARROWEST_M, WIDEST_M] = [0.07, 2.5];

const lineOf = (segment: Segment): Line => ({ through: segment[0], along: directionOf(segment) });
const footOn = ({ through, along }: Line, point: Point) =>
  plus(through, along, dot(minus(point, through), along));
const offset = ({ through, along }: Line, point: Point) => cross(along, minus(point, through));

function meeting(a: Line, b: Line): Point | null {
  const sine = cross(a.along, b.along);
  return Math.abs(sine) < CROSSING
    ? null
    : plus(a.through, a.along, cross(minus(b.through, a.through), b.along) / sine);
}

/** The line from the last point, along an axis or square to the last side, that passes by the pointer. */
function squareLine(point: Point, { before = [], reach }: Surroundings): Line | null {
  const [last, earlier] = [before.at(-1), before.at(-2)];
  if (!last || distance(last, point) < 2 * reach) return null;
  const sides: Point[] = [
    [1, 0],
    ...(earlier && distance(earlier, last) ? [directionOf([earlier, last])] : []),
  ];
  const lines = sides.flatMap(([x, y]): Line[] => [
    { through: last, along: [x, y] },
    { through: last, along: [-y, x] },
  ]);
  return least(lines, (line) => Math.abs(offset(line, point)), reach);
}

/** For rooms and measuring: a point of `traced`, else where the drawing's lines meet, else a line, else a right angle. */
export function snapToCorner(point: Point, around: Surroundings, traced: Point[] = []): Snapped {
  const { reach } = around;
  const away = (other: Point) => distance(other, point);
  const own = least(traced, away, reach * 0.6);
  if (own) return { at: own, to: "corner", guides: [] };
  // Lines shorter than the reach are lettering and hatching, at this zoom.
  const lines = around
    .linesNear(point, reach, reach)
    .map((segment) => ({ segment, away: away(nearestOn(segment, point)) }))
    .filter((line) => line.away <= reach)
    .sort((a, b) => a.away - b.away)
    .slice(0, MOST_LINES)
    .map(({ segment }) => segment);
  const touches = (segment: Segment, at: Point) => distance(nearestOn(segment, at), at) < reach / 4;
  const square = squareLine(point, around);
  const corners = lines.flatMap((first, place) =>
    lines.slice(place + 1).flatMap((second) => {
      const at = meeting(lineOf(first), lineOf(second));
      return at && touches(first, at) && touches(second, at) ? { at, guides: [first, second] } : [];
    }),
  );
  const ends = lines.flatMap((segment) => segment.map((at) => ({ at, guides: [segment] })));
  const squared = lines.flatMap((segment) => {
    const at = square && meeting(square, lineOf(segment));
    return at && distance(nearestOn(segment, at), at) < reach ? { at, guides: [segment] } : [];
  });
  // Of a wall's two faces, the one in line with the last corner is meant.
  const cost = ({ at }: { at: Point }) =>
    away(at) > reach
      ? Infinity
      : away(at) + (square && Math.abs(offset(square, at)) > reach / 20 ? reach : 0);
  const corner = least([...corners, ...squared], cost, 2 * reach) ?? least(ends, cost, 2 * reach);
  if (corner) return { ...corner, to: "corner" };
  if (square) return { at: closing(square, point, around), to: "square", guides: [] };
  return lines[0]
    ? { at: nearestOn(lines[0], point), to: "line", guides: [lines[0]] }
    : { at: point, to: null, guides: [] };
}

/** The point on a line, pulled level with the first corner so that the last side is square too. */
function closing(line: Line, point: Point, { before = [], reach }: Surroundings): Point {
  const [foot, level] = [footOn(line, point), footOn(line, before[0]!)];
  return before.length > 2 && distance(foot, level) < reach ? level : foot;
}

interface Middle extends Line {
  guides: Segment[];
  width: number;
  /** Lower for a pair that is more like a duct under the pointer. */
  doubt: number;
  /** Its lines are two sides of a symbol around the pointer, such as a diffuser or a unit. */
  isSymbol: boolean;
}

/** Where a segment starts and ends along a direction, measured from a point. */
function extent(segment: Segment, from: Point, along: Point): [number, number] {
  const [a, b] = [dot(minus(segment[0], from), along), dot(minus(segment[1], from), along)];
  return [Math.min(a, b), Math.max(a, b)];
}

function middleOf(
  first: Segment,
  second: Segment,
  point: Point,
  reach: number,
  expected?: number,
): Middle | null {
  const line = lineOf(first);
  if (Math.abs(cross(line.along, directionOf(second))) > PARALLEL) return null;
  const [near, far] = [footOn(line, point), footOn(lineOf(second), point)];
  const [width, through] = [distance(near, far), plus(near, minus(far, near), 0.5)];
  const aside = distance(through, point);
  if (width < NARROWEST_M || width > WIDEST_M || aside > reach) return null;
  const [a, b] = [extent(first, point, line.along), extent(second, point, line.along)];
  const [start, end] = [Math.max(a[0], b[0]), Math.min(a[1], b[1])];
  // A duct's sides stop short of the corner at which its middle turns.
  const beyond = Math.max(start, -end, 0);
  if (end - start < width * 0.6 || beyond > width * 1.7) return null;
  const unlike = 1 - (end - start) / (Math.max(a[1], b[1]) - Math.min(a[0], b[0]));
  const misfit = expected ? Math.min(1, 4 * Math.abs(Math.log(width / expected))) : width / WIDEST_M;
  const stubby = width / (end - start);
  const doubt = aside / reach + unlike + misfit + (0.3 * beyond) / width + 0.3 * stubby;
  return {
    through,
    along: line.along,
    guides: [first, second],
    width,
    doubt,
    isSymbol: !beyond && stubby > 0.45 && unlike < 0.1,
  };
}

/** Ceiling tiles and floorboards have a third line at the same spacing, and a duct has not. */
function isInGrid(middle: Middle, lines: Segment[]): boolean {
  const isThird = (end: Point) => Math.abs(Math.abs(offset(middle, end)) / middle.width - 1.5) < 0.02;
  return lines.some((segment) => segment.every(isThird) && distance(...segment) > 2 * middle.width);
}

const MOST_SIDES = 120;
const MOST_DOUBT = 2;

function middlesNear(point: Point, { linesNear, reach }: Surroundings, expected?: number): Middle[] {
  const sides = linesNear(point, WIDEST_M, Math.max(reach, 0.15))
    .map((segment) => ({ segment, away: distance(nearestOn(segment, point), point) }))
    // A side is about half a width from the middle, and ends within two widths of a corner.
    .filter(({ segment, away }) => away < 4 * (Math.abs(offset(lineOf(segment), point)) + reach))
    .sort((a, b) => a.away - b.away)
    .slice(0, MOST_SIDES)
    .map(({ segment }) => segment);
  return sides
    .flatMap((first, place) =>
      sides.slice(place + 1).flatMap((second) => middleOf(first, second, point, reach, expected) ?? []),
    )
    .filter(({ doubt }) => doubt < MOST_DOUBT)
    .map((middle) => (isInGrid(middle, sides) ? { ...middle, doubt: middle.doubt + 0.7 } : middle))
    .sort((a, b) => a.doubt - b.doubt);
}

/** For outlets: the centre of a rectangular symbol, if the pointer is near one. */
export function snapToCentre(point: Point, around: Surroundings): Snapped {
  const [first, ...others] = middlesNear(point, around).filter(({ isSymbol }) => isSymbol);
  const second = first && others.find((other) => meeting(first, other));
  if (!second) return { at: point, to: null, guides: [] };
  return { at: meeting(first, second)!, to: "middle", guides: [...first.guides, ...second.guides] };
}

/**
 * For ducts: the middle between two parallel lines, and at a bend the point where two middles meet. Right angles
 * are kept. `expected` is the duct's width, if it is known. A duct drawn as one line is followed too.
 */
export function snapToMiddle(point: Point, around: Surroundings, expected?: number): Snapped {
  const middles = middlesNear(point, around, expected);
  const [square, best] = [squareLine(point, around), middles[0]];
  const isAlong = (line: Line) => !!square && Math.abs(cross(square.along, line.along)) < CROSSING;
  // A duct that leads straight back to the last point is followed, whatever its angle.
  const last = around.before?.at(-1);
  const followed =
    last &&
    middles.find((middle) => Math.abs(offset(middle, last)) < 0.02 && middle.doubt < best!.doubt + 0.5);
  const own = followed ?? (square ? middles.find(isAlong) : best);
  const line =
    followed && !(square && Math.abs(cross(square.along, followed.along)) < 1e-3)
      ? followed
      : (square ?? best);
  if (!line) return snapToCorner(point, around);
  // What crosses it is the next stretch only if it is about as wide.
  const width = own?.width ?? expected;
  const next = middles.find(
    (other) =>
      meeting(line, other) && (other.isSymbol || !width || Math.abs(Math.log(other.width / width)) < 0.7),
  );
  const bend = next && meeting(line, next);
  if (bend && distance(bend, point) < 1.5 * around.reach)
    return { at: bend, to: "middle", guides: [...(own?.guides ?? []), ...next.guides], width: own?.width };
  const guides = own?.guides ?? [];
  const foot = footOn(line, point);
  // Level with the ends of its sides, which is where the duct ends; a single line's own corners likewise.
  const stops = own ? guides.flat() : [snapToCorner(point, around).at];
  const end = least(
    stops.map((stop) => footOn(line, stop)),
    (stop) => distance(stop, foot),
    around.reach * 0.6,
  );
  return { at: end ?? foot, to: own ? "middle" : "square", guides, width: own?.width };
}

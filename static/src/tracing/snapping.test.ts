import { pairs } from "d3-array";
import { expect, test } from "vitest";
import { seededRandom } from "../lib/seededRandom";
import { distance, edgesOf, plus, type Point, type Segment } from "../views/plan/geometry";
import { indexOfLines } from "./sheet/drawings";
import { snapToCentre, snapToCorner, snapToMiddle } from "./snapping";
import { rectangle } from "./testing";

const line = (...points: Point[]): Segment[] => pairs(points);
const around = (lines: Segment[], before: Point[] = []) => ({
  linesNear: indexOfLines(new Float32Array(lines.flat(2))),
  reach: 0.15,
  before,
});
const near = (point: Point) => point.map((value) => expect.closeTo(value, 4));

const WALLS = [...edgesOf(rectangle(0, 0, 8, 6)), ...edgesOf(rectangle(-0.1, -0.1, 8.1, 6.1))];
// 0.4 m wide along y = 4, with its sides stopping short of a rounded bend, then down x = 6.
const DUCT = [
  ...line([1, 4.2], [5.5, 4.2]),
  ...line([1, 3.8], [5.5, 3.8]),
  ...line([5.8, 3.5], [5.8, 1]),
  ...line([6.2, 3.5], [6.2, 1]),
];
const CEILING_GRID = [3, 3.6, 4.2, 4.8].flatMap((y) => line([0, y + 0.07], [8, y + 0.07]));

test("a corner is where lines meet or cross, and a line is taken between corners", () => {
  expect(snapToCorner([0.04, 5.95], around(WALLS)).at).toEqual(near([0, 6]));
  expect(snapToCorner([3.05, 0.04], around([...WALLS, ...line([3, -1], [3, 1])])).at).toEqual(near([3, 0]));
  expect(snapToCorner([4, 0.04], around(WALLS))).toMatchObject({ at: near([4, 0]), to: "line" });
  expect(snapToCorner([4, 3], around(WALLS))).toMatchObject({ at: [4, 3], to: null });
});

test("of a wall's two faces, the one square with the last corner wins", () => {
  expect(snapToCorner([8.05, 6.07], around(WALLS, [[0, 6]])).at[1]).toBeCloseTo(6, 4);
});

test("without lines, sides are kept square with each other and with the first corner", () => {
  expect(
    snapToCorner(
      [0.1, 5.1],
      around(
        [],
        [
          [0, 0],
          [4, 0],
          [4, 5],
        ],
      ),
    ).at,
  ).toEqual(near([0, 5]));
  expect(
    snapToCorner(
      [1.05, 7],
      around(
        [],
        [
          [0, 0],
          [4, 3],
        ],
      ),
    ).to,
  ).toBe("square");
});

test("hatching is too fine to snap to", () => {
  expect(snapToCorner([2, 2], around(line([2.02, 2], [2.05, 2.03]))).to).toBeNull();
});

test("a duct snaps to the middle between its sides, and not to a ceiling's grid", () => {
  const snapped = snapToMiddle([3, 3.96], around([...WALLS, ...DUCT, ...CEILING_GRID]));
  expect(snapped).toMatchObject({ at: near([3, 4]), to: "middle", width: expect.closeTo(0.4, 4) });
});

test("a duct ends level with its sides, and one drawn as a single line is followed too", () => {
  expect(snapToMiddle([6.05, 1.05], around(DUCT, [[6, 4]])).at).toEqual(near([6, 1]));
  expect(snapToMiddle([4.95, 2.06], around(line([0, 2], [5, 2], [5, 0]), [[0, 2]])).at).toEqual(near([5, 2]));
});

test.each([1, 2, 3, 4, 5, 6])(
  "a rounded bend snaps to where its middles meet, at any angle (seed %i)",
  (seed) => {
    const source = seededRandom(seed);
    const random = () => source.below(1000) / 1000;
    const angle = random() * 2 * Math.PI;
    const turned = ([x, y]: Point): Point => [
      x * Math.cos(angle) - y * Math.sin(angle),
      x * Math.sin(angle) + y * Math.cos(angle),
    ];
    const lines = [...WALLS, ...DUCT].map(([a, b]): Segment => [turned(a), turned(b)]);
    const pointer = plus(turned([6, 4]), [random() - 0.5, random() - 0.5], 0.15);
    expect(distance(snapToMiddle(pointer, around(lines, [turned([1, 4])])).at, turned([6, 4]))).toBeLessThan(
      1e-3,
    );
  },
);

test("an outlet, and a duct that leads to it, snap to the centre of its symbol", () => {
  const lines = [...DUCT, ...edgesOf(rectangle(5.5, 0, 6.5, 1))];
  expect(snapToCentre([6.06, 0.44], around(lines)).at).toEqual(near([6, 0.5]));
  expect(snapToMiddle([6.06, 0.44], around(lines, [[6, 4]])).at).toEqual(near([6, 0.5]));
  expect(snapToCentre([3, 4.05], around(lines)).to).toBeNull();
});

test("a duct that runs a little off the axis is followed, not squared", () => {
  const sides = [...line([0, 0.2], [4, 0.32]), ...line([0, -0.2], [4, -0.08])];
  expect(snapToMiddle([3, 0.07], around(sides, [[0, 0]])).at[1]).toBeCloseTo(0.09, 2);
});

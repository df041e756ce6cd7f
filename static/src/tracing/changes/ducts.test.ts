import { sum } from "d3-array";
import { describe, expect, test } from "vitest";
import { type Design, patchPart, treeOf } from "../../lib/design";
import { seededRandom } from "../../lib/seededRandom";
import { isSamePlace, flat, lengthOf, routeOf, type Spot } from "../routes";
import { endOf, followers, handlesOf, sceneOf, unplaced, upstream } from "../scene";
import { storeyNamed } from "../storeys";
import { ground, kindsIn, partIn, RIGID, tapAt, traced } from "../testing";
import { dropInLine, isStub, openAt, sectionAt, splitDuct, traceTo, withoutStub } from "./ducts";
import { dropOutlet, movePoint, placeDuct } from "./placing";

const MAIN: Spot[] = [
  [-1, 4, 3],
  [11, 4, 3],
];
const elementsOf = (design: Design) => design.systems![0]!.elements!;
const lengthsIn = (design: Design) =>
  elementsOf(design).flatMap((part) => (routeOf(part) ? [lengthOf(routeOf(part)!)] : []));
const drop = (design: Design, x: number, y: number) =>
  dropOutlet(design, ground(design), tapAt(design, [x, y]), [x, y], { flow_m3h: 100 }, RIGID)[0];
const move = (design: Design, id: string, index: number, x: number, y: number) => {
  const handle = handlesOf(sceneOf(design, ground(design))).find(
    (each) => each.id === id && each.index === index,
  )!;
  return movePoint(design, ground(design), handle, [x, y]);
};

describe("tracing a duct", () => {
  test("a corner becomes an elbow, and only the first duct states the size", () => {
    const design = traced([...MAIN, [11, 2, 3]]);
    expect(kindsIn(design)).toEqual(["fan", "duct", "elbow", "duct"]);
    expect(lengthsIn(design)).toEqual([12, 2]);
    expect(elementsOf(design).map(({ diameter_mm }) => diameter_mm)).toEqual([
      undefined,
      400,
      undefined,
      undefined,
    ]);
  });

  test("a turn of 45°, or any in a flexible duct, stays in the route and earns no elbow", () => {
    expect(kindsIn(traced([...MAIN, [13, 6, 3]]))).toEqual(["fan", "duct"]);
    expect(kindsIn(traced([...MAIN, [11, 2, 3]], { ...RIGID, kind: "flex" }))).toEqual(["fan", "flex"]);
  });

  test("another size starts another duct", () => {
    const [design] = traceTo(traced(MAIN), "DU-1", [14, 4, 3], { ...RIGID, fields: { diameter_mm: 300 } });
    expect(lengthsIn(design)).toEqual([12, 3]);
    expect(sectionAt(design, "DU-1")).toEqual({ diameter_mm: 400 });
  });

  test("a riser has an elbow at each end, and shows on both storeys", () => {
    const design = traced([...MAIN, [5, 4, 7]]);
    expect(kindsIn(design)).toEqual(["fan", "duct", "elbow", "duct", "elbow", "duct"]);
    expect(lengthsIn(design)).toEqual([12, 4, 6]);
    const on = (id: string) => sceneOf(design, storeyNamed(design, id)!).runs.map(({ part }) => part.id);
    expect([on("L1"), on("L2")]).toEqual([
      ["DU-1", "DU-2"],
      ["DU-2", "DU-3"],
    ]);
  });

  test("starting from a duct cuts it, with the rest as the straight leg", () => {
    const main = traced(MAIN);
    const [design, leg] = traceTo(...openAt(main, tapAt(main, [4, 4.1])), [4, 1, 3], {
      ...RIGID,
      fields: { diameter_mm: 200 },
    });
    expect(lengthsIn(design)).toEqual([5, 7, 3]);
    expect(upstream(design, leg)).toMatchObject({ kind: "branch", through: "DU-2", point_m: [4, 4, 3] });
    expect(sectionAt(design, "DU-2")).toEqual({ diameter_mm: 400 });
  });

  test("a cut shares what was typed for the whole length, and makes its noise once", () => {
    const given = { length_m: 24, attenuation_db: [4, 8], generated_lw_db: [50], lining_mm: 25 };
    const whole = {
      ...patchPart(traced(MAIN), "DU-1", given),
      cases: [{ id: "c", set: { "DU-1": { lining_mm: 50, length_m: 12 } } }],
    };
    const [design, rest] = splitDuct(whole, "DU-1", 3);
    expect(partIn(design, "DU-1")).toMatchObject({
      length_m: 6,
      attenuation_db: [1, 2],
      generated_lw_db: [50],
    });
    expect(partIn(design, rest)).toMatchObject({ length_m: 18, attenuation_db: [3, 6], lining_mm: 25 });
    expect(partIn(design, rest).generated_lw_db).toBeUndefined();
    expect(design.cases![0]!.set).toEqual({
      "DU-1": { lining_mm: 50, length_m: 3 },
      [rest]: { lining_mm: 50, length_m: 9 },
    });
  });
});

describe("dropping parts", () => {
  test("an outlet knows its room, and is no higher than that room's ceiling", () => {
    const design = drop(drop(traced(MAIN), 4, 2), 9, 4.2);
    expect(partIn(design, "D-1")).toMatchObject({ room: "west", position_m: [4, 2, 2.7] });
    expect(partIn(design, "D-2")).toMatchObject({ room: "east", position_m: [9, 4.2, 3] });
    expect(routeOf(upstream(design, "D-1")!)).toEqual([
      [4, 4, 3],
      [4, 2, 3],
    ]);
    expect(upstream(design, "D-2")!.kind).toBe("branch");
  });

  test("a grille drawn in a wall opens into the nearer room", () => {
    expect(partIn(drop(traced(MAIN), 8.15, 2), "D-1")).toMatchObject({
      room: "east",
      position_m: [8.21, 2, 3],
    });
  });

  test("two grilles near the end share one branch, and the duct ends there", () => {
    const design = drop(drop(traced(MAIN), 10.5, 4.2), 10.45, 3.8);
    expect(kindsIn(design)).toEqual(["fan", "duct", "branch", "terminal", "terminal"]);
    expect(lengthsIn(design)).toEqual([11.5]);
  });

  test("a longer dead end stays until it is removed, with its branch", () => {
    const design = drop(traced(MAIN), 4, 4.2);
    expect([isStub(design, "DU-2"), isStub(traced(MAIN), "DU-1")]).toEqual([true, false]);
    expect(kindsIn(withoutStub(design, "DU-2"))).toEqual(["fan", "duct", "terminal"]);
  });

  test("a damper goes into the duct, or just upstream of an elbow", () => {
    const start = traced([...MAIN, [11, 2, 3]]);
    const at = (x: number) => kindsIn(dropInLine(start, tapAt(start, [x, 4]), "damper", {})[0]).join(" ");
    expect(at(2)).toBe("fan duct damper duct elbow duct");
    expect(at(10.9)).toBe("fan duct damper elbow duct");
  });

  test.each([1, 2, 3, 4, 5])(
    "however outlets are dropped, the ductwork stays one joined tree (seed %i)",
    (seed) => {
      const { below } = seededRandom(seed);
      let design = traced([...MAIN, [11, 7, 3]]);
      for (let count = 0; count < 25; count += 1) {
        const [before, x, y] = [sum(lengthsIn(design)), below(130) / 10, below(80) / 10];
        if (count % 5) design = drop(design, x, y);
        else {
          design = dropInLine(design, tapAt(design, [x, y]), "damper", {})[0];
          expect(sum(lengthsIn(design))).toBeCloseTo(before, 3);
        }
      }
      expect(treeOf(design.systems![0]!).roots).toHaveLength(1);
      for (const part of elementsOf(design)) {
        const legs = followers(design, part.id).length;
        expect(part.kind === "branch" ? legs > 1 : legs <= (part.kind === "terminal" ? 0 : 1)).toBe(true);
        if (routeOf(part))
          expect(
            isSamePlace(flat(routeOf(part)![0]!), flat(endOf(design, upstream(design, part.id)!.id)!)),
          ).toBe(true);
      }
    },
  );
});

describe("moving a point", () => {
  test("an elbow takes both its ducts along", () => {
    const design = move(traced([...MAIN, [11, 2, 3]]), "EL-1", 0, 11, 9);
    expect(lengthsIn(design)).toEqual([13, 7]);
  });

  test("an outlet takes its run-out along, into another room and its ceiling", () => {
    const design = move(drop(traced(MAIN), 5, 2), "D-1", 0, 9, 7);
    expect(partIn(design, "D-1")).toMatchObject({ room: "east", position_m: [9, 7, 3.5] });
    expect(lengthOf(routeOf(upstream(design, "D-1")!)!)).toBe(5);
  });

  test("an outlet moved out of every room is in none", () => {
    const outlet = partIn(move(drop(traced(MAIN), 5, 2), "D-1", 0, 5, -2), "D-1");
    expect([outlet.room, outlet.position_m, outlet.point_m]).toEqual([undefined, undefined, [5, -2, 2.7]]);
  });

  test("what lies at the same point on the floor above stays", () => {
    const design = move(
      traced([
        [0, 0, 3],
        [5, 0, 3],
        [5, 5, 3],
        [5, 0, 7],
      ]),
      "EL-1",
      0,
      6,
      0,
    );
    expect(endOf(design, elementsOf(design).at(-1)!.id)).toEqual([5, 0, 7]);
  });
});

test("a duct that was made earlier keeps its typed length, and places the elbow after it", () => {
  const elements = [
    { id: "a", kind: "duct", length_m: 5 },
    { id: "b", kind: "elbow" },
    { id: "c", kind: "duct" },
  ];
  const design = placeDuct(
    { ...traced(MAIN), systems: [{ id: "S", elements }] },
    "a",
    [
      [0, 0],
      [4, 0],
    ],
    3,
  );
  expect([partIn(design, "a").length_m, partIn(design, "b").point_m]).toEqual([5, [4, 0, 3]]);
  expect(unplaced(design).map(({ part }) => part.id)).toEqual(["c"]);
});

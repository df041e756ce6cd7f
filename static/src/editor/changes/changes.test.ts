import { describe, expect, test } from "vitest";
import type { Forms } from "../../lib/analysis";
import {
  type Design,
  listOf,
  locate,
  partsOf,
  patchPart,
  type System,
  treeOf,
  upstreamOf,
} from "../../lib/design";
import { endsRoute } from "../../state/kinds";
import { seededRandom } from "../../lib/seededRandom";
import { type Boot, load } from "../../state/store";
import { copyAfter, duplicate } from "./copies";
import { leftBehind, repeatBranch, roomsOn, usualRisers } from "./repeat";
import { IdSource, renamePart } from "../../state/ids";
import { addPart, insertElement, moveAfter, moveLeg, movePart, removePart } from "./structure";

const refer = (name: string, refers = "room") => ({ name, type: "reference", refers, fields: [] });
const FORMS = {
  elements: {
    offtake: { ends_route: true, fields: [] },
    terminal: { ends_route: true, fields: [refer("room")] },
    duct: { fields: [{ name: "passes", type: "object", fields: [refer("room")] }] },
    branch: { id_prefix: "BR", fields: [refer("through", "element")] },
  },
  paths: {
    partition: { fields: [refer("from"), refer("to")] },
    ceiling: { fields: [refer("from"), refer("to")] },
  },
  machines: {},
  parts: { room: { id_prefix: "R", fields: [] }, source: { fields: [refer("room")] } },
} as unknown as Forms;
load({ forms: FORMS } as Boot);

const DESIGN: Design = {
  format: "ductnoise/1",
  name: "Two rooms",
  systems: [
    {
      id: "SA",
      elements: [
        { id: "fan", kind: "fan", width_mm: 600, height_mm: 400 },
        { id: "silencer", kind: "silencer" },
        { id: "damper", kind: "damper" },
        { id: "tee", kind: "branch", through: "run" },
        { id: "run", kind: "duct", diameter_mm: 250, passes: { room: "b" } },
        { id: "D-1", kind: "terminal", room: "a" },
        { id: "D-2", kind: "terminal", after: "tee", room: "b" },
      ],
    },
    {
      id: "RA",
      elements: [
        { id: "extract", kind: "fan", diameter_mm: 300 },
        { id: "joint", kind: "branch" },
        { id: "G-1", kind: "terminal", room: "a" },
        { id: "G-2", kind: "terminal", after: "joint", room: "b" },
      ],
    },
  ],
  rooms: [{ id: "a", name: "Office" }, { id: "b" }],
  sources: [{ id: "unit", room: "a" }],
  paths: [{ id: "wall", kind: "partition", from: "b", to: "a" }],
  acknowledgements: [{ code: "velocity", at: "run", reason: "Agreed" }],
};

const part = (design: Design, id: string) => locate(design, id)!.part;
const route = (design: Design, id: string) =>
  upstreamOf(locate(design, id)!.system!, id).toReversed().join(" ");

function sectionOf(design: Design, id: string): string | undefined {
  const upstream = route(design, id)
    .split(" ")
    .toReversed()
    .map((other) => part(design, other));
  return upstream.map(({ width_mm, diameter_mm }) => String(width_mm ?? diameter_mm ?? "")).find(Boolean);
}

describe("inserting", () => {
  test("after the last element before a leg does not steal that leg", () => {
    const next = insertElement(DESIGN, "D-1", { id: "flex", kind: "flex" });
    expect(route(next, "D-1")).toBe("fan silencer damper tee run flex D-1");
    expect(route(next, "D-2")).toBe("fan silencer damper tee D-2");
  });

  test("an outlet in the middle of a run makes a branch for it", () => {
    const next = insertElement(DESIGN, "silencer", { id: "D-3", kind: "terminal" });
    expect(route(next, "D-3")).toBe("fan silencer BR-1 D-3");
    expect(route(next, "damper")).toBe("fan silencer BR-1 damper");
  });

  test("after an offtake starts another leg", () => {
    const tapped = insertElement(DESIGN, "tee", { id: "rest", kind: "offtake" });
    const next = insertElement(tapped, "rest", { id: "flex", kind: "flex" });
    expect(route(next, "rest")).toBe("fan silencer damper tee rest");
    expect(route(next, "flex")).toBe("fan silencer damper tee flex");
  });

  test("at the head of the through leg keeps it the through leg", () => {
    expect(part(insertElement(DESIGN, "run", { id: "bend", kind: "elbow" }, "before"), "tee").through).toBe(
      "bend",
    );
  });
});

describe("deleting", () => {
  test("an element hands its size down and drops its acknowledgements", () => {
    const next = removePart(DESIGN, "run");
    expect(part(next, "D-1").diameter_mm).toBe(250);
    expect(next.acknowledgements).toEqual([]);
  });

  test("a branch takes its legs, and leaves other systems untouched", () => {
    const next = removePart(DESIGN, "tee");
    expect(next.systems![0]!.elements!.map(({ id }) => id)).toEqual(["fan", "silencer", "damper"]);
    expect(next.systems![1]).toBe(DESIGN.systems![1]);
  });
});

describe("moving", () => {
  test("up and then down restores the design", () => {
    const moved = movePart(DESIGN, "damper", -1);
    expect(route(moved, "tee")).toBe("fan damper silencer tee");
    expect(movePart(moved, "damper", 1)).toEqual(DESIGN);
  });

  test("a branch into itself, or anything above the fan, is refused", () => {
    expect(moveAfter(DESIGN, "tee", "run")).toBe(DESIGN);
    expect(movePart(DESIGN, "silencer", -1)).toBe(DESIGN);
  });

  test("a leg to another system keeps its size", () => {
    const next = moveAfter(DESIGN, "D-2", "joint");
    expect(route(next, "D-2")).toBe("extract joint D-2");
    expect(part(next, "D-2")).toMatchObject({ width_mm: 600, height_mm: 400 });
  });
});

test("a new id reaches every reference", () => {
  const next = renamePart(renamePart(renamePart(DESIGN, "b", "void"), "run", "main"), "tee", "T");
  expect(JSON.stringify(next)).not.toMatch(/"(b|run|tee)"/);
  expect(part(next, "main").passes).toEqual({ room: "void" });
  expect(route(next, "D-2")).toBe("fan silencer damper T D-2");
});

test("a repeated room gets all that its original hears", () => {
  const next = repeatBranch(DESIGN, FORMS, { id: "run", rooms: ["a"], risers: [] }, 2);
  expect(listOf(next, "room").map(({ name }) => name)).toEqual([
    "Office",
    undefined,
    "Office (2)",
    "Office (3)",
  ]);
  const reaching = [...partsOf(next).values()].filter(({ part }) => part.room === "a-3" || part.to === "a-3");
  expect(reaching.map(({ part }) => part.id)).toEqual(["D-1-3", "G-1-3", "unit-3", "wall-3"]);
  expect(route(next, "D-1-3")).toBe("fan silencer damper tee run-3 D-1-3");
  expect(part(next, "run-3").passes).toEqual({ room: "b" });
});

test("a duct that only passes through a repeated room is reported", () => {
  expect(leftBehind(DESIGN, { id: "D-2", rooms: ["b"], risers: [] }).map(({ id }) => id)).toEqual(["run"]);
});

describe("repeating a floor as the dialog offers it", () => {
  const FLOOR: Design = {
    format: "ductnoise/1",
    name: "One floor",
    systems: [
      {
        id: "SA",
        airflow: "supply",
        elements: [
          { id: "fan", kind: "fan" },
          { id: "riser", kind: "duct", passes: { room: "shaft" } },
          { id: "tap", kind: "duct", passes: { room: "shaft" } },
          { id: "run", kind: "duct", passes: { room: "void" } },
          { id: "D-1", kind: "terminal", room: "office" },
        ],
      },
      {
        id: "RA",
        airflow: "return",
        elements: [
          { id: "extract", kind: "fan" },
          { id: "stack", kind: "duct" },
          { id: "back", kind: "duct", passes: { room: "void" } },
          { id: "G-1", kind: "terminal", room: "office" },
        ],
      },
    ],
    rooms: [{ id: "office", name: "Office" }, { id: "void" }, { id: "shaft" }, { id: "lobby" }],
    paths: [
      { id: "tiles", kind: "ceiling", from: "void", to: "office" },
      { id: "lobby-tiles", kind: "ceiling", from: "void", to: "lobby" },
    ],
  };
  const repeated = (design: Design, id = "tap") => {
    const rooms = roomsOn(design, id).usual;
    return repeatBranch(design, FORMS, { id, rooms, risers: usualRisers(design, id, rooms) }, 2);
  };

  test("gives each floor its own void, and shares the shaft", () => {
    const next = repeated(FLOOR);
    expect([part(next, "run-3").passes, part(next, "tap-3").passes]).toEqual([
      { room: "void-3" },
      { room: "shaft" },
    ]);
    expect(listOf(next, "path").map(({ from, to }) => `${from} ${to}`)).toEqual([
      "void office",
      "void lobby",
      "void-2 office-2",
      "void-3 office-3",
    ]);
  });

  test("adds legs to the one return riser", () => {
    const next = repeated(FLOOR);
    expect(next.systems).toHaveLength(2);
    expect(route(next, "G-1-3")).toMatch(/^extract stack BR-\d back-3 G-1-3$/);
  });

  test("copies a fan that stands on the floor, or that is part of a repeated machine", () => {
    expect(repeated(patchPart(FLOOR, "extract", { casing_room: "void" })).systems).toHaveLength(4);
    const tag = { equipment: "AHU-1" };
    const oneMachine = patchPart(patchPart(FLOOR, "fan", tag), "extract", tag);
    expect([FLOOR, oneMachine].map((design) => repeated(design, "SA").systems!.length)).toEqual([4, 6]);
  });

  test("and doing it again, or duplicating, never gives a name twice", () => {
    const next = duplicate(repeated(repeated(FLOOR)), FORMS, "office-2")[0];
    const names = listOf(next, "room").flatMap(({ name }) => name ?? []);
    expect(names.sort()).toEqual(["Office", ...[2, 3, 4, 5, 6].map((number) => `Office (${number})`)]);
  });
});

test("the id of a deleted room is not reused while anything refers to it", () => {
  const numbered = renamePart(DESIGN, "b", "R-1");
  expect(new IdSource(removePart(numbered, "R-1")).fresh("room")).toBe("R-2");
  const unused = addPart(DESIGN, "room", { id: "R-1" });
  expect(new IdSource(removePart(unused, "R-1")).fresh("room")).toBe("R-1");
});

test("any sequence of edits leaves valid trees, unique ids, sizes as they were and the old design intact", () => {
  const original = JSON.stringify(DESIGN);
  for (let seed = 1; seed <= 40; seed += 1) {
    const { pick } = seededRandom(seed);
    let design = DESIGN;
    for (let step = 0; step < 25; step += 1) {
      const before = design;
      const elements = [...partsOf(design).values()].filter(({ system }) => system).map(({ part }) => part);
      const followers = elements.filter(({ kind }) => kind !== "fan");
      if (!followers.length) break;
      const [id, target] = [pick(followers).id, pick(elements).id];
      const [kind, downstream] = [pick(["duct", "branch", "terminal"]), pick([true, false])];
      design = pick([
        () =>
          insertElement(
            before,
            id,
            { id: new IdSource(before).fresh(kind), kind },
            pick(["after", "before"]),
          ),
        () => removePart(before, id, { downstream }),
        () => movePart(before, id, pick([-1, 1])),
        () => moveLeg(before, id, pick([-1, 1])),
        () => moveAfter(before, id, target, { downstream }),
        () => duplicate(before, FORMS, id, { downstream })[0],
        () => copyAfter(before, FORMS, id, target)[0],
      ])();
      const all = design.systems!.flatMap((system) => system.elements!);
      expect(new Set(all.map(({ id }) => id)).size).toBe(all.length);
      for (const system of design.systems as System[]) {
        const { roots, children, byId } = treeOf(system);
        expect(roots.map(({ kind }) => kind)).toEqual(["fan"]);
        const most = (kind: string) => (kind === "branch" ? Infinity : endsRoute(kind) ? 0 : 1);
        expect([...children].filter(([id, legs]) => legs.length > most(byId.get(id)!.kind))).toEqual([]);
      }
      const resized = elements.filter(
        ({ id }) => locate(design, id) && sectionOf(design, id) !== sectionOf(before, id),
      );
      expect(resized).toEqual([]);
    }
  }
  expect(JSON.stringify(DESIGN)).toBe(original);
});

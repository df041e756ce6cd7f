// What the editor's changes and merges do to parts that are traced on a plan.
import { expect, test } from "vitest";
import type { Forms } from "../../lib/analysis";
import { type Design, locate, patchPart, setIn } from "../../lib/design";
import { renamePart } from "../../state/ids";
import { merge } from "../../state/merge";
import { type Boot, design, editPart, load, showCase } from "../../state/store";
import { duplicate } from "./copies";
import { repeatBranch } from "./repeat";
import { isWholeFloor, likelyStoreyHeight } from "./storeys";
import { addPart } from "./structure";
import { withVoidOver } from "./voids";

const refer = (name: string) => ({ name, type: "reference", refers: name, fields: [] });
const FORMS = {
  elements: { terminal: { ends_route: true, fields: [refer("room")] } },
  paths: {},
  machines: {},
  parts: { room: { fields: [refer("storey")] } },
} as unknown as Forms;

const points = (text: string) => text.split(";").map((point) => point.trim().split(" ").map(Number));
// An L of 6 × 4 less 2 × 2, so 20 m².
const OUTLINE = points("0 0; 6 0; 6 2; 4 2; 4 4; 0 4");
const FLOOR: Design = {
  format: "ductnoise/1",
  name: "Traced",
  storeys: [
    { id: "L-1", elevation_m: 0 },
    { id: "L-2", name: "Offices", elevation_m: 3.5, sheet: { drawing: "ab", page: 2 } },
  ],
  rooms: [{ id: "office", storey: "L-2", outline_m: OUTLINE, height_m: 2.7 }],
  systems: [
    {
      id: "SA",
      elements: [
        { id: "fan", kind: "fan", point_m: [-3, -4, 1] },
        { id: "riser", kind: "branch" },
        { id: "run", kind: "duct", route_m: points("-3 -4 6.5; 0 0 6.5; 2 0 6.5") },
        { id: "damper", kind: "damper", point_m: [2, 0, 6.5] },
        { id: "outlet", kind: "terminal", room: "office", position_m: [2, 1, 2.7] },
      ],
    },
  ],
};
const open = (start: Design) => load({ forms: FORMS, design: start, can_edit: true } as Boot);
const part = (current: Design, id: string) => locate(current, id)!.part;
open(FLOOR);

test("each repeat of a floor gets a storey on the same sheet, and its ducts rise with it", () => {
  expect([isWholeFloor(FLOOR, ["office"]), likelyStoreyHeight(FLOOR, ["office"])]).toEqual([true, 3.5]);
  const tower = repeatBranch(FLOOR, FORMS, { id: "run", rooms: ["office"], risers: [], storeyHeight: 4 }, 2);
  expect(tower.storeys!.slice(2)).toEqual([
    { ...FLOOR.storeys![1], id: "L-3", name: "Offices (2)", elevation_m: 7.5 },
    { ...FLOOR.storeys![1], id: "L-4", name: "Offices (3)", elevation_m: 11.5 },
  ]);
  expect(part(tower, "office-3")).toMatchObject({ storey: "L-4", outline_m: OUTLINE });
  expect(part(tower, "run-3").route_m).toEqual(points("-3 -4 14.5; 0 0 14.5; 2 0 14.5"));
  expect(part(tower, "damper-2").point_m).toEqual([2, 0, 10.5]);
  expect(part(tower, "outlet-2").position_m).toEqual([2, 1, 2.7]);
  const taller = repeatBranch(tower, FORMS, { id: "run", rooms: ["office"], risers: [], storeyHeight: 4 }, 1);
  expect(taller.storeys!.at(-1)).toMatchObject({ id: "L-5", name: "Offices (4)", elevation_m: 15.5 });
});

test("any other copy keeps its length or shape, and leaves the plan", () => {
  const [next] = duplicate(FLOOR, FORMS, "run", { downstream: true });
  // 5 m, as in a 3-4-5 triangle, and 2 m more.
  expect(part(next, "run-2")).toMatchObject({ length_m: 7 });
  expect([part(next, "run-2").route_m, part(next, "damper-2").point_m]).toEqual([undefined, undefined]);
  const [rooms, id] = duplicate(FLOOR, FORMS, "office");
  expect(part(rooms, id)).toEqual({ id, outline_m: OUTLINE, height_m: 2.7 });
});

test("a part may share its id with a storey, and be renamed alone", () => {
  const twins = renamePart(FLOOR, "damper", "L-2");
  expect(part(renamePart(twins, "L-2", "VD"), "office").storey).toBe("L-2");
});

test("a void over a traced room has its area", () => {
  const [next, id] = withVoidOver(FLOOR, "office");
  expect(part(next, id)).toMatchObject({ length_m: 5, width_m: 4 });
});

test("moving a part while a case is open moves it in every case", () => {
  open({ ...FLOOR, cases: [{ id: "night" }] });
  showCase("night");
  editPart("", "damper", { point_m: [1, 0, 6.5] });
  expect([part(design.value, "damper").point_m, design.value.cases]).toEqual([
    [1, 0, 6.5],
    [{ id: "night" }],
  ]);
});

const withRoomOn = (current: Design, storey: string, id: string) => addPart(current, "room", { id, storey });

test("two people who each add a storey keep their rooms on their own", () => {
  const added = (elevation_m: number, room: string) =>
    withRoomOn(setIn(FLOOR, ["storeys", 2], { id: "L-3", elevation_m }), "L-3", room);
  const merged = merge({ base: FLOOR, mine: added(-3, "cellar"), theirs: added(7, "loft") });
  const elevation = (room: string) =>
    merged.design.storeys!.find(({ id }) => id === part(merged.design, room).storey)!.elevation_m;
  expect([elevation("cellar"), elevation("loft"), merged.clashes]).toEqual([-3, 7, []]);
});

test("a storey that one deletes stays if the other has put a room on it", () => {
  const sides = [setIn(FLOOR, ["storeys", 0], undefined), withRoomOn(FLOOR, "L-1", "hall")] as const;
  for (const [mine, theirs] of [sides, [sides[1], sides[0]]])
    expect(merge({ base: FLOOR, mine, theirs }).design.storeys).toContainEqual(FLOOR.storeys![0]);
});

test("two changes to one outline or one sheet are never blended", () => {
  const changed = (corner: number, key: string) =>
    setIn(
      patchPart(FLOOR, "office", { outline_m: OUTLINE.with(corner, [3, 3]) }),
      ["storeys", 1, "sheet", key],
      9,
    );
  const theirs = changed(4, "page");
  const merged = merge({ base: FLOOR, mine: changed(0, "angle_deg"), theirs });
  expect(merged.design).toEqual(theirs);
  expect(merged.clashes.map(({ id, field }) => [id, ...field])).toEqual([
    [null, "storeys", "L-2", "sheet"],
    ["office", "outline_m"],
  ]);
});

import { beforeEach, expect, test } from "vitest";
import { patchPart } from "../../lib/design";
import { boot, design, load, notice, showCase, undo } from "../../state/store";
import type { Point } from "../../views/plan/geometry";
import { click } from "../keys";
import { offers } from "../offers";
import { BUILDING, kindsIn, partIn, traced } from "../testing";
import { chooseTool } from ".";
import { outlets } from "./dropping";
import { movingTool, placingTool } from "./placing";
import { pointer, tool } from "./tool";

const MAIN = traced([
  [-1, 4, 3],
  [13, 4, 3],
]);
const open = (file = BUILDING) => load({ ...boot.value!, design: file, can_edit: true, units: "si" });
const flowsOf = (...ids: string[]) => ids.map((id) => partIn(design.value, id).flow_m3h);

function clickAt(...points: Point[]): void {
  for (const point of points) {
    pointer.value = { point, reach: 0.2, isFree: false };
    click();
  }
}

beforeEach(() => open());

test("after an undo a duct goes on from the stretch before", () => {
  chooseTool("duct");
  clickAt([0, 4], [5, 4], [5, 1]);
  undo();
  clickAt([9, 4.1]);
  expect(kindsIn(design.value)).toEqual(["fan", "duct"]);
  expect(partIn(design.value, "DU-1").route_m).toEqual([
    [0, 4, 3],
    [5, 4, 3],
    [9, 4, 3],
  ]);
});

test("a typed airflow fills the outlets without one, holds for the next, and is only offered to the last", () => {
  open(MAIN);
  chooseTool("outlet");
  clickAt([1, 2], [2, 2]);
  outlets.set({ flow_m3h: 100 }, "100 m³/h");
  clickAt([3, 2]);
  outlets.set({ flow_m3h: 250 }, "250 m³/h");
  expect(offers.value[0]!.action).toBe("Give it to D-3 too");
  clickAt([4, 2]);
  expect(flowsOf("D-1", "D-2", "D-3", "D-4")).toEqual([100, 100, 100, 250]);
});

test("a repeated spectrum keeps the airflow that it was given for", () => {
  open(MAIN);
  chooseTool("outlet");
  clickAt([1, 2]);
  design.value = patchPart(design.value, "D-1", { flow_m3h: 200, generated_lw_db: Array(8).fill(30) });
  outlets.set({ flow_m3h: 400 }, "400 m³/h");
  clickAt([9, 2]);
  expect(partIn(design.value, "D-2")).toMatchObject({ room: "east", flow_m3h: 400, rated_flow_m3h: 200 });
});

test("a point that is moved in an open case moves in the design itself", () => {
  open({ ...MAIN, cases: [{ id: "night" }] });
  showCase("night");
  chooseTool("select");
  tool.value = movingTool({ id: "DU-1", index: 1, at: [13, 4] });
  clickAt([10, 4]);
  expect(partIn(design.value, "DU-1").route_m).toEqual([
    [-1, 4, 3],
    [10, 4, 3],
  ]);
  expect(design.value.cases).toEqual([{ id: "night" }]);
});

test("in a storey lower than the usual duct height, a duct stays under the next floor", () => {
  open({ ...BUILDING, storeys: [BUILDING.storeys![0]!, { id: "L2", elevation_m: 2.9 }] });
  chooseTool("duct");
  clickAt([1, 4], [6, 4]);
  expect(partIn(design.value, "DU-1").route_m).toEqual([
    [1, 4, 2.6],
    [6, 4, 2.6],
  ]);
});

test("placing an outlet says that its typed distance has gone", () => {
  const outlet = { id: "D-9", kind: "terminal", room: "west", distance_m: 2.5 };
  open({ ...BUILDING, systems: [{ id: "S", elements: [outlet] }] });
  tool.value = placingTool("D-9");
  clickAt([3, 2]);
  expect(partIn(design.value, "D-9")).toEqual({
    id: "D-9",
    kind: "terminal",
    room: "west",
    position_m: [3, 2, 2.7],
  });
  expect(notice.value?.text).toContain("typed for D-9");
});

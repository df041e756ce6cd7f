import { expect, test } from "vitest";
import { withOutletsFitted } from "../../editor/changes/ceilings";
import { type Design, patchPart } from "../../lib/design";
import { roomsUnder, voidsOf } from "../../lib/voids";
import { innerPoints, contains, type Point } from "../../views/plan/geometry";
import { lengthOf, routeOf } from "../routes";
import { tracedRoom } from "../scene";
import { placementOf, slid, storeyNamed } from "../storeys";
import { BUILDING, ground, partIn, rectangle, RIGID, tapAt, traced } from "../testing";
import { miscountedOn, overheadOf, recounted, withBreakOut, withVoidExtended } from "./breakOut";
import { dropInLine, isStub } from "./ducts";
import { dropOutlet } from "./placing";
import { addPartitions, addRoom, isRoomShaped, placeRoom, sharedLength, sharedWalls } from "./rooms";
import { withElevation, withSheetPlaced } from "./sheets";

const ACROSS = traced([
  [-1, 4, 3],
  [15, 4, 3],
]);
const counted = (design: Design, room: string, id: string) =>
  withBreakOut(design, ground(design), tracedRoom(design, room)!, id);

test("an outline must enclose a floor without crossing itself", () => {
  const [a, b, c] = rectangle(0, 0, 4, 3) as [Point, Point, Point];
  expect(
    [
      [a, b, c],
      [a, c, b, [0, 5]],
      [a, b, [8, 0]],
    ].map((outline) => isRoomShaped(outline as Point[])),
  ).toEqual([true, false, false]);
});

test("the label of an L-shaped room stands inside it", () => {
  const outline: Point[] = [
    [0, 0],
    [10, 0],
    [10, 2],
    [2, 2],
    [2, 10],
    [0, 10],
  ];
  expect(contains(outline, innerPoints(outline)[0]!)).toBe(true);
});

test("rooms share the wall over which they overlap, as high as the lower one", () => {
  const [wall] = sharedWalls(BUILDING, ground(BUILDING), tracedRoom(BUILDING, "west")!);
  expect(wall!.area_m2).toBe(5 * 2.7);
  const paths = addPartitions(BUILDING, "west", wall!, "brick").paths!;
  expect(paths.map(({ from, to }) => `${from} ${to}`)).toEqual(["east west", "west east"]);
  expect(sharedLength(rectangle(0, 0, 8, 6), rectangle(8.2, 1, 13, 8).toReversed())).toBeCloseTo(5);
  expect(sharedLength(rectangle(0, 0, 8, 6), rectangle(9.5, 0, 13, 6))).toBe(0);
});

test("break-out counts only the stretch over the room: through its ceiling, or straight in where the duct is under it", () => {
  expect(overheadOf(ACROSS, ground(ACROSS), tracedRoom(ACROSS, "east")!)[0]!.length_m).toBeCloseTo(5);
  const pieces = (design: Design) =>
    design
      .systems![0]!.elements!.slice(1)
      .map((duct) => [Number(lengthOf(routeOf(duct)!).toFixed(3)), duct.passes]);
  const west = counted(ACROSS, "west", "DU-1");
  expect(pieces(west)).toEqual([
    [1, undefined],
    [8, { room: "VOID-1", above: "west" }],
    [7, undefined],
  ]);
  expect(partIn(west, "VOID-1")).toMatchObject({ length_m: 8, width_m: 6 });
  expect(pieces(counted(ACROSS, "east", "DU-1"))).toEqual([
    [9.2, undefined],
    [5, { room: "east" }],
    [1.8, undefined],
  ]);
  expect(overheadOf(west, ground(west), tracedRoom(west, "west")!)).toEqual([]);
});

test("a box radiates into the void over its room, and a duct on the floor above is over no room here", () => {
  const [design, box] = dropInLine(ACROSS, tapAt(ACROSS, [3, 4]), "vav", {});
  expect(partIn(counted(design, "west", box), box)).toMatchObject({ casing_room: "VOID-1", above: "west" });
  const upstairs = traced([
    [-1, 4, 7],
    [15, 4, 7],
  ]);
  expect(overheadOf(upstairs, ground(upstairs), tracedRoom(upstairs, "west")!)).toEqual([]);
});

test("an outlet finds a room that is traced after it", () => {
  const [before, id] = dropOutlet(ACROSS, ground(ACROSS), tapAt(ACROSS, [15, 3]), [15, 3], {}, RIGID);
  const [design, room] = addRoom(before, ground(before), rectangle(14, 0, 18, 6), { height_m: 2.5 });
  expect(partIn(design, id)).toMatchObject({ room, position_m: [15, 3, 2.5] });
});

test("a room that was made earlier takes its listeners and sources to its outline", () => {
  const rooms = [{ id: "old", length_m: 4, width_m: 3, listeners_m: [[1, 1, 1.2]] }];
  const start = { ...BUILDING, rooms, sources: [{ id: "pump", room: "old", position_m: [3, 2, 1] }] };
  const design = placeRoom(start, ground(start), "old", rectangle(20, 10, 24, 13));
  expect(partIn(design, "old")).toEqual({
    id: "old",
    storey: "L1",
    outline_m: rectangle(20, 10, 24, 13),
    listeners_m: [[21, 11, 1.2]],
  });
  expect(partIn(design, "pump").position_m).toEqual([23, 12, 1]);
});

test("a sheet is scaled, turned anticlockwise about its origin, and slid", () => {
  const sheet = {
    drawing: "",
    file_name: "",
    page: 1,
    metres_per_unit: 2,
    origin: [10, 20] as Point,
    angle_deg: 90,
  };
  const near = (point: Point) => point.map((value) => expect.closeTo(value));
  expect(placementOf(sheet).toStorey([11, 20])).toEqual(near([0, 2]));
  expect(placementOf(sheet).toSheet([0, 2])).toEqual(near([11, 20]));
  expect(placementOf(slid(sheet, [0, 2], [7, 5])).toStorey([11, 20])).toEqual(near([7, 5]));
});

test("the tracing follows its sheet's scale and its storey's elevation, and other storeys stay", () => {
  const start = patchPart(
    traced([
      [0, 4, 3],
      [6, 4, 3],
      [2, 4, 7],
    ]),
    "west",
    { listeners_m: [[1, 1, 1.2]] },
  );
  const doubled = withSheetPlaced(start, ground(start), { ...ground(start).sheet!, metres_per_unit: 0.04 });
  expect(partIn(doubled, "west")).toMatchObject({
    outline_m: rectangle(0, 0, 16, 12),
    listeners_m: [[2, 2, 1.2]],
  });
  expect(routeOf(partIn(doubled, "DU-1"))).toEqual([
    [0, 8, 3],
    [12, 8, 3],
  ]);
  expect(partIn(doubled, "DU-3")).toEqual(partIn(start, "DU-3"));
  const raised = withElevation(start, storeyNamed(start, "L2")!, 5);
  expect(routeOf(partIn(raised, "DU-2"))).toEqual([
    [6, 4, 3],
    [6, 4, 8],
  ]);
});

const doubts = (design: Design) =>
  miscountedOn(design, ground(design)).map(({ part, room, reason }) => [part.id, room.id, reason]);

test("a duct that is drawn on into the next room is found, and counted in both with its own wall", () => {
  const west = counted(ACROSS, "west", "DU-1");
  expect(doubts(west)).toEqual([]);
  const moved = patchPart(west, "DU-3", {
    passes: { room: "VOID-1", above: "west", sheet_mm: 1.2 },
    route_m: [
      [0, 4, 3],
      [11, 4, 3],
    ],
  });
  expect(doubts(moved)).toEqual([["DU-3", "west", "off"]]);
  const mended = recounted(moved, ground(moved), "DU-3");
  const passing = mended.systems![0]!.elements!.filter(({ passes }) => passes);
  expect(passing.map((duct) => [Number(lengthOf(routeOf(duct)!).toFixed(3)), duct.passes])).toEqual([
    [8, { room: "VOID-1", above: "west", sheet_mm: 1.2 }],
    [3, { room: "east", sheet_mm: 1.2 }],
  ]);
  expect(doubts(mended)).toEqual([]);
});

test("a box that is moved, or that a ceiling rises past, is found and counted where it is", () => {
  const [design, box] = dropInLine(ACROSS, tapAt(ACROSS, [3, 4]), "vav", {});
  const west = counted(design, "west", box);
  const raised = patchPart(west, "west", { height_m: 3.4 });
  expect(doubts(raised)).toEqual([[box, "west", "exposed"]]);
  const exposed = recounted(raised, ground(raised), box);
  expect([partIn(exposed, box).casing_room, partIn(exposed, box).above]).toEqual(["west", undefined]);
  expect(doubts(patchPart(exposed, "west", { height_m: 2.5 }))).toEqual([[box, "west", "concealed"]]);

  const moved = patchPart(west, box, { point_m: [10, 4, 3] });
  expect(doubts(moved)).toEqual([[box, "west", "off"]]);
  expect(partIn(recounted(moved, ground(moved), box), box).casing_room).toBe("east");
});

test("a void that is extended takes in the next room's, with what is in it", () => {
  const low = patchPart(ACROSS, "east", { height_m: 2.7 });
  const apart = counted(counted(low, "east", "DU-1"), "west", "DU-1");
  for (const start of [apart, counted(low, "west", "DU-1")]) {
    const { id } = voidsOf(start).at(-1)!;
    const joined = withVoidExtended(start, id, ["east"]);
    expect(voidsOf(joined).map((each) => each.id)).toEqual([id]);
    expect(roomsUnder(joined, id).toSorted()).toEqual(["east", "west"]);
    const { length_m, width_m } = partIn(joined, id);
    expect(Number(length_m) * Number(width_m)).toBeCloseTo(48 + 35);
    for (const { passes } of joined.systems![0]!.elements!)
      if (passes) expect(passes).toMatchObject({ room: id });
  }
});

test("an outlet in a ceiling follows it as far as its duct, and one that was put lower stays", () => {
  const [design, outlet] = dropOutlet(ACROSS, ground(ACROSS), tapAt(ACROSS, [3, 2]), [3, 2], {}, RIGID);
  const heightAfter = (start: Design, height_m: number) =>
    (
      partIn(withOutletsFitted(start, patchPart(start, "west", { height_m })), outlet).position_m as number[]
    )[2];
  expect([2.4, 2.9, 3.6].map((height) => heightAfter(design, height))).toEqual([2.4, 2.9, 3]);
  expect(heightAfter(patchPart(design, outlet, { position_m: [3, 2, 0.3] }), 2.9)).toBe(0.3);
});

test("a run-out that feeds an outlet is no dead end", () => {
  const [design] = dropOutlet(ACROSS, ground(ACROSS), tapAt(ACROSS, [3, 2]), [3, 2], {}, RIGID);
  expect([isStub(design, "DU-2"), isStub(design, "DU-3")]).toEqual([true, false]);
});

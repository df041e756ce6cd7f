import { describe, expect, test } from "vitest";
import type { Forms } from "../../lib/analysis";
import { type Design, type Fields, listOf, locate, partsOf, upstreamOf } from "../../lib/design";
import { systemsOf } from "../../lib/machines";
import { seededRandom } from "../../lib/seededRandom";
import { roomsUnder, voidsOf } from "../../lib/voids";
import { referencesOf, renamePart, idsInUse } from "../../state/ids";
import { type Boot, design, load, select, undo } from "../../state/store";
import { remove } from "../actions";
import { editFields, withFields } from "../fieldEdits";
import { duplicate } from "./copies";
import { addMachine, setDucted } from "./machines";
import { withRatedFlow } from "./rated";
import { leftBehind, repeatBranch, roomsOn, usualRisers } from "./repeat";
import { movePart, removePart } from "./structure";
import { moveUnderVoid } from "./voids";
import { addZone, takeOffNear } from "./zone";

const refer = (name: string, refers = "room") => ({ name, type: "reference", refers, fields: [] });
const spectra = (...names: string[]) => names.map((name) => ({ name: `${name}_lw_db`, fields: [] }));
const placed = [refer("room"), refer("above")];
const FORMS = {
  elements: {
    fan: { fields: [refer("machine", "machine")] },
    vav: { id_prefix: "VAV", fields: [refer("casing_room"), refer("above")] },
    terminal: { id_prefix: "D", ends_route: true, fields: placed },
    duct: { fields: [{ name: "passes", type: "object", fields: placed }] },
  },
  paths: { ceiling: { fields: [refer("from"), refer("to")] } },
  machines: {
    fan_coil: {
      id_prefix: "FCU",
      fields: [...placed, refer("speed", "speed"), ...spectra("supply", "return")],
    },
    heat_recovery_unit: { fields: [...placed, ...spectra("supply", "return", "intake", "exhaust")] },
  },
  parts: { room: { fields: [] }, source: { fields: placed } },
} as unknown as Forms;

const ROOMS: Design = {
  format: "ductnoise/1",
  name: "Floor",
  rooms: [
    { id: "a", length_m: 6, width_m: 4 },
    { id: "b", length_m: 8, width_m: 5 },
  ],
};
const open = (start: Design) => load({ forms: FORMS, design: start, can_edit: true } as Boot);
open(ROOMS);

const part = (from: Design, id: string) => locate(from, id)!.part;
const ids = (from: Design, type: Parameters<typeof listOf>[1]) => listOf(from, type).map(({ id }) => id);
const set = (from: Design, id: string, patch: Fields) => withFields(from, locate(from, id)!, patch);
const ending = (from: Design, system: string, id: string, room: string) =>
  set(from, system, { elements: [...(part(from, system).elements as []), { id, kind: "terminal", room }] });

/** A fan coil above room a, which also has fresh air from a heat-recovery unit in room b. */
function hotel(): Design {
  let next = addMachine(ROOMS, { id: "FCU-1", kind: "fan_coil", speed: "a" });
  next = ending(set(next, "FCU-1", { above: "a" }), "FCU-1-SA", "D-1", "a");
  next = addMachine(next, { id: "HRU", kind: "heat_recovery_unit", room: "b" });
  next = ending(ending(next, "HRU-SA", "valve", "a"), "HRU-RA", "extract", "a");
  const night = {
    id: "night",
    off: ["FCU-1"],
    flow_ratio: { "FCU-1-SA": 0.5 },
    set: { "FCU-1": { above: "a" } },
  };
  return { ...next, cases: [night] };
}

function repeated(from: Design, id: string): Design {
  const rooms = roomsOn(from, id).usual;
  const repeat = { id, rooms, risers: usualRisers(from, id, rooms) };
  expect(leftBehind(from, repeat)).toEqual([]);
  return repeatBranch(from, FORMS, repeat, 1);
}

describe("a machine", () => {
  test("brings its systems, and its mounting never takes drawn ducts away", () => {
    expect(ids(hotel(), "system")).toEqual(["FCU-1-SA", "HRU-SA", "HRU-RA", "HRU-OA", "HRU-EA"]);
    const ducted = set(hotel(), "FCU-1", { mounting: "ducted" });
    expect(systemsOf(ducted, "FCU-1").map(({ airflow }) => airflow)).toEqual(["supply", "return"]);
    const exposed = set(ducted, "FCU-1", { mounting: "exposed" });
    expect(systemsOf(exposed, "FCU-1").map(({ id }) => id)).toEqual(["FCU-1-SA"]);
    expect(ids(setDucted(hotel(), "HRU", "outdoor", false), "system")).not.toContain("HRU-OA");
  });

  test("is renamed with its systems and overrides, and a speed is no part", () => {
    const next = renamePart(renamePart(hotel(), "FCU-1", "FCU-101"), "a", "101");
    expect(part(next, "FCU-101-SA-F").machine).toBe("FCU-101");
    expect(part(next, "FCU-101")).toMatchObject({ above: "101", speed: "a" });
    expect(next.cases).toEqual([
      {
        id: "night",
        off: ["FCU-101"],
        flow_ratio: { "FCU-101-SA": 0.5 },
        set: { "FCU-101": { above: "101" } },
      },
    ]);
  });

  test("is duplicated whole from any of its handles, and runs in the cases as its original", () => {
    for (const handle of ["FCU-1", "FCU-1-SA", "FCU-1-SA-F"]) {
      const [next] = duplicate(hotel(), FORMS, handle);
      expect(systemsOf(next, "FCU-2").map(({ id }) => id)).toEqual(["FCU-2-SA"]);
      expect(next.cases![0]).toMatchObject({ off: ["FCU-1", "FCU-2"], flow_ratio: { "FCU-2-SA": 0.5 } });
    }
  });

  test("is repeated with its room and void, while the central unit only gains legs", () => {
    const next = repeated(hotel(), "FCU-1");
    expect(ids(next, "source")).toEqual(["FCU-1", "HRU", "FCU-1-2"]);
    expect(part(next, "FCU-1-2")).toMatchObject({ room: "VOID-1-2", above: "a-2" });
    expect(roomsUnder(next, "VOID-1-2")).toEqual(["a-2"]);
    expect([locate(next, "valve-2")!.system!.id, locate(next, "extract-2")!.system!.id]).toEqual([
      "HRU-SA",
      "HRU-RA",
    ]);
    expect(next.cases![0]!.set!["FCU-1-2"]).toEqual({ above: "a-2" });
  });

  test("stays the only one when a leg of its own is repeated", () => {
    const next = repeated(hotel(), "valve");
    expect(ids(next, "source")).toEqual(["FCU-1", "HRU", "FCU-1-2"]);
    expect(locate(next, "extract-2")!.system!.id).toBe("HRU-RA");
  });

  test("moves and is deleted with its systems and overrides", () => {
    expect(ids(movePart(hotel(), "FCU-1", 1), "system").at(-1)).toBe("FCU-1-SA");
    const next = removePart(hotel(), "FCU-1");
    expect(ids(next, "system")).toHaveLength(4);
    expect(next.cases).toEqual([{ id: "night" }]);
  });
});

describe("above a room", () => {
  test("makes a void of the room's size in one undo step, which goes with the last thing in it", () => {
    open(addMachine(ROOMS, { id: "FCU-1", kind: "fan_coil" }));
    select("FCU-1");
    editFields("", "FCU-1", { above: "a" });
    expect(voidsOf(design.value)).toMatchObject([{ length_m: 6, width_m: 4 }]);
    undo();
    expect(voidsOf(design.value)).toEqual([]);
    editFields("", "FCU-1", { above: "a" });
    editFields("", "FCU-1", { above: "b" });
    expect(voidsOf(design.value)).toMatchObject([{ length_m: 8, width_m: 5 }]);
    remove(false);
    expect([...partsOf(design.value).keys()]).toEqual(["a", "b"]);
  });

  test("keeps a void that the user has changed", () => {
    open({ ...hotel(), cases: [] });
    editFields("", "VOID-1", { height_m: 0.4 });
    editFields("", "FCU-1", { room: "b" });
    expect(part(design.value, "FCU-1").above).toBeUndefined();
    expect(voidsOf(design.value)).toHaveLength(1);
  });

  test("two voids become one with the area of both rooms, and follows them until it is sized by hand", () => {
    const apart = set(hotel(), "HRU", { above: "b" });
    open(moveUnderVoid(apart, "b", "VOID-2", "VOID-1"));
    // 6 × 4 + 8 × 5 = 64 m², at the wider room's 5 m.
    expect(voidsOf(design.value)).toMatchObject([{ id: "VOID-1", length_m: 12.8, width_m: 5 }]);
    expect(part(design.value, "HRU").room).toBe("VOID-1");
    editFields("", "b", { length_m: 9 });
    expect(part(design.value, "VOID-1").length_m).toBe(13.8);
    editFields("", "VOID-1", { length_m: 20 });
    editFields("", "b", { length_m: 10 });
    expect(part(design.value, "VOID-1").length_m).toBe(20);
  });

  test("a low space over a partition is repeated as a void, with a leg of its open return", () => {
    const passes = { room: "plenum" };
    const supply = [
      { id: "F", kind: "fan" },
      { id: "main", kind: "duct", passes },
      { id: "floor", kind: "duct", passes },
      { id: "D", kind: "terminal", room: "a" },
    ];
    const back = [
      { id: "RF", kind: "fan" },
      { id: "R", kind: "terminal", room: "plenum" },
    ];
    const floor: Design = {
      ...ROOMS,
      rooms: [...ROOMS.rooms!, { id: "plenum", height_m: 0.8 }],
      paths: [{ id: "tiles", kind: "partition", from: "plenum", to: "a" }],
      systems: [
        { id: "SA", airflow: "supply", elements: supply },
        { id: "RA", airflow: "return", elements: back },
      ],
    };
    const rooms = roomsOn(floor, "floor").usual;
    const repeat = { id: "floor", rooms, risers: usualRisers(floor, "floor", rooms) };
    expect(leftBehind(floor, repeat).map(({ id }) => id)).toEqual(["main"]);
    expect(locate(repeatBranch(floor, FORMS, repeat, 1), "R-2")).toMatchObject({
      part: { room: "plenum-2" },
      system: { id: "RA" },
    });
  });

  test("zones stand side by side under one plenum, which a repeated zone shares", () => {
    const main = [
      { id: "F", kind: "fan" },
      { id: "main", kind: "duct" },
    ];
    const zone = { box: {}, duct: {}, flex: {}, diffuser: { flow_m3h: 400, rating: { nc: 22 } }, count: 2 };
    let next: Design = { ...ROOMS, systems: [{ id: "SA", airflow: "supply", elements: main }] };
    [next] = addZone(next, { ...zone, room: "a", after: takeOffNear(next, "SA") });
    [next] = addZone(next, { ...zone, room: "b", voidId: "VOID-1", after: takeOffNear(next, "D-1") });
    expect(upstreamOf(next.systems![0]!, "VAV-2")).not.toContain("VAV-1");
    expect(part(next, "D-4")).toMatchObject({ room: "b", rated_flow_m3h: 400 });
    next = set(next, "VAV-1", { void_distances_m: { b: 3 } });
    expect(part(renamePart(next, "b", "c"), "VAV-1").void_distances_m).toEqual({ c: 3 });
    next = repeated(next, "VAV-1");
    expect(roomsUnder(next, "VOID-1")).toEqual(["a", "b", "a-2"]);
    expect(part(next, "VAV-1-2")).toEqual({
      id: "VAV-1-2",
      kind: "vav",
      casing_room: "VOID-1",
      above: "a-2",
      after: expect.any(String),
    });
  });
});

test("no series of copies, renames and deletions of machines leaves a reference dangling", () => {
  const random = seededRandom(14);
  for (let trial = 0; trial < 40; trial += 1) {
    let next = hotel();
    for (let step = 0; step < 6 && ids(next, "source").length; step += 1) {
      const machines = ids(next, "source");
      const id = random.pick(machines);
      const rooms = roomsOn(next, id).usual;
      const changes = [
        () => duplicate(next, FORMS, id)[0],
        () => renamePart(next, id, `M${step}`),
        () => removePart(next, id),
        () => repeatBranch(next, FORMS, { id, rooms, risers: usualRisers(next, id, rooms) }, 2),
      ];
      next = random.pick(changes)();
      expect([...partsOf(next).values()].flatMap(referencesOf).filter((each) => !locate(next, each))).toEqual(
        [],
      );
      expect(idsInUse(next).size).toBe(partsOf(next).size);
    }
  }
});

describe("the rated airflow", () => {
  const [quiet, loud] = [Array(8).fill(30), Array(8).fill(40)];
  const rated = (before: Fields, patch: Fields, flow?: number) =>
    withRatedFlow(before, { ...before, ...patch }, flow).rated_flow_m3h;
  const given = { generated_lw_db: quiet, rated_flow_m3h: 300, flow_m3h: 450 };

  test.each<[string, Fields, Fields, number | undefined, number | undefined]>([
    ["is recorded with a spectrum", {}, { generated_lw_db: quiet }, 300, 300],
    ["is recorded with a rating", {}, { rating: { nc: 22 } }, 300, 300],
    ["is recorded with a drop", {}, { pressure_drop_pa: 20 }, 300, 300],
    ["is not that of a box's pressure", { kind: "vav" }, { pressure_drop_pa: 250 }, 300, undefined],
    ["waits for a terminal's first airflow", { rating: { nc: 22 } }, { flow_m3h: 300 }, 300, 300],
    [
      "is the old airflow of figures that had none",
      { generated_lw_db: quiet, flow_m3h: 300 },
      { flow_m3h: 450 },
      450,
      300,
    ],
    ["outlasts a change of airflow", given, { flow_m3h: 500 }, 500, 300],
    ["outlasts a pressure drop", given, { pressure_drop_pa: 20 }, 450, 300],
    ["is recorded afresh with new noise", given, { generated_lw_db: loud }, 450, 450],
    ["stays as typed ahead of the figures", { rated_flow_m3h: 300 }, { generated_lw_db: quiet }, 450, 300],
    ["goes with the last figure", given, { generated_lw_db: undefined }, 450, undefined],
  ])("%s", (_, before, patch, flow, expected) => expect(rated(before, patch, flow)).toBe(expected));
});

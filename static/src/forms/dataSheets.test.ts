import { describe, expect, test } from "vitest";
import type { Field } from "../lib/analysis";
import type { Fields } from "../lib/design";
import { parseCriterion } from "../lib/quantity";
import { applying } from "./applying";
import { fillableBands, withBandsFilled, withRecordKept } from "./assumedBands";
import { cellsOf, linesOf, withBlock, withStackedBlock } from "./ratingRows";
import { readRating, readShorthand } from "./shorthand";

const field = (name: string, type: string, more = {}) =>
  ({ name, type, unit: "", fields: [], ...more }) as unknown as Field;

test.each([
  ["NC-22", { nc: 22 }],
  ["ｎｃ２２", { nc: 22 }],
  ["NC < 15", { nc: 15 }],
  ["27 dB(A)", { dba: 27 }],
  ["LwA 35 dB", { dba: 35, room_effect_db: 0 }],
  ["22", null],
  ["27 dB", null],
  ["NR 25", null],
  ["30 dB(A) at 1 m", null],
])("a terminal's rating %j", (text, rating) => expect(readRating(text, undefined)).toEqual(rating));

test("a room effect is never carried from one kind of figure to another", () => {
  expect(readRating("30 dBA", { dba: 27, room_effect_db: 8 })).toEqual({ dba: 30, room_effect_db: 8 });
  expect(readRating("NC-30", { dba: 27, room_effect_db: 4 })).toEqual({ nc: 30 });
  expect(readRating("30 dBA", { dba: 35, room_effect_db: 0 })).toEqual({ dba: 30 });
});

test("a source's figure with a distance is a pressure", () => {
  const read = (text: string) =>
    readShorthand(field("lw_db", "spectrum"), [field("lw_dba", "number")], text, {}, "si");
  expect(read("75 dB(A)")).toEqual({ lw_dba: 75 });
  expect(read("55 dBA @ 10 ft")).toEqual({ lp_dba: 55, measured_at_m: 3.048 });
  expect(read("75")).toBeNull();
});

test("further spellings of a criterion", () => {
  const typed = ["rc30n", "RC-30 (N)", "55dbc", "LAeq 35", "35 dB LAeq", "35 dB"];
  expect(typed.map(parseCriterion)).toEqual([
    "RC-30(N)",
    "RC-30(N)",
    "55 dBC",
    "35 dB LAeq",
    "35 dB LAeq",
    null,
  ]);
});

describe("a pasted rating table", () => {
  const spectra = [field("discharge_lw_db", "spectrum"), field("radiated_lw_db", "spectrum")];
  const duty = (required: boolean) => [
    field("flow_m3h", "number", { unit: "m³/h", required }),
    field("pressure_pa", "number", { unit: "Pa", required }),
  ];
  const box = cellsOf([...duty(true), ...spectra]);
  const paste = (text: string, cells = box, rows: Fields[] = [], cell = 0) =>
    withBlock(rows, cells, [0, cell], linesOf(text), "si_ls");
  const SIX = "60 55 50 45 41 37";
  const BANDS = [null, 60, 55, 50, 45, 41, 37, null];

  test("has six bands from 125 Hz, display units and merged cells", () => {
    const text = `100 125 ${SIX} ${SIX}\n 250 ${SIX} ${SIX}`.replaceAll(" ", "\t");
    const levels = { discharge_lw_db: BANDS, radiated_lw_db: BANDS };
    expect(paste(text)).toEqual([125, 250].map((pressure_pa) => ({ flow_m3h: 360, pressure_pa, ...levels })));
  });

  test("by speed may leave out the pressure", () => {
    const machine = cellsOf([field("speed", "text"), ...duty(false), ...spectra]);
    expect(paste(`Low 100 ${SIX}`, machine)).toEqual([
      { speed: "Low", flow_m3h: 360, discharge_lw_db: BANDS },
    ]);
  });

  test("replaces one whole spectrum and leaves the rest", () => {
    const old = { flow_m3h: 1, radiated_lw_db: Array(8).fill(9) };
    expect(paste(SIX, box, [old], 10)).toEqual([{ flow_m3h: 1, radiated_lw_db: BANDS }]);
  });

  test("goes down spectra that stand under one another", () => {
    const rows = withStackedBlock([], box, [0, 10], linesOf(`${SIX}\n${SIX}`), "si");
    expect(rows).toEqual([{ radiated_lw_db: BANDS }, { discharge_lw_db: BANDS }]);
  });

  test("is refused if ragged, or if a column of NC would pass for a band", () => {
    expect(() => paste(`100 125 ${SIX}\n100 250 60`)).toThrow("Line 2 has 3 values");
    expect(() => paste(`100 125 ${SIX} 22 ${SIX} 18`)).toThrow("Which columns");
  });
});

describe("missing bands", () => {
  const six = [null, 8, 14, 22, 30, 28, 20, null];
  const loss = withBandsFilled<Fields>({ attenuation_db: six }, "attenuation_db", [63, 8000]);

  test("are offered at the ends only", () => {
    expect(fillableBands(field("lw_db", "spectrum"), six)).toEqual([63, 8000]);
    expect(fillableBands(field("lw_db", "spectrum"), six.with(3, null))).toEqual([]);
  });

  test("repeat a level, and halve a loss at the bottom", () => {
    expect(withBandsFilled({ lw_db: six }, "lw_db", [63, 8000]).lw_db).toEqual([
      8, 8, 14, 22, 30, 28, 20, 20,
    ]);
    expect(loss).toEqual({
      attenuation_db: [4, 8, 14, 22, 30, 28, 20, 20],
      assumed_bands_hz: { attenuation_db: [63, 8000] },
    });
  });

  test("follow their neighbour until they are typed or the spectrum is replaced", () => {
    const edited = (bands: number[]) => withRecordKept(loss, { ...loss, attenuation_db: bands }) as Fields;
    const old = loss.attenuation_db as number[];
    expect(edited(old.with(1, 12)).attenuation_db).toEqual([6, 12, 14, 22, 30, 28, 20, 20]);
    expect(edited(old.with(0, 5)).assumed_bands_hz).toEqual({ attenuation_db: [8000] });
    expect(edited([4, 1, 1, 1, 1, 1, 1, 20])).toEqual({ attenuation_db: [4, 1, 1, 1, 1, 1, 1, 20] });
  });

  test("stay with their panel when another is removed", () => {
    const wall = withBandsFilled({ panels: [{}, { tl_db: six }] }, "panels.1.tl_db", [63, 8000]);
    const kept: Fields = withRecordKept(wall, { ...wall, panels: wall.panels.slice(1) });
    expect(kept.assumed_bands_hz).toEqual({ "panels.0.tl_db": [63, 8000] });
  });
});

test("a field that does not apply is hidden, unless it holds a value", () => {
  const fields = [
    field("type", "choice", { default: "single" }),
    field("fan", "number", { when: { field: "type", values: ["parallel"] } }),
  ];
  const count = (part: Fields) => applying(fields, part, []).length;
  expect([{}, { type: "parallel" }, { fan: 3 }].map(count)).toEqual([1, 2, 2]);
});

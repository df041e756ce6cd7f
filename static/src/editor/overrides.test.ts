// Editing within a case: what becomes an override, what reaches every case, and how two tabs' edits combine.
import { beforeEach, describe, expect, test } from "vitest";
import { editFields } from "./fieldEdits";
import { writeCells } from "./grid/writing";
import type { Column } from "./grid/columns";
import type { Forms } from "../lib/analysis";
import { type Design, getIn, listOf, locate, partsOf, patchPart, setIn } from "../lib/design";
import { seededRandom } from "../lib/seededRandom";
import { renamePart } from "../state/ids";
import { merge } from "../state/merge";
import { setInCase } from "../state/overrides";
import {
  beyondCase,
  type Boot,
  caseId,
  design,
  edit,
  editEveryCase,
  editFrom,
  editPart,
  load,
  notice,
  receive,
  redo,
  showCase,
  shownDesign,
  undo,
} from "../state/store";

const readBy = (name: string, method: string) => ({ name, when: { field: "method", values: [method] } });
const ASSESSMENT = [
  readBy("background_dba", "bs4142"),
  readBy("character_db", "bs4142"),
  readBy("zone", "japan"),
];
const FORMS = {
  elements: { silencer: { fields: [{ name: "options", fields: [{ name: "attenuation_db" }] }] } },
  paths: {},
  machines: {},
  parts: { receiver: { fields: [{ name: "assessment", fields: ASSESSMENT }] } },
} as unknown as Forms;
const BASE: Design = {
  format: "ductnoise/1",
  name: "Hotel",
  systems: [
    {
      id: "SA",
      elements: [
        { id: "fan", kind: "fan", width_mm: 600, height_mm: 400 },
        { id: "slot", kind: "silencer", options: [{ id: "a" }, { id: "b" }], chosen: "a" },
        { id: "outlet", kind: "terminal", room: "bed", flow_m3h: 500 },
      ],
    },
  ],
  rooms: [{ id: "bed", criterion: "NR-30", height_m: 2.6 }],
  sources: [{ id: "unit", room: "outside", position_m: [0, 0, 1] }],
  site: { receivers: [{ id: "house", position_m: [9, 9, 4] }] },
  cases: [{ id: "night" }, { id: "low", flow_ratio: { SA: 0.5 } }],
};
const overrides = (place = 0) => design.value.cases![place]!.set;
const withoutCases = (whole: Design) => setIn(whole, ["cases"], undefined);

beforeEach(() => {
  load({ forms: FORMS, design: BASE, can_edit: true } as Boot);
  showCase("night");
});

describe("an edit within a case", () => {
  test("is an override, and entering the drawn value removes it", () => {
    editPart("", "bed", { criterion: "NR-25", height_m: undefined });
    expect(overrides()).toEqual({ bed: { criterion: "NR-25", height_m: null } });
    expect(design.value.rooms).toBe(BASE.rooms);
    expect(shownDesign.value.rooms).toEqual([{ id: "bed", criterion: "NR-25" }]);
    editPart("", "bed", { criterion: "NR-30", height_m: 2.6 });
    expect(design.value).toEqual(BASE);
  });

  test("keeps an airflow equal to the drawn one where the case would scale it", () => {
    showCase("low");
    editPart("", "outlet", { flow_m3h: 400 });
    editPart("", "outlet", { flow_m3h: 500 });
    expect(overrides(1)).toEqual({ outlet: { flow_m3h: 500 } });
  });

  test("builds on the override when it changes part of a field", () => {
    edit("", (now) => setIn(now, ["site", "receivers", 0, "position_m", 2], 7));
    edit("", (now) => setIn(now, ["site", "receivers", 0, "position_m", 0], 20));
    expect(overrides()).toEqual({ house: { position_m: [20, 9, 7] } });
    expect(design.value.site).toEqual(BASE.site);
  });

  test("leaves other overrides alone if it was worked out from the file or from an earlier view", () => {
    editPart("", "bed", { criterion: "NR-25" });
    const fromFile = patchPart(design.value, "outlet", { flow_m3h: 300 });
    edit("", () => fromFile);
    editFrom("", shownDesign.value, patchPart(shownDesign.value, "outlet", { flow_m3h: 200 }));
    expect(overrides()).toEqual({ bed: { criterion: "NR-25" }, outlet: { flow_m3h: 200 } });
    expect(withoutCases(design.value)).toEqual(withoutCases(BASE));
  });

  test.each([
    ["a name", (now: Design) => patchPart(now, "bed", { name: "Suite" })],
    ["the choice of a silencer", (now: Design) => patchPart(now, "slot", { chosen: "b", length_m: 2 })],
    ["the site's air", (now: Design) => setIn(now, ["site", "temperature_c"], 5)],
    ["a deletion", (now: Design) => setIn(now, ["sources", 0], undefined)],
  ])("says that %s changes every case, and leaks no override into the design", (_, change) => {
    editPart("", "house", { position_m: [1, 1, 1] });
    edit("", change);
    expect(withoutCases(design.value)).toEqual(change(withoutCases(BASE)));
    expect(overrides()).toEqual({ house: { position_m: [1, 1, 1] } });
    expect([caseId.value, beyondCase.value?.reason]).toEqual(["night", "shared"]);
  });

  test("that adds a part opens the design as drawn, where its values belong", () => {
    edit("", (now) => setIn(now, ["rooms", 1], { id: "hall" }));
    expect([caseId.value, beyondCase.value?.reason]).toEqual(["design", "added"]);
    expect(listOf(design.value, "room")).toHaveLength(2);
  });

  test("that would change both parts and figures is refused", () => {
    edit("", (now) => patchPart(renamePart(now, "bed", "suite"), "suite", { height_m: 3 }));
    expect([design.value, beyondCase.value?.reason]).toEqual([BASE, "refused"]);
  });

  test("is undone in the case where it was made, and follows a rename", () => {
    editPart("", "bed", { criterion: "NR-25" });
    edit("", (now) => renamePart(now, "bed", "suite"));
    expect(overrides()).toEqual({ suite: { criterion: "NR-25" } });
    showCase("low");
    undo();
    undo();
    expect([design.value, caseId.value]).toEqual([BASE, "night"]);
    redo();
    expect(overrides()).toEqual({ bed: { criterion: "NR-25" } });
  });

  test("shows what the same edits would make of a plain design, and changes nothing as drawn", () => {
    const { pick } = seededRandom(15);
    let plain = withoutCases(BASE);
    for (let step = 0; step < 300; step += 1) {
      const id = pick([...partsOf(BASE).keys()]);
      const fields = {
        [pick(["height_m", "flow_m3h", "position_m"])]: pick([[undefined], [2.6], [500], [[0, 0, 1]]])[0],
      };
      editPart("", id, fields);
      plain = patchPart(plain, id, fields);
      expect(shownDesign.value).toEqual(plain);
      expect(withoutCases(design.value)).toEqual(withoutCases(BASE));
    }
  });
});

describe("a figure that a case scales", () => {
  const spectrum = (top: number) => ({ lw_db: [90, 88, 85, 80, 78, 75, 72, top] });
  const start = (night: object) => {
    const tagged = patchPart(patchPart(BASE, "fan", { equipment: "AHU" }), "unit", { equipment: "AHU" });
    load({ forms: FORMS, design: { ...tagged, cases: [{ id: "night", ...night }] }, can_edit: true } as Boot);
    showCase("night");
  };

  test.each([
    ["a slower fan", "fan", { flow_ratio: { SA: 0.8 } }, "unscaled"],
    ["a faster fan", "fan", { flow_ratio: { SA: 1.2 } }, "unscaled"],
    ["a fan whose outlet has another airflow", "fan", { set: { outlet: { flow_m3h: 300 } } }, "unscaled"],
    ["a source that goes with a slower fan", "unit", { flow_ratio: { SA: 0.8 } }, "unscaled"],
    ["a fan at its drawn speed", "fan", {}, undefined],
  ])("is said to be scaled no longer, only where it was: %s", (_, id, night, reason) => {
    start(night);
    editPart("", id, spectrum(70));
    expect(beyondCase.value?.reason).toBe(reason);
  });

  test("is held at its drawn value by typing that, unlike one that is not scaled", () => {
    const column = (name: string, text: string) =>
      ({ names: [name], text: () => text, accepts: () => true }) as unknown as Column;
    const type = (id: string, name: string, text: string) =>
      writeCells("", [{ row: locate(design.value, id)!, column: column(name, text), text }]);
    type("outlet", "flow_m3h", "500");
    showCase("low");
    type("fan", "width_mm", "600");
    expect(design.value).toEqual(BASE);
    type("outlet", "flow_m3h", "500");
    expect(overrides(1)).toEqual({ outlet: { flow_m3h: 500 } });
  });
});

describe("an edit as drawn", () => {
  const day = { method: "bs4142", background_dba: 45, character_db: 3 };
  const assess = (assessment: object) => editFields("", "house", { assessment });

  beforeEach(() => {
    showCase("design");
    assess(day);
    showCase("night");
    assess({ ...day, background_dba: 30 });
    showCase("design");
  });

  test("reaches the fields of a group that the case had left as drawn", () => {
    assess({ ...day, character_db: 6 });
    expect(overrides()).toEqual({ house: { assessment: { ...day, background_dba: 30, character_db: 6 } } });
    expect(beyondCase.value).toBeNull();
  });

  test("names the cases that keep a value of their own", () => {
    assess({ ...day, background_dba: 50 });
    expect(overrides()).toEqual({ house: { assessment: { ...day, background_dba: 30 } } });
    expect(beyondCase.value).toMatchObject({ reason: "missed", cases: ["night"] });
  });

  test("of the method drops the other method's fields in every case, in one step", () => {
    const before = design.value;
    assess({ ...day, method: "japan" });
    expect(locate(design.value, "house")!.part.assessment).toEqual({ method: "japan" });
    expect(overrides()).toBeUndefined();
    expect(notice.value?.text).toContain("no longer apply, in: night");
    undo();
    expect(design.value).toEqual(before);
  });

  test("does not give a case two ratings at once", () => {
    editPart("", "outlet", { rating: { nc: 25 } });
    editEveryCase("", (now) => setInCase(now, "low", ["set", "outlet", "rating"], { nc: 18 }));
    editPart("", "outlet", { rating: { dba: 30 } });
    expect(overrides(1)).toEqual({ outlet: { rating: { nc: 18 } } });
    expect(beyondCase.value).toMatchObject({ reason: "missed", cases: ["low"] });
  });

  test("that makes a slot from within a case removes the overrides that a slot cannot have, and says so", () => {
    const loss = Array(8).fill(10);
    editPart("", "slot", { options: undefined, chosen: undefined, attenuation_db: loss });
    showCase("low");
    editPart("", "slot", { attenuation_db: Array(8).fill(12) });
    const slot = { attenuation_db: undefined, options: [{ id: "a", attenuation_db: loss }], chosen: "a" };
    editEveryCase("", (now) => patchPart(now, "slot", slot));
    expect(overrides(1)).toBeUndefined();
    expect(notice.value?.text).toContain("no longer apply, in: low");
    expect(beyondCase.value?.reason).toBe("shared");
  });
});

describe("two tabs' edits to one case", () => {
  const base = setInCase(
    setInCase(BASE, "night", ["set", "bed", "criterion"], "NR-25"),
    "night",
    ["off"],
    ["SA"],
  );
  const night = (from: Design, keys: string[], value: unknown) => setInCase(from, "night", keys, value);

  test("are kept field by field, even where one empties a list that the other adds to", () => {
    const mine = night(night(base, ["set", "bed", "criterion"], undefined), ["off"], []);
    const theirs = night(night(base, ["set", "bed", "height_m"], 3), ["off"], ["SA", "unit"]);
    const merged = merge({ base, mine, theirs });
    expect(merged.clashes).toEqual([]);
    expect(merged.design.cases![0]).toEqual({ id: "night", set: { bed: { height_m: 3 } }, off: ["unit"] });
  });

  test("clash over the one field that both set", () => {
    const mine = night(night(base, ["set", "bed", "criterion"], "NR-20"), ["flow_ratio", "SA"], 0.6);
    const merged = merge({ base, mine, theirs: night(base, ["set", "bed", "criterion"], "NR-22") });
    expect(merged.clashes.map(({ field }) => field)).toEqual([["cases", "night", "set", "bed", "criterion"]]);
    expect(merged.design.cases![0]).toMatchObject({
      set: { bed: { criterion: "NR-22" } },
      flow_ratio: { SA: 0.6 },
    });
  });

  test("follow a part that the other renamed", () => {
    const merged = merge({
      base,
      mine: night(base, ["set", "bed", "height_m"], 3),
      theirs: renamePart(base, "bed", "suite"),
    });
    expect(locate(merged.design, "bed")).toBeUndefined();
    expect(getIn(merged.design, ["cases", 0, "set"])).toEqual({ suite: { criterion: "NR-25", height_m: 3 } });
  });

  test("end, with a warning, when the other deletes the case", () => {
    receive({ design: withoutCases(BASE), renames: new Map() });
    expect(notice.value?.text).toContain("now change the design as drawn");
    receive({ design: BASE, renames: new Map() });
    expect(caseId.value).toBe("design");
  });

  test("make one case of two that were added under one name", () => {
    const adding = (fields: object) => ({ ...withoutCases(BASE), cases: [{ id: "night", ...fields }] });
    const merged = merge({
      base: withoutCases(BASE),
      mine: adding({ off: ["unit"] }),
      theirs: adding({ off: ["SA"] }),
    });
    expect(merged.design.cases).toEqual([{ id: "night", off: ["SA", "unit"] }]);
  });
});

// Editing within a case: what becomes an override, what reaches every case, and how two tabs' edits combine.
import { beforeEach, describe, expect, test } from "vitest";
import type { Forms } from "../lib/analysis";
import { type Design, getIn, listOf, locate, partsOf, patchPart, setIn } from "../lib/design";
import { seededRandom } from "../lib/seededRandom";
import { renamePart } from "./ids";
import { merge } from "./merge";
import { setInCase } from "./overrides";
import {
  beyondCase,
  type Boot,
  caseId,
  design,
  edit,
  editFrom,
  editPart,
  load,
  notice,
  receive,
  redo,
  showCase,
  shownDesign,
  undo,
} from "./store";

const FORMS = { elements: {}, paths: {}, machines: {}, parts: {} } as Forms;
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

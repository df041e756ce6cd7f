import { expect, test } from "vitest";
import { type Area, markKey, marksIn, nudged, type SourceSheet, withAnswerOrMark } from "./source";

test("a mark's key gives back its range", () => {
  const cases: [number | null, Area, string][] = [
    [null, [2, 14, 28, 15], "mark.3.B14:AB15"],
    [3, [0.1, 0.425, 0.9, 0.45], "mark.3.0.1000,0.4250,0.9000,0.4500"],
  ];
  for (const [page, area, key] of cases) {
    expect(markKey({ sheet: 3, page } as SourceSheet, area)).toEqual(key);
    expect(marksIn({ [key]: "table", decimal: "." })).toEqual([{ key, sheet: 3, area, meaning: "table" }]);
  }
});

test("the keys neither push a range off the sheet nor turn it inside out", () => {
  const sheet: Area = [1, 1, 9, 5];
  expect(nudged([1, 2, 3, 2], "ArrowLeft", false, 1, sheet)).toEqual([1, 2, 3, 2]);
  expect(nudged([1, 2, 3, 3], "PageDown", false, 1, sheet)).toEqual([1, 4, 3, 5]);
  expect(nudged([1, 2, 3, 4], "PageUp", true, 1, sheet)).toEqual([1, 2, 3, 2]);
  expect(nudged(sheet, "a", false, 1, sheet)).toEqual(null);
});

test("removing a mark drops the answers that its table's number might pass on", () => {
  const answers = {
    encoding: "cp932",
    "mark.1.A1:I1": "inlet",
    "mark.1.A3:I3": "outlet",
    "first_band.1": "125",
  };
  expect(withAnswerOrMark(answers, "mark.1.A1:I1", "")).toEqual({
    encoding: "cp932",
    "mark.1.A3:I3": "outlet",
  });
});

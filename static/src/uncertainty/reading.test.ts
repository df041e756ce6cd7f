import { expect, test } from "vitest";
import { readDeviation } from "./reading";

test("a deviation is one figure or eight, however they are parted", () => {
  expect(readDeviation(" ")).toEqual(undefined);
  expect(readDeviation("±2,5 dB")).toEqual(2.5);
  expect(readDeviation("３")).toEqual(3);
  for (const text of [
    "4 3 2 2 2 2 2 3.5",
    "4,3,2,2,2,2,2,3.5",
    "4, 3, 2, 2, 2, 2, 2, 3.5",
    "4\t3\t2\t2\t2\t2\t2\t3,5",
  ])
    expect(readDeviation(text)).toEqual([4, 3, 2, 2, 2, 2, 2, 3.5]);
  for (const text of ["-1", "21", "2 3", "1e1", "two"]) expect(readDeviation(text)).toEqual(null);
});

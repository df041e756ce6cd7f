import { expect, test } from "vitest";
import { rectangle } from "./testing";
import {
  nameInside,
  readAirflow,
  readCeilingHeight,
  readDimension,
  readRatio,
  readSize,
  type Words,
} from "./writing";

test.each([
  ["400x300", { width_mm: 400, height_mm: 300 }],
  ["SA ４００×２５０", { width_mm: 400, height_mm: 250 }],
  ["1000x50", { width_mm: 1000, height_mm: 50 }],
  ['22"X14"', { width_mm: 558.8, height_mm: 355.6 }],
  ["24x12", { width_mm: 609.6, height_mm: 304.8 }],
  ["1,200x600", { width_mm: 1200, height_mm: 600 }],
  ['14"ø', { diameter_mm: 355.6 }],
  ["φ250", { diameter_mm: 250 }],
  ["200φ", { diameter_mm: 200 }],
  ["SC-24X18X8.62BOX", null],
  ["600x600x300", null],
  ["2x600 CMH", null],
  ["101", null],
])("the size in %s", (text, size) => expect(readSize(text)).toEqual(size));

test("an airflow needs its unit, unless it stands right by the outlet", () => {
  expect(["400 m³/h", "1,200CMH", "SD-1 50 L/s", "350"].map((text) => readAirflow(text, "us"))).toEqual([
    400,
    1200,
    180,
    null,
  ]);
  expect(readAirflow("100", "us", true)).toBeCloseTo(169.9, 1);
  expect(readAirflow("101", "us", true)).toBeNull();
});

test("ceiling heights", () => {
  expect([`10' - 0"`, "CH=2,700", "天井高 2.6m", "2700", `45' - 0" AFF TYP`].map(readCeilingHeight)).toEqual([
    3.048,
    2.7,
    2.6,
    null,
    null,
  ]);
});

test("ratios, metric and architectural", () => {
  expect(
    ["1:100", "1/50", "200", `1/4" = 1'-0"`, "1/8=1", `1" = 20'`, `1 1/2" = 1'-0"`].map(readRatio),
  ).toEqual([100, 50, 200, 48, 96, 240, 8]);
  expect(["", "1:0", "NTS", "2:1", "1=2=3", "1/4"].map(readRatio)).toEqual([
    null,
    null,
    null,
    null,
    null,
    null,
  ]);
});

test("a room is named by its largest words and its number, never by a tag or a size", () => {
  const words = (text: string, x: number, y: number, height: number): Words => ({ text, at: [x, y], height });
  const written = [
    words("AHU-1", 4, 3, 0.4),
    words("400x300", 4, 4, 0.4),
    words("ROOM", 2, 1.7, 0.2),
    words("MEETING", 2, 2, 0.2),
    words("204", 2, 2.4, 0.2),
    words("SEE NOTE", 4, 3, 0.1),
    words("会議室", 12, 3, 0.3),
  ];
  expect(nameInside(written, rectangle(0, 0, 8, 6))).toBe("MEETING ROOM 204");
  expect(nameInside(written, rectangle(9, 0, 14, 6))).toBe("会議室");
  expect(nameInside(written, rectangle(20, 0, 24, 6))).toBeUndefined();
});

test.each([
  ["7200", "si", 7.2],
  ["7,200", "jp", 7.2],
  ["7.2", "si", 7.2],
  ["600 m", "si", 600],
  ["600", "us", 182.88],
] as const)("a dimension of %s in %s units is %d m", (text, units, metres) => {
  expect(readDimension(text, units)).toBeCloseTo(metres);
});

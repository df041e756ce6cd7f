import { describe, expect, test } from "vitest";
import { parseCriterion, parseQuantities, parseQuantity, parseSection, splitTable } from "./quantity";
import { seededRandom } from "./seededRandom";
import { editableText, formatQuantity, type UnitSystem } from "./units";

// By definition: 1 in = 25.4 mm, 1 cfm = 0.3048³ × 60 m³/h, 1 mm of water = 9.80665 Pa.
describe("a quantity", () => {
  test.each([
    ["1,200", "m³/h", 1200],
    ["１，２００", "m³/h", 1200],
    ["１、２００", "m³/h", 1200],
    ["1 200", "m³/h", 1200],
    ["２。７", "m", 2.7],
    ["2,7", "m", 2.7],
    ["0,250", "m", 0.25],
    ["ー３", "m", -3],
    ["500 cfm", "m³/h", 849.5054],
    ["100 L/s", "m³/h", 360],
    ["1200㎥/h", "m³/h", 1200],
    ["60 mmAq", "Pa", 588.399],
    ["2.01 in. w.g.", "Pa", 500.6687],
    ["8'6\"", "m", 2.5908],
    ["1½ in", "mm", 38.1],
    ["2700mm", "m", 2.7],
    ["10 ft²", "m²", 0.929],
    ["68°F", "°C", 20],
    ["87%", "%", 87],
    ["0", "m", 0],
  ])("%s in %s is %d", (text, unit, expected) => {
    expect(parseQuantity(text, unit, "si")).toBeCloseTo(expected, 3);
  });

  test.each([
    "",
    "abc",
    "1,20",
    "1.2.3",
    "1.200,5",
    "600/400",
    "600 400",
    "10²",
    "5 Pa",
    "1e999",
    "0x10",
    "3-4",
    "5m 3",
  ])("%j is not a length", (text) => expect(parseQuantity(text, "m", "si")).toBeNull());

  test("without a unit is in the display unit, and with one is in its own", () => {
    expect(parseQuantity("24", "mm", "us")).toBe(609.6);
    expect(parseQuantity("24 mm", "mm", "us")).toBe(24);
  });

  test("that is small never reads as zero", () => {
    expect(formatQuantity(0.9, "Pa", "us")).toBe("0.0036 in. w.g.");
  });
});

test("a size is two sides or a diameter", () => {
  for (const text of ["600x400", "６００×４００", "600 X 400 mm", "0.6*0.4m", "W600×H400", "400H x 600W"]) {
    expect(parseSection(text, "si")).toEqual({ width_mm: 600, height_mm: 400 });
  }
  for (const text of ["φ250", "Φ250", "250φ", "Ø 250", "d250", "250", "⌀２５０"]) {
    expect(parseSection(text, "si")).toEqual({ diameter_mm: 250 });
  }
  expect(parseSection('24x12"', "si")).toEqual({ width_mm: 609.6, height_mm: 304.8 });
  for (const text of ["600x", "1x2x3", "φ600x400", "600 400", "600w x 400w", "h600x400"])
    expect(parseSection(text, "si")).toBeNull();
});

// 2,400 cfm is 2400 × 0.3048³ × 60 m³/h.
test.each<[number, string, UnitSystem, string]>([
  [4077.625909248, "m³/h", "us", "2400"],
  [4077.6259, "m³/h", "us", "2400"],
  [4077.6259, "m³/h", "si", "4078"],
  [609.6, "mm", "us", "24"],
  [609.6, "mm", "si", "609.6"],
  [600, "mm", "us", "23.6"],
  [155.575, "mm", "us", "6.125"],
  [7.3152, "m", "si", "7.32"],
  [2.725, "m", "si", "2.725"],
  [30, "Pa", "us", "0.12"],
  [0.0125, "", "us", "0.0125"],
  [12345678.5, "m³/h", "si", "12345678.5"],
  // 102.5 in, 100 in and 0.0625 in, at 25.4 mm each.
  [2.6035, "m", "us", `8' 6 1/2"`],
  [-2.54, "m", "us", `-8' 4"`],
  [0.0015875, "m", "us", `0' 0 1/16"`],
  [306.3875, "mm", "us", "12.0625"],
])("a field that holds %d %s shows, in %s, %s", (stored, unit, system, text) => {
  expect(editableText(stored, unit, system)).toBe(text);
});

test("several numbers share the last unit", () => {
  expect(parseQuantities("1.5 x 1.1 x 0.7 m", "mm", "si")).toEqual([1500, 1100, 700]);
  expect(parseQuantities("1.5, -2, 2.7", "m", "si")).toEqual([1.5, -2, 2.7]);
});

test("any whole number of sixteenths of an inch comes back from its field unchanged", () => {
  const { below } = seededRandom(16);
  for (let run = 0; run < 500; run += 1) {
    const stored = parseQuantity(`${below(200)}' ${below(12)} ${1 + below(15)}/16"`, "m", "us")!;
    expect(parseQuantity(editableText(stored, "m", "us"), "m", "us")).toBe(stored);
  }
});

describe("feet and inches", () => {
  const inches = (text: string, system: UnitSystem = "us") =>
    parseQuantities(text, "mm", system)?.map((mm) => Number((mm / 25.4).toFixed(6)));

  test.each([
    [`35' 6"`, 426],
    [`35'-6"`, 426],
    [`35' - 6"`, 426],
    [`35′ 6″`, 426],
    [`35' 6''`, 426],
    ["35' 6", 426],
    ["35 ft 6 in", 426],
    ["35 feet 6 inches", 426],
    [`-35' 6"`, -426],
    [`1,000' 6"`, 12006],
    [`8' 6 1/2"`, 102.5],
    [`8'-6-1/2"`, 102.5],
    [`8' 6½"`, 102.5],
    [`8' 1/2"`, 96.5],
    [`8' 6.5"`, 102.5],
    [`6 1/2"`, 6.5],
  ])("%s is one length, in any units", (text, expected) => {
    expect([inches(text), inches(text, "si")]).toEqual([[expected], [expected]]);
    expect(parseQuantity(text, "mm", "si")).toBeCloseTo(expected * 25.4, 6);
  });

  test("keep together among several lengths", () => {
    for (const text of [`24' x 16' 3" x 8' 6 1/2"`, `24' 16' 3" 8' 6 1/2"`, `24, 16'3", 8'6.5"`])
      expect(inches(text, "si"), text).toEqual([288, 195, 102.5]);
    expect(inches("24' 16' 9'")).toEqual([288, 192, 108]);
    expect(inches("2 m 50 cm")).toBeUndefined();
  });
});

test("a criterion is tidied, and a bare number is not one", () => {
  expect(["nc35", "ＮＲ－３０", "45 dB(A)", "35"].map(parseCriterion)).toEqual([
    "NC-35",
    "NR-30",
    "45 dBA",
    null,
  ]);
});

test("a copied table keeps its empty and quoted cells", () => {
  expect(splitTable('a\t\t"b\n""c"""\r\n24"\t2\t\r\n')).toEqual([
    ["a", "", 'b\n"c"'],
    ['24"', "2", ""],
  ]);
});

describe("with seeded random input", () => {
  const units = ["mm", "m", "m²", "m³/h", "Pa", "m/s", "°C", "dB", ""];
  const systems: UnitSystem[] = ["si", "si_ls", "jp", "us"];

  test("any text gives a finite number or a refusal", () => {
    const { pick, below } = seededRandom(1);
    const pieces = [
      ..."0123456789０５.,，、。-−ー+e x×φ/'\"½²%\t\n\0💥",
      "cfm",
      "mm",
      "in",
      "NaN",
      "Infinity",
      "__proto__",
    ];
    for (let run = 0; run < 5000; run += 1) {
      const text = Array.from({ length: below(9) }, () => pick(pieces)).join("");
      const value = parseQuantity(text, pick(units), pick(systems));
      const found = [value ?? 0, ...Object.values(parseSection(text, pick(systems)) ?? {})];
      expect(found.every(Number.isFinite), text).toBe(true);
    }
  });

  test("what a field shows reads back, in half or full width, to three figures", () => {
    const { pick, next } = seededRandom(2);
    const widen = (text: string) =>
      text.replace(/[!-~]/g, (char) => String.fromCharCode(char.charCodeAt(0) + 0xfee0));
    for (let run = 0; run < 2000; run += 1) {
      const [stored, unit, system] = [10 ** (6 * next()), pick(units), pick(systems)];
      const text = editableText(stored, unit, system);
      expect(parseQuantity(pick([text, widen(text)]), unit, system)! / stored).toBeCloseTo(
        1,
        unit === "°C" ? 1 : 2,
      );
    }
  });
});

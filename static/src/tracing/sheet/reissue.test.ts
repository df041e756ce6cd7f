import { expect, test } from "vitest";
import { keepsScale } from "./reissue";

const POINT_M = 0.0254 / 72;
const pdf = (width: number, ratio?: number) => ({
  width,
  height: width / Math.SQRT2,
  metres_per_unit_at_full_size: POINT_M,
  scales: ratio ? [{ label: "", metres_per_unit: ratio * POINT_M, source: "text" as const, box: null }] : [],
});
const dxf = (width: number, metres_per_unit: number) => ({
  width,
  height: 9000,
  metres_per_unit_at_full_size: null,
  scales: [{ label: "", metres_per_unit, source: "units" as const, box: null }],
});
const scan = (width: number) => ({ ...pdf(width), metres_per_unit_at_full_size: null });

test.each([
  ["the same paper and ratio", pdf(2384, 100), pdf(2383.9, 100), true],
  ["a ratio that is now lettered in strokes", pdf(2384, 100), pdf(2384), true],
  ["A1 reduced to A3", pdf(2384, 100), pdf(1191, 100), false],
  ["another ratio on the same paper", pdf(2384, 100), pdf(2384, 50), false],
  ["a DXF that has grown", dxf(20000, 0.001), dxf(26000, 0.001), true],
  ["a DXF in other units", dxf(20000, 0.001), dxf(20000, 0.0254), false],
  ["a PDF for a DXF", dxf(2384, 0.001), pdf(2384, 100), false],
  ["a scan for a PDF", pdf(2384), scan(2384), false],
  ["a finer scan", scan(2384), scan(4768), false],
])("whether the scale is kept for %s", (_, old, next, isKept) => {
  expect(keepsScale(old, next)).toBe(isKept);
});

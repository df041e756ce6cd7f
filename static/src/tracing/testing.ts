// A small building for the tests: two storeys, with two rooms side by side on the lower.
import type { Forms } from "../lib/analysis";
import { type Design, locate, type Part } from "../lib/design";
import { type Boot, load } from "../state/store";
import type { Point } from "../views/plan/geometry";
import { addFan, type DuctStyle, type Made, traceTo } from "./changes/ducts";
import type { Spot } from "./routes";
import { sceneOf, tapNear } from "./scene";
import { storeyNamed } from "./storeys";

const kind = (id_prefix: string, ends_route = false) => ({ id_prefix, ends_route, fields: [] });
const elements = {
  fan: kind("F"),
  duct: kind("DU"),
  flex: kind("FX"),
  elbow: kind("EL"),
  branch: kind("BR"),
  damper: kind("VD"),
  vav: kind("VAV"),
  terminal: kind("D", true),
  offtake: kind("OFF", true),
};
const forms = {
  elements,
  paths: { partition: kind("P") },
  machines: {},
  parts: { room: kind("R"), system: kind("SYS") },
};
load({ forms: forms as unknown as Forms } as Boot);

export const rectangle = (x0: number, y0: number, x1: number, y1: number): Point[] => [
  [x0, y0],
  [x1, y0],
  [x1, y1],
  [x0, y1],
];

export const BUILDING: Design = {
  format: "ductnoise/1",
  name: "Two rooms",
  storeys: [
    { id: "L1", elevation_m: 0, sheet: { drawing: "a", metres_per_unit: 0.02 } },
    { id: "L2", elevation_m: 4 },
  ],
  rooms: [
    { id: "west", storey: "L1", height_m: 2.7, outline_m: rectangle(0, 0, 8, 6) },
    { id: "east", storey: "L1", height_m: 3.5, outline_m: rectangle(8.2, 1, 13.2, 8) },
  ],
};

export const RIGID: DuctStyle = { kind: "duct", fields: { diameter_mm: 400 }, elbow: "radiused" };
export const ground = (design: Design) => storeyNamed(design, "L1")!;
export const partIn = (design: Design, id: string): Part => locate(design, id)!.part;
export const kindsIn = (design: Design) => design.systems![0]!.elements!.map((element) => element.kind);
export const tapAt = (design: Design, point: Point) =>
  tapNear(sceneOf(design, ground(design)), point, 6, 0.25, 3)!;

/** A fan at the first point, and ducts through the rest. */
export function traced([first, ...rest]: Spot[], style = RIGID): Design {
  return rest.reduce(
    (made: Made, spot) => traceTo(...made, spot, style),
    addFan(BUILDING, first!, "supply"),
  )[0];
}

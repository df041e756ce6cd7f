import { expect, test } from "vitest";
import { itemsOf } from "./items";

test("a rooftop unit stands on the site at its own position, if it radiates outdoors", () => {
  const unit = { kind: "rooftop_unit", room: "void", position_m: [1, 1, 1], site_position_m: [8, 5, 9] };
  const sources = [
    { ...unit, id: "heard", ratings: [{ outdoor_lw_db: [80] }] },
    { ...unit, id: "unheard" },
  ];
  expect(itemsOf({ format: "", name: "", sources })).toMatchObject([
    { part: { id: "heard" }, at: [8, 5], height: 9, field: ["sources", 0, "site_position_m"] },
  ]);
});

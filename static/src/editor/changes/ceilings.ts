// An outlet that was traced into a ceiling stays in it when the room's height is corrected.
import {
  type Design,
  listOf,
  locate,
  numberOr,
  type Part,
  partsOf,
  patchPart,
  treeOf,
} from "../../lib/design";
import { elevationOf, isPoint, pointsIn, storeysOf } from "../../lib/storeys";

const SAME_M = 0.001;

/** The height above the datum at which the ductwork reaches an outlet, if that is drawn. */
function ductLevel(design: Design, id: string): number | undefined {
  const before = locate(design, treeOf(locate(design, id)!.system!).parent.get(id))?.part;
  const end = pointsIn(before?.route_m)?.at(-1) ?? before?.point_m;
  return isPoint(end) ? end[2] : undefined;
}

/** Tracing puts an outlet as high as its duct or its ceiling, whichever is lower. One put elsewhere is left alone. */
export function withOutletsFitted(before: Design, after: Design): Design {
  if (before.rooms === after.rooms) return after;
  const ceilingOf = (room: Part) => numberOr(room.height_m, Infinity);
  let next = after;
  for (const room of listOf(after, "room")) {
    const old = locate(before, room.id)?.part;
    const storey = storeysOf(after).find(({ id }) => id === room.storey);
    if (!old?.outline_m || !storey || ceilingOf(old) === ceilingOf(room) || !(ceilingOf(room) > 0)) continue;
    for (const { part } of partsOf(after).values()) {
      if (part.kind !== "terminal" || part.room !== room.id || !isPoint(part.position_m)) continue;
      const duct = (ductLevel(after, part.id) ?? Infinity) - elevationOf(storey);
      const [was, is] = [Math.min(duct, ceilingOf(old)), Math.min(duct, ceilingOf(room))];
      if (Math.abs(part.position_m[2]! - was) < SAME_M && Number.isFinite(is))
        next = patchPart(next, part.id, { position_m: part.position_m.with(2, Number(is.toFixed(4))) });
    }
  }
  return next;
}

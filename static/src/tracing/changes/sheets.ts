// Giving sheets to storeys, and keeping the tracing on its lines when a sheet is scaled or moved.
import { type Design, type Fields, freeId, partsOf, patched, patchPart, setIn } from "../../lib/design";
import { movedTo, type Point, pointOf } from "../../views/plan/geometry";
import { flat, routeOf, type Spot, spotAt, spotOf, tidy } from "../routes";
import { tracedRoom } from "../scene";
import { elevationOf, placementOf, type Sheet, spanOf, type Storey, storeysOf } from "../storeys";
import type { Made } from "./ducts";

export function addStorey(design: Design, fields: Fields): Made {
  const storeys = storeysOf(design);
  const storey = patched({ id: freeId(new Set(storeys.map(({ id }) => id)), "L") }, fields);
  return [{ ...design, storeys: [...storeys, storey] }, storey.id];
}

export function patchStorey(design: Design, id: string, fields: Fields): Design {
  const place = storeysOf(design).findIndex((storey) => storey.id === id);
  return place < 0 ? design : setIn(design, ["storeys", place], patched(storeysOf(design)[place]!, fields));
}

export function removeStorey(design: Design, id: string): Design {
  const left = storeysOf(design).filter((storey) => storey.id !== id);
  return setIn(design, ["storeys"], left.length ? left : undefined);
}

/** Move all that is traced on a storey. A riser's end on another storey stays where it is. */
function carry(design: Design, storey: Storey, move: (point: Point) => Point, rise = 0): Design {
  const [low, high] = spanOf(design, storey);
  const spot = (old: Spot) => (old[2] >= low && old[2] < high ? spotAt(move(flat(old)), old[2] + rise) : old);
  const inRoom = (old: unknown) =>
    pointOf(old) ? movedTo(old, move(pointOf(old)!).map(tidy) as never) : old;
  const each = (list: unknown) => (Array.isArray(list) ? list.map(inRoom) : list);
  let next = design;
  for (const { part } of partsOf(design).values()) {
    const [route, point] = [routeOf(part), spotOf(part.point_m)];
    const isInside = tracedRoom(design, part.room ?? part.to)?.part.storey === storey.id;
    next = patchPart(next, part.id, {
      ...(route?.some((old) => spot(old) !== old) && { route_m: route.map(spot) }),
      ...(point && { point_m: spot(point) }),
      ...(isInside && { position_m: inRoom(part.position_m) }),
      ...(part.storey === storey.id && {
        outline_m: each(part.outline_m),
        listeners_m: each(part.listeners_m),
      }),
    });
  }
  return next;
}

/** Scale, turn or slide a storey's sheet, with what is traced on it. */
export function withSheetPlaced(design: Design, storey: Storey, sheet: Sheet): Design {
  const [before, after] = [placementOf(storey.sheet!), placementOf(sheet)];
  const wasTraceable = !!storey.sheet!.metres_per_unit;
  const next = wasTraceable
    ? carry(design, storey, (point) => after.toStorey(before.toSheet(point)))
    : design;
  return patchStorey(next, storey.id, { sheet });
}

/** Raise or lower a storey, with its ducts. */
export function withElevation(design: Design, storey: Storey, elevation_m: number): Design {
  const rise = elevation_m - elevationOf(storey);
  return patchStorey(rise ? carry(design, storey, (point) => point, rise) : design, storey.id, {
    elevation_m,
  });
}

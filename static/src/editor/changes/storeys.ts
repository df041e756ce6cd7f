// Where copies go on the plans: to storeys of their own, or nowhere until they are placed.
import { type Design, type Fields, listOf, numberOr, patched, type Storey } from "../../lib/design";
import { claimIdAfter, elevationOf, isPoint, pointsIn, storeysOf, withoutRoute } from "../../lib/storeys";
import { ceilingsByVoid } from "../../lib/voids";

/** Our own allowance for a void and a slab, which is only offered. */
const ABOVE_CEILING_M = 1;

/** How copies are moved up the building. */
export interface Lift {
  rise_m: number;
  /** The new storeys' ids by those of their originals. */
  storeys: Map<unknown, string>;
}

/** The storeys that these rooms are on, from the lowest. */
export function storeysUnder(design: Design, roomIds: string[]): Storey[] {
  const used = listOf(design, "room").flatMap(({ id, storey }) => (roomIds.includes(id) ? storey : []));
  return storeysOf(design)
    .filter(({ id }) => used.includes(id))
    .sort((one, other) => elevationOf(one) - elevationOf(other));
}

/** Whether these rooms are most of their storeys, rather than a bay of a floor. */
export function isWholeFloor(design: Design, roomIds: string[]): boolean {
  const storeys: unknown[] = storeysUnder(design, roomIds).map(({ id }) => id);
  const rooms = listOf(design, "room").filter(
    ({ id, storey }) => storeys.includes(storey) && !ceilingsByVoid(design).has(id),
  );
  return 2 * rooms.filter(({ id }) => roomIds.includes(id)).length > rooms.length;
}

/** From these rooms' floor to the nearest other storey; without one, from their height. */
export function likelyStoreyHeight(design: Design, roomIds: string[]): number {
  const floor = elevationOf(storeysUnder(design, roomIds).at(-1) ?? { id: "" });
  const gaps = storeysOf(design).flatMap((storey) => Math.abs(elevationOf(storey) - floor) || []);
  const heights = listOf(design, "room").map(({ id, height_m }) =>
    roomIds.includes(id) ? numberOr(height_m, 0) : 0,
  );
  return rounded(gaps.length ? Math.min(...gaps) : Math.max(0, ...heights) + ABOVE_CEILING_M);
}

const rounded = (metres: number) => Number(metres.toFixed(6));

function nameOfCopy(storeys: Storey[], original: string, from: number): string {
  const spell = (number: number) => `${original.replace(/ \(\d+\)$/, "")} (${number})`;
  let number = from;
  while (storeys.some(({ name }) => name === spell(number))) number += 1;
  return spell(number);
}

/** The design with copies of `originals`, on the same sheets, `height_m` above its highest storey. */
export function withStoreysOnTop(
  design: Design,
  originals: Storey[],
  height_m: number,
  number: number,
): [Design, Lift] {
  const existing = storeysOf(design);
  const rise_m = Math.max(...existing.map(elevationOf)) + height_m - elevationOf(originals[0]!);
  const taken = new Set(existing.map(({ id }) => id));
  const copies = originals.map((original) => {
    const id = claimIdAfter(taken, original.id);
    const name = original.name && nameOfCopy(existing, original.name, number);
    return patched(original, { id, name, elevation_m: rounded(elevationOf(original) + rise_m) });
  });
  const storeys = new Map(originals.map(({ id }, place) => [id, copies[place]!.id]));
  return [
    { ...design, storeys: [...existing, ...copies] },
    { rise_m, storeys },
  ];
}

/** The fields that put a copy on the new storeys or, without a lift, keep it from lying on its original. */
export function placeOfCopy(original: Fields, lift?: Lift): Fields {
  const { storey, point_m, route_m } = original;
  if (!lift) return { storey: undefined, point_m: undefined, ...(route_m ? withoutRoute(original) : null) };
  const raised = (point: number[]) =>
    point.map((value, axis) => (axis < 2 ? value : rounded(value + lift.rise_m)));
  return {
    storey: lift.storeys.get(storey),
    point_m: isPoint(point_m) ? raised(point_m) : point_m,
    route_m: pointsIn(route_m)?.map(raised) ?? route_m,
  };
}

// Storeys in a merge: what was traced on one stays on that one.
import { type Design, listOf, patchPart, setIn } from "../../lib/design";
import { isSame } from "../../lib/json";
import { claimIdAfter, storeysOf } from "../../lib/storeys";
import type { Sides } from "./clashes";

const storeyOf = (design: Design, id: unknown) => storeysOf(design).find((storey) => storey.id === id);

/** My side, in which a new storey has made way for another of theirs that has the same id. */
export function withStoreysApart({ base, mine, theirs }: Sides<Design>): Design {
  const taken = new Set([base, mine, theirs].flatMap(storeysOf).map(({ id }) => id));
  let next = mine;
  for (const storey of storeysOf(mine)) {
    const rival = storeyOf(base, storey.id) ? undefined : storeyOf(theirs, storey.id);
    if (!rival || isSame(rival, storey)) continue;
    const id = claimIdAfter(taken, storey.id);
    next = setIn(next, ["storeys", mine.storeys!.indexOf(storey), "id"], id);
    for (const room of listOf(mine, "room"))
      if (room.storey === storey.id) next = patchPart(next, room.id, { storey: id });
  }
  return next;
}

function lostStoreys(design: Design): Set<unknown> {
  const named = new Set(listOf(design, "room").flatMap(({ storey }) => storey ?? []));
  return new Set([...named].filter((id) => !storeyOf(design, id)));
}

/** A storey that one side deleted comes back if the other has put a room on it. */
export function withStoreysInUse(merged: Design, { mine, theirs }: Sides<Design>): Design {
  const kept = [...lostStoreys(merged)]
    .filter((id) => !lostStoreys(mine).has(id) && !lostStoreys(theirs).has(id))
    .flatMap((id) => storeyOf(theirs, id) ?? storeyOf(mine, id) ?? []);
  return kept.length ? { ...merged, storeys: [...storeysOf(merged), ...kept] } : merged;
}

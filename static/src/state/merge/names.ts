// The first step of a merge: make each id mean the same part on all three sides.
import { type Design, type Located, partsOf, type System } from "../../lib/design";
import { isSame } from "../../lib/json";
import { type IdSource, renameParts, type Renames } from "../ids";
import type { Referee, Sides } from "./clashes";

/** What a new id leaves as it was. A system is known by its first element. */
function content({ type, part }: Located): object {
  const first = (part as System).elements?.[0]?.id;
  return { ...part, type, id: null, after: null, through: null, elements: first };
}

/** A part was renamed if it is gone, and a new one with the same content stands in its place in the file. */
function renamesBetween(base: Design, side: Design): Renames {
  const [old, now] = [partsOf(base), partsOf(side)];
  const inOrder = [...now.values()];
  const successors = new Map(inOrder.map((located, index) => [inOrder[index - 1]?.part.id, located]));
  const renames: Renames = new Map();
  let previous: string | undefined;
  for (const [id, located] of old) {
    const heir = now.has(id) ? undefined : successors.get(previous);
    if (heir && !old.has(heir.part.id) && isSame(content(located), content(heir)))
      renames.set(id, heir.part.id);
    const present = renames.get(id) ?? id;
    if (now.has(present)) previous = present;
  }
  return renames;
}

/**
 * Each side takes on the other's renames, and my new parts make way for theirs that have the same ids.
 * With `twinsAreOne`, a part that both added alike is taken for one part. `renames` are those that my side underwent.
 */
export function alignIds(
  { base, mine, theirs }: Sides<Design>,
  ids: IdSource,
  referee: Referee,
  twinsAreOne: boolean,
): Sides<Design> & { renames: Renames } {
  const [byMe, byThem] = [renamesBetween(base, mine), renamesBetween(base, theirs)];
  const renames = { base: new Map(), mine: new Map(), theirs: new Map() } as Sides<Renames>;
  const agreed = new Set([...byMe].filter(([id, name]) => byThem.get(id) === name).map(([, name]) => name));
  for (const [id, located] of partsOf(mine)) {
    const rival = partsOf(base).has(id) || agreed.has(id) ? undefined : partsOf(theirs).get(id);
    const isTwin = rival && twinsAreOne && isSame(content(located), content(rival));
    if (rival && !isTwin) renames.mine.set(id, ids.following(id));
  }
  for (const id of new Set([...byMe.keys(), ...byThem.keys()])) {
    const [myName, theirName] = [byMe.get(id) ?? id, byThem.get(id) ?? id];
    const clashes = myName !== id && theirName !== id && myName !== theirName;
    const mineStands = clashes
      ? referee.favoursMine({ kind: "value", id: theirName, field: ["id"], mine: myName, theirs: theirName })
      : theirName === id;
    const name = mineStands ? (renames.mine.get(myName) ?? myName) : theirName;
    renames.base.set(id, name);
    if (myName !== name) renames.mine.set(myName, name);
    if (theirName !== name) renames.theirs.set(theirName, name);
  }
  return {
    base: renameParts(base, renames.base),
    mine: renameParts(mine, renames.mine),
    theirs: renameParts(theirs, renames.theirs),
    renames: renames.mine,
  };
}

// What follows what, once two people have changed the same ducts.
//
// Each system starts from one side's tree: that of the side which moved elements in it, or else theirs. The other
// side's new elements are then grafted on between the neighbours that they had, and the deleted ones lifted out.
import { isSame } from "../../lib/json";
import type { IdSource } from "../ids";
import { endsRoute } from "../kinds";
import { mapSides, type Referee, type Sides } from "./clashes";
import { Forest } from "./forest";
import { mergeOrders } from "./values";

type Side = "mine" | "theirs";

/** `isEdited` says whether a side changed a part's own fields. */
export function mergeTrees(
  sides: Sides<Forest>,
  isEdited: (side: Side, id: string) => boolean,
  ids: IdSource,
  referee: Referee,
): Forest {
  const gone = new Set([
    ...deletedBy("theirs", sides, (id) => isEdited("mine", id), referee),
    ...deletedBy("mine", sides, (id) => isEdited("theirs", id), referee),
  ]);
  const merged = startingTrees(sides, referee);
  for (const source of [sides.theirs, sides.mine]) {
    for (const id of source.downstream())
      if (!merged.has(id) && !gone.has(id)) graft(merged, source, id, ids);
  }
  for (const id of merged.downstream().toReversed()) {
    // A system or a branch stays for as long as it has something to hold together.
    const parent = merged.parent(id);
    const most = parent == null ? 0 : merged.isBranch(parent) ? Infinity : 1;
    if (gone.has(id) && merged.followers(id).length <= most) merged.lift(id);
  }
  return merged;
}

/** The ids that go because one side deleted them. Neighbours deleted together stay or go together. */
function deletedBy(side: Side, sides: Sides<Forest>, isEdited: (id: string) => boolean, referee: Referee) {
  const { base, [side]: deleter, [side === "mine" ? "theirs" : "mine"]: other } = sides;
  const heads = new Map<string, string>();
  const groups = new Map<string, { ids: string[]; contested?: string }>();
  for (const id of base.downstream().filter((id) => !deleter.has(id))) {
    const head = heads.get(base.parent(id) ?? id) ?? id;
    const group = groups.get(head) ?? { ids: [] };
    heads.set(id, head);
    groups.set(head, group);
    group.ids.push(id);
    if (other.has(id) && isEdited(id)) group.contested ??= id;
  }
  // What the other side added to a leg that is gone would be left with nothing to belong to.
  for (const id of other.downstream()) {
    const parent = other.parent(id);
    if (base.has(id) || parent == null || !base.has(parent)) continue;
    const leg = other.downstream(id);
    if (leg.some((at) => deleter.has(at))) continue;
    const isOnlyInline = other.isBranch(parent) && !leg.some((at) => !base.has(at) && isEnd(other, at));
    const anchor = [parent, ...(isOnlyInline ? leg : [])].find((at) => heads.has(at));
    const group = anchor === undefined ? undefined : groups.get(heads.get(anchor)!);
    group?.ids.push(...leg.filter((at) => !base.has(at)));
    if (group) group.contested ??= anchor;
  }
  const kind = side === "mine" ? "deleted_by_me" : "deleted_by_them";
  return [...groups.values()].flatMap(({ ids, contested: id }) => {
    if (id === undefined || referee.favoursMine({ kind, id, field: [] }) === (side === "mine")) return ids;
    return [];
  });
}

const isEnd = (forest: Forest, id: string) => endsRoute(String(forest.part(id)?.kind));

/** A system's parts in order, each with the one before it, as if only those that `counts` admits were there. */
function layout(forest: Forest, system: string, counts: (id: string) => boolean): unknown[] {
  const ids = forest.downstream(system).filter((id) => id !== system && counts(id));
  return ids.map((id) => [id, forest.nearest(id, counts) ?? null]);
}

function startingTrees(sides: Sides<Forest>, referee: Referee): Forest {
  const { base, mine, theirs } = sides;
  const differ = (one: Forest, other: Forest, system: string) => {
    const counts = (id: string) => base.has(id) && one.has(id) && other.has(id);
    return !isSame(layout(one, system, counts), layout(other, system, counts));
  };
  // Systems between which an element has moved must come from one side, or it would be in both or in neither.
  const exchanging = new Set<string>();
  for (const system of base.systems) {
    for (const side of [mine, theirs]) {
      const homes = new Set(base.downstream(system).flatMap((id) => (side.has(id) ? side.systemOf(id) : [])));
      homes.delete(system);
      if (homes.size) for (const home of [system, ...homes]) exchanging.add(home);
    }
  }
  const systems = mergeOrders(mapSides(sides, (side) => side.systems));
  const groups = [[...exchanging], ...systems.filter((id) => !exchanging.has(id)).map((id) => [id])];
  const sources = new Map<string, Forest>();
  for (const group of groups) {
    const differIn = (one: Forest, other: Forest) => group.some((system) => differ(one, other, system));
    let source = differIn(base, mine) ? mine : theirs;
    if (source === mine && differIn(base, theirs)) {
      const clash = { kind: "arrangement" as const, id: group[0]!, field: [] };
      source = differIn(mine, theirs)
        ? (bothMoves(sides, group) ?? (referee.favoursMine(clash) ? mine : theirs))
        : theirs;
    }
    for (const system of group) sources.set(system, source);
  }
  const start = new Forest();
  for (const system of systems) {
    const source = sources.get(system)!;
    start.add((theirs.part(system) ?? mine.part(system))!, null);
    for (const id of source.downstream(system)) {
      const parent = source.parent(id);
      if (parent != null && !start.has(id) && start.has(parent)) start.add(source.part(id)!, parent);
    }
  }
  return start;
}

/** Both sides' moves, if they concern different joints and leave valid trees. */
function bothMoves(sides: Sides<Forest>, systems: string[]): Forest | null {
  const { mine, theirs } = sides;
  const parents = new Map<string, string | null>();
  for (const id of new Set(systems.flatMap((id) => [...theirs.downstream(id), ...mine.downstream(id)]))) {
    const link = mapSides(sides, (side) => side.parent(id));
    if (link.mine !== link.base && link.theirs !== link.base && link.mine !== link.theirs) return null;
    const parent = link.mine === link.base ? link.theirs : link.mine;
    if (parent !== undefined) parents.set(id, parent);
  }
  const merged = new Forest();
  const waiting = systems.filter((id) => parents.has(id));
  for (const id of waiting) {
    merged.add((theirs.part(id) ?? mine.part(id))!, parents.get(id)!);
    const candidates = mapSides(sides, (side) => side.followers(id));
    const followers = mergeOrders(candidates).filter((follower) => parents.get(follower) === id);
    if (followers.length > 1 && !merged.isBranch(id)) return null;
    waiting.push(...followers);
  }
  // What is missing hangs in a loop, or from something deleted.
  return waiting.length === parents.size ? merged : null;
}

/** Add one element of `source`, after what it followed there and before what followed it. */
function graft(merged: Forest, source: Forest, id: string, ids: IdSource): void {
  const part = source.part(id)!;
  let parent = source.nearest(id, (at) => merged.has(at))!;
  const firstUnderParent = (head: string) => source.downstream(head).find((at) => merged.legTo(parent, at));
  const follower = firstUnderParent(id);
  if (follower !== undefined) {
    // A branch goes as far downstream as it can, so that its new leg does not bypass their new silencer.
    return merged.insertBefore(source.isBranch(id) ? follower : merged.legTo(parent, follower)!, part);
  }
  const isOpenRun = (forest: Forest, head: string) =>
    !forest.downstream(head).some((at) => forest.isBranch(at) || isEnd(forest, at));
  // Both may have carried on from the end of an unfinished run: theirs comes first, and a fan before all.
  let next = merged.followers(parent)[0];
  while (next !== undefined && !merged.isBranch(parent) && part.kind !== "fan") {
    if (merged.part(next)!.kind !== "fan" && !isOpenRun(merged, next)) break;
    [parent, next] = [next, merged.followers(next)[0]];
  }
  if (merged.isBranch(parent)) {
    const legs = source.followers(parent);
    const later = legs.slice(legs.indexOf(id) + 1).map(firstUnderParent);
    const neighbour = later.find((at) => at !== undefined);
    const index = neighbour && merged.followers(parent).indexOf(merged.legTo(parent, neighbour)!);
    return merged.add(part, parent, typeof index === "number" ? index : Infinity);
  }
  if (next === undefined) return merged.add(part, parent);
  if (source.isBranch(id) || part.kind === "fan" || isOpenRun(source, id))
    return merged.insertBefore(next, part);
  const branch = { id: ids.fresh("branch"), kind: "branch" };
  merged.insertBefore(next, branch);
  merged.add(part, branch.id);
}

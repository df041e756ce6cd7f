// Combining two sets of changes to one design. It always gives a design: a clash costs only what it is about.
import { type Design, partsOf, setIn, type System, walkParts } from "../../lib/design";
import { isSame, reuse } from "../../lib/json";
import { IdSource, idsInUse, type Renames } from "../ids";
import { type Clash, mapSides, Referee, type Sides } from "./clashes";
import { alignIds } from "./names";
import { withStoreysApart, withStoreysInUse } from "./storeys";
import { mergeSystems } from "./systems";
import { mergeValues } from "./values";

export { type Clash, keyOf, type Sides } from "./clashes";
export { renameParts, type Renames } from "../ids";

export interface Merged {
  design: Design;
  /** Where my change gave way to theirs. */
  clashes: Clash[];
  /** The parts of my side that now have other ids. */
  renames: Renames;
}

interface Options {
  /** The one clash in which my side is to stand. */
  conceded?: Clash;
  /** Take a part that both added alike for one part, as when both undo its deletion. */
  twinsAreOne?: boolean;
}

/** A file saved through the API may repeat an id or leave one out, and then parts cannot be matched by id. */
function hasSoundIds(design: Design): boolean {
  const ids = [...walkParts(design)].map(({ part }) => part.id);
  return ids.length === partsOf(design).size && ids.every((id) => typeof id === "string");
}

export function merge(sides: Sides<Design>, { conceded, twinsAreOne = false }: Options = {}): Merged {
  if (isSame(sides.base, sides.theirs)) return { design: sides.mine, clashes: [], renames: new Map() };
  const referee = new Referee(conceded);
  const whole = { id: null, field: [] };
  if (!Object.values(sides).every(hasSoundIds)) {
    const design = reuse(sides.mine, mergeValues(sides, whole, referee) as Design);
    return { design, clashes: referee.clashes, renames: new Map() };
  }
  const taken = [sides.base, sides.mine].flatMap((design) => [...idsInUse(design)]);
  const ids = new IdSource(sides.theirs, taken);
  const apart = { ...sides, mine: withStoreysApart(sides) };
  const { renames, ...aligned } = alignIds(apart, ids, referee, twinsAreOne);

  const lists = mapSides(aligned, (design) => design.systems);
  const bothChanged = !isSame(lists.base, lists.mine) && !isSame(lists.base, lists.theirs);
  const filled = mapSides(lists, (systems): System[] => systems ?? []);
  // Trees cannot be merged as plain lists, so all sides are given the merged ones first.
  const systems = bothChanged ? mergeSystems(filled, ids, referee) : null;
  const rest = systems ? mapSides(aligned, (design) => setIn(design, ["systems"], systems)) : aligned;
  const design = reuse(sides.mine, withStoreysInUse(mergeValues(rest, whole, referee) as Design, aligned));
  return { design, clashes: referee.clashes, renames };
}

/** Make in `design` the change that turned `from` into `to`, except where `design` has since gone its own way. */
export function transplant(from: Design, to: Design, design: Design): Merged {
  return merge({ base: from, mine: to, theirs: design }, { twinsAreOne: true });
}

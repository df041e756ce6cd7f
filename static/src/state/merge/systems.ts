// Merging the systems: their trees by trees.ts, their fields by values.ts, then written back as the file's lists.
import { type Fields, type Part, SECTION_FIELDS, setIn, type System } from "../../lib/design";
import { isSame } from "../../lib/json";
import type { IdSource } from "../ids";
import { mapSides, type Referee, type Sides } from "./clashes";
import { Forest } from "./forest";
import { mergeTrees } from "./trees";
import { mergeValues } from "./values";

/** These say how parts are joined, and change as a side effect when a neighbour comes or goes. */
const JOINTS = ["after", "through", "elements"];

function withJoints(part: Part, joints: Fields): Part {
  return JOINTS.reduce((next, name) => setIn(next, [name], joints[name]), part);
}

export function mergeSystems(lists: Sides<System[]>, ids: IdSource, referee: Referee): System[] {
  const sides = mapSides(lists, Forest.of);
  const isEdited = (side: "mine" | "theirs", id: string) => {
    const now = sides[side].part(id)!;
    return !isSame(withJoints(sides.base.part(id)!, now), now);
  };
  const joints = mapSides(lists, (systems) =>
    systems.map(({ id, elements }) => [id, elements?.map((one) => [one.id, one.after])]),
  );
  const isOnlyFields = isSame(joints.base, joints.mine) && isSame(joints.base, joints.theirs);
  const tree = isOnlyFields ? sides.theirs : mergeTrees(sides, isEdited, ids, referee);

  const parts = new Map<string, Part>();
  for (const id of tree.downstream()) {
    const found = mapSides(sides, (side) => side.part(id));
    const kept = found.theirs ?? found.mine ?? tree.part(id)!;
    const alike = mapSides(found, (part) => part && withJoints(part, kept));
    let part = found.mine && found.theirs ? (mergeValues(alike, { id, field: [] }, referee) as Part) : kept;
    if (tree.isBranch(id)) part = setIn(part, ["through"], straightLeg(id, sides, tree, referee));
    parts.set(id, part);
    if (!found.base)
      parts.set(id, keepingItsSize(part, found.theirs ? sides.theirs : sides.mine, tree, parts));
  }
  return tree.systems.map((id) => asSystem(id, tree, parts, sides));
}

/** A branch names its straight leg by the leg's first element, which either side may have displaced. */
function straightLeg(branch: string, sides: Sides<Forest>, tree: Forest, referee: Referee): unknown {
  const legs = mapSides(sides, (side) => {
    const named = side.part(branch)?.through;
    if (typeof named !== "string" || side.parent(named) !== branch) return named;
    const survivor = side.downstream(named).find((id) => tree.legTo(branch, id));
    return survivor && tree.legTo(branch, survivor);
  });
  if (!sides.mine.has(branch) || !sides.theirs.has(branch)) return legs.theirs ?? legs.mine;
  return mergeValues(legs, { id: branch, field: ["through"] }, referee);
}

const sectionOf = (part: Part | undefined) =>
  Object.fromEntries(SECTION_FIELDS.flatMap((name) => (part?.[name] == null ? [] : [[name, part[name]]])));
const statesSection = (part: Part | undefined) => Object.keys(sectionOf(part)).length > 0;

/** A new element that would now inherit its section from another element states the one that it had. */
function keepingItsSize(part: Part, source: Forest, tree: Forest, parts: Map<string, Part>): Part {
  const before = source.nearest(part.id, (id) => statesSection(source.part(id)));
  const now = tree.nearest(part.id, (id) => statesSection(parts.get(id)));
  if (statesSection(part) || before === undefined || before === now) return part;
  const section = sectionOf(parts.get(before) ?? source.part(before));
  return now !== undefined && isSame(section, sectionOf(parts.get(now))) ? part : { ...part, ...section };
}

function asSystem(id: string, tree: Forest, parts: Map<string, Part>, sides: Sides<Forest>): System {
  const order = tree.downstream(id).slice(1);
  const links = (forest: Forest) => forest.downstream(id).map((at) => [at, forest.parent(at)]);
  // Where the tree is still one side's, so are the order of the file and its way of writing `after`.
  const model = [sides.theirs, sides.mine].find((side) => isSame(links(side), links(tree)));
  if (model) {
    const elements = (model.part(id) as System).elements;
    const written = elements?.map((element) => setIn(parts.get(element.id)!, ["after"], element.after));
    return setIn(parts.get(id)!, ["elements"], written);
  }
  const elements = order.map((at, index) => {
    const parent = tree.parent(at);
    if (parent !== id)
      return setIn(parts.get(at)!, ["after"], parent === order[index - 1] ? undefined : parent);
    // A stray root keeps what it names, so that its fault stays in view.
    const asRoot = [sides.theirs, sides.mine].find((side) => side.parent(at) === id)?.part(at);
    return setIn(parts.get(at)!, ["after"], asRoot?.after ?? (index ? "?" : undefined));
  });
  return { ...parts.get(id)!, elements } as System;
}

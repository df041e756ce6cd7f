// Inserting, moving and removing parts. Each function is pure, and returns the design unchanged if it cannot act.
import {
  type Design,
  type Element,
  getIn,
  listOf,
  LISTS,
  locate,
  type Located,
  type Part,
  partsOf,
  setIn,
  type System,
} from "../../lib/design";
import { familyOf, isMachine, machineOf } from "../../lib/machines";
import { passOnInCases } from "../../state/caseReferences";
import { endsRoute } from "../../state/kinds";
import { ABOUT_PARTS, IdSource } from "../../state/ids";
import { Network, newNode, type Node, walk } from "./network";

/** Change the tree of a system, or of the system that holds an element. */
export function reshape(
  design: Design,
  id: string,
  change: (network: Network) => boolean | void,
  ids = new IdSource(design),
): Design {
  const found = locate(design, id);
  if (found?.type !== "element" && found?.type !== "system") return design;
  const network = new Network(found.system ?? (found.part as System), ids);
  return change(network) === false ? design : setIn(design, found.path.slice(0, 2), network.toSystem());
}

/** Attach a loose node after an element, or at the end of a system; a fan goes to the start. */
export function attach(design: Design, anchorId: string, node: Node, ids?: IdSource): Design {
  return reshape(
    design,
    anchorId,
    (network) => {
      const [root] = network.roots;
      if (!root) network.append(null, node);
      else if (node.element.kind === "fan" && root.element.kind !== "fan" && !node.followers.length)
        network.insertBefore(root, node);
      else network.insertAfter(network.node(anchorId) ?? walk(root).at(-1), node);
    },
    ids,
  );
}

export function insertElement(
  design: Design,
  anchorId: string,
  element: Element,
  side: "after" | "before" = "after",
): Design {
  const anchor = locate(design, anchorId);
  // Nothing is heard beyond an offtake, so what comes next belongs to another leg and must not carry its air.
  const startsLeg = side === "after" && anchor?.part.kind === "offtake" && element.kind !== "fan";
  if (!startsLeg && (side === "after" || anchor?.type !== "element"))
    return attach(design, anchorId, newNode(element));
  return reshape(design, anchorId, (network) => {
    if (startsLeg || endsRoute(element.kind)) network.addBeside(network.node(anchorId), newNode(element));
    else network.insertBefore(network.node(anchorId), newNode(element));
  });
}

export function addPart(design: Design, type: keyof typeof LISTS, part: Part, afterId?: string): Design {
  const parts = listOf(design, type);
  const place = parts.findIndex(({ id }) => id === afterId) + 1 || parts.length;
  return setIn(design, LISTS[type], parts.toSpliced(place, 0, part));
}

/** Drop the acknowledgements, adjustments and overrides of the parts that `next` has lost. */
function forgetRemoved(design: Design, next: Design): Design {
  const remains = (id: string) => partsOf(next).has(id) || !partsOf(design).has(id);
  const tidied = ABOUT_PARTS.reduce((now, key) => {
    const kept = design[key]?.filter(({ at }) => remains(at));
    return kept?.length === design[key]?.length ? now : { ...now, [key]: kept };
  }, next);
  return passOnInCases(tidied, (id) => (remains(id) ? [id] : []));
}

/** Remove parts other than elements. */
export function removeParts(design: Design, ids: string[]): Design {
  const without = (next: Design, id: string) => setIn(next, locate(next, id)!.path, undefined);
  return ids.length ? forgetRemoved(design, ids.reduce(without, design)) : design;
}

/**
 * Remove a part. An element's followers close up behind it, unless `downstream` or it divides into several legs.
 * A machine takes its systems with it. What refers to a removed room stays, and is marked as a fault: nothing goes
 * quiet unasked.
 */
export function removePart(design: Design, id: string, { downstream = false } = {}): Design {
  const found = locate(design, id);
  if (!found) return design;
  if (!found.system) {
    const parts = isMachine(found) ? familyOf(design, found) : [found];
    return removeParts(
      design,
      parts.map(({ part }) => part.id),
    );
  }
  const next = reshape(design, id, (network) => {
    const node = network.node(id);
    if (downstream || node.followers.length > 1) network.replace(node, []);
    else network.lift(node);
  });
  const isClosedOpening =
    machineOf(design, found.system) &&
    !listOf(next, "system").some(
      (system: System) => system.id === found.system!.id && system.elements?.length,
    );
  return isClosedOpening ? removeParts(design, [found.system.id]) : forgetRemoved(design, next);
}

const isInline = ({ element }: Node) => !endsRoute(element.kind) && !["branch", "fan"].includes(element.kind);

function swapWithSibling(network: Network, node: Node, step: -1 | 1): boolean {
  let head = node;
  while (head.parent && head.parent.element.kind !== "branch") head = head.parent;
  const legs = network.siblings(head);
  const place = legs.indexOf(head);
  if (!legs[place + step]) return false;
  legs.splice(place + step, 0, ...legs.splice(place, 1));
  return true;
}

/** The systems as the outline groups them: each alone, or with the others of its machine. */
function moveSystems(design: Design, found: Located, step: -1 | 1): Design {
  const groups = new Map<Part, System[]>();
  for (const system of design.systems ?? []) {
    const head = machineOf(design, system) ?? system;
    groups.set(head, [...(groups.get(head) ?? []), system]);
  }
  const exchanged = <Item>(items: Item[], place: number) =>
    items[place + step] ? items.with(place, items[place + step]!).with(place + step, items[place]!) : items;
  const lists = [...groups.values()];
  const systems = (
    groups.has(found.part)
      ? exchanged(lists, [...groups.keys()].indexOf(found.part))
      : lists.map((list) => (list.includes(found.part) ? exchanged(list, list.indexOf(found.part)) : list))
  ).flat();
  return systems.every((system, place) => system === design.systems![place])
    ? design
    : { ...design, systems };
}

/** One place up or down: an element along its route, any other part within its list. */
export function movePart(design: Design, id: string, step: -1 | 1): Design {
  const found = locate(design, id);
  if (found && familyOf(design, found).at(-1)!.type === "system") return moveSystems(design, found, step);
  if (found && found.type !== "element") {
    const path = LISTS[found.type];
    const parts = getIn(design, path) as Part[];
    const place = parts.indexOf(found.part);
    const other = parts[place + step];
    return other ? setIn(design, path, parts.with(place, other).with(place + step, found.part)) : design;
  }
  return reshape(design, id, (network) => {
    const node = network.node(id);
    if (!isInline(node)) return swapWithSibling(network, node, step);
    const passed = step < 0 ? node.parent : node.followers[0];
    if (!passed || passed.element.kind === "fan" || endsRoute(passed.element.kind)) return false;
    network.lift(node);
    const next = step < 0 ? passed : passed.followers[0];
    if (next) network.insertBefore(next, node);
    else network.append(passed, node);
  });
}

/** Exchange the leg that holds an element with its neighbour. */
export function moveLeg(design: Design, id: string, step: -1 | 1): Design {
  return reshape(design, id, (network) => swapWithSibling(network, network.node(id), step));
}

/** Move an element, alone or with all downstream of it, to follow `targetId` in any system. */
export function moveAfter(design: Design, id: string, targetId: string, { downstream = true } = {}): Design {
  const target = locate(design, targetId)?.type;
  if (locate(design, id)?.type !== "element" || (target !== "element" && target !== "system")) return design;
  // Ids come from the whole design: a new branch must not take one from the part in transit.
  const ids = new IdSource(design);
  let moved: Node | undefined;
  const without = reshape(
    design,
    id,
    (network) => {
      const node = network.node(id);
      const whole = downstream || !isInline(node);
      if ((whole ? walk(node) : [node]).some(({ element }) => element.id === targetId)) return false;
      if (whole) network.replace(node, []);
      else network.lift(node);
      moved = node;
    },
    ids,
  );
  return moved ? attach(without, targetId, moved, ids) : design;
}

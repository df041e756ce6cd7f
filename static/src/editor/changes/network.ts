// A system as a tree that can be cut and joined, then written back as the file's flat list.
import { type Element, type Fields, SECTION_FIELDS, setIn, type System, treeOf } from "../../lib/design";
import { endsRoute } from "../../state/kinds";
import type { IdSource } from "../../state/ids";

export interface Node {
  element: Element;
  parent: Node | null;
  followers: Node[];
  /** The section it had before the change, stated or inherited. */
  section: Fields | null;
  /** It heads the leg that its branch names as `through`. */
  isThrough: boolean;
}

function statedSection(element: Element): Fields | null {
  const names = SECTION_FIELDS.filter((name) => element[name] != null);
  return names.length ? Object.fromEntries(names.map((name) => [name, element[name]])) : null;
}

export function newNode(element: Element): Node {
  return { element, parent: null, followers: [], section: null, isThrough: false };
}

/** A node and all downstream of it, each before its followers. */
export function walk(head: Node): Node[] {
  const found: Node[] = [];
  const waiting = [head];
  for (let node = waiting.pop(); node; node = waiting.pop()) {
    found.push(node);
    waiting.push(...node.followers.toReversed());
  }
  return found;
}

export class Network {
  readonly roots: Node[] = [];
  private readonly nodes = new Map<string, Node>();

  constructor(
    private readonly system: System,
    private readonly ids: IdSource,
  ) {
    const tree = treeOf(system);
    // Elements in a loop hang from no root; the first of each loop stands in for one.
    for (const root of [...tree.roots, ...(system.elements ?? [])]) {
      const waiting: [Element, Node | null][] = [[root, null]];
      for (const [element, parent] of waiting) {
        if (this.nodes.has(element.id)) continue;
        const node = { ...newNode(element), parent };
        node.section = statedSection(element) ?? parent?.section ?? null;
        node.isThrough = parent?.element.through === element.id;
        this.nodes.set(element.id, node);
        this.siblings(node).push(node);
        for (const follower of tree.children.get(element.id) ?? []) waiting.push([follower, node]);
      }
    }
  }

  node(id: string): Node {
    return this.nodes.get(id)!;
  }

  siblings(node: Node): Node[] {
    return node.parent?.followers ?? this.roots;
  }

  /** Put `others` where `node` stands, leaving it loose with its followers. */
  replace(node: Node, others: Node[]): void {
    const siblings = this.siblings(node);
    siblings.splice(siblings.indexOf(node), 1, ...others);
    for (const other of others) other.parent = node.parent;
    if (others[0]) others[0].isThrough = node.isThrough;
    node.parent = null;
    node.isThrough = false;
  }

  append(parent: Node | null, node: Node, index = Infinity): void {
    node.parent = parent;
    this.siblings(node).splice(index, 0, node);
  }

  /** Take one element out of its run and close the gap. */
  lift(node: Node): void {
    this.replace(node, node.followers.splice(0));
  }

  insertBefore(anchor: Node, node: Node): void {
    this.replace(anchor, [node]);
    this.append(node, anchor);
  }

  /** Hang a leg beside `anchor`, first making a branch if none is there. */
  addBeside(anchor: Node, leg: Node, skip = 0): void {
    if (anchor.parent?.element.kind !== "branch") {
      this.insertBefore(anchor, newNode({ id: this.ids.fresh("branch"), kind: "branch" }));
    }
    this.append(anchor.parent, leg, this.siblings(anchor).indexOf(anchor) + 1 + skip);
  }

  /** Join a loose element, or a whole leg, downstream of `anchor` in the way that keeps the tree valid. */
  insertAfter(anchor: Node, node: Node): void {
    const isLeg = node.followers.length > 0 || endsRoute(node.element.kind);
    const displaced = endsRoute(anchor.element.kind) ? anchor : anchor.followers[0];
    if (anchor.element.kind === "branch" || !displaced) this.append(anchor, node);
    else if (isLeg) this.addBeside(displaced, node, displaced === anchor ? 0 : Infinity);
    else this.insertBefore(displaced, node);
  }

  /** No element changes size by being rearranged: one that would inherit another section states its own. */
  toSystem(): System {
    const elements: Element[] = [];
    const sections = new Map<Node | null, Fields | null>();
    for (const node of this.roots.flatMap(walk)) {
      let { element } = node;
      const inherited = sections.get(node.parent) ?? null;
      if (
        !statedSection(element) &&
        node.section &&
        JSON.stringify(node.section) !== JSON.stringify(inherited)
      ) {
        element = { ...element, ...node.section };
      }
      sections.set(node, statedSection(element) ?? inherited);
      const upstream = node.parent?.element.id;
      const previous = elements.at(-1)?.id;
      // A stray root keeps what it names, so that its fault stays in view.
      const after = upstream === previous ? undefined : (upstream ?? element.after ?? "?");
      element = setIn(element, ["after"], after);
      if (element.kind === "branch") {
        element = setIn(element, ["through"], node.followers.find((leg) => leg.isThrough)?.element.id);
      }
      elements.push(element);
    }
    return { ...this.system, elements };
  }
}

// The systems of a design as trees of ids: a system is a root, and its first element follows it.
import { type Part, type System, treeOf } from "../../lib/design";

interface Node {
  part: Part;
  parent: string | null;
  followers: string[];
}

export class Forest {
  private readonly nodes = new Map<string, Node>();
  readonly systems: string[] = [];

  static of(systems: System[]): Forest {
    const forest = new Forest();
    for (const system of systems) {
      forest.add(system, null);
      const { roots, children } = treeOf(system);
      // Elements in a loop hang from no root; the first of each loop stands in for one.
      for (const root of [...roots, ...(system.elements ?? [])]) {
        const waiting: [Part, string][] = [[root, system.id]];
        for (const [part, parent] of waiting) {
          if (forest.has(part.id)) continue;
          forest.add(part, parent);
          for (const follower of children.get(part.id) ?? []) waiting.push([follower, part.id]);
        }
      }
    }
    return forest;
  }

  has(id: string): boolean {
    return this.nodes.has(id);
  }

  part(id: string): Part | undefined {
    return this.nodes.get(id)?.part;
  }

  /** Null for a system, undefined for what is not here. */
  parent(id: string): string | null | undefined {
    return this.nodes.get(id)?.parent;
  }

  /** The followers of null are the systems. */
  followers(id: string | null): string[] {
    return id === null ? this.systems : (this.nodes.get(id)?.followers ?? []);
  }

  isBranch(id: string): boolean {
    return this.part(id)?.kind === "branch";
  }

  /** A part and all downstream of it, each before its followers; without `id`, everything. */
  downstream(id?: string): string[] {
    const found = [];
    const waiting = id === undefined ? this.systems.toReversed() : [id];
    for (let at = waiting.pop(); at !== undefined; at = waiting.pop()) {
      found.push(at);
      waiting.push(...this.followers(at).toReversed());
    }
    return found;
  }

  /** The nearest part upstream of `id` that passes the test. */
  nearest(id: string, test: (id: string) => boolean): string | undefined {
    for (let at = this.parent(id); at != null; at = this.parent(at)) if (test(at)) return at;
    return undefined;
  }

  systemOf(id: string): string {
    return this.nearest(id, (at) => this.parent(at) === null) ?? id;
  }

  /** The follower of `top` that is `id` or leads to it. */
  legTo(top: string, id: string): string | undefined {
    return this.parent(id) === top ? id : this.nearest(id, (at) => this.parent(at) === top);
  }

  add(part: Part, parent: string | null, index = Infinity): void {
    this.nodes.set(part.id, { part, parent, followers: [] });
    this.followers(parent).splice(index, 0, part.id);
  }

  insertBefore(id: string, part: Part): void {
    const node = this.nodes.get(id)!;
    const siblings = this.followers(node.parent);
    siblings[siblings.indexOf(id)] = part.id;
    this.nodes.set(part.id, { part, parent: node.parent, followers: [id] });
    node.parent = part.id;
  }

  /** Take one part out; its followers close up. */
  lift(id: string): void {
    const { parent, followers } = this.nodes.get(id)!;
    const siblings = this.followers(parent);
    siblings.splice(siblings.indexOf(id), 1, ...followers);
    for (const follower of followers) this.nodes.get(follower)!.parent = parent;
    this.nodes.delete(id);
  }
}

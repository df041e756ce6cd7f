// Duplicating parts and branches.
import type { Forms } from "../../lib/analysis";
import {
  branchFrom,
  type Design,
  type Fields,
  locate,
  type Located,
  type Part,
  partsOf,
  patched,
  type System,
  treeOf,
} from "../../lib/design";
import { familyOf, isMachine, namedAfter, systemsOf } from "../../lib/machines";
import { passOnInCases } from "../../state/caseReferences";
import { endsRoute } from "../../state/kinds";
import { IdSource, redirect, redirectOverride } from "../../state/ids";
import { Network, newNode, type Node } from "./network";
import { type Lift, placeOfCopy } from "./storeys";
import { addPart, attach, reshape } from "./structure";

/** A changed design, and the part to select in it. */
export type Outcome = [Design, string];

/** Hands out the names and equipment tags of copies: "Office (2)", "AHU-1-2". */
export class NameSource {
  private readonly taken = new Set<unknown>();

  constructor(design: Design) {
    for (const { part } of partsOf(design).values()) this.taken.add(part.name).add(part.equipment);
  }

  /** A copy of a copy counts on from their original. */
  private numbered(name: string, number: number): string {
    const stem = name.replace(/ \(\d+\)$/, "");
    return `${this.taken.has(stem) ? stem : name} (${number})`;
  }

  private claim(spell: (number: number) => string, from: number): string {
    let number = from;
    while (this.taken.has(spell(number))) number += 1;
    this.taken.add(spell(number));
    return spell(number);
  }

  /** The first number that is free for all of `parts`, so that one floor's copies share it. */
  numberFor(parts: Part[], from = 2): number {
    let number = from;
    while (parts.some(({ name }) => name && this.taken.has(this.numbered(String(name), number)))) number += 1;
    return number;
  }

  name(original: string, from: number): string {
    return this.claim((number) => this.numbered(original, number), from);
  }

  tag(original: string, from: number): string {
    return this.claim((number) => `${original}-${number}`, from);
  }
}

export class Copier {
  readonly renamed = new Map<string, string>();
  private readonly given = new Map<string, string>();

  constructor(
    private readonly forms: Forms,
    private readonly names: NameSource,
    private readonly number: number,
    private readonly lift?: Lift,
  ) {}

  /** What the originals share, their copies share. */
  private counterpart(what: "name" | "tag", original: unknown): string {
    const key = `${what} ${original}`;
    if (!this.given.has(key)) this.given.set(key, this.names[what](String(original), this.number));
    return this.given.get(key)!;
  }

  part<Kind extends Part>(type: Located["type"], original: Kind): Kind {
    const copy: Fields = { ...redirect(this.forms, type, original, this.renamed) };
    if (original.name) copy.name = this.counterpart("name", original.name);
    delete copy.measurements; // they were taken in the original
    // A copy is another machine.
    if (original.equipment) copy.equipment = this.counterpart("tag", original.equipment);
    // Its distances were to the neighbours of another room.
    const isElsewhere = (rooms: unknown) => Object.keys(rooms ?? {}).some((room) => !this.renamed.has(room));
    if (copy.above !== original.above && isElsewhere(original.void_distances_m)) delete copy.void_distances_m;
    return patched(copy, placeOfCopy(original, this.lift)) as Kind;
  }

  /** Give ids to the copies of `parts`. Those named after a machine are named after its copy. */
  assignIds(design: Design, parts: Part[], ids: IdSource, idFor: (id: string) => string): void {
    const machines = parts.filter(({ id }) => isMachine(locate(design, id)));
    for (const { id } of machines) {
      this.renamed.set(id, idFor(id));
      for (const [follower, ending] of namedAfter(design, id))
        this.renamed.set(follower, ids.preferring(this.renamed.get(id) + ending));
    }
    for (const { id } of parts) if (!this.renamed.has(id)) this.renamed.set(id, idFor(id));
  }

  /** A copy runs in every case as its original does. */
  withCases(design: Design): Design {
    return passOnInCases(
      design,
      (id) => (this.renamed.has(id) ? [id, this.renamed.get(id)!] : [id]),
      (override, id, heir) =>
        heir === id ? override : redirectOverride(locate(design, id), override, this.renamed),
    );
  }

  system(original: System): System {
    const elements = original.elements?.map((element) => this.part("element", element));
    return { ...this.part("system", original), elements: elements ?? [] };
  }

  leg(head: Node): Node {
    const copy = (node: Node) => ({ ...newNode(this.part("element", node.element)), section: node.section });
    const first = copy(head);
    const waiting: [Node, Node][] = [[head, first]];
    for (const [original, parent] of waiting) {
      for (const follower of original.followers) {
        const node = { ...copy(follower), parent, isThrough: follower.isThrough };
        parent.followers.push(node);
        waiting.push([follower, node]);
      }
    }
    return first;
  }
}

/** A system with its elements, an element with all downstream, or any other part alone. */
export function withFollowers({ type, part, system }: Located): Part[] {
  if (system) return branchFrom(system, part.id);
  return type === "system" ? [part, ...((part as System).elements ?? [])] : [part];
}

/** The root stands for its system: a second root cannot be added. */
export function headOf(design: Design, id: string): Located {
  const found = locate(design, id)!;
  const isRoot = found.system && !treeOf(found.system).parent.get(id);
  return isRoot ? locate(design, found.system!.id)! : found;
}

export function addCopy(design: Design, found: Located, copier: Copier, ids: IdSource, skip = 0): Design {
  const { type, part } = found;
  if (type === "system") {
    const copy = copier.system(part);
    // A machine's systems stay together.
    const [own, original] = [copy, part as System].map(({ elements }) =>
      systemsOf(design, String(elements?.[0]?.machine)).at(-1),
    );
    return addPart(design, type, copy, skip ? undefined : (own ?? original ?? part).id);
  }
  if (type !== "element") return addPart(design, type, copier.part(type, part), skip ? undefined : part.id);
  return reshape(
    design,
    part.id,
    (network) => {
      const head = network.node(part.id);
      network.addBeside(head, copier.leg(head), skip);
    },
    ids,
  );
}

function copierFor(design: Design, parts: Part[], forms: Forms, ids: IdSource): Copier {
  const names = new NameSource(design);
  const copier = new Copier(forms, names, names.numberFor(parts));
  copier.assignIds(design, parts, ids, (id) => ids.following(id));
  return copier;
}

/** Copy a part beside itself, and a machine with its systems. An element in a run is copied alone and in line, unless `downstream`. */
export function duplicate(design: Design, forms: Forms, id: string, { downstream = false } = {}): Outcome {
  const { type, part } = locate(design, id)!;
  const kind = String(part.kind);
  if (type === "element" && !downstream && !endsRoute(kind) && kind !== "branch" && kind !== "fan") {
    return copyAfter(design, forms, id, id, { downstream });
  }
  const ids = new IdSource(design);
  const heads = familyOf(design, headOf(design, id));
  const copier = copierFor(design, heads.flatMap(withFollowers), forms, ids);
  const next = heads.reduce((current, head) => addCopy(current, head, copier, ids), design);
  return [copier.withCases(next), copier.renamed.get(id)!];
}

/** Copy an element, alone or with all downstream of it, to follow `targetId` in any system. */
export function copyAfter(
  design: Design,
  forms: Forms,
  id: string,
  targetId: string,
  { downstream = true } = {},
): Outcome {
  const found = locate(design, id)!;
  const ids = new IdSource(design);
  const copier = copierFor(design, downstream ? withFollowers(found) : [found.part], forms, ids);
  const head = new Network(found.system!, ids).node(id);
  const node = copier.leg(downstream ? head : { ...head, followers: [] });
  return [copier.withCases(attach(design, targetId, node, ids)), node.element.id];
}

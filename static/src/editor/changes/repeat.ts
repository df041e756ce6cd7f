// Repeating a branch with its rooms, as for a typical floor.
import type { Forms } from "../../lib/analysis";
import {
  branchFrom,
  type Design,
  type Element,
  getIn,
  listOf,
  locate,
  type Located,
  numberOr,
  OUTSIDE,
  type Part,
  partsOf,
  type System,
  treeOf,
} from "../../lib/design";
import { familyOf, machineOf, systemsOf } from "../../lib/machines";
import { roomsUnder } from "../../lib/voids";
import { IdSource } from "../../state/ids";
import { addCopy, Copier, headOf, NameSource, withFollowers } from "./copies";
import { storeysUnder, withStoreysOnTop } from "./storeys";
import { withVoidsFitted } from "./voids";

export interface Repeat {
  /** The head of the branch, a system or a machine. */
  id: string;
  /** The rooms to copy; every copy shares the others. */
  rooms: string[];
  /** Other systems that serve only those rooms, and are to get a leg for each copy instead of being copied. */
  risers: string[];
  /** From floor to floor, if each copy is to have storeys of its own. */
  storeyHeight?: number;
}

const HEADROOM_M = 2;

const roomsReached = (part: Part) => [part.room, part.casing_room, getIn(part, ["passes", "room"])];
const roomsBelow = (part: Part) => [part.above, getIn(part, ["passes", "above"])];
const reaches = (part: Part, rooms: Set<unknown>) =>
  [...roomsReached(part), ...roomsBelow(part)].some((room) => rooms.has(room));
const standsIn = ({ room, above }: Part, rooms: Set<unknown>) => rooms.has(room) || rooms.has(above);

/** The branch itself, or the machine with all its systems. */
const ownHeads = (design: Design, id: string) => familyOf(design, headOf(design, id));
const ownParts = (design: Design, id: string) => ownHeads(design, id).flatMap(withFollowers);

/** The largest branches of a system whose every end opens into `rooms`. */
function branchesServing(system: System, rooms: Set<unknown>, skipped: Set<Part>): Element[] {
  const { roots, children, parent } = treeOf(system);
  const serving = new Set<string>();
  const elements = roots.flatMap((root) => branchFrom(system, root.id));
  for (const element of elements.toReversed()) {
    const followers = children.get(element.id) ?? [];
    const serves = followers.length ? followers.every(({ id }) => serving.has(id)) : standsIn(element, rooms);
    if (serves && !skipped.has(element)) serving.add(element.id);
  }
  return elements.filter(({ id }) => serving.has(id) && !serving.has(parent.get(id) ?? ""));
}

/** Whether a machine also serves something that is not repeated, so that there can be only the one. */
function isCentral(design: Design, machine: Part, id: string, rooms: Set<unknown>): boolean {
  const elements = systemsOf(design, machine.id).flatMap((system) => system.elements ?? []);
  const servesOthers = (end: Part) =>
    end.kind === "offtake" || (end.room && end.room !== OUTSIDE && !standsIn(end, rooms));
  return !standsIn(machine, rooms) && elements.some((element) => element.id === id || servesOthers(element));
}

function otherBranches(design: Design, id: string, rooms: Set<unknown>): Located[] {
  const own = new Set(ownParts(design, id));
  return listOf(design, "system").flatMap((system) =>
    branchesServing(system, rooms, own).flatMap((element) => {
      const [head, machine] = [headOf(design, element.id), machineOf(design, system)];
      if (head.type !== "system" || !machine || !isCentral(design, machine, id, rooms)) return head;
      return locate(design, legOf(system, rooms)?.id) ?? [];
    }),
  );
}

/** Where a floor leaves a system that serves nothing else: at the first division, or where it enters the rooms. */
function legOf(system: System, rooms: Set<unknown>): Element | undefined {
  const { roots, children } = treeOf(system);
  const run = branchFrom(system, roots[0]!.id);
  return run.slice(1).find((element, place) => {
    const followsJunction = run[place]!.kind === "branch";
    return followsJunction || children.get(element.id)!.length > 1 || reaches(element, rooms);
  });
}

/** The other systems that serve only `roomIds`: each can be copied whole, or stay as the one riser. */
export function possibleRisers(design: Design, id: string, roomIds: string[]): System[] {
  const rooms = new Set<unknown>(roomIds);
  const staysPut = (system: System) => {
    const { roots } = treeOf(system);
    const source = machineOf(design, system) ?? roots[0]!;
    return roots.length === 1 && !reaches(source, rooms) && legOf(system, rooms);
  };
  return otherBranches(design, id, rooms)
    .filter(({ type, part }) => type === "system" && staysPut(part))
    .map(({ part }) => part);
}

/**
 * A return or exhaust is central, unless its fan is part of a copied machine, and so is a machine that stands
 * elsewhere. Another supply is more often local.
 */
export function usualRisers(design: Design, id: string, roomIds: string[]): string[] {
  const machines = new Set(ownParts(design, id).flatMap(({ equipment }) => equipment ?? []));
  const isPartOfOne = ({ elements = [] }: System) =>
    elements.some(({ equipment }) => machines.has(equipment!));
  return possibleRisers(design, id, roomIds)
    .filter((system) => machineOf(design, system) || (system.airflow !== "supply" && !isPartOfOne(system)))
    .map((system) => system.id);
}

/**
 * All that a repeat copies: the branch, the rooms, and whatever else brings sound into those rooms (other
 * branches, sources, paths). Without these a repeated room would read quieter than its original.
 */
export function repeatedParts(design: Design, { id, rooms: roomIds, risers }: Repeat): Located[] {
  const rooms = new Set<unknown>(roomIds);
  const staying = possibleRisers(design, id, roomIds).filter((system) => risers.includes(system.id));
  const branches = otherBranches(design, id, rooms).map((found) =>
    staying.includes(found.part) ? locate(design, legOf(found.part, rooms)!.id)! : found,
  );
  // A room that is not copied keeps its one ceiling.
  const isCopiedPath = ({ kind, from, to }: Part) => rooms.has(to) || (rooms.has(from) && kind !== "ceiling");
  const others = [...partsOf(design).values()].filter(
    ({ type, part }) =>
      (type === "room" && rooms.has(part.id)) ||
      (type === "source" && standsIn(part, rooms)) ||
      (type === "path" && isCopiedPath(part)),
  );
  const heads = new Set(
    [headOf(design, id), ...branches, ...others].flatMap((found) => familyOf(design, found)),
  );
  const whole = new Set([...heads].map(({ part }) => part));
  return [...heads].filter(({ system }) => !system || !whole.has(system));
}

/** Elements that reach those rooms but cannot be repeated, such as a main duct that passes through one. */
export function leftBehind(design: Design, repeat: Repeat): Part[] {
  const copied = new Set(repeatedParts(design, repeat).flatMap(withFollowers));
  const rooms = new Set<unknown>(repeat.rooms);
  return [...partsOf(design).values()]
    .map(({ part }) => part)
    .filter((part) => reaches(part, rooms) && !copied.has(part));
}

/** A ceiling may also be drawn as a partition, from a space that is too low to stand in. */
function isCeiling(design: Design, { kind, from }: Part): boolean {
  const space = locate(design, from as string)?.part;
  const isVoid = space?.role === "void" || numberOr(space?.height_m, Infinity) < HEADROOM_M;
  return kind === "ceiling" || (kind === "partition" && isVoid && (space!.role ?? "void") === "void");
}

/**
 * The rooms that a repeat offers to copy, and the usual choice among them: those that the branch serves, the voids
 * above these unless they also lie over a neighbour, and what it passes through unless that is also somebody else's, as a plant room or a shaft is.
 */
export function roomsOn(design: Design, id: string): { offered: string[]; usual: string[] } {
  const existing = (ids: unknown[]) =>
    [...new Set(ids as string[])].filter((room) => locate(design, room)?.type === "room");
  const parts = ownParts(design, id);
  const isSource = (part: Part) => locate(design, part.id)?.type === "source";
  const ends = parts.some(({ kind }) => kind === "terminal")
    ? parts.filter((part) => !isSource(part))
    : parts;
  const served = existing(ends.map(({ room, above }) => above ?? room));
  const neighbours = [...partsOf(design).values()]
    .filter(({ part, system }) => system?.airflow === "supply" && !parts.includes(part))
    .map(({ part }) => part.room);
  const voids = listOf(design, "path")
    .filter((path) => served.includes(path.to as string) && isCeiling(design, path))
    .map(({ from }) => from);
  const isNeighbour = (room: string) => neighbours.includes(room) && !served.includes(room);
  const commonVoids = voids.filter((each) => roomsUnder(design, each).some(isNeighbour));
  const certain = existing([...served, ...voids.filter((each) => !commonVoids.includes(each))]);
  const offered = existing([...served, ...voids, ...parts.flatMap(roomsReached)]);
  const outsiders = leftBehind(design, { id, rooms: offered, risers: [] });
  const otherMachines = listOf(design, "source").filter((source) => source.kind && !parts.includes(source));
  const shared = new Set([
    ...[...outsiders, ...otherMachines].flatMap(roomsReached),
    ...neighbours,
    ...commonVoids,
  ]);
  return { offered, usual: offered.filter((room) => certain.includes(room) || !shared.has(room)) };
}

export function repeatBranch(design: Design, forms: Forms, repeat: Repeat, copies: number): Design {
  const [ids, names] = [new IdSource(design), new NameSource(design)];
  const heads = repeatedParts(design, repeat);
  const parts = heads.flatMap(withFollowers);
  const storeys = repeat.storeyHeight ? storeysUnder(design, repeat.rooms) : [];
  let next = design;
  for (let made = 0, number = 1; made < copies; made += 1) {
    number = names.numberFor(parts, number + 1);
    const [raised, lift] = storeys.length
      ? withStoreysOnTop(next, storeys, repeat.storeyHeight!, number)
      : [next];
    const copier = new Copier(forms, names, number, lift);
    copier.assignIds(design, parts, ids, (id) => ids.repeat(id, number));
    next = copier.withCases(
      heads.reduce((current, head) => addCopy(current, head, copier, ids, Infinity), raised),
    );
  }
  return withVoidsFitted(design, next);
}

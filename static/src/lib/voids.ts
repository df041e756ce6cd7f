// A ceiling void is a room, and each room under it has a ceiling path from it.
import { cached, type Design, listOf, type Part, type Path } from "./design";

/** The ceilings of each void, by its id. A room with a criterion is somebody's, and no void. */
export const ceilingsByVoid = cached((design: Design) => {
  const ceilings = new Map<unknown, Path[]>();
  for (const path of design.paths ?? []) {
    if (path.kind === "ceiling") ceilings.set(path.from, [...(ceilings.get(path.from) ?? []), path]);
  }
  const isVoid = ({ id, role, criterion, use }: Part) =>
    role === "void" || (ceilings.has(id) && !role && !criterion && !use);
  const voids = listOf(design, "room").filter(isVoid);
  return new Map<unknown, Path[]>(voids.map(({ id }) => [id, ceilings.get(id) ?? []]));
});

export function voidsOf(design: Design): Part[] {
  return listOf(design, "room").filter(({ id }) => ceilingsByVoid(design).has(id));
}

export function roomsUnder(design: Design, voidId: unknown): string[] {
  const ceilings = (design.paths ?? []).filter(({ kind, from }) => kind === "ceiling" && from === voidId);
  return ceilings.flatMap(({ to }) => to ?? []);
}

/** The ceiling of a room: from `preferredVoid`, if it has several. */
export function ceilingOf(design: Design, roomId: unknown, preferredVoid?: unknown): Path | undefined {
  const ceilings = (design.paths ?? []).filter(({ kind, to }) => kind === "ceiling" && to === roomId);
  return ceilings.find(({ from }) => from === preferredVoid) ?? ceilings[0];
}

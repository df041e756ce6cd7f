import { signal } from "@preact/signals";
import { type Design, locate, partsOf, upstreamOf } from "../../lib/design";
import { machineOf } from "../../lib/machines";
import { OTHER_PATHS } from "./layout";

/** Ids of the folded systems and branches. It outlives the view, so a change of tab keeps them. */
export const folded = signal<ReadonlySet<string>>(new Set());

export function toggleFold(id: string): void {
  const next = new Set(folded.value);
  if (!next.delete(id)) next.add(id);
  folded.value = next;
}

export function foldAllBranches(design: Design): void {
  const branches = [...partsOf(design).values()].filter(({ part }) => part.kind === "branch");
  folded.value = new Set(branches.map(({ part }) => part.id));
}

/** Open whatever hides a part; for a room, whatever hides its outlets. */
export function unfoldTo(design: Design, id: string): void {
  const outlets = [...partsOf(design).values()].filter(({ part, system }) => system && part.room === id);
  const covers = (outlets.length ? outlets : [locate(design, id)]).flatMap((found) => {
    if (!found || found.type === "system") return [];
    return found.system
      ? [
          (machineOf(design, found.system) ?? found.system).id,
          ...upstreamOf(found.system, found.part.id).slice(1),
        ]
      : [OTHER_PATHS];
  });
  if (covers.some((cover) => folded.value.has(cover)))
    folded.value = new Set([...folded.value].filter((cover) => !covers.includes(cover)));
}

// Clashes that the user has yet to look at. The saved side stands meanwhile, and everything else goes on being saved.
import { batch, signal } from "@preact/signals";
import type { Design } from "../lib/design";
import { t } from "../lib/i18n";
import { type Clash, merge, type Merged, type Sides } from "./merge";
import { editEveryCase, editFrom } from "./store";

/** The clashes of one merge, with its sides, from which my version of each can be had again. */
export interface Dispute {
  sides: Sides<Design>;
  clashes: Clash[];
}

export const disputes = signal<Dispute[]>([]);

export function noteClashes(sides: Sides<Design>, { clashes }: Merged): void {
  if (clashes.length) disputes.value = [...disputes.value, { sides, clashes }];
}

export function keepTheirs(settled: Clash): void {
  disputes.value = disputes.value
    .map(({ sides, clashes }) => ({ sides, clashes: clashes.filter((clash) => clash !== settled) }))
    .filter(({ clashes }) => clashes.length);
}

export function takeMine({ sides }: Dispute, conceded: Clash): void {
  batch(() => {
    keepTheirs(conceded);
    editFrom(t("Use mine"), merge(sides).design, merge(sides, { conceded }).design, editEveryCase);
  });
}

// What the steps of a merge share: its three sides, and the record of what could not be had both ways.
import type { KeyPath } from "../../lib/design";

/** `base` is what both started from. `theirs` is already saved, so it stands wherever the two clash. */
export interface Sides<Value> {
  base: Value;
  mine: Value;
  theirs: Value;
}

export function mapSides<From, To>(sides: Sides<From>, change: (value: From) => To): Sides<To> {
  return { base: change(sides.base), mine: change(sides.mine), theirs: change(sides.theirs) };
}

export interface Place {
  /** The part, or null for the design's own fields. */
  id: string | null;
  /** The keys within it; none for the part as a whole. */
  field: KeyPath;
}

export interface Clash extends Place {
  /** A value set two ways, a part that one deleted and the other changed, or a system that both rearranged. */
  kind: "value" | "deleted_by_them" | "deleted_by_me" | "arrangement";
  mine?: unknown;
  theirs?: unknown;
}

export const keyOf = ({ kind, id, field }: Clash) => JSON.stringify([kind, id, field]);

export class Referee {
  readonly clashes: Clash[] = [];

  /** `conceded` is the one clash, if any, in which my side is to stand. */
  constructor(private readonly conceded?: Clash) {}

  /** Record a clash, and say whether my side stands in it. */
  favoursMine(clash: Clash): boolean {
    this.clashes.push(clash);
    return !!this.conceded && keyOf(clash) === keyOf(this.conceded);
  }
}

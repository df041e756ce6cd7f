import type { ReceiverVerdict } from "../generated/api";
import { formatDb } from "../lib/units";

/** "+1.5" or "−4.0". A shortfall too small to print keeps its sign, since it still fails. */
export function formatSigned(value: number | null | undefined, decimals = 1): string {
  if (value == null) return "–";
  return `${value < 0 ? "−" : value > 0 ? "+" : ""}${formatDb(Math.abs(value), decimals)}`;
}

export function formatShare(fraction: number): string {
  return fraction > 0 && fraction < 0.005 ? "<1%" : `${Math.round(fraction * 100)}%`;
}

export function formatBand(hertz: number | null): string {
  if (hertz === null) return "–";
  return hertz >= 1000 ? `${hertz / 1000} kHz` : `${hertz} Hz`;
}

/** The rating to print. An unfinished room has none: what is missing could only make it louder. */
export function ratingOf(receiver: ReceiverVerdict): string {
  const isRated = receiver.status !== "incomplete" && receiver.status !== "silent";
  return isRated ? (receiver.rating_label ?? receiver.nc_label ?? "–") : "–";
}

/** Crosstalk with such a target is worked from a nominal level, so its levels are not ones that anyone hears. */
export function isLevelDifference({ kind, nc_label }: ReceiverVerdict): boolean {
  return kind === "crosstalk" && nc_label === null;
}

/** A text's width in Latin characters; a full-width one takes two. */
export function columnsOf(text: string): number {
  return [...text].reduce((sum, character) => sum + (character >= "\u2e80" ? 2 : 1), 0);
}

/** SVG text has no ellipsis of its own. */
export function clip(text: string, columns: number): string {
  let used = 0;
  let kept = "";
  for (const character of text) {
    used += columnsOf(character);
    if (used > columns) return `${kept}…`;
    if (used < columns) kept += character;
  }
  return text;
}

/** A text as a search compares it: full-width and capital letters folded. */
export function searchable(text: string): string {
  return text.normalize("NFKC").toLowerCase().trim();
}

export function classes(...names: (string | false | null | undefined)[]): string {
  return names.filter(Boolean).join(" ");
}

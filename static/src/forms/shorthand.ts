// The one number that a catalogue prints in place of a spectrum: "NC-22", "27 dB(A)", "LwA 35", "55 dB(A) at 3 m".
import type { Field } from "../lib/analysis";
import type { Fields } from "../lib/design";
import { normalise, parseQuantity } from "../lib/quantity";
import type { UnitSystem } from "../lib/units";

const FIGURE = String.raw`(\d+(?:[.,]\d)?)`;
// "NC < 15" is taken at that bound.
const NC = new RegExp(`^[<≤]?nc[-ー=:]?[<≤]?${FIGURE}$|^[<≤]?${FIGURE}nc$`);
const A_WEIGHTED = new RegExp(`^(l[wp]a)?[=:]?[<≤]?${FIGURE}(dba?)?(l[wp]a)?(?:(?:at|@)(.+))?$`);
const SOURCE_SOUND = { lw_db: undefined, lp_db: undefined, lw_dba: undefined, lp_dba: undefined };

const compact = (text: string) => normalise(text).replace(/[ ()]/g, "");
const figureOf = (text: string) => Number(text.replace(",", "."));

export function readLevel(text: string): { dba: number; quantity?: string; distance?: string } | null {
  const [, before, figure, unit, after, distance] = A_WEIGHTED.exec(compact(text)) ?? [];
  const quantity = before ?? after;
  return figure && (quantity || unit === "dba") ? { dba: figureOf(figure), quantity, distance } : null;
}

/** A terminal's rating. The room effect of the `old` one stays if the new figure is of the same kind. */
export function readRating(text: string, old: unknown): Fields | null {
  const { nc, dba, room_effect_db } = (old ?? {}) as Fields;
  const kept = (isSameKind: boolean) => (isSameKind && room_effect_db != null ? { room_effect_db } : null);
  const figure = NC.exec(compact(text))?.slice(1).find(Boolean);
  if (figure) return { nc: figureOf(figure), ...kept(nc != null) };
  const level = readLevel(text);
  if (!level || level.distance) return null;
  if (level.quantity === "lwa") return { dba: level.dba, room_effect_db: 0 };
  return { dba: level.dba, ...kept(dba != null && room_effect_db !== 0) };
}

export function showRating(rating: unknown): string {
  const { nc, dba, room_effect_db } = (rating ?? {}) as Fields;
  if (nc != null) return typeof nc === "number" ? `NC-${nc}` : String(nc);
  return dba == null ? "" : room_effect_db === 0 ? `LwA ${dba} dB` : `${dba} dB(A)`;
}

/** A rating as typed. Text that cannot be read is kept, and the engine marks it. */
export function ratingFromText(text: string, old: unknown): Fields | undefined {
  return text.trim() ? (readRating(text, old) ?? { nc: text.trim() }) : undefined;
}

export const isRating = ({ name, type }: Field) => name === "rating" && type === "object";

/** What such a number sets if it is typed into a spectrum, the field that takes it first. Null for any other text. */
export function readShorthand(
  { name }: Field,
  siblings: Field[],
  text: string,
  holder: Fields,
  units: UnitSystem,
): Fields | null {
  if (name === "generated_lw_db" && siblings.some(isRating)) {
    const rating = readRating(text, holder.rating);
    return rating && { rating, generated_lw_db: undefined };
  }
  const level = name in SOURCE_SOUND && siblings.some((other) => other.name === "lw_dba") && readLevel(text);
  if (!level) return null;
  const { dba, quantity, distance } = level;
  const isPressure = !!distance || (quantity ? quantity === "lpa" : name === "lp_db");
  const given = { [isPressure ? "lp_dba" : "lw_dba"]: dba };
  const measured = distance ? { measured_at_m: parseQuantity(distance, "m", units) ?? distance } : null;
  return { ...given, ...SOURCE_SOUND, ...given, ...measured };
}

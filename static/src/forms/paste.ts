// A spectrum from the clipboard. Bare numbers are placed here; a table with headings, totals or third octaves
// needs acoustics, and goes to the server's reader.
import { api } from "../lib/api";
import { BAND_LABELS } from "../lib/design";
import { t } from "../lib/i18n";
import { normalise } from "../lib/quantity";
import { fromDisplay, type UnitSystem } from "../lib/units";
import { readLevel } from "./shorthand";

export type SpectrumKind = "power" | "generated" | "loss" | "tl" | "absorption" | "other";

export interface Pasted {
  /** More than one if the text held several spectra. */
  items: { name: string; values: unknown[] }[];
  warnings: string[];
}

const BANDS = BAND_LABELS.length;
/** 125 Hz to 4 kHz, as AHRI 880 and tests of materials have them. */
export const SIX_BANDS = 6;
// Spectra of fans and fittings fall towards 8 kHz; a total stands above its bands.
const SUSPECT_RISE_DB = 3;
const GAP = /^(|-+|n\/a)$/;
const BARE_NUMBER = /^[+-]?(\d+([.,]\d{1,2})?|0?[.,]\d+|\d+\.\d+)$/;

export function spectrumKind(fieldName: string): SpectrumKind {
  if (/lw_db$/.test(fieldName)) return fieldName === "generated_lw_db" ? "generated" : "power";
  if (/absorption$/.test(fieldName)) return "absorption";
  if (/^tl_/.test(fieldName)) return "tl";
  return /attenuation|lagging/.test(fieldName) ? "loss" : "other";
}

/** One row or one column of nothing but numbers and gaps; null for anything else. */
export function bareNumbers(text: string): (number | null)[] | null {
  const lines = text.replace(/(\r?\n)+$/, "").split(/\r?\n/);
  const row = lines[0]!;
  const separator = [/\t/, /;/, /, /].find((pattern) => pattern.test(row));
  const words = normalise(row).split(/^[^ ]*(,[^ ]*){2}$/.test(normalise(row)) ? "," : " ");
  const cells = (lines.length > 1 ? lines : separator ? row.split(separator) : words).map(normalise);
  if (!cells.every((cell) => GAP.test(cell) || BARE_NUMBER.test(cell))) return null;
  return cells.map((cell) => (GAP.test(cell) ? null : Number(cell.replace(",", "."))));
}

/** Pasted figures are in the display unit, as typed ones are. */
export function asStored(values: unknown[], unit: string, units: UnitSystem): unknown[] {
  return values.map((value) => (typeof value === "number" ? fromDisplay(value, unit, units) : value));
}

export function holdsSeveralValues(text: string): boolean {
  return (normalise(text).match(/\d+([.,]\d+)?/g)?.length ?? 0) > 1 && !readLevel(text);
}

/**
 * Eight numbers fill the spectrum. Fewer start at the cell pasted into, and the other bands are then missing; but
 * six from the first cell are the usual six of a data sheet.
 */
export function placeNumbers(numbers: (number | null)[], start: number, kind: SpectrumKind): Pasted | null {
  const first = numbers.length === BANDS ? 0 : start || Number(numbers.length === SIX_BANDS);
  if (first + numbers.length > BANDS) return null;
  const warnings: string[] = [];
  let values = BAND_LABELS.map((_, band) => numbers[band - first] ?? null);
  const given = values.filter((value) => value !== null);
  const isLoss = kind === "loss" || kind === "tl";
  if (isLoss && given.some((value) => value < 0) && given.every((value) => value <= 0)) {
    values = values.map((value) => value && -value);
    warnings.push(t("The negative numbers were read as losses."));
  }
  const [before, last] = given.slice(-2);
  if ((kind === "power" || kind === "generated") && given.length > 5 && last! - before! > SUSPECT_RISE_DB) {
    warnings.push(
      t("The last number is well above the one before it. If it is a total, paste the headings too."),
    );
  }
  if (numbers.length < BANDS) {
    warnings.push(
      t("There were no headings, so the first number was put at {band} Hz.", { band: BAND_LABELS[first]! }),
    );
  }
  return { items: [{ name: "", values }], warnings };
}

/** `weighting` is the one that the receiving part declares for its sound power. */
export async function readPasted(
  text: string,
  start: number,
  kind: SpectrumKind,
  weighting?: unknown,
): Promise<Pasted> {
  const numbers = bareNumbers(text);
  const placed = numbers && placeNumbers(numbers, start, kind);
  if (placed) return placed;
  if (numbers && numbers.length < BANDS) {
    throw new Error(
      t("{count} numbers do not fit from {band} Hz on.", {
        count: numbers.length,
        band: BAND_LABELS[start]!,
      }),
    );
  }
  if (kind === "other") throw new Error(t("Paste eight numbers, without headings."));
  const body = { text, quantity: kind, weighting: kind === "power" ? weighting : undefined };
  return api<Pasted>("/api/v1/read-paste/", { body });
}

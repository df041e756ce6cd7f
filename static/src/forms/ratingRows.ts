// A rating table as lines of cells, and blocks of cells pasted into it.
import type { Field } from "../lib/analysis";
import { BAND_LABELS, type Fields, setIn } from "../lib/design";
import { t } from "../lib/i18n";
import { normalise, splitTable } from "../lib/quantity";
import { displayUnit, formatValue, type UnitSystem } from "../lib/units";
import { SIX_BANDS } from "./paste";
import { readNumber, showNumber, withPlace } from "./values";

const BANDS = BAND_LABELS.length;
// A catalogue prints a dash where it is too quiet to measure, and a star below the box's least pressure.
const GAP = /^(|-+|\*|n\/a)$/;

/** One field of a row or, with `band`, one band of it. */
export interface Cell {
  field: Field;
  band?: number;
}

export const isSpectrum = ({ type }: Field) => type === "spectrum";
export const isRatingTable = ({ name, type, fields }: Field) =>
  name === "ratings" && type === "list" && fields.some(isSpectrum);

export const bandCells = (field: Field): Cell[] => BAND_LABELS.map((_, band) => ({ field, band }));

/** The duty first, then each spectrum. */
export function cellsOf(fields: Field[]): Cell[] {
  const duty = fields.filter((field) => !isSpectrum(field));
  return [...duty.map((field) => ({ field })), ...fields.filter(isSpectrum).flatMap(bandCells)];
}

export function cellText(row: Fields, { field, band }: Cell, units: UnitSystem): string {
  const value = row[field.name];
  return showNumber(
    band === undefined ? value : Array.isArray(value) ? value[band] : null,
    field.unit,
    units,
  );
}

export function withCell(row: Fields, { field, band }: Cell, text: string, units: UnitSystem): Fields {
  const isGap = GAP.test(normalise(text));
  const value = isGap
    ? undefined
    : field.type === "number" || band !== undefined
      ? readNumber(text, field.unit, units)
      : text.trim();
  return setIn(
    row,
    [field.name],
    band === undefined ? value : withPlace(row[field.name], BANDS, band, value),
  );
}

/** Lines of cells, from a spreadsheet or from text with spaces between its figures. */
export function linesOf(text: string): string[][] {
  const lines = text.includes("\t")
    ? splitTable(text)
    : text.split(/\r?\n/).map((line) => line.trim().split(/\s+/));
  return lines.filter((line) => line.join("").trim());
}

export const hasHeadings = (lines: string[][]) =>
  lines.some((line) => /\b125\b.*\b250\b.*\b500\b.*\b1(,?000|k)/i.test(line.join(" ")));

/**
 * The cells that a line of `width` values fills from `start`. Whole spectra of six bands start at 125 Hz, and a row
 * of speeds may leave out its pressure, or its airflow too. Null if the values could lie in more than one way.
 */
function targetsOf(cells: Cell[], start: number, width: number): Cell[] | null {
  const rest = cells.slice(start);
  const duty = rest.filter(({ band }) => band === undefined);
  const spectra = rest.filter(({ band }) => band === 0).map(({ field }) => field);
  if (rest[0]!.band || width < SIX_BANDS) return width <= rest.length ? rest.slice(0, width) : null;
  const needed = duty.findLastIndex(({ field }) => field.required) + 1 || Math.min(1, duty.length);
  const layouts = [];
  for (let keys = needed; keys <= duty.length; keys += 1) {
    for (const [first, bands] of [
      [0, BANDS],
      [1, SIX_BANDS],
    ] as const) {
      const count = (width - keys) / bands;
      if (!Number.isInteger(count) || count < 1 || count > spectra.length) continue;
      const levels = spectra.slice(0, count).flatMap((field) => bandCells(field).slice(first, first + bands));
      layouts.push([...duty.slice(0, keys), ...levels]);
    }
  }
  return layouts.length === 1 ? layouts[0]! : null;
}

/** The rows with a block without headings laid over them from one cell. It throws, and says why, if it does not fit. */
export function withBlock(
  rows: Fields[],
  cells: Cell[],
  [top, left]: [row: number, cell: number],
  block: string[][],
  units: UnitSystem,
): Fields[] {
  const width = block[0]!.length;
  const ragged = block.findIndex((line) => line.length !== width);
  if (ragged > 0) {
    const counts = { line: ragged + 1, count: block[ragged]!.length, first: width };
    throw new Error(t("Line {line} has {count} values, but the first has {first}.", counts));
  }
  const targets = targetsOf(cells, left, width);
  if (!targets)
    throw new Error(
      t(
        "Which columns are these {count} values? Paste the row of frequencies too, or one spectrum at a time.",
        {
          count: width,
        },
      ),
    );
  // A whole spectrum replaces the old one: no band of that may stay beside six new ones.
  const replaced =
    width >= SIX_BANDS && !cells[left]!.band
      ? targets.flatMap(({ field, band }) => (band ? bandCells(field) : []))
      : [];
  const next = [...rows];
  block.forEach((line, down) => {
    let row = replaced.reduce((cleared, cell) => withCell(cleared, cell, "", units), rows[top + down] ?? {});
    line.forEach((text, across) => {
      const cell = targets[across]!;
      // A spreadsheet's merged cell gives its value on the first of its lines only.
      const isMerged = cell.field.required && cell.band === undefined && !text.trim() && down > 0;
      row = isMerged
        ? setIn(row, [cell.field.name], next[top + down - 1]![cell.field.name])
        : withCell(row, cell, text, units);
    });
    next[top + down] = row;
  });
  return next;
}

/** The same where a row's spectra stand under one another: lines of bands go down them, and on to the next row. */
export function withStackedBlock(
  rows: Fields[],
  cells: Cell[],
  [top, left]: [row: number, cell: number],
  block: string[][],
  units: UnitSystem,
): Fields[] {
  const first = cells.findIndex(({ band }) => band === 0);
  if (left < first || block.some((line) => line.length > BANDS))
    return withBlock(rows, cells, [top, left], block, units);
  const bands = cells.length - first;
  return block.reduce((next, line, down) => {
    const place = left - first + down * BANDS;
    return withBlock(next, cells, [top + Math.floor(place / bands), first + (place % bands)], [line], units);
  }, rows);
}

/** "Low, Medium, High", or "200–600 cfm × 0.5–1.5 in. w.g.". */
export function summaryOf(rows: Fields[], fields: Field[], units: UnitSystem): string {
  const speeds = rows.flatMap(({ speed }) => speed ?? []);
  if (speeds.length) return speeds.join(", ");
  const ranges = fields.flatMap(({ name, type, unit }) => {
    const values = rows.map((row) => row[name]).filter((value) => typeof value === "number");
    if (type !== "number" || !values.length) return [];
    const ends = new Set(
      [Math.min(...values), Math.max(...values)].map((end) => formatValue(end, unit, units)),
    );
    return `${[...ends].join("–")} ${displayUnit(unit, units).label}`;
  });
  return ranges.join(" × ") || t("Rows: {count}", { count: rows.length });
}

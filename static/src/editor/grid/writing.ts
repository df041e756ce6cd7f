// Writing many cells as one undoable edit.
import { bareNumbers, type Pasted, placeNumbers, readPasted, spectrumKind } from "../../forms/paste";
import { messageOf } from "../../lib/api";
import { type Design, getIn, listOf, LISTS, locate, type Located, type Part, setIn } from "../../lib/design";
import { t } from "../../lib/i18n";
import { splitTable } from "../../lib/quantity";
import { blankPart, idProblem } from "../actions";
import { IdSource, renamePart } from "../changes/ids";
import { design, edit, forms, notify } from "../../state/store";
import type { Column, Table } from "./columns";

export interface CellText {
  row: Located;
  column: Column;
  text: string;
}

// Fewer cells than this are a block of the grid; more are a spectrum from elsewhere.
const LEAST_BANDS = 6;

function withCells(start: Design, cells: CellText[]): Design {
  let next = start;
  for (const { row, column, text } of cells) {
    const current = { ...row, part: getIn(next, row.path) as Part };
    // Text left as shown must not replace the stored value, which may have more figures.
    if (!column.accepts?.(current) || column.text(current) === text) continue;
    const { id, ...fields } = column.write!(current, text);
    const problem = typeof id === "string" && id !== current.part.id && idProblem(next, id);
    if (problem) notify(problem, "error");
    else if (typeof id === "string") next = renamePart(next, forms.value, current.part.id, id);
    for (const [name, value] of Object.entries(fields)) next = setIn(next, [...row.path, name], value);
  }
  return next;
}

export function writeCells(label: string, cells: CellText[]): void {
  edit(label, (current) => withCells(current, cells));
}

/** Lay a block of text from the first of `rows` and `columns`. Extra lines become new parts, where parts can stand alone. */
export function pasteBlock(table: Table, rows: Located[], columns: Column[], block: string[][]): void {
  const { type, kind } = table;
  let next = design.value;
  const targets = [...rows];
  const ids = new IdSource(next);
  while (type !== "element" && targets.length < block.length) {
    const part = blankPart(type, kind!, next, ids);
    const path = [...LISTS[type], listOf(next, type).length];
    next = setIn(next, path, part);
    targets.push({ type, part, path, system: null });
  }
  const cells = block.flatMap((line, down) =>
    line.map((text, across) => ({ row: targets[down], column: columns[across], text })),
  );
  const fitting = cells.filter((cell): cell is CellText => !!cell.row && !!cell.column?.accepts?.(cell.row));
  edit(t("Paste"), () => withCells(next, fitting));
  const left = cells.filter(
    ({ text, row, column }) =>
      text.trim() && !(row && column && (column.accepts?.(row) || column.text(row) === text)),
  ).length;
  if (left) notify(t("Cells left out because no field takes them: {count}.", { count: left }), "error");
}

export function isSpectrumText(text: string): boolean {
  const [first = []] = splitTable(text);
  return (
    first
      .join(" ")
      .trim()
      .split(/[\s,;]+/).length >= LEAST_BANDS ||
    /\b125\b[^]*\b250\b/.test(text) ||
    (first.length > 1 && !bareNumbers(first.join("\t")))
  );
}

async function readLines(text: string, band: number, name: string, weighting: unknown): Promise<Pasted> {
  const kind = spectrumKind(name);
  const hasHeadings = /\b250\b/.test(text);
  const lines = text
    .trimEnd()
    .split(/\r?\n/)
    .map((line) => {
      const numbers = hasHeadings ? null : bareNumbers(line);
      return numbers && placeNumbers(numbers, band, kind);
    });
  if (lines.includes(null)) return readPasted(text, band, kind, weighting);
  return {
    items: lines.flatMap((line) => line!.items),
    warnings: [...new Set(lines.flatMap((line) => line!.warnings))],
  };
}

/** One spectrum for each of `rows` in turn, or a single one for all of them. */
export async function pasteSpectra(
  rows: Located[],
  selectedRows: number,
  column: Column,
  text: string,
): Promise<void> {
  const name = column.names[0]!;
  try {
    const { items, warnings } = await readLines(text, column.band!, name, rows[0]?.part.weighting);
    const count = items.length === 1 ? selectedRows : items.length;
    if (count > rows.length) throw new Error(t("There are more spectra than rows."));
    if (new Set(rows.slice(0, count).map(({ part }) => part.weighting ?? "Z")).size > 1) {
      throw new Error(t("These rows differ in weighting. Paste into them one by one."));
    }
    edit(t("Paste"), (current) =>
      rows.slice(0, count).reduce((next, { part }, place) => {
        const path = locate(current, part.id)?.path;
        return path ? setIn(next, [...path, name], (items[place] ?? items[0]!).values) : next;
      }, current),
    );
    if (warnings.length) notify(warnings.join(" "), "error");
  } catch (error) {
    notify(messageOf(error), "error");
  }
}

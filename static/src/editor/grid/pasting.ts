// Blocks and spectra from the clipboard. Lines that carry ids go to the parts of those ids, in whatever order.
import {
  asStored,
  bareNumbers,
  type Pasted,
  placeNumbers,
  readPasted,
  spectrumKind,
} from "../../forms/paste";
import { messageOf } from "../../lib/api";
import { BANDS_HZ, type Design, listOf, LISTS, locate, type Located, setIn } from "../../lib/design";
import { t } from "../../lib/i18n";
import { splitTable } from "../../lib/quantity";
import { IdSource } from "../../state/ids";
import { design, edit, notify, units } from "../../state/store";
import { idProblem } from "../actions";
import { editSettled, withFields } from "../fieldEdits";
import { blankPart } from "../newParts";
import { type Column, rowsOf, type Table } from "./columns";
import { type CellText, withCells } from "./writing";

// Fewer cells than this are a block of the grid; more are a spectrum from elsewhere.
const LEAST_BANDS = 6;

const idOf = (line: string[]) => line[0]?.trim() ?? "";
const rowsById = (table: Table) => new Map(rowsOf(table).map((row) => [row.part.id, row]));

function refuseRepeats(ids: string[]): void {
  const seen = new Set<string>();
  const repeated = ids.find((id) => id && seen.size === seen.add(id).size);
  if (repeated) throw new Error(t("Two pasted lines have the id {id}.", { id: repeated }));
}

/** The row for each line of a block that starts with ids; none for a line that is to be a new part. */
function matchRows(table: Table, rows: Located[], block: string[][]): (Located | undefined)[] {
  const ids = block.map(idOf);
  const known = rowsById(table);
  refuseRepeats(ids);
  // A column of ids alone renames, as long as it takes no row's id from it.
  const isRenaming =
    block.every((line) => line.length === 1) &&
    ids.every((id, down) => id && (!known.has(id) || id === rows[down]?.part.id));
  return ids.map((id, down) => {
    const row = known.get(id) ?? (isRenaming ? rows[down] : undefined);
    const problem = id && !known.has(id) && idProblem(design.value, id);
    if (problem) throw new Error(problem);
    if (!row && table.type === "element")
      throw new Error(id ? t("No element of this table has the id {id}.", { id }) : t("An id is needed."));
    return row;
  });
}

/** The design with a new part for each line that has no row, where parts can stand alone. */
function withNewRows(
  { type, kind }: Table,
  found: (Located | undefined)[],
  wantedIds: string[],
): [Design, (Located | undefined)[]] {
  let next = design.value;
  const ids = new IdSource(next, wantedIds);
  const rows = found.map((row, down) => {
    if (row || type === "element") return row;
    const blank = blankPart(type, kind!, next, ids);
    const part = { ...blank, id: wantedIds[down] || blank.id };
    const path = [...LISTS[type], listOf(next, type).length];
    next = setIn(next, path, part);
    return { type, part, path, system: null };
  });
  return [next, rows];
}

function layBlock(table: Table, rows: Located[], columns: Column[], pasted: string[][]): void {
  const hasIds = columns[0]!.names.includes("id");
  const isHeading = (line: string[], down: number) => !down && idOf(line) === columns[0]!.label;
  const block = pasted.filter((line, down) => !hasIds || (line.join("").trim() && !isHeading(line, down)));
  const found = hasIds ? matchRows(table, rows, block) : block.map((_, down) => rows[down]);
  const [next, targets] = withNewRows(table, found, hasIds ? block.map(idOf) : []);
  const cells = block
    .flatMap((line, down) =>
      line.map((text, across) => ({ row: targets[down], column: columns[across], text })),
    )
    .filter(({ column, text }) => !hasIds || column !== columns[0] || text.trim());
  const fitting = cells.filter((cell): cell is CellText => !!cell.row && !!cell.column?.accepts?.(cell.row));
  const left = cells.filter(
    ({ text, row, column }) =>
      text.trim() && !(row && column && (column.accepts?.(row) || column.text(row) === text)),
  ).length;
  const added = targets.filter((row, down) => row !== found[down]).length;
  const before = design.value;
  editSettled(t("Paste"), (current) => withCells(added ? next : current, fitting));
  const remarks = [
    hasIds && found.some((row, down) => row && row !== rows[down]) && t("The lines were matched by id."),
    added && t("Rows added: {count}.", { count: added }),
    left && t("Cells left out because no field takes them: {count}.", { count: left }),
  ].filter(Boolean);
  if (remarks.length && (left || design.value !== before)) notify(remarks.join(" "), left ? "error" : "info");
}

const refuse = (error: unknown) => notify(`${messageOf(error)} ${t("Nothing was pasted.")}`, "error");

/** Lay a block of text from the first of `columns`: by id if it starts with ids, else from the first of `rows`. */
export function pasteBlock(table: Table, rows: Located[], columns: Column[], block: string[][]): void {
  try {
    layBlock(table, rows, columns, block);
  } catch (error) {
    refuse(error);
  }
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

/** The rows whose ids head the lines, if any do. Lines without a row of frequencies are then read without their ids. */
function labelledRows(table: Table, text: string): { rows: Located[]; figures: string } {
  const known = rowsById(table);
  const lines = splitTable(text);
  // A bare number there is a level, unless the line has one cell too many for that.
  const isLabelled = (line: string[]) =>
    known.has(idOf(line)) && (line.length > BANDS_HZ.length || !bareNumbers(idOf(line)));
  const ids = lines.filter(isLabelled).map(idOf);
  refuseRepeats(ids);
  const figures = lines.every(isLabelled) ? lines.map((line) => line.slice(1).join("\t")).join("\n") : text;
  return { rows: ids.map((id) => known.get(id)!), figures };
}

/** A spectrum for each row that it names, or for each of `from` in turn, or a single one for all selected. */
export async function pasteSpectra(
  table: Table,
  from: Located[],
  selectedRows: number,
  column: Column,
  text: string,
): Promise<void> {
  const name = column.names[0]!;
  try {
    const labelled = labelledRows(table, text);
    const weighting = (labelled.rows[0] ?? from[0])?.part.weighting;
    const { items, warnings } = await readLines(labelled.figures, column.band!, name, weighting);
    if (labelled.rows.length && labelled.rows.length !== items.length)
      throw new Error(t("Only some of the lines start with an id of this table."));
    // A single spectrum is for the selected rows, whatever heads it.
    const isSingle = items.length === 1;
    const rows =
      labelled.rows.length > 1 ? labelled.rows : from.slice(0, isSingle ? selectedRows : items.length);
    if (items.length > rows.length) throw new Error(t("There are more spectra than rows."));
    if (rows.some(({ part }) => (part.weighting ?? "Z") !== (weighting ?? "Z")))
      throw new Error(t("These rows differ in weighting. Paste into them one by one."));
    edit(t("Paste"), (current) =>
      rows.reduce((next, { part }, place) => {
        const found = locate(current, part.id);
        const values = asStored((items[place] ?? items[0]!).values, column.unit ?? "", units.value);
        return found ? withFields(next, found, { [name]: values }) : next;
      }, current),
    );
    if (warnings.length) notify(warnings.join(" "), "error");
  } catch (error) {
    refuse(error);
  }
}

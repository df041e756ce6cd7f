// Writing many cells as one undoable edit.
import { type Design, getIn, type Located, type Part, patched } from "../../lib/design";
import { renamePart } from "../../state/ids";
import { notify } from "../../state/store";
import { idProblem } from "../actions";
import { editSettled, withFields } from "../fieldEdits";
import type { Column } from "./columns";

export interface CellText {
  row: Located;
  column: Column;
  text: string;
}

/** The cells of one row are one edit of its part, so an airflow and a spectrum pasted together belong together. */
function withRow(start: Design, row: Located, cells: CellText[]): Design {
  const before = getIn(start, row.path) as Part;
  let part = before;
  for (const { column, text } of cells) {
    const current = { ...row, part };
    // Text left as shown must not replace the stored value, which may have more figures.
    if (column.accepts?.(current) && column.text(current) !== text)
      part = patched(part, column.write!(current, text));
  }
  const changed = Object.keys({ ...before, ...part }).filter(
    (name) => name !== "id" && part[name] !== before[name],
  );
  const next = withFields(start, row, Object.fromEntries(changed.map((name) => [name, part[name]])));
  if (part.id === before.id) return next;
  const problem = idProblem(next, part.id);
  if (problem) notify(problem, "error");
  return problem ? next : renamePart(next, before.id, part.id);
}

export function withCells(start: Design, cells: CellText[]): Design {
  const rows = new Map<Located, CellText[]>();
  for (const cell of cells) rows.set(cell.row, [...(rows.get(cell.row) ?? []), cell]);
  return [...rows].reduce((next, [row, own]) => withRow(next, row, own), start);
}

export function writeCells(label: string, cells: CellText[]): void {
  const entered = cells
    .filter(({ row, column, text }) => text && column.names.length === 1 && column.accepts?.(row))
    .map(({ row, column }) => [row.part.id, column.names[0]!] as const);
  editSettled(label, (current) => withCells(current, cells), entered);
}

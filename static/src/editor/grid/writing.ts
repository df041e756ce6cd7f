// Writing many cells as one undoable edit.
import { type Design, getIn, type Located, type Part, setIn } from "../../lib/design";
import { renamePart } from "../../state/ids";
import { edit, notify } from "../../state/store";
import { idProblem } from "../actions";
import type { Column } from "./columns";

export interface CellText {
  row: Located;
  column: Column;
  text: string;
}

export function withCells(start: Design, cells: CellText[]): Design {
  let next = start;
  for (const { row, column, text } of cells) {
    const current = { ...row, part: getIn(next, row.path) as Part };
    // Text left as shown must not replace the stored value, which may have more figures.
    if (!column.accepts?.(current) || column.text(current) === text) continue;
    const { id, ...fields } = column.write!(current, text);
    const problem = typeof id === "string" && id !== current.part.id && idProblem(next, id);
    if (problem) notify(problem, "error");
    else if (typeof id === "string") next = renamePart(next, current.part.id, id);
    for (const [name, value] of Object.entries(fields)) next = setIn(next, [...row.path, name], value);
  }
  return next;
}

export function writeCells(label: string, cells: CellText[]): void {
  edit(label, (current) => withCells(current, cells));
}

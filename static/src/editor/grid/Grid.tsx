import { signal } from "@preact/signals";
import { useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import { holdsSeveralValues } from "../../forms/paste";
import { isComposing } from "../../forms/typing";
import type { Located } from "../../lib/design";
import { t } from "../../lib/i18n";
import { normalise, splitTable } from "../../lib/quantity";
import { tableText } from "../../views/copyTable";
import { insert } from "../actions";
import { chordOf } from "../keys";
import { canEdit, forms, select, selection, shownDesign, units } from "../../state/store";
import { useWindow } from "../useWindow";
import { GridRow, Headings, type Range } from "./Cells";
import { type Column, columnsOf, rowsOf, searchText, type Table, tables } from "./columns";
import "./grid.css";
import { isSpectrumText, pasteBlock, pasteSpectra } from "./pasting";
import { type CellText, writeCells } from "./writing";

const ROW_PX = 24;
const HEAD_PX = 36;
const tableKey = signal("elements");

/** With an id it stays on that part, wherever an edit or a colleague moves its row. */
type Cell = [row: number, column: number, id?: string];
const clamp = (value: number, count: number) => Math.max(0, Math.min(count - 1, value));
const widthOf = (columns: Column[]) => columns.reduce((sum, { width }) => sum + width, 0);

function CellArea({ table, rows, columns }: { table: Table; rows: Located[]; columns: Column[] }) {
  const [[anchor, corner], setEnds] = useState<[Cell, Cell]>([
    [0, 1],
    [0, 1],
  ]);
  const [typing, setTyping] = useState<{ text: string; id?: string } | null>(null);
  const input = useRef<HTMLInputElement>(null);
  const { scroller, onScroll, reveal, first, end, pageRows } = useWindow(rows.length, ROW_PX, HEAD_PX);

  const places = useMemo(() => new Map(rows.map(({ part }, place) => [part.id, place])), [rows]);
  function inside([down, across, id = ""]: Cell): Cell {
    const place = places.get(id) ?? clamp(down, rows.length);
    return [place, clamp(across, columns.length), rows[place]?.part.id];
  }
  const [active, far] = [inside(anchor), inside(corner)];
  const [row, column] = [rows[active[0]], columns[active[1]]!];
  // What was being typed for a part that has gone must not land in the row that takes its place.
  const typed = typing && typing.id === row?.part.id ? typing.text : null;
  function setTyped(text: string | null) {
    setTyping(text === null ? null : { text, id: row?.part.id });
    if (text !== null) setEnds([active, far]);
  }
  const range: Range = {
    top: Math.min(active[0], far[0]),
    bottom: Math.max(active[0], far[0]),
    left: Math.min(active[1], far[1]),
    right: Math.max(active[1], far[1]),
  };
  const chosenRows = rows.slice(range.top, range.bottom + 1);
  const chosenColumns = columns.slice(range.left, range.right + 1);
  const isWritable = canEdit.value && !!row && !!column.accepts?.(row);
  const shown = row ? column.text(row) : "";
  // In place before typing starts: a list that appears in the middle of an IME's composition breaks it.
  const choices = row ? (column.choices?.(row) ?? []) : [];

  function fill(label: string, text: (column: Column) => string, targets = chosenRows) {
    const cells = targets.flatMap((row) =>
      chosenColumns.map((column): CellText => ({ row, column, text: text(column) })),
    );
    // No two parts can share an id, so a range leaves the ids alone.
    const isRange = chosenRows.length * chosenColumns.length > 1;
    writeCells(
      label,
      cells.filter(({ column }) => !isRange || column !== columns[0]),
    );
  }
  const clear = () => fill(t("Clear"), () => "");

  const pending = useRef<(() => void) | null>(null);
  const writeSpectra = (start: Column, text: string) =>
    void pasteSpectra(table, rows.slice(range.top), chosenRows.length, start, text);
  function writeTyped(text: string) {
    if (column.band !== undefined && holdsSeveralValues(text)) writeSpectra(column, text);
    else fill(column.label, () => text);
  }
  pending.current = typed === null ? null : () => writeTyped(typed);
  function commit() {
    const write = pending.current;
    pending.current = null;
    setTyped(null);
    write?.();
  }

  function goTo(cell: Cell, extend = false) {
    commit();
    const target = inside(cell);
    setEnds([extend ? active : target, target]);
    if (!extend && rows[target[0]]) select(rows[target[0]]!.part.id);
    reveal(target[0]);
    const view = scroller.current!;
    const right = widthOf(columns.slice(0, target[1] + 1));
    view.scrollLeft = Math.min(
      widthOf(columns.slice(1, target[1])),
      Math.max(view.scrollLeft, right - view.clientWidth),
    );
  }

  useLayoutEffect(() => {
    input.current?.addEventListener("commit", commit);
    return commit;
  }, []);
  useLayoutEffect(() => {
    const place = places.get(selection.value ?? "");
    if (place === undefined || place === active[0]) return;
    const cell = inside([place, active[1]]);
    setEnds([cell, cell]);
    reveal(place);
  }, [selection.value]);
  // The input always lies over the active cell with its text selected, so typing, by IME too, replaces it.
  useLayoutEffect(
    () => void (typed === null && document.activeElement === input.current && input.current?.select()),
  );

  function startEditing() {
    if (!isWritable) return;
    setTyped(shown);
    input.current?.setSelectionRange(shown.length, shown.length);
  }

  function actionFor(chord: string, extend: boolean): (() => void) | undefined {
    const [down, across] = extend ? far : active;
    const move = (rowStep: number, columnStep: number) => () =>
      goTo([down + rowStep, across + columnStep], extend);
    const vertical = { ArrowDown: move(1, 0), ArrowUp: move(-1, 0) };
    if (typed !== null) {
      const step = (across: number) => () => goTo([active[0], active[1] + across]);
      const finish = {
        Enter: chosenRows.length > 1 ? commit : move(1, 0),
        Tab: step(1),
        "Shift+Tab": step(-1),
        Escape: () => setTyped(null),
      };
      return { ...finish, ...(choices.length ? null : vertical) }[chord];
    }
    return {
      ...vertical,
      ArrowRight: move(0, 1),
      ArrowLeft: move(0, -1),
      PageDown: move(pageRows - 2, 0),
      PageUp: move(2 - pageRows, 0),
      Home: move(0, -Infinity),
      End: move(0, Infinity),
      "Mod+ArrowDown": move(Infinity, 0),
      "Mod+ArrowUp": move(-Infinity, 0),
      "Mod+A": () =>
        setEnds([
          [0, 0],
          [rows.length, columns.length],
        ]),
      "Mod+D": () => fill(t("Fill down"), (column) => column.text(chosenRows[0]!), chosenRows.slice(1)),
      Enter: startEditing,
      F2: startEditing,
      Delete: clear,
      Backspace: clear,
    }[chord.replace(/Shift\+(?=Arrow|Page|Home|End)/, "")];
  }

  function onKeyDown(event: KeyboardEvent) {
    const action = !isComposing(event) && actionFor(chordOf(event), event.shiftKey);
    if (!action) return;
    event.preventDefault();
    action();
  }

  function onCopy(event: ClipboardEvent) {
    if (typed !== null) return;
    const cell = (text: string) =>
      text && Number.isFinite(Number(text)) && String(Number(text)) === text ? Number(text) : text;
    event.clipboardData?.setData(
      "text/plain",
      tableText(chosenRows.map((row) => chosenColumns.map((column) => cell(column.text(row))))),
    );
    event.preventDefault();
    if (event.type === "cut") clear();
  }

  function onPaste(event: ClipboardEvent) {
    const text = event.clipboardData?.getData("text/plain") ?? "";
    if (typed !== null || !canEdit.value) return;
    event.preventDefault();
    const block = splitTable(text);
    const start = columns[range.left]!;
    const isOneCell = block.flat().length === 1;
    const isSpectrum = isOneCell ? holdsSeveralValues(text) : isSpectrumText(text);
    const fillsRange = block.length === 1 && row && range.left > 0;
    if (start.band !== undefined && isSpectrum) writeSpectra(start, text);
    else if (isOneCell && row) fill(t("Paste"), () => block[0]![0]!);
    else
      pasteBlock(
        table,
        rows.slice(range.top),
        columns.slice(range.left),
        fillsRange ? chosenRows.map(() => block[0]!) : block,
      );
  }

  function onPointer(event: MouseEvent) {
    const cell = (event.target as HTMLElement)
      .closest<HTMLElement>("[data-cell]")
      ?.dataset.cell?.split(" ")
      .map(Number) as Cell | undefined;
    const isDrag = event.type === "mouseover";
    if (!cell || event.buttons !== 1 || (isDrag && document.activeElement !== input.current)) return;
    event.preventDefault();
    input.current?.focus({ preventScroll: true });
    goTo(cell, isDrag || event.shiftKey);
  }

  return (
    <div
      class="ed-grid"
      ref={scroller}
      onScroll={onScroll}
      onMouseDown={onPointer}
      onMouseOver={onPointer}
      onDblClick={() => typed === null && startEditing()}
    >
      <div
        role="grid"
        aria-label={table.label}
        aria-rowcount={rows.length + 1}
        aria-multiselectable="true"
        style={{ width: `${widthOf(columns)}px`, height: `${HEAD_PX + Math.max(1, rows.length) * ROW_PX}px` }}
      >
        <Headings columns={columns} />
        <div role="rowgroup" style={{ paddingTop: `${first * ROW_PX}px` }}>
          {rows.slice(first, end).map((row, offset) => (
            <GridRow key={first + offset} row={row} index={first + offset} columns={columns} range={range} />
          ))}
        </div>
      </div>
      <input
        ref={input}
        class="ed-cell-input"
        autocomplete="off"
        spellcheck={false}
        aria-label={t("Cell: {name}", {
          name: [row?.part.id, column.label, column.detail].filter(Boolean).join(", "),
        })}

        data-field={column.names[0]}
        list="grid-choices"
        readOnly={!isWritable}
        data-committed={typed === null ? "" : undefined}
        style={{
          top: `${HEAD_PX + active[0] * ROW_PX}px`,
          left: `${widthOf(columns.slice(0, active[1]))}px`,
          width: `${column.width}px`,
        }}
        value={typed ?? shown}
        onInput={(event) => setTyped(event.currentTarget.value)}
        onFocus={(event) => event.currentTarget.select()}
        onBlur={commit}
        onKeyDown={onKeyDown}
        onCopy={onCopy}
        onCut={onCopy}
        onPaste={onPaste}
      />
      <datalist id="grid-choices">
        {choices.map(({ value, label }) => (
          <option key={value} value={label} />
        ))}
      </datalist>
    </div>
  );
}

/** Many parts at once, as in a spreadsheet. */
export function Grid() {
  const [filter, setFilter] = useState("");
  const offered = tables();
  const table = offered.find(({ key }) => key === tableKey.value) ?? offered[0]!;
  const columns = useMemo(() => columnsOf(table), [table.key, units.value, forms.value]);
  const rows = useMemo(() => {
    const wanted = normalise(filter);
    return rowsOf(table).filter((row) => !wanted || normalise(searchText(row)).includes(wanted));
  }, [table.key, shownDesign.value, filter]);

  return (
    <>
      <div class="toolbar ed-grid-tools">
        <select
          aria-label={t("Table")}
          value={table.key}
          onChange={(event) => (tableKey.value = event.currentTarget.value)}
        >
          {offered.map(({ key, label }) => (
            <option key={key} value={key}>
              {label}
            </option>
          ))}
        </select>
        <input
          type="search"
          aria-label={t("Filter the rows")}
          placeholder={t("Id, name, room or system")}
          value={filter}
          onInput={(event) => setFilter(event.currentTarget.value)}
        />
        {canEdit.value && table.type !== "element" && (
          <button class="button small" onClick={() => insert(table.type, table.kind!)}>
            + {table.label}
          </button>
        )}
        <span class="spacer" />
        <span class="muted small">{t("Rows: {count}", { count: rows.length })}</span>
      </div>
      <CellArea key={table.key} table={table} rows={rows} columns={columns} />
    </>
  );
}

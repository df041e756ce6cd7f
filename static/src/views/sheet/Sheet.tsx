import { useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import { openDialog } from "../../state/extensions";
import { design, detail, select, selection, units } from "../../state/store";
import type { Detail, Row } from "../../lib/analysis";
import { BAND_LABELS, BANDS_HZ, locate } from "../../lib/design";
import { t } from "../../lib/i18n";
import { formatDb } from "../../lib/units";
import { useSize } from "../canvas/useSize";
import { clamp } from "../canvas/useViewport";
import { CopyButton } from "../CopyButton";
import { classes } from "../format";
import { NoReceiver } from "../NoReceiver";
import { KindIcon } from "../symbols";
import { Formula } from "./Formula";
import { DBA_COLUMN, factsText, factText, type Line, linesOf, OPERATORS, sheetTable } from "./lines";
import "./sheet.css";

/** As in sheet.css. */
const LINE_PX = 21;
const SPARE_LINES = 6;
const COLUMNS = DBA_COLUMN + 3;
const CURSOR_ID = "sheet-cursor";

const valueAt = (row: Row, column: number) =>
  column === DBA_COLUMN ? row.dba : (row.values[column] ?? null);

function Spacer({ lines }: { lines: number }) {
  return lines > 0 ? <tr aria-hidden="true" style={{ height: `${lines * LINE_PX}px` }} /> : null;
}

function RoomSheet({ room }: { room: Detail }) {
  const lines = useMemo(() => linesOf(room.sheet), [room.sheet]);
  const { box, attach, size } = useSize();
  const [topLine, setTopLine] = useState(0);
  const [place, setCursor] = useState({ line: 0, column: 0 });
  const cursor = { ...place, line: Math.min(place.line, lines.length - 1) };
  const pageLines = Math.max(1, Math.floor(size.height / LINE_PX) - 1);
  const chosenHere = useRef<string | null>(null);

  const reveal = (line: number, toTop = false) => {
    if (!box || line < 0) return;
    const top = line * LINE_PX;
    box.scrollTop = toTop ? top : clamp(box.scrollTop, top + 2 * LINE_PX - box.clientHeight, top);
  };
  const jumpTo = (line: number) => {
    if (line < 0) return;
    setCursor({ line, column: cursor.column });
    reveal(line, true);
  };
  const sectionLine = (key: string) => lines.findIndex(({ section }) => section.key === key);

  useLayoutEffect(() => {
    if (chosenHere.current === selection.value || selection.value === room.id) return;
    jumpTo(lines.findIndex((line) => line.type === "block" && line.block.id === selection.value));
  }, [selection.value, box]);

  const activate = (index: number, column: number) => {
    const line = lines[index];
    setCursor({ line: index, column });
    if (line?.type === "block" && locate(design.value, line.block.id)) {
      chosenHere.current = line.block.id;
      select(line.block.id);
    } else if (line?.type === "row" && (column < DBA_COLUMN || line.row.dba !== null))
      openDialog(
        `${line.block.name}: ${line.row.label}`,
        <Formula line={line} column={column} methods={room.methods} />,
      );
  };

  const onKeyDown = (event: KeyboardEvent) => {
    if (event.altKey || event.ctrlKey || event.metaKey || event.target !== event.currentTarget) return;
    const moves: Record<string, [number, number]> = {
      ArrowUp: [-1, 0],
      ArrowDown: [1, 0],
      ArrowLeft: [0, -1],
      ArrowRight: [0, 1],
      PageUp: [-pageLines, 0],
      PageDown: [pageLines, 0],
      Home: [-Infinity, 0],
      End: [Infinity, 0],
    };
    const move = moves[event.key];
    if (move) {
      const line = clamp(cursor.line + move[0], 0, lines.length - 1);
      setCursor({ line, column: clamp(cursor.column + move[1], 0, DBA_COLUMN) });
      reveal(line);
    } else if (event.key === "Enter" || event.key === " ") activate(cursor.line, cursor.column);
    else return;
    event.preventDefault();
  };

  const governing = BANDS_HZ.indexOf(room.governing_band_hz ?? 0);
  const renderLine = (line: Line, index: number) => {
    const cursorAt = (column?: number) =>
      index === cursor.line && (column === undefined || column === cursor.column) ? CURSOR_ID : undefined;
    const shared = { key: index, "aria-rowindex": index + 2 };
    if (line.type === "section")
      return (
        <tr {...shared} class="sheet-section">
          <td colSpan={COLUMNS} id={cursorAt()}>{`${line.section.number}. ${line.section.title}`}</td>
        </tr>
      );
    const selected = line.block.id === selection.value;
    if (line.type === "block")
      return (
        <tr
          {...shared}
          class="sheet-block"
          aria-selected={selected}
          onClick={() => activate(index, cursor.column)}
        >
          <td
            colSpan={COLUMNS}
            id={cursorAt()}
            title={line.block.facts.map((fact) => `${fact.label}: ${factText(fact, units.value)}`).join("\n")}
          >
            <KindIcon kind={line.block.kind} /> <strong>{line.block.name}</strong>{" "}
            <span class="muted">
              {[line.block.kind_label, factsText(line.block, units.value)].filter(Boolean).join(" · ")}
            </span>
          </td>
        </tr>
      );
    const { row } = line;
    const origin = room.sheet.find(({ key }) => key === row.refers_to);
    return (
      <tr {...shared} class={`sheet-row role-${row.role}`}>
        <th scope="row" title={row.label}>
          <span class="operator">{OPERATORS[row.role]}</span>
          {origin ? (
            <button
              type="button"
              class="link"
              tabIndex={-1}
              title={origin.title}
              onClick={() => jumpTo(sectionLine(origin.key))}
            >
              {row.label}
            </button>
          ) : (
            row.label
          )}
          {room.methods[row.method ?? ""]?.estimate && (
            <abbr class="text-warn" title={t("Estimate")}>
              {" ≈"}
            </abbr>
          )}
        </th>
        <td class={`quantity quantity-${row.quantity}`}>{row.quantity}</td>
        {Array.from({ length: DBA_COLUMN + 1 }, (_, column) => {
          const value = valueAt(row, column);
          const short = row.role === "required" && (value ?? 0) > 0;
          return (
            <td
              key={column}
              id={cursorAt(column)}
              class={classes(
                "number",
                column === governing && "governing",
                short && "short",
                row.extrapolated.includes(column) && "extrapolated",
              )}
              onClick={() => activate(index, column)}
            >
              {column === DBA_COLUMN && value === null ? "" : formatDb(value)}
            </td>
          );
        })}
      </tr>
    );
  };

  const first = clamp(topLine - SPARE_LINES, 0, Math.max(0, lines.length - pageLines - SPARE_LINES));
  const last = Math.min(lines.length, first + pageLines + 2 * SPARE_LINES);
  const atEnd = topLine + pageLines >= lines.length - 1;
  const current = lines[atEnd ? Math.max(cursor.line, topLine) : topLine]?.section.key;
  return (
    <div class="view sheet">
      <div class="toolbar">
        <strong class="truncate">{room.name}</strong>
        <select
          aria-label={t("Go to section")}
          value={current}
          onChange={(event) => jumpTo(sectionLine(event.currentTarget.value))}
        >
          {room.sheet.map(({ key, number, title }) => (
            <option key={key} value={key}>{`${number}. ${title}`}</option>
          ))}
        </select>
        <span class="spacer truncate muted small sheet-hint">{t("Click a number for its formula")}</span>
        <CopyButton rows={() => sheetTable(lines, units.value)} />
      </div>
      <div
        class="view-body"
        ref={attach}
        onScroll={(event) => setTopLine(Math.round(event.currentTarget.scrollTop / LINE_PX))}
      >
        <table
          role="grid"
          tabIndex={0}
          aria-readonly
          aria-label={t("Calculation sheet of {room}", { room: room.name })}
          aria-rowcount={lines.length + 1}
          aria-activedescendant={cursor.line >= first && cursor.line < last ? CURSOR_ID : undefined}
          onKeyDown={onKeyDown}
        >
          <thead>
            <tr aria-rowindex={1}>
              <th scope="col">{t("dB, by octave band (Hz)")}</th>
              <th scope="col" class="quantity">
                <span class="visually-hidden">{t("Quantity")}</span>
              </th>
              {[...BAND_LABELS, "dBA"].map((band, column) => (
                <th
                  key={band}
                  scope="col"
                  class="number"
                  title={column === governing ? t("Governing band") : undefined}
                >
                  {column === governing && "▸"}
                  {band}
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            <Spacer lines={first} />
            {lines.slice(first, last).map((line, offset) => renderLine(line, first + offset))}
            <Spacer lines={lines.length - last} />
          </tbody>
        </table>
      </div>
    </div>
  );
}

export function Sheet() {
  const room = detail.value;
  if (!room) return <NoReceiver />;
  return room.sheet.length ? <RoomSheet key={room.id} room={room} /> : <p class="empty">{room.sentence}</p>;
}

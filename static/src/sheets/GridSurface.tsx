import { useEffect, useMemo, useRef } from "preact/hooks";
import { t } from "../lib/i18n";
import { classes } from "../views/format";
import {
  type Area,
  between,
  columnLetters,
  type Highlight,
  type SourceSheet,
  type SurfaceProps,
} from "./source";

export const widthOf = ({ rows }: SourceSheet) => Math.max(1, ...rows.map(({ cells }) => cells.length));

const holds = ([left, top, right, bottom]: Area, column: number, row: number) =>
  left <= column && column <= right && top <= row && row <= bottom;

function cellAt({ target }: PointerEvent): number[] | undefined {
  return (target as HTMLElement).closest<HTMLElement>("[data-cell]")?.dataset.cell?.split(",").map(Number);
}

/** A sheet's cells, without its empty rows. */
export function GridSurface({ sheet, highlights, selection, onSelect }: SurfaceProps) {
  const dragged = useRef<{ start: number[]; area?: Area } | null>(null);
  const columns = Array.from({ length: widthOf(sheet) }, (_, index) => index + 1);
  const [read, marked] = useMemo(() => {
    const cells = new Map<string, Highlight>();
    for (const each of highlights) if (each.tone !== "marked") cells.set(each.area.slice(0, 2).join(), each);
    return [cells, highlights.filter(({ tone }) => tone === "marked")] as const;
  }, [highlights]);

  // The button may be let go anywhere.
  useEffect(() => {
    function release() {
      if (dragged.current?.area) onSelect?.(dragged.current.area, true);
      dragged.current = null;
    }
    window.addEventListener("pointerup", release);
    return () => window.removeEventListener("pointerup", release);
  }, [onSelect]);

  function drag(event: PointerEvent) {
    const cell = cellAt(event);
    if (!dragged.current || !cell || (!dragged.current.area && `${cell}` === `${dragged.current.start}`))
      return;
    dragged.current.area = between(dragged.current.start, cell);
    onSelect?.(dragged.current.area, false);
  }

  return (
    <table
      class="ds-grid"
      onPointerDown={(event) => {
        const start = cellAt(event);
        dragged.current = start && !event.button ? { start } : null;
      }}
      onPointerOver={drag}
    >
      <thead>
        <tr>
          <td />
          {columns.map((column) => (
            <th key={column} scope="col">
              {columnLetters(column)}
            </th>
          ))}
        </tr>
      </thead>
      <tbody>
        {sheet.rows.map(({ row, cells, hidden }) => (
          <tr key={row} class={classes(hidden && "ds-hidden")} title={hidden ? t("A hidden row") : undefined}>
            <th scope="row">{row}</th>
            {columns.map((column) => (
              <td
                key={column}
                data-cell={`${column},${row}`}
                data-tone={read.get(`${column},${row}`)?.tone}
                data-marked={marked.some(({ area }) => holds(area, column, row)) || undefined}
                data-selected={(selection && holds(selection, column, row)) || undefined}
                title={read.get(`${column},${row}`)?.title ?? cells[column - 1]}
              >
                {/* A title or a note runs on over the empty cells beside it. */}
                {column === cells.length && cells.filter(Boolean).length === 1 ? (
                  <span class="ds-runs-on">{cells[column - 1]}</span>
                ) : (
                  cells[column - 1]
                )}
              </td>
            ))}
          </tr>
        ))}
      </tbody>
    </table>
  );
}

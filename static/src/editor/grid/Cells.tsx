// The grid's headings and rows; only the rows in view exist.
import { overrideTitle } from "../../cases/marks";
import type { Located } from "../../lib/design";
import { faultsOf } from "../../state/store";
import type { Column } from "./columns";

export interface Range {
  top: number;
  bottom: number;
  left: number;
  right: number;
}

export function Headings({ columns }: { columns: Column[] }) {
  return (
    <div class="ed-grid-head" role="row" aria-rowindex={1}>
      {columns.map(({ label, detail, width, band, isNumeric }, place) => (
        <div
          key={place}
          role="columnheader"
          class={isNumeric ? "num" : ""}
          data-band={band}
          style={{ width: `${width}px` }}
          title={label}
        >
          <span class={band ? "visually-hidden" : ""}>{label}</span>
          <small>{detail}</small>
        </div>
      ))}
    </div>
  );
}

interface Props {
  row: Located;
  index: number;
  columns: Column[];
  range: Range;
}

export function GridRow({ row, index, columns, range }: Props) {
  const faults = faultsOf(row.part.id);
  const isInRange = index >= range.top && index <= range.bottom;
  return (
    <div class="ed-grid-row" role="row" aria-rowindex={index + 2}>
      {columns.map((column, place) => {
        const text = column.text(row);
        const fault = faults.find(({ field }) => column.names.includes(field?.split(".")[0] ?? ""));
        const asDrawn = overrideTitle(row.part.id, column.names);
        return (
          <div
            key={place}
            role={place ? "gridcell" : "rowheader"}
            class={column.isNumeric ? "num" : ""}
            style={{ width: `${column.width}px` }}
            data-cell={`${index} ${place}`}
            data-overridden={asDrawn ? "" : undefined}
            title={fault?.message ?? asDrawn ?? undefined}
            aria-selected={isInRange && place >= range.left && place <= range.right}
            aria-readonly={!column.accepts?.(row)}
            aria-invalid={!!fault}
          >
            {text || <i>{column.placeholder?.(row)}</i>}
          </div>
        );
      })}
    </div>
  );
}

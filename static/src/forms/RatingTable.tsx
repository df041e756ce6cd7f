// A maker's ratings: one line in the form, which opens the table as the data sheet prints it.
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import type { Fault, Field } from "../lib/analysis";
import { messageOf } from "../lib/api";
import { BAND_LABELS, type Fields, setIn } from "../lib/design";
import { t } from "../lib/i18n";
import { displayUnit } from "../lib/units";
import { type ControlProps, faultsUnder, rowOf } from "./controls";
import { fieldLabel } from "./labels";
import { MakersTable } from "./MakersTable";
import { SIX_BANDS } from "./paste";
import {
  type Cell,
  cellsOf,
  cellText,
  hasHeadings,
  isSpectrum,
  linesOf,
  summaryOf,
  withBlock,
  withCell,
  withStackedBlock,
} from "./ratingRows";
import "./ratings.css";
import { Row } from "./Row";
import { TextInput } from "./TextInput";
import { commitTyping, isComposing } from "./typing";

// More spectra than this stand under one another.
const MOST_ABREAST = 2;

const rowsOf = (value: unknown) => (Array.isArray(value) ? value.map((row) => (row ?? {}) as Fields) : []);

function faultLines({ field, path, context }: ControlProps): string[] {
  const line = (fault: Fault) => {
    const [row, ...rest] = fault.field!.slice(path.length + 1).split(".");
    const place = [
      t("Row {number}", { number: Number(row) + 1 }),
      fieldLabel(field.fields, rest.join(".") || null),
    ];
    return row ? `${place.filter(Boolean).join(", ")}: ${fault.message}` : fault.message;
  };
  return faultsUnder(context.faults, path).map(line);
}

/** The cursor keys and Enter go up and down a column. */
function moveInColumn(event: KeyboardEvent): void {
  const step = { ArrowDown: 1, Enter: 1, ArrowUp: -1 }[event.key];
  const { column } = (event.target as HTMLElement).dataset;
  if (!step || !column || isComposing(event)) return;
  event.preventDefault();
  const table = event.currentTarget as HTMLElement;
  // Once a new row is drawn.
  setTimeout(() => {
    const inputs = [...table.querySelectorAll<HTMLInputElement>(`[data-column="${column}"]`)];
    inputs[inputs.indexOf(event.target as HTMLInputElement) + step]?.focus();
  });
}

function Headings({
  duty,
  abreast,
  isStacked,
  units,
}: {
  duty: Field[];
  abreast: Field[];
  isStacked: boolean;
  units: ControlProps["context"]["units"];
}) {
  return (
    <thead>
      <tr>
        <td rowSpan={2} />
        {duty.map(({ name, label, unit }) => (
          <th key={name} rowSpan={2} scope="col">
            {label} <span class="unit">{displayUnit(unit, units).label}</span>
          </th>
        ))}
        {isStacked && <td rowSpan={2} />}
        {abreast.map(({ name, label }) => (
          <th key={name} colSpan={BAND_LABELS.length} scope="colgroup" class="fm-first-band">
            {isStacked ? t("Sound power") : label} <span class="unit">dB</span>
          </th>
        ))}
      </tr>
      <tr>
        {abreast.flatMap(({ name }) =>
          BAND_LABELS.map((band, place) => (
            <th key={name + band} scope="col" class={place ? "" : "fm-first-band"}>
              {band}
            </th>
          )),
        )}
      </tr>
    </thead>
  );
}

function Table(props: ControlProps) {
  const { field, path, value, holder, context, onChange } = props;
  const { units, readOnly } = context;
  const [pasted, setPasted] = useState<{ error?: string; text?: string; row?: number }>({});
  const rows = rowsOf(value);
  const latest = useRef(rows);
  latest.current = rows;
  const cells = cellsOf(field.fields);
  const spectra = field.fields.filter(isSpectrum);
  const isStacked = spectra.length > MOST_ABREAST;
  const lines = isStacked ? spectra.map((spectrum) => [spectrum]) : [spectra];

  function write(next: Fields[]) {
    latest.current = next;
    onChange(next.length ? next : undefined);
  }

  function paste(text: string, row: number, place: number) {
    const block = linesOf(text);
    try {
      if (!hasHeadings(block))
        write((isStacked ? withStackedBlock : withBlock)(latest.current, cells, [row, place], block, units));
      else if ((holder?.weighting ?? "Z") !== "Z")
        throw new Error(t("A table with headings is read as unweighted. Set the weighting to that first."));
      setPasted(hasHeadings(block) ? { text, row } : {});
    } catch (error) {
      setPasted({ error: `${messageOf(error)} ${t("Nothing was pasted.")}` });
    }
  }

  function input(row: number, cell: Cell) {
    const place = cells.indexOf(cell);
    const band = cell.band === undefined ? "" : ` ${BAND_LABELS[cell.band]} Hz`;
    function onPaste(event: ClipboardEvent) {
      const text = event.clipboardData?.getData("text/plain") ?? "";
      if (readOnly || (!/[\t\n]/.test(text.trim()) && linesOf(text).flat().length < SIX_BANDS)) return;
      event.preventDefault();
      commitTyping();
      paste(text, row, place);
    }
    function commit(text: string) {
      if (cell.band !== undefined && /\d\s+\d/.test(text)) return paste(text, row, place);
      const next = withCell(latest.current[row] ?? {}, cell, text, units);
      write(setIn(latest.current, [row], Object.keys(next).length ? next : undefined));
    }
    return (
      <TextInput
        aria-label={`${t("Row {number}", { number: row + 1 })}, ${cell.field.label}${band}`}
        aria-invalid={faultsUnder(context.faults, `${path}.${row}.${cell.field.name}`).length > 0}
        data-column={isStacked && cell.band !== undefined ? `band ${cell.band}` : String(place)}
        readOnly={readOnly}
        text={cellText(rows[row] ?? {}, cell, units)}
        onFocus={(event) => event.currentTarget.select()}
        onCommit={commit}
        onPaste={onPaste}
      />
    );
  }

  const duty = cells.filter(({ band }) => band === undefined);
  return (
    <div class="stack">
      <p class="muted small">
        {t(
          "Type the data sheet's rows, or paste them into the first cell. Without headings, figures are in the units shown and six bands are 125 Hz to 4 kHz.",
        )}{" "}
        {field.help}
      </p>
      <div class="fm-ratings" onKeyDown={moveInColumn}>
        <table>
          <Headings
            duty={duty.map(({ field }) => field)}
            abreast={lines[0]!}
            isStacked={isStacked}
            units={units}
          />
          {(readOnly ? rows : [...rows, {}]).map((_, row) => (
            <tbody key={row}>
              {lines.map((line, down) => (
                <tr key={down}>
                  {!down && (
                    <th rowSpan={lines.length} scope="rowgroup">
                      {row < rows.length ? row + 1 : "+"}
                    </th>
                  )}
                  {!down &&
                    duty.map((cell) => (
                      <td key={cell.field.name} rowSpan={lines.length} class="fm-duty">
                        {input(row, cell)}
                      </td>
                    ))}
                  {isStacked && <th scope="row">{line[0]!.label}</th>}
                  {cells
                    .filter((cell) => line.includes(cell.field))
                    .map((cell) => (
                      <td key={cell.field.name + cell.band} class={cell.band ? "" : "fm-first-band"}>
                        {input(row, cell)}
                      </td>
                    ))}
                  {!down && !readOnly && row < rows.length && (
                    <td rowSpan={lines.length}>
                      <button
                        type="button"
                        class="button quiet icon small"
                        aria-label={t("Remove {field}", { field: t("Row {number}", { number: row + 1 }) })}
                        onClick={() => write(latest.current.toSpliced(row, 1))}
                      >
                        ✕
                      </button>
                    </td>
                  )}
                </tr>
              ))}
            </tbody>
          ))}
        </table>
      </div>
      <div role="status">
        {[pasted.error ?? [], faultLines(props)].flat().map((line) => (
          <p class="field-error" key={line}>
            {line}
          </p>
        ))}
        {pasted.text && (
          <MakersTable
            key={pasted.text}
            text={pasted.text}
            kind={
              spectra[0]!.name === "discharge_lw_db" ? "box" : String(holder?.kind ?? holder?.machine_type)
            }
            onRead={(read) => write([...latest.current.slice(0, pasted.row), ...read])}
          />
        )}
      </div>
    </div>
  );
}

function TableDialog({ onClose, ...props }: ControlProps & { onClose: () => void }) {
  const dialog = useRef<HTMLDialogElement>(null);
  useLayoutEffect(() => {
    dialog.current!.showModal();
    dialog.current!.querySelector("input")?.focus();
  }, []);
  const close = () => dialog.current!.close();
  return (
    <dialog
      ref={dialog}
      class="fm-ratings-dialog"
      aria-label={props.field.label}
      onClose={onClose}
      onKeyDown={(event) => event.stopPropagation()}
    >
      <div class="dialog-header">
        <h2>{[props.field.label, props.holder?.name ?? props.holder?.id].filter(Boolean).join(": ")}</h2>
      </div>
      <div class="dialog-body">
        <Table {...props} />
        <div class="actions">
          <button type="button" class="button primary" onClick={close}>
            {t("Done")}
          </button>
          {!props.context.readOnly && props.value != null && (
            <button type="button" class="button" onClick={() => props.onChange(undefined)}>
              {t("Clear the table")}
            </button>
          )}
        </div>
      </div>
    </dialog>
  );
}

export function RatingTable(props: ControlProps) {
  const { field, value, context } = props;
  const [isOpen, setOpen] = useState(false);
  const rows = rowsOf(value);
  const text = rows.length ? summaryOf(rows, field.fields, context.units) : t("Type or paste the table…");
  return (
    <>
      <Row {...rowOf(props)} errors={faultLines(props).slice(0, 2)}>
        {({ id, "aria-describedby": about }) => (
          <button
            id={id}
            type="button"
            class="button small fm-opener"
            aria-haspopup="dialog"
            aria-describedby={about}
            disabled={context.readOnly && !rows.length}
            onClick={() => setOpen(true)}
          >
            {text}
          </button>
        )}
      </Row>
      {isOpen && <TableDialog {...props} onClose={() => setOpen(false)} />}
    </>
  );
}

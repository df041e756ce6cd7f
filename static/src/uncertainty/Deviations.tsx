// The standard deviation of each row on the open receiver's sheet, to read and to change.
import { useState } from "preact/hooks";
import { TextInput } from "../forms/TextInput";
import type { RowDeviation } from "../generated/api";
import { BAND_LABELS, type Fields, getIn, locate } from "../lib/design";
import { t } from "../lib/i18n";
import { formatDb } from "../lib/units";
import { canEdit, detail, editPart, notify, shownDesign } from "../state/store";
import { classes } from "../views/format";
import { PartLink } from "../views/PartLink";
import { readDeviation } from "./reading";

function change({ id, field }: RowDeviation, text: string): boolean {
  const value = readDeviation(text);
  if (value === null) {
    notify(t("Enter one standard deviation from 0 to 20 dB, or eight."), "error");
    return false;
  }
  const [name, inner] = field.split(".") as [string, string?];
  const holder: Fields = { ...(locate(shownDesign.value, id)?.part[name] as Fields), [inner ?? ""]: value };
  if (value === undefined) delete holder[inner ?? ""];
  editPart(t("Change an uncertainty"), id, { [name]: inner ? holder : value });
  return true;
}

function Own({ row }: { row: RowDeviation }) {
  const stated = getIn(locate(shownDesign.value, row.id)?.part, row.field.split("."));
  return (
    <TextInput
      text={[stated ?? []].flat().join(" ")}
      placeholder={t("Default")}
      aria-label={t("Your own deviation for {name}: {label}", { name: row.name, label: row.label })}
      readOnly={!canEdit.value}
      onCommit={(text) => change(row, text)}
    />
  );
}

function Table({ rows }: { rows: RowDeviation[] }) {
  const now = detail.value;
  const blocks = now?.sheet.flatMap((section) => section.blocks) ?? [];
  const onSheet = new Set([now?.id, ...(now?.route_ids ?? []), ...blocks.map(({ id }) => id)]);
  return (
    <table class="table dense sure-rows">
      <thead>
        <tr>
          <th scope="col">dB</th>
          {BAND_LABELS.map((band) => (
            <th key={band} scope="col" class="num">
              {band}
            </th>
          ))}
          <th scope="col">{t("Your own")}</th>
        </tr>
      </thead>
      <tbody>
        {rows
          .filter(({ id, leg }) => onSheet.has(id) && (leg === null || onSheet.has(leg)))
          .map((row, place) => (
            <tr key={`${row.id} ${row.field} ${row.leg} ${row.label} ${place}`}>
              <th scope="row">
                <PartLink id={row.id} name={row.name} /> <span class="muted small">{row.label}</span>
              </th>
              {row.deviation_db.map((value, band) => (
                <td key={band} class={classes("num", !row.stated && "muted")}>
                  {formatDb(value)}
                </td>
              ))}
              <td>
                <Own row={row} />
              </td>
            </tr>
          ))}
      </tbody>
    </table>
  );
}

export function Deviations({ rows }: { rows: RowDeviation[] }) {
  const [isOpen, setOpen] = useState(false);
  return (
    <details class="sure-deviations" onToggle={(event) => setOpen(event.currentTarget.open)}>
      <summary>{t("Standard deviation of each row")}</summary>
      {isOpen && <Table rows={rows} />}
    </details>
  );
}

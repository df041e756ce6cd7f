import type { ComponentChild } from "preact";
import { BAND_LABELS } from "../lib/design";
import { t } from "../lib/i18n";
import { displayUnit, formatDb, formatSection, formatValue, type UnitSystem } from "../lib/units";
import { type Entry, type Kind, singleNumbersOf, spectraOf } from "./entries";
import { EntryBadges } from "./EntryDetails";

const COLUMNS = [
  "inlet_diameter_mm",
  "length_mm",
  "flow_m3h",
  "thickness_mm",
  "surface_mass_kg_m2",
  "a",
  "b",
  "price",
];

interface Props {
  entries: Entry[];
  kind: Kind;
  units: UnitSystem;
  order: string;
  onOrder: (order: string) => void;
  compared: Entry[];
  canCompareMore: boolean;
  onCompare: (entry: Entry) => void;
  onOpen: (entry: Entry) => void;
  action?: (entry: Entry) => ComponentChild;
}

/** Each entry with its first spectrum. A column that no entry on the page fills is left out. */
export function EntryTable({ entries, kind, units, order, compared, action, ...props }: Props) {
  const columns = kind.fields.filter(
    ({ name }) => COLUMNS.includes(name) && entries.some((e) => e[name] != null),
  );
  const hasSizes = entries.some((entry) => entry.width_mm ?? entry.diameter_mm);
  const firsts = entries.map((entry) => spectraOf(entry, kind, units)[0]);
  const quantities = [...new Set(firsts.flatMap((first) => first?.quantity ?? []))];

  const heading = (name: string, label: string, unit = "") => (
    <th
      key={name}
      scope="col"
      class={name === "name" ? "" : "num"}
      aria-sort={order === name ? "ascending" : order === `-${name}` ? "descending" : undefined}
    >
      <button type="button" class="ct-sort" onClick={() => props.onOrder(order === name ? `-${name}` : name)}>
        {label} {unit && <span class="muted">{displayUnit(unit, units).label}</span>}
      </button>
    </th>
  );

  return (
    <div class="table-wrap">
      <table class="table dense ct-table">
        <caption>
          {quantities.join(" / ")} {firsts[0]?.unit && `(${firsts[0].unit})`}
        </caption>
        <thead>
          <tr>
            <th scope="col">{t("Compare")}</th>
            {heading("name", t("Name"))}
            {hasSizes && heading("width_mm", t("Size"), "mm")}
            {columns.map(({ name, label, unit }) => heading(name, label, unit))}
            {BAND_LABELS.map((band) => (
              <th key={band} scope="col" class="num">
                {band}
              </th>
            ))}
            {action && <td />}
          </tr>
        </thead>
        <tbody>
          {entries.map((entry, row) => {
            const isCompared = compared.some(({ id }) => id === entry.id);
            const first = firsts[row];
            const remark = [
              quantities.length > 1 && first?.quantity,
              first?.condition,
              singleNumbersOf(entry, units),
            ].filter(Boolean);
            return (
              <tr key={entry.id} class={isCompared ? "selected" : ""}>
                <td>
                  <input
                    type="checkbox"
                    checked={isCompared}
                    disabled={!isCompared && !props.canCompareMore}
                    aria-label={t("Compare {name}", { name: entry.title })}
                    onChange={() => props.onCompare(entry)}
                  />
                </td>
                <th scope="row">
                  <button type="button" class="link" onClick={() => props.onOpen(entry)}>
                    {entry.title}
                  </button>{" "}
                  <EntryBadges entry={entry} /> <span class="small muted">{remark.join(", ")}</span>
                </th>
                {hasSizes && <td class="num">{formatSection({ ...entry } as object, units)}</td>}
                {columns.map(({ name, unit }) => (
                  <td key={name} class="num">
                    {entry[name] != null && formatValue(entry[name] as number, unit, units)}
                  </td>
                ))}
                {BAND_LABELS.map((band, index) => (
                  <td key={band} class="num">
                    {formatDb(first?.values[index], first?.unit ? 1 : 2)}
                  </td>
                ))}
                {action && <td>{action(entry)}</td>}
              </tr>
            );
          })}
        </tbody>
      </table>
    </div>
  );
}

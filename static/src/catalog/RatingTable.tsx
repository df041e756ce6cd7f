import type { Field, Spectrum } from "../lib/analysis";
import { BAND_LABELS, type Fields } from "../lib/design";
import { displayUnit, formatDb, formatValue, type UnitSystem } from "../lib/units";

interface Props {
  rows: Fields[];
  fields: Field[];
  units: UnitSystem;
}

/** An entry's ratings as a data sheet has them: a table for each spectrum, with a row for each duty. */
export function RatingTable({ rows, fields, units }: Props) {
  const given = fields.filter(({ name }) => rows.some((row) => row[name] != null));
  const duty = given.filter(({ type }) => type !== "spectrum");
  const spectra = given.filter(({ type }) => type === "spectrum");
  const text = (value: unknown, { unit }: Field) =>
    typeof value === "number" ? formatValue(value, unit, units) : String(value ?? "–");
  return (
    <>
      {(spectra.length ? spectra : [null]).map((spectrum) => (
        <div key={spectrum?.name} class="table-wrap">
          <table class="table dense ct-table">
            {spectrum && <caption>{spectrum.label} (dB)</caption>}
            <thead>
              <tr>
                {duty.map(({ name, label, unit }) => (
                  <th key={name} scope="col" class="num">
                    {label} {unit && <span class="muted">{displayUnit(unit, units).label}</span>}
                  </th>
                ))}
                {spectrum &&
                  BAND_LABELS.map((band) => (
                    <th key={band} scope="col" class="num">
                      {band}
                    </th>
                  ))}
              </tr>
            </thead>
            <tbody>
              {rows.map((row, index) => (
                <tr key={index}>
                  {duty.map((field) => (
                    <td key={field.name} class="num">
                      {text(row[field.name], field)}
                    </td>
                  ))}
                  {spectrum &&
                    BAND_LABELS.map((band, at) => (
                      <td key={band} class="num">
                        {formatDb((row[spectrum.name] as Spectrum | undefined)?.[at], 1)}
                      </td>
                    ))}
                </tr>
              ))}
            </tbody>
          </table>
        </div>
      ))}
    </>
  );
}

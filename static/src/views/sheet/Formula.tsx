import type { Method } from "../../lib/analysis";
import { BANDS_HZ } from "../../lib/design";
import { t } from "../../lib/i18n";
import { formatDb } from "../../lib/units";
import { units } from "../../state/store";
import { BandTable } from "../BandTable";
import { formatBand } from "../format";
import { MethodNote } from "../MethodNote";
import { DBA_COLUMN, inputText, isConverted, OPERATORS, type RowLine, termsOf } from "./lines";

function weightedSum(): Method {
  const formula = "LA = 10 lg Σ 10^((Li + Ai)/10)";
  return {
    title: t("A-weighted sum of the bands"),
    formula,
    source: "IEC 61672-1",
    range: "",
    estimate: false,
  };
}

function runningLevel(): Method {
  const title = t("Losses are subtracted; levels marked ⊕ are added on energy");
  return { title, formula: "a ⊕ b = 10 lg(10^(a/10) + 10^(b/10))", source: "", range: "", estimate: false };
}

interface Props {
  line: RowLine;
  column: number;
  methods: Record<string, Method>;
}

/** Where one number of the sheet comes from. */
export function Formula({ line, column, methods }: Props) {
  const { row } = line;
  const isSum = column === DBA_COLUMN;
  const terms = isSum ? [] : termsOf(line);
  const method = isSum
    ? weightedSum()
    : (methods[row.method ?? ""] ?? (terms.length ? runningLevel() : null));
  const inputs = isSum ? [] : row.inputs;
  return (
    <div class="stack formula">
      <p class="formula-value">
        <strong>{isSum ? `${formatDb(row.dba)} dBA` : `${formatDb(row.values[column])} dB`}</strong>
        <span class="muted">
          {[row.quantity, !isSum && formatBand(BANDS_HZ[column] ?? null)].filter(Boolean).join(" · ")}
        </span>
      </p>
      {row.extrapolated.includes(column) && (
        <p class="message warning">{t("This band lies beyond the source's table, and is extrapolated.")}</p>
      )}
      {method && <MethodNote method={method} />}
      {inputs.length > 0 && (
        <table class="table dense" aria-label={t("Inputs")}>
          <tbody>
            {inputs.map((input, index) => (
              <tr key={index}>
                <td class="formula-symbol">{input.symbol}</td>
                <th scope="row">{input.label}</th>
                <td class="formula-input">{inputText(input, column, units.value)}</td>
              </tr>
            ))}
          </tbody>
        </table>
      )}
      {inputs.some(({ unit }) => isConverted(unit, units.value)) && (
        <p class="muted small">{t("The formula takes the SI figures in brackets.")}</p>
      )}
      <BandTable
        corner="Hz"
        marked={column}
        rows={[
          ...terms.map((term, index) => ({
            label: `${index ? OPERATORS[term.role] : ""} ${term.label}`,
            values: term.values,
          })),
          { label: `${terms.length ? "=" : ""} ${row.label}`, values: row.values, strong: true },
        ]}
      />
    </div>
  );
}

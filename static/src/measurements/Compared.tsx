// One measurement on its prediction.
import type { ComparedMeasurement } from "../generated/api";
import type { Spectrum } from "../lib/analysis";
import { BAND_LABELS } from "../lib/design";
import { t } from "../lib/i18n";
import { formatDb } from "../lib/units";
import { classes, formatSigned } from "../views/format";
import { SpectrumChart } from "../views/SpectrumChart";
import { StatusBadge } from "../views/StatusBadge";

export function Verdict({ status }: Pick<ComparedMeasurement, "status">) {
  return status === "inconclusive" ? (
    <span class="badge warning">{t("Inconclusive")}</span>
  ) : (
    <StatusBadge status={status} />
  );
}

export interface Row {
  label: string;
  texts: string[];
  strong?: boolean;
  marked?: boolean[];
}

/** On a phone each label takes a line of its own, so that all eight bands stay in view. */
export function Figures({ rows }: { rows: Row[] }) {
  return (
    <table class="table ms-figures">
      <thead>
        <tr>
          <th scope="col">dB</th>
          {BAND_LABELS.map((band) => (
            <th key={band} scope="col" class="num">
              {band}
            </th>
          ))}
        </tr>
      </thead>
      <tbody>
        {rows.map(({ label, texts, strong, marked }) => (
          <tr key={label} class={classes(strong && "total")}>
            <th scope="row">{label}</th>
            {texts.map((text, band) => (
              <td key={band} class="num">
                {marked?.[band] ? <mark>{text}</mark> : text}
              </td>
            ))}
          </tr>
        ))}
      </tbody>
    </table>
  );
}

export function Compared({ found, caution }: { found: ComparedMeasurement; caution: string }) {
  const { compared_db, rated_db, predicted_db, tolerance_db, upper_limit, limit_db, criterion } = found;
  const bounded = (values: Spectrum, write: (value: number | null) => string = formatDb) =>
    values.map((value, band) => (upper_limit[band] && value !== null ? "≤" : "") + write(value));
  const whole = (values: Spectrum) => values.map((value) => formatDb(value, 0));
  const edge = (side: number) =>
    predicted_db.map((level, band) => (level === null ? null : level + side * (tolerance_db[band] ?? 0)));
  const isRatedApart = String(rated_db) !== String(compared_db);
  const standardised = isRatedApart ? [{ label: t("Standardised"), values: rated_db }] : [];
  return (
    <div class="ms-compared">
      <SpectrumChart
        title={t("Sound pressure level in {room}", { room: found.receiver_name })}
        axisLabel="Lp (dB)"
        series={[
          { label: t("Measured"), values: compared_db },
          { label: t("Predicted"), values: predicted_db, dashed: true },
          ...standardised,
        ]}
        band={{ label: t("Expected range"), low: edge(-1), high: edge(1) }}
        limit={limit_db && { label: criterion ?? "", values: limit_db }}
      />
      <div class="stack">
        <Figures
          rows={[
            { label: t("Measured, plant alone"), texts: bounded(compared_db) },
            ...standardised.map(({ label, values }) => ({ label, texts: bounded(values) })),
            { label: t("Predicted"), texts: predicted_db.map((level) => formatDb(level)) },
            {
              label: t("Measured less predicted"),
              texts: bounded(found.residual_db, formatSigned),
              strong: true,
              marked: found.significant,
            },
            { label: t("Expected within ±"), texts: whole(tolerance_db) },
            { label: t("Deviation of the measurement"), texts: whole(found.measured_deviation_db) },
            { label: t("Deviation of the prediction"), texts: whole(found.predicted_deviation_db) },
          ]}
        />
        <ul class="ms-remarks small">
          {found.remarks.map((remark) => (
            <li key={remark}>{remark}</li>
          ))}
          <li class="muted">{caution}</li>
        </ul>
      </div>
    </div>
  );
}

// A site receiver's assessment, with its periods side by side.
import type { AssessmentTable } from "../../generated/api";
import { t } from "../../lib/i18n";
import { formatDb } from "../../lib/units";
import { allCases, caseIds, isAllDetailCurrent } from "../../state/cases";
import { detail } from "../../state/store";
import { CopyButton } from "../CopyButton";
import type { Cell } from "../copyTable";
import { classes } from "../format";
import { PartLink } from "../PartLink";
import { StatusBadge, statusLabel } from "../StatusBadge";
import "./results.css";

type Period = AssessmentTable & { isStale: boolean };

/** Those of the receiver shown, from its own detail or else from the analysis of every case. */
export function assessedPeriods(): Period[] {
  // Revisions issued by 0.1.0 have no assessments.
  const own = (detail.value?.assessments ?? []).map((table) => ({ ...table, isStale: false }));
  const overall = allCases.value?.analysis.detail;
  if (!overall || overall.id !== detail.value?.id) return own;
  const others = overall.assessments.map((table) => ({ ...table, isStale: !isAllDetailCurrent.value }));
  return caseIds.value.flatMap(
    (id) => (id === detail.value?.case ? own : others).find((table) => table.case === id) ?? [],
  );
}

function titleLines({ case: id, case_name, period }: Period): string[] {
  return id === null ? [period || t("Result")] : [...new Set([case_name, period || case_name])];
}

const titleOf = (period: Period) => titleLines(period).join(" · ");

/** Every row that any period has, each after the one that it follows there. */
function rowsOf(periods: Period[]) {
  const keys: string[] = [];
  for (const { rows } of periods) {
    rows.forEach(({ key }, place) => {
      if (!keys.includes(key)) keys.splice(keys.indexOf(rows[place - 1]?.key ?? "") + 1, 0, key);
    });
  }
  return keys.map((key) => {
    const found = periods.map(({ rows }) => rows.find((row) => row.key === key));
    const notes = new Set(found.flatMap((row) => row?.note || []));
    const values = found.map((row) => row?.value ?? "–");
    return { key, label: found.find(Boolean)!.label, values, note: [...notes].join(" ") };
  });
}

const sourceHeadings = () => [
  t("Source"),
  t("Running (dBA)"),
  t("On-time (%)"),
  t("Over the period (dBA)"),
  t("Reduction needed (dB)"),
];

function Working({ periods }: { periods: Period[] }) {
  const cell = (place: number) => classes("num", periods[place]!.isStale && "awaited-case");
  return (
    <table class="table dense assessment-working">
      <caption>{periods[0]!.method}</caption>
      <thead>
        <tr>
          <td />
          {periods.map((period) => (
            <th key={period.case} scope="col" class="num">
              {titleLines(period).map((line) => (
                <div key={line}>{line}</div>
              ))}
            </th>
          ))}
          <th scope="col">{t("Note")}</th>
        </tr>
      </thead>
      <tbody>
        {rowsOf(periods).map(({ key, label, values, note }) => (
          <tr key={key} class={classes(["rating", "excess"].includes(key) && "total")}>
            <th scope="row">{label}</th>
            {values.map((value, place) => (
              <td key={place} class={cell(place)}>
                {value}
              </td>
            ))}
            <td class="muted assessment-note">{note}</td>
          </tr>
        ))}
        <tr>
          <th scope="row">{t("Status")}</th>
          {periods.map(({ status }, place) => (
            <td key={place} class={cell(place)}>
              <StatusBadge status={status} />
            </td>
          ))}
          <td />
        </tr>
      </tbody>
    </table>
  );
}

function Sources({ periods }: { periods: Period[] }) {
  return (
    <table class="table dense">
      <caption>{t("Sources at the receiver")}</caption>
      <thead>
        <tr>
          {sourceHeadings().map((label, place) => (
            <th key={label} scope="col" class={classes(place > 0 && "num")}>
              {label}
            </th>
          ))}
        </tr>
      </thead>
      {periods.map((period) => (
        <tbody key={period.case} class={classes(period.isStale && "awaited-case")}>
          {periods.length > 1 && period.sources.length > 0 && (
            <tr class="total">
              <th scope="rowgroup" colSpan={5}>
                {titleOf(period)}
              </th>
            </tr>
          )}
          {period.sources.map(({ source, name, dba, on_time_pct, specific_dba, reduction_db }) => (
            <tr key={source}>
              <th scope="row">
                <PartLink id={source} name={name} />
              </th>
              <td class="num">{formatDb(dba)}</td>
              <td class="num">{on_time_pct ?? "–"}</td>
              <td class="num">{formatDb(specific_dba)}</td>
              <td class={classes("num", !!reduction_db && "text-fail")}>
                {reduction_db ? formatDb(reduction_db) : "–"}
              </td>
            </tr>
          ))}
        </tbody>
      ))}
    </table>
  );
}

function asCells(byMethod: Period[][]): Cell[][] {
  return byMethod.flatMap((periods): Cell[][] => [
    [periods[0]!.method, ...periods.map(titleOf), t("Note")],
    ...rowsOf(periods).map(({ label, values, note }) => [label, ...values, note]),
    [t("Status"), ...periods.map(({ status }) => statusLabel(status))],
    ...periods.flatMap((period) => [
      [],
      [titleOf(period), ...sourceHeadings().slice(1)],
      ...period.sources.map((one) => [
        one.name,
        one.dba,
        one.on_time_pct,
        one.specific_dba,
        one.reduction_db,
      ]),
    ]),
    [],
    [periods[0]!.note],
  ]);
}

export function Assessment() {
  const periods = assessedPeriods();
  if (!periods.length) return null;
  const methods = [...new Set(periods.map(({ method }) => method))];
  const byMethod = methods.map((method) => periods.filter((period) => period.method === method));
  return (
    <div class="view assessment">
      <div class="toolbar">
        <strong class="truncate">{detail.value?.name}</strong>
        <span class="spacer" />
        <CopyButton rows={() => asCells(byMethod)} disabled={periods.some(({ isStale }) => isStale)} />
      </div>
      <div class="view-body" tabIndex={0}>
        {byMethod.map((alike, place) => (
          <Working key={place} periods={alike} />
        ))}
        <Sources periods={periods} />
        <p class="view-section muted small">{periods[0]!.note}</p>
      </div>
    </div>
  );
}

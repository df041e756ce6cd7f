import { allCases, areAllCurrent, caseName } from "../../state/cases";
import { detail, previousDetail } from "../../state/store";
import type { Detail } from "../../lib/analysis";
import { t } from "../../lib/i18n";
import { formatDb } from "../../lib/units";
import type { Series } from "../charts/LineChart";
import { CaseLink } from "../CaseLink";
import { classes, formatSigned, isLevelDifference, ratingOf } from "../format";
import { NoReceiver } from "../NoReceiver";
import { SpectrumChart } from "../SpectrumChart";
import { STATUS_GLYPHS, StatusBadge } from "../StatusBadge";
import { bandOf, Chance } from "./Doubts";
import "./results.css";

/** A pass in the open case must not be taken for a pass in all. */
function GoverningCase({ now }: { now: Detail }) {
  const worst = allCases.value?.analysis.receivers[now.id];
  if (!worst?.case || now.status === "incomplete") return null;
  const isAlike = (["status", "margin_db", "dba"] as const).every((key) => worst[key] === now[key]);
  return (
    <p class={classes("verdict-case", !areAllCurrent.value && "awaited-case")}>
      {worst.case === now.case || isAlike ? (
        t("No other case is worse than {name}.", { name: caseName(now.case ?? worst.case) })
      ) : (
        <>
          {t("Governing case")}: <CaseLink id={worst.case} /> <b>{ratingOf(worst)}</b>{" "}
          <StatusBadge status={worst.status} />
        </>
      )}
    </p>
  );
}

function Criteria({ now: { criteria } }: { now: Detail }) {
  // Revisions issued by 0.1.0 have no such list.
  if (!criteria?.length) return null;
  return (
    <ul class="verdict-criteria">
      {criteria.map(({ criterion, rating_label, margin_db, fails }) => (
        <li key={criterion} class={classes(fails && "text-fail")}>
          <span>
            {STATUS_GLYPHS[fails ? "fail" : "pass"]} {criterion}
          </span>
          <b>{rating_label}</b>
          <span>{margin_db !== null && `${formatSigned(margin_db)} dB`}</span>
        </li>
      ))}
    </ul>
  );
}

export function RoomSpectrum({ height = 190, label = t("Now") }) {
  const now = detail.value;
  if (!now) return <NoReceiver />;
  const before = previousDetail.value?.id === now.id ? previousDetail.value : null;
  const complete = now.status !== "incomplete";
  const series: Series[] = [{ label, values: now.lp_db }];
  if (before) {
    const label = t("Before ({rating})", { rating: ratingOf(before) });
    series.push({ label, values: before.lp_db, dashed: true, faint: true });
  }
  return (
    <section class="view-section room-spectrum" aria-label={t("Room result")}>
      <div class="verdict">
        <span class="truncate verdict-name" title={now.name}>
          {now.name}
        </span>
        {complete && now.dba !== null && now.kind !== "crosstalk" && !/(dBA|LAeq)$/.test(ratingOf(now)) && (
          <span class="muted small nowrap">{formatDb(now.dba)} dBA</span>
        )}
        <strong class="verdict-rating">{ratingOf(now)}</strong>
        <StatusBadge status={now.status} />
      </div>
      <p class="verdict-sentence" role="status">
        {now.sentence}
      </p>
      <Criteria now={now} />
      <GoverningCase now={now} />
      {complete && isLevelDifference(now) && (
        <p class="muted small">
          {t(
            "The difference is worked from a nominal test level. The levels on the sheet are not ones that anyone hears.",
          )}
        </p>
      )}
      {complete && !isLevelDifference(now) && (
        <SpectrumChart
          title={t("Sound pressure level in {room}", { room: now.name })}
          axisLabel="Lp (dB)"
          height={height}
          series={series}
          band={bandOf(now)}
          curves={now.curves}
          limit={now.limit_db && { label: now.criterion ?? "", values: now.limit_db }}
        />
      )}
      <Chance now={now} />
    </section>
  );
}

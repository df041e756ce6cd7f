import { detail, previousDetail } from "../../state/store";
import { t } from "../../lib/i18n";
import { formatDb } from "../../lib/units";
import type { Series } from "../charts/LineChart";
import { ratingOf } from "../format";
import { NoReceiver } from "../NoReceiver";
import { SpectrumChart } from "../SpectrumChart";
import { StatusBadge } from "../StatusBadge";
import "./results.css";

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
        {complete && now.dba !== null && !ratingOf(now).endsWith("dBA") && (
          <span class="muted small nowrap">{formatDb(now.dba)} dBA</span>
        )}
        <strong class="verdict-rating">{ratingOf(now)}</strong>
        <StatusBadge status={now.status} />
      </div>
      <p class="verdict-sentence" role="status">
        {now.sentence}
      </p>
      {complete && (
        <SpectrumChart
          title={t("Sound pressure level in {room}", { room: now.name })}
          axisLabel="Lp (dB)"
          height={height}
          series={series}
          curves={now.curves}
          limit={now.limit_db && { label: now.criterion ?? "", values: now.limit_db }}
        />
      )}
    </section>
  );
}

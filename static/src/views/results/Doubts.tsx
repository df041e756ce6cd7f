// How sure one receiver's result is, in the editor and on the review page.
import type { ReceiverUncertainty } from "../../generated/api";
import type { Detail } from "../../lib/analysis";
import { t } from "../../lib/i18n";
import { currentUncertainty, sampled } from "../../state/uncertainty";
import type { Band } from "../charts/LineChart";
import { classes } from "../format";
import { PartLink } from "../PartLink";
import "./doubts.css";

/** In the case that is shown. */
function spreadOf({ id, case: shown }: Detail) {
  const own = sampled.value?.uncertainty.receivers[id];
  return own && shown && Object.keys(own.cases).length ? own.cases[shown] : own;
}

// Figures of an earlier design are hidden but keep their room, so that nothing jumps at each edit.

export function bandOf(now: Detail): Band | undefined {
  const spread = spreadOf(now);
  const isHidden = !currentUncertainty.value;
  return spread && { label: t("90 % of draws"), low: spread.lp_5_db, high: spread.lp_95_db, isHidden };
}

export function Chance({ now }: { now: Detail }) {
  const found = sampled.value?.uncertainty;
  const [own, spread] = [found?.receivers[now.id], spreadOf(now)];
  if (!found || !own) return null;
  return (
    <div class={classes("doubt-chance", !currentUncertainty.value && "outdated")}>
      <p>
        {own.chance && (
          <span>
            {Object.keys(own.cases).length ? t("Chance of passing every case") : t("Chance of passing")}{" "}
            <b>{own.chance}</b>
          </span>
        )}{" "}
        {spread && spread.dba_95 !== null && (
          <span>
            {t("95 % level")} <b>{spread.level_95} dBA</b>
          </span>
        )}
      </p>
      <p class="muted small">{found.note}</p>
    </div>
  );
}

export function Origins({ receiver: { name, origins } }: { receiver: ReceiverUncertainty }) {
  return (
    <table class="table dense doubt-origins">
      <caption>{t("Where the doubt in {name} comes from", { name })}</caption>
      <tbody>
        {!origins.length && (
          <tr>
            <td class="muted">{t("No single input stands out.")}</td>
          </tr>
        )}
        {origins.map(({ label, parts, more_parts, share, advice }, place) => (
          <tr key={place}>
            <td class="num">
              <span class="doubt-bar" style={{ "--share": `${100 * share}%` }}>
                {Math.round(100 * share)} %
              </span>
            </td>
            <td>
              {label}{" "}
              <span class="doubt-parts">
                {parts.map((part) => (
                  <PartLink key={part.id} {...part} />
                ))}
                {more_parts > 0 && (
                  <span class="muted">{t("and {count} others", { count: more_parts })}</span>
                )}
              </span>
              {advice && <div class="muted small">{advice}</div>}
            </td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}

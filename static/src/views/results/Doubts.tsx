// How sure one receiver's result is, in the editor and on the review page.
import type { ReceiverUncertainty } from "../../generated/api";
import type { Detail } from "../../lib/analysis";
import { t } from "../../lib/i18n";
import { currentUncertainty } from "../../state/uncertainty";
import type { Band } from "../charts/LineChart";
import { PartLink } from "../PartLink";
import "./doubts.css";

/** The span of the draws, in the case that is shown. */
export function bandOf({ id, case: shown }: Detail): Band | undefined {
  const own = currentUncertainty.value?.receivers[id];
  const spread = own && shown && Object.keys(own.cases).length ? own.cases[shown] : own;
  return spread && { label: t("90 % of draws"), low: spread.lp_5_db, high: spread.lp_95_db };
}

export function Chance({ id }: { id: string }) {
  const found = currentUncertainty.value;
  const own = found?.receivers[id];
  if (!found || !own) return null;
  return (
    <div class="doubt-chance">
      <p>
        {own.chance && (
          <span>
            {Object.keys(own.cases).length ? t("Chance of passing every case") : t("Chance of passing")}{" "}
            <b>{own.chance}</b>
          </span>
        )}{" "}
        {own.dba_95 !== null && (
          <span>
            {t("95 % level")} <b>{own.level_95} dBA</b>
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

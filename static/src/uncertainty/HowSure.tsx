import { useEffect, useState } from "preact/hooks";
import type { Uncertainty } from "../generated/api";
import { t } from "../lib/i18n";
import { canEdit, design, editEveryCase, receiverId, select } from "../state/store";
import { currentUncertainty, sampled } from "../state/uncertainty";
import { CopyButton } from "../views/CopyButton";
import { classes } from "../views/format";
import { PartLink } from "../views/PartLink";
import { Origins } from "../views/results/Doubts";
import { Deviations } from "./Deviations";
import { halted, isHalted, isReported, isWatched, runningJob } from "./sampler";
import "./uncertainty.css";

const PAGE_ROWS = 50;

function setReported(isOn: boolean): void {
  editEveryCase(t("Report how sure the results are"), (current) => {
    const settings: Record<string, unknown> = { ...current.settings, report_uncertainty: true };
    if (!isOn) delete settings.report_uncertainty;
    return { ...current, settings };
  });
}

function Progress() {
  const job = runningJob.value;
  if (currentUncertainty.value) return null;
  if (isHalted.value)
    return (
      <>
        <span class={classes(!!halted.value?.reason && "text-fail")} role="status">
          {halted.value?.reason || t("Sampling is stopped.")}
        </span>
        <button type="button" class="button small" onClick={() => (halted.value = null)}>
          {t("Sample again")}
        </button>
      </>
    );
  return (
    <>
      {job && <progress value={job.progress || undefined} aria-label={t("Sampling the uncertainty…")} />}
      <span class="muted">
        {job?.state === "queued" ? t("Waiting to start") : t("Sampling the uncertainty…")}
      </span>
      {job && (
        <button
          type="button"
          class="button small"
          onClick={() => (halted.value = { reason: "", design: design.value })}
        >
          {t("Stop sampling")}
        </button>
      )}
    </>
  );
}

/** The least sure first, and those without a criterion last. */
const ranked = ({ receivers }: Uncertainty) =>
  Object.entries(receivers)
    .filter(([, each]) => !each.is_helper)
    .sort(([, a], [, b]) =>
      a.chance === b.chance ? 0 : (a.pass_probability ?? 2) - (b.pass_probability ?? 2),
    );

const headings = () => [t("Room"), t("Chance of passing"), t("95 % level (dBA)"), t("95 % margin (dB)")];

function Chances({ found }: { found: Uncertainty }) {
  const [shown, setShown] = useState(PAGE_ROWS);
  const entries = ranked(found);
  return (
    <div>
      <table class="table dense sure-rooms" aria-label={t("Chance of passing")}>
        <thead>
          <tr>
            {headings().map((label, place) => (
              <th key={label} scope="col" class={classes(place > 0 && "num")}>
                {label}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {entries.slice(0, shown).map(([id, { name, chance, level_95, margin_95 }]) => (
            <tr key={id} class={classes(id === receiverId.value && "selected")} onClick={() => select(id)}>
              <th scope="row">
                <PartLink id={id} name={name} />
              </th>
              <td class="num">
                <b>{chance ?? "–"}</b>
              </td>
              <td class="num">{level_95}</td>
              <td class="num">{margin_95}</td>
            </tr>
          ))}
          {found.all_chance && entries.length > 1 && (
            <tr class="total">
              <th scope="row">{t("All at once")}</th>
              <td class="num">{found.all_chance}</td>
              <td colSpan={2} />
            </tr>
          )}
        </tbody>
      </table>
      {entries.length > shown && (
        <p class="view-section">
          <button type="button" class="link" onClick={() => setShown(Infinity)}>
            {t("Show all {count}", { count: entries.length })}
          </button>
        </p>
      )}
    </div>
  );
}

export function HowSure() {
  useEffect(() => void (isWatched.value = true), []);
  const found = sampled.value?.uncertainty;
  const own = found?.receivers[receiverId.value ?? ""];
  const isStale = !currentUncertainty.value;
  const table = () =>
    found
      ? [
          headings(),
          ...ranked(found).map(([, each]) => [each.name, each.chance, each.level_95, each.margin_95]),
          [found.note],
        ]
      : [];
  return (
    <div class="view how-sure">
      <div class="toolbar">
        <label class="nowrap" title={t("Issuing a large design then takes longer.")}>
          <input
            type="checkbox"
            checked={isReported.value}
            disabled={!canEdit.value}
            onChange={(event) => setReported(event.currentTarget.checked)}
          />{" "}
          {t("Include in revisions and documents")}
        </label>
        <span class="spacer" />
        <Progress />
        <CopyButton rows={table} disabled={isStale} />
      </div>
      {found && (
        <div class={classes("view-body awaited", isStale && "stale")} aria-busy={isStale} tabIndex={0}>
          <p class="view-section small sure-note">
            <b>{found.note}</b> <span class="muted">{found.limits}</span>
          </p>
          {ranked(found).length ? (
            <div class="sure-columns">
              <Chances found={found} />
              {own && <Origins receiver={own} />}
            </div>
          ) : (
            <p class="empty">{t("No receiver has a result to sample yet.")}</p>
          )}
          {own && <Deviations rows={found.rows} />}
        </div>
      )}
    </div>
  );
}

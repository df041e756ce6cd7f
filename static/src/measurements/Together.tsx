// All the measurements together: their verdicts, the project's error, and what might explain it.
import { useState } from "preact/hooks";
import type { Commissioning, ExplanationRecord } from "../generated/api";
import { api, messageOf } from "../lib/api";
import { BAND_LABELS, setIn } from "../lib/design";
import { t } from "../lib/i18n";
import { formatDb } from "../lib/units";
import { saved, urlOf } from "../state/remote";
import { saveNow } from "../state/saver";
import { canEdit, design, editEveryCase, notify, receiverId } from "../state/store";
import { formatShare, formatSigned } from "../views/format";
import { partName } from "../views/names";
import { Figures, Verdict } from "./Compared";

function Verdicts({ measurements }: Commissioning) {
  return (
    <table class="table ms-verdicts">
      <thead>
        <tr>
          <th scope="col">{t("Room or receiver")}</th>
          <th scope="col">{t("Predicted")}</th>
          <th scope="col">{t("Measured")}</th>
          <th scope="col">{t("Verdict")}</th>
        </tr>
      </thead>
      <tbody>
        {measurements.map((each) => (
          <tr key={`${each.receiver}\n${each.id}`}>
            <td class="user-text">
              <button type="button" class="link" onClick={() => (receiverId.value = each.receiver)}>
                {each.receiver_name}
              </button>{" "}
              <span class="muted small">{[each.name, each.case_name].filter(Boolean).join(" · ")}</span>
            </td>
            <td class="nowrap">{each.predicted_label ?? "–"}</td>
            <td class="nowrap">
              <b>{each.rating_label ?? "–"}</b>
            </td>
            <td>
              <Verdict status={each.status} />
            </td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}

async function adopt({ key, name }: ExplanationRecord): Promise<void> {
  if (!(await saveNow())) return notify(t("The design must be saved first."), "error");
  const option = t("{project}, {part} as measured", {
    project: design.value.name.slice(0, 110),
    part: name.slice(0, 60),
  });
  try {
    const asked = { body: { key, name: option }, headers: { "If-Match": saved.value.etag } };
    location.assign((await api<{ url: string }>(urlOf("commissioning/adopt"), asked)).url);
  } catch (error) {
    notify(messageOf(error), "error");
  }
}

function Explanations({
  explanations,
  summary,
  trial,
  caution,
  isCurrent,
}: Commissioning & { isCurrent: boolean }) {
  const [isAdopting, setAdopting] = useState(false);
  function choose(explanation: ExplanationRecord) {
    setAdopting(true);
    void adopt(explanation).then(() => setAdopting(false));
  }
  return (
    <section class="view-section stack" aria-label={t("What could explain the difference")}>
      <h3>{t("What could explain the difference")}</h3>
      <p>{summary}</p>
      {trial && <p class="message info user-text">{trial}</p>}
      <ol class="ms-explanations">
        {explanations.map((each) => (
          <li key={each.key}>
            <div class="cluster">
              <b class="user-text">{each.name}</b>
              <span class="muted">{each.row}</span>
              <span class="badge">{t("Explains {share}", { share: formatShare(each.explained) })}</span>
              <span class="spacer" />
              {each.adoptable && canEdit.value && (
                <button
                  type="button"
                  class="button small"
                  disabled={isAdopting || !isCurrent}
                  onClick={() => choose(each)}
                >
                  {t("Adopt as a design option")}
                </button>
              )}
            </div>
            <p>
              {each.sentence} <span class="muted">{each.advice}</span>
            </p>
            {each.if_switched_off && (
              <p class="small">
                {t("The level in that trial, if this is the cause: {outcome}", {
                  outcome: each.if_switched_off,
                })}
              </p>
            )}
          </li>
        ))}
      </ol>
      {explanations.length > 0 && <p class="muted small">{caution}</p>}
    </section>
  );
}

export function Together({ found, isCurrent }: { found: Commissioning; isCurrent: boolean }) {
  const { mean_db, spread_db, count } = found.errors;
  return (
    <>
      <Explanations {...found} isCurrent={isCurrent} />
      <section class="view-section stack" aria-label={t("All measurements")}>
        <h3>{t("All measurements")}</h3>
        <Verdicts {...found} />
        <Figures
          rows={[
            { label: t("Mean error"), texts: mean_db.map((error) => formatSigned(error)), strong: true },
            { label: t("Spread (standard deviation)"), texts: spread_db.map((spread) => formatDb(spread)) },
            { label: t("Measurements counted"), texts: count.map(String) },
          ]}
        />
      </section>
    </>
  );
}

/** What an adopted explanation changed in this design. */
export function Adjustments() {
  const { adjustments } = design.value;
  if (!Array.isArray(adjustments) || !adjustments.length) return null;
  const remove = (k: number, name: string) =>
    editEveryCase(t("Remove {name}", { name }), (now) =>
      setIn(now, adjustments.length > 1 ? ["adjustments", k] : ["adjustments"], undefined),
    );
  return (
    <section class="view-section stack" aria-label={t("Adjustments to measurements")}>
      <h3>{t("Adjustments to measurements")}</h3>
      {adjustments.map(({ at, row, change_db }, k) => {
        const name = partName(at);
        const bands = BAND_LABELS.flatMap((band, b) =>
          change_db?.[b] ? [`${band} Hz ${formatSigned(change_db[b])} dB`] : [],
        );
        return (
          <div key={k} class="cluster">
            <b class="user-text">{name}</b>
            <span>
              {row === "noise" || row === "casing" ? t("Generated noise") : t("Attenuation")}:{" "}
              {bands.join(", ")}
            </span>
            {canEdit.value && (
              <button
                type="button"
                class="button small"
                aria-label={t("Remove {name}", { name })}
                onClick={() => remove(k, name)}
              >
                {t("Remove")}
              </button>
            )}
          </div>
        );
      })}
    </section>
  );
}

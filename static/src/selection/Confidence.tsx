// What sampling says of a selection for a stated chance.
import type { Confidence as Sampled } from "../generated/api";
import { t } from "../lib/i18n";
import { partName } from "../views/names";
import { request, start } from "./run";

const MOST_SHOWN = 8;

const ownAims = () => (request.value.chances_pct ?? {}) as Record<string, number>;

/** The receivers whose aim is not the one in the dialog. */
export function OwnAims() {
  const names = Object.entries(ownAims()).map(([id, percent]) => `${partName(id)} (${percent} %)`);
  if (!names.length) return null;
  return (
    <p class="message warning">
      {t("These have an aim of their own: {names}", { names: names.join(", ") })}{" "}
      <button
        type="button"
        class="link"
        onClick={() => (request.value = { ...request.value, chances_pct: {} })}
      >
        {t("Use one aim for all")}
      </button>
    </p>
  );
}

export function Confidence({ confidence: { receivers, price, note } }: { confidence: Sampled }) {
  const entries = Object.entries(receivers);
  const short = entries.filter(([, each]) => 100 * each.pass_probability < each.aim_pct - 1e-9);
  function settle() {
    const reached = Object.fromEntries(short.map(([id, each]) => [id, each.reached_pct]));
    request.value = { ...request.value, chances_pct: { ...ownAims(), ...reached } };
    void start();
  }
  return (
    <section class="stack" aria-label={t("Chance of passing")}>
      {price && <b>{price}</b>}
      <div class="table-wrap">
        <table class="table dense">
          <thead>
            <tr>
              <th scope="col">{t("Receiver")}</th>
              {[t("Aim"), t("Chance of passing"), t("Without an aim")].map((label) => (
                <th key={label} scope="col" class="num">
                  {label}
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {entries.slice(0, MOST_SHOWN).map(([id, each], place) => (
              <tr key={id}>
                <th scope="row">{each.name}</th>
                <td class="num">{each.aim_pct} %</td>
                <td class={place < short.length ? "num text-fail" : "num"}>{each.chance}</td>
                <td class="num muted">{each.chance_without}</td>
              </tr>
            ))}
          </tbody>
        </table>
      </div>
      <p class="small muted">
        {entries.length > MOST_SHOWN &&
          `${t("These are the {shown} of {count} with the least to spare.", { shown: MOST_SHOWN, count: entries.length })} `}
        {note}
      </p>
      {short.length > 0 && (
        <div>
          <button type="button" class="button" onClick={settle}>
            {t("Lower the aim where it is not reached")}
          </button>
        </div>
      )}
    </section>
  );
}

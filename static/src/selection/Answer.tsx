import { useState } from "preact/hooks";
import { caseName } from "../state/cases";
import { closeDialog } from "../state/extensions";
import { design, notify, units } from "../state/store";
import type { Design } from "../lib/design";
import { t } from "../lib/i18n";
import { displayUnit, formatDb, formatQuantity } from "../lib/units";
import { partName } from "../views/names";
import { Confidence } from "./Confidence";
import { Notes, Reasons } from "./Remarks";
import {
  type CostBasis,
  costLabel,
  formatCost,
  formatDrop,
  formatOr,
  formatSize,
  inCase,
  type Plan,
  type Selection,
} from "./results";
import { apply, request, start } from "./run";
import { letterOf, TradeOff } from "./TradeOff";

const RECEIVER_REASONS = [
  "outlet_noise",
  "background",
  "no_slot_on_route",
  "self_noise",
  "too_little_loss",
  "bands_conflict",
];

export const withUnit = (label: string, unit: string) => `${label} (${displayUnit(unit, units.value).label})`;

function systemDrop(system: string, { silencer_drop_pa: drop, budget_pa: budget }: Plan["systems"][string]) {
  const shown = (value: number) => formatQuantity(value, "Pa", units.value);
  if (budget === null) return `${system} ${drop === null ? t("Unknown") : shown(drop)}`;
  return drop === null
    ? t("{system} unknown (the budget of {budget} is not checked)", { system, budget: shown(budget) })
    : t("{system} {drop} (budget {budget})", { system, drop: shown(drop), budget: shown(budget) });
}

function Schedule({ plan, basis }: { plan: Plan; basis: CostBasis }) {
  if (!plan.schedule.length) return <p>{t("Every receiver passes with the slots left empty.")}</p>;
  const drops = Object.entries(plan.systems).filter(([id]) =>
    plan.schedule.some(({ system }) => system === id),
  );
  return (
    <>
      <div class="table-wrap">
        <table class="table dense">
          <thead>
            <tr>
              <th scope="col">{t("Slot")}</th>
              <th scope="col">{t("Silencer")}</th>
              <th scope="col" class="num">
                {withUnit(t("Size"), "mm")}
              </th>
              <th scope="col" class="num">
                {withUnit(t("Face velocity"), "m/s")}
              </th>
              <th scope="col" class="num">
                {withUnit(t("Pressure drop"), "Pa")}
              </th>
              <th scope="col" class="num">
                {costLabel(basis)}
              </th>
            </tr>
          </thead>
          <tbody>
            {plan.schedule.map((row) => (
              <tr key={row.slot}>
                <th scope="row">
                  {row.proposed_after
                    ? t("New, after {name}", { name: partName(row.proposed_after) })
                    : partName(row.slot)}
                </th>
                <td>
                  {row.name} {row.estimate && <span class="badge estimate">{t("Estimate")}</span>}{" "}
                  {row.locked && <span class="badge">{t("Locked")}</span>}
                </td>
                <td class="num">{formatSize(row, units.value)}</td>
                <td class="num">{formatOr(row.velocity_m_s, "m/s", units.value)}</td>
                <td class="num">{formatDrop(row.pressure_drop_pa, units.value)}</td>
                <td class="num">{formatCost(row.cost, basis, units.value)}</td>
              </tr>
            ))}
          </tbody>
        </table>
      </div>
      <p class="small muted">
        {t("Silencers on the worst route:")}{" "}
        {drops.map(([id, system]) => systemDrop(inCase(partName(id), system.case), system)).join(" · ")}
      </p>
    </>
  );
}

function accept(plan: Plan, from: Design): void {
  apply(plan, from);
  closeDialog();
  notify(t("The silencers are in the design. Undo takes them all out again."));
}

/** It passes the calculation, but not every receiver reaches its chance. */
function Closest({ plan, basis, from }: { plan: Plan; basis: CostBasis; from: Design }) {
  return (
    <>
      <b>
        {t("The closest choice")}: {costLabel(basis)} {formatCost(plan.cost, basis, units.value)}
      </b>
      <Schedule plan={plan} basis={basis} />
      <div>
        <button
          type="button"
          class="button"
          disabled={design.value !== from}
          onClick={() => accept(plan, from)}
        >
          {t("Apply the closest choice")}
        </button>
      </div>
    </>
  );
}

function NothingPasses({ selection, from }: { selection: Selection; from: Design }) {
  const closest = selection.confidence?.closest;
  const hopeless = selection.reasons.flatMap(({ code, at }) =>
    ["also_hopeless", "unbalanced"].includes(code)
      ? at
      : RECEIVER_REASONS.includes(code)
        ? at.slice(0, 1)
        : [],
  );
  function retry() {
    request.value = {
      ...request.value,
      leave_out: [...((request.value.leave_out as string[]) ?? []), ...hopeless],
    };
    void start();
  }
  return (
    <>
      <p role="status">
        <b>{selection.summary}</b>
      </p>
      <Reasons reasons={selection.reasons} />
      {selection.confidence && <Confidence confidence={selection.confidence} />}
      {closest && <Closest plan={closest} basis={selection.cost_basis} from={from} />}
      <Notes notes={(closest ?? selection).notes} />
      {hopeless.length > 0 && (
        <div>
          <button type="button" class="button" onClick={retry}>
            {t("Select for the other receivers")}
          </button>
        </div>
      )}
    </>
  );
}

/** `from` is the design that was searched; the answer holds for no other. */
export function Answer({ selection, from }: { selection: Selection; from: Design }) {
  const [shown, setShown] = useState(0);
  if (!selection.feasible) return <NothingPasses selection={selection} from={from} />;
  const plans = [selection, ...selection.alternatives];
  const plan = plans[shown] ?? selection;
  const basis = selection.cost_basis;
  const isStale = design.value !== from;
  const isCertain =
    selection.status === "optimal" && !selection.notes.some(({ code }) => code === "thin_data");
  const emptied = plan.notes.find(({ code }) => code === "emptied");
  const hasLifeCycle = selection.life_cycle_cost !== null;

  return (
    <>
      <p class={`message ${isCertain ? "success" : "warning"}`} role="status">
        {plans.length > 1 && "A: "}
        {selection.summary}
      </p>
      <div class="sl-plans">
        <div class="stack">
          <div class="table-wrap">
            <table class="table dense">
              <thead>
                <tr>
                  <th scope="col">{t("Alternative")}</th>
                  <th scope="col" class="num">
                    {costLabel(basis)}
                  </th>
                  {hasLifeCycle && (
                    <th scope="col" class="num">
                      {t("Life-cycle cost")}
                    </th>
                  )}
                  <th scope="col" class="num">
                    {withUnit(t("Pressure drop"), "Pa")}
                  </th>
                  <th scope="col" class="num">
                    {t("Silencers")}
                  </th>
                  <th scope="col" class="num">
                    {t("Least margin")} (dB)
                  </th>
                  {selection.tightest_case && <th scope="col">{t("Governing case")}</th>}
                </tr>
              </thead>
              <tbody>
                {plans.map((each, index) => (
                  <tr key={index} class={each === plan ? "selected" : ""}>
                    <th scope="row">
                      <label class="nowrap">
                        <input
                          type="radio"
                          name="plan"
                          checked={each === plan}
                          onChange={() => setShown(index)}
                        />{" "}
                        {letterOf(index)}
                      </label>
                    </th>
                    <td class="num">{formatCost(each.cost, basis, units.value)}</td>
                    {hasLifeCycle && (
                      <td class="num">{formatCost(each.life_cycle_cost, "price", units.value)}</td>
                    )}
                    <td class="num">{formatDrop(each.pressure_drop_pa, units.value, 3)}</td>
                    <td class="num">{each.schedule.length}</td>
                    <td class="num" title={partName(each.tightest_receiver)}>
                      {formatDb(each.least_margin_db)}
                    </td>
                    {each.tightest_case && <td>{caseName(each.tightest_case)}</td>}
                  </tr>
                ))}
              </tbody>
            </table>
          </div>
          <p class="small muted">
            {t(
              "Each passes the calculation. Pressure drop is what silencers take on a system's worst route, averaged by airflow.",
            )}
          </p>
          {emptied && <p class="message warning">{emptied.message}</p>}
          {isStale && (
            <p class="message warning">{t("The design has changed since this search. Run it again.")}</p>
          )}
          <div>
            <button
              type="button"
              class="button primary"
              disabled={isStale}
              onClick={() => accept(plan, from)}
            >
              {t("Apply {letter}", { letter: letterOf(shown) })}
            </button>
          </div>
        </div>
        {plans.length > 1 && <TradeOff plans={plans} basis={basis} shown={shown} onShow={setShown} />}
      </div>
      <Schedule plan={plan} basis={basis} />
      {selection.confidence &&
        (plan === selection ? (
          <Confidence confidence={selection.confidence} />
        ) : (
          <p class="small muted">
            {t("Sampling confirms that this alternative reaches every aim too.")} {selection.confidence.note}
          </p>
        ))}
      <Notes notes={plan.notes.filter((note) => note !== emptied)} />
    </>
  );
}

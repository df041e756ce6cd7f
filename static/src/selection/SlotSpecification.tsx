import { useEffect, useState } from "preact/hooks";
import { caseName } from "../state/cases";
import { closeDialog } from "../state/extensions";
import { inUnits } from "../state/inUnits";
import { canEdit, design, units } from "../state/store";
import type { Fault, Form } from "../lib/analysis";
import { api, ApiError, messageOf } from "../lib/api";
import { BAND_LABELS, BANDS_HZ, nameOf, type Part } from "../lib/design";
import { t } from "../lib/i18n";
import { formatDb, formatQuantity } from "../lib/units";
import { BandTable } from "../views/BandTable";
import { CopyButton } from "../views/CopyButton";
import { partName } from "../views/names";
import { withUnit } from "./Answer";
import { Notes, PartFaults } from "./Remarks";
import {
  costLabel,
  formatCost,
  formatDrop,
  formatSize,
  inCase,
  type Ranked,
  type Specification,
} from "./results";
import { catalogChoice, request } from "./run";
import { CatalogChoice, useDescription } from "./Selector";
import { choosing, editSilencer, isSlot } from "./slots";

const FIRST_SHOWN = 15;

interface Props {
  part: Part;
  form: Form;
}

function Verdict({ candidate: { passes, fits, within_budget, margin_db } }: { candidate: Ranked }) {
  if (passes) return <span class="badge pass">{t("Pass")}</span>;
  if (passes === null)
    return <span class="badge warning">{fits === null ? t("Size unknown") : t("Drop unknown")}</span>;
  if (fits === false) return <span class="badge fail">{t("Does not fit")}</span>;
  if (within_budget === false) return <span class="badge fail">{t("Over budget")}</span>;
  return <span class="badge fail">{(margin_db ?? 0) < 0 ? t("Fail") : t("Unbalanced")}</span>;
}

/** Which case sets a figure in which bands, such as "Night (63, 125 Hz), Boost (250 Hz)". */
function byCase(cases: (string | null)[]): string {
  const ids = [...new Set(cases)].filter((id) => id !== null);
  const bands = (id: string) => BAND_LABELS.filter((_, band) => cases[band] === id).join(", ");
  return ids.map((id) => (ids.length > 1 ? `${caseName(id)} (${bands(id)} Hz)` : caseName(id))).join(", ");
}

function Ranking({ part, form, found }: Props & { found: Specification }) {
  const [count, setCount] = useState(FIRST_SHOWN);
  const present = isSlot(part) ? part.chosen : part.id;
  const listed = found.candidates.filter(({ option }, place) => place < count || option === present);

  function choose({ option, name, values }: Ranked) {
    editSilencer(`${nameOf(part)}: ${name}`, part.id, (drawn) => choosing(drawn, form, option, values));
    closeDialog();
  }

  return (
    <>
      <div class="table-wrap">
        <table class="table dense sl-ranking">
          <thead>
            <tr>
              <th scope="col">{t("Silencer")}</th>
              <th scope="col" class="num">
                {withUnit(t("Size"), "mm")}
              </th>
              <th scope="col" class="num">
                {withUnit(t("Pressure drop"), "Pa")}
              </th>
              <th scope="col" class="num">
                {costLabel(found.cost_basis)}
              </th>
              <th scope="col" class="num">
                {t("Margin")} (dB)
              </th>
              <th scope="col">{t("Result")}</th>
              <td />
            </tr>
          </thead>
          <tbody>
            {listed.map((candidate) => (
              <tr key={candidate.option} class={candidate.option === present ? "selected" : ""}>
                <th scope="row">
                  {candidate.name} {candidate.estimate && <span class="badge estimate">{t("Estimate")}</span>}
                </th>
                <td class="num">{formatSize(candidate, units.value)}</td>
                <td class="num">{formatDrop(candidate.pressure_drop_pa, units.value)}</td>
                <td class="num">{formatCost(candidate.cost, found.cost_basis, units.value)}</td>
                <td class="num">{formatDb(candidate.margin_db)}</td>
                <td class="nowrap">
                  <Verdict candidate={candidate} />{" "}
                  <span class="small muted">
                    {inCase(partName(candidate.governing_receiver), candidate.governing_case)}{" "}
                    {candidate.governing_band_hz && `${candidate.governing_band_hz} Hz`}
                  </span>
                </td>
                <td class="nowrap">
                  {candidate.option === present && !candidate.values
                    ? t("In place")
                    : canEdit.value && (
                        <button
                          type="button"
                          class="button small"
                          aria-label={t("Use {name}", { name: candidate.name })}
                          onClick={() => choose(candidate)}
                        >
                          {t("Use")}
                        </button>
                      )}
                </td>
              </tr>
            ))}
          </tbody>
        </table>
      </div>
      {listed.length < found.candidates.length && (
        <div>
          <button type="button" class="button small" onClick={() => setCount(Infinity)}>
            {t("Show all {count} candidates", { count: found.candidates.length })}
          </button>
        </div>
      )}
    </>
  );
}

/** What a silencer here must do, to send to a maker, and how the candidates measure up. */
export function SlotSpecification({ part, form }: Props) {
  const catalogs = useDescription().data?.catalogs;
  const [reply, setReply] = useState<{ found?: Specification; error?: string; faults?: Fault[] }>({});
  useEffect(() => {
    const abort = new AbortController();
    const body = {
      design: design.value,
      slot: part.id,
      catalog: catalogChoice.value,
      default_budget_pa: request.value.default_budget_pa,
      max_length_mm: request.value.max_length_mm,
    };
    setReply({});
    api<Specification>(inUnits("/api/v1/selection/slot/"), { body, signal: abort.signal }).then(
      (found) => setReply({ found }),
      (error) => {
        const faults = error instanceof ApiError ? error.faults.filter(({ at }) => at) : [];
        if (!abort.signal.aborted) setReply(faults.length ? { faults } : { error: messageOf(error) });
      },
    );
    return () => abort.abort();
  }, [catalogChoice.value, units.value]);

  const { found, error, faults } = reply;
  const rows = found && [
    { label: t("Sound power entering"), values: found.entering_lw_db },
    { label: t("Insertion loss required"), values: found.required_loss_db, strong: true },
    { label: t("Self-noise allowed"), values: found.allowed_noise_lw_db, strong: true },
  ];
  const governing = [
    [t("Insertion loss required"), byCase(found?.loss_cases ?? [])],
    [t("Self-noise allowed"), byCase(found?.noise_cases ?? [])],
    [t("Pressure drop allowed"), byCase([found?.drop_case ?? null])],
  ].filter(([, cases]) => cases);
  const duty = found && [
    [t("Airflow"), formatQuantity(found.flow_m3h, "m³/h", units.value)],
    ...(found.allowed_drop_pa === null
      ? []
      : [[t("Pressure drop allowed"), formatQuantity(found.allowed_drop_pa, "Pa", units.value)]]),
  ];
  return (
    <div class="stack">
      {error && (
        <p class="message error" role="alert">
          {error}
        </p>
      )}
      {faults && <PartFaults faults={faults} />}
      {!found && !error && !faults && <span class="spinner" />}
      {rows && duty && (
        <>
          <div class="cluster">
            <b>{duty.map((fact) => fact.join(" ")).join(" · ")}</b>
            <span class="spacer" />
            <CopyButton
              rows={() => [["dB", ...BANDS_HZ], ...rows.map((row) => [row.label, ...row.values]), ...duty]}
            />
          </div>
          <div class="table-wrap">
            <BandTable corner="dB" rows={rows} />
          </div>
          {governing.length > 0 && (
            <p class="small">
              <b>{t("Governing case")}</b> · {governing.map((fact) => fact.join(": ")).join(" · ")}
            </p>
          )}
          <p class="small muted">
            {t(
              "A silencer that meets both rows passes, with the other slots as they are. In a band that needs loss, the self-noise allowed is 10 dB below the level that may leave the slot. In any other, it may take up what the sound entering leaves unused.",
            )}
          </p>
        </>
      )}
      {catalogs && <CatalogChoice catalogs={catalogs} />}
      {!!found?.candidates.length && <Ranking part={part} form={form} found={found} />}
      {found && <Notes notes={found.notes} />}
    </div>
  );
}

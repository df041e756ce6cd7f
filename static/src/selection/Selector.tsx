import { useGet } from "../catalog/entries";
import { inUnits } from "../state/inUnits";
import { design, units } from "../state/store";
import { Fields } from "../forms/Fields";
import { fieldLabel } from "../forms/labels";
import type { SelectionForm } from "../generated/api";
import type { Field } from "../lib/analysis";
import { t } from "../lib/i18n";
import { formatQuantity } from "../lib/units";
import { partName } from "../views/names";
import { Answer } from "./Answer";
import { OwnAims } from "./Confidence";
import { PartFaults } from "./Remarks";
import { cancel, catalogChoice, request, run, start } from "./run";
import "./selection.css";

export function Progress() {
  const job = run.value?.state === "running" ? run.value.job : undefined;
  return (
    <>
      <progress value={job?.progress || undefined} aria-label={t("Share of the time limit used")} />
      <span role="status">{job?.message || t("Waiting to start")}</span>
      <button type="button" class="button small" onClick={cancel}>
        {t("Cancel")}
      </button>
    </>
  );
}

export function CatalogChoice({ catalogs }: Pick<SelectionForm, "catalogs">) {
  return (
    <label class="cluster">
      {t("Candidates")}
      <select
        value={catalogChoice.value}
        onChange={(event) => (catalogChoice.value = event.currentTarget.value)}
      >
        {Object.entries(catalogs).map(([value, label]) => (
          <option key={value} value={value}>
            {label}
          </option>
        ))}
      </select>
    </label>
  );
}

export const useDescription = () => useGet<SelectionForm>(inUnits("/api/v1/selection/"));

/** Nothing for a fault that lies in no field of the dialog. */
const requestLabel = (fields: Field[], path: string | null) =>
  fields.some(({ name }) => name === path?.split(".")[0]) ? fieldLabel(fields, path) : "";

/** The systems to which the dialog's budget does not apply. */
function OwnBudgets() {
  const asked = request.value.default_budget_pa;
  const own = (design.value.systems ?? []).flatMap(({ id, max_silencer_drop_pa: budget }) =>
    typeof budget === "number" && budget !== asked
      ? `${partName(id)} (${formatQuantity(budget, "Pa", units.value)})`
      : [],
  );
  if (asked == null || !own.length) return null;
  return (
    <p class="message info">
      {t("These systems keep their own pressure budget, in place of the one above: {names}.", {
        names: own.join(", "),
      })}
    </p>
  );
}

/** The request, then the progress or the answer. */
export function Selector() {
  const { data, error } = useDescription();
  const current = run.value;
  const faults = current?.state === "failed" ? current.faults : [];
  const leftOut = (request.value.leave_out as string[] | undefined) ?? [];
  if (!data) return error ? <p class="message error">{error}</p> : <span class="spinner" />;
  const isLifeCycle = request.value.objective === "life_cycle";
  const fields = data.fields.flatMap((field) =>
    field.name !== "energy" ? [field] : isLifeCycle ? [{ ...field, required: true }] : [],
  );
  const inDesign = faults.filter(({ at }) => at);
  const inRequest = faults.find(({ at }) => !at);

  return (
    <div class="stack">
      <details class="sl-request" open={current?.state !== "done"}>
        <summary>{t("What to select for")}</summary>
        <p class="small muted">
          {t(
            "A slot is a silencer with options or with a stated space. One that states its space, or lists no options, draws on the catalog.",
          )}
        </p>
        <Fields
          fields={fields}
          value={request.value}
          onChange={(next) => (request.value = next)}
          units={units.value}
          faults={faults.filter(({ at }) => !at)}
        />
        <OwnBudgets />
      </details>
      <OwnAims />
      {leftOut.length > 0 && (
        <p class="message warning">
          {t("Left out: {names}", { names: leftOut.map(partName).join(", ") })}{" "}
          <button
            type="button"
            class="link"
            onClick={() => (request.value = { ...request.value, leave_out: [] })}
          >
            {t("Count them again")}
          </button>
        </p>
      )}
      <div class="cluster">
        <CatalogChoice catalogs={data.catalogs} />
        <span class="spacer" />
        {current?.state === "running" ? (
          <Progress />
        ) : (
          <button
            type="button"
            class={current?.state === "done" ? "button" : "button primary"}
            onClick={start}
          >
            {t("Run the selection")}
          </button>
        )}
      </div>
      {current?.state === "failed" && !inDesign.length && (
        <p class="message error" role="alert">
          {inRequest
            ? [requestLabel(data.fields, inRequest.field), inRequest.message].filter(Boolean).join(": ")
            : current.message}
        </p>
      )}
      {inDesign.length > 0 && <PartFaults faults={inDesign} />}
      {current?.state === "done" && <Answer selection={current.selection} from={current.from} />}
    </div>
  );
}

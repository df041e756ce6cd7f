import { useGet } from "../catalog/entries";
import { units } from "../state/store";
import { Fields } from "../forms/Fields";
import type { Field } from "../lib/analysis";
import { t } from "../lib/i18n";
import { partName } from "../views/names";
import { Answer } from "./Answer";
import { Reasons } from "./Remarks";
import { cancel, catalogChoice, request, run, start } from "./run";
import "./selection.css";

const MOST_FAULTS_SHOWN = 6;

interface Description {
  fields: Field[];
  catalogs: Record<string, string>;
}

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

export function CatalogChoice({ catalogs }: Pick<Description, "catalogs">) {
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

export const useDescription = () => useGet<Description>("/api/v1/selection/");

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
  const inDesign = faults.filter(({ at }) => at).slice(0, MOST_FAULTS_SHOWN);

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
      </details>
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
      {current?.state === "failed" && (
        <p class="message error" role="alert">
          {faults.length && !inDesign.length ? faults[0]?.message : current.message}
        </p>
      )}
      <Reasons
        reasons={inDesign.map(({ code, at, message }) => ({
          code,
          at: [at ?? ""],
          message: `${partName(at)}: ${message}`,
        }))}
      />
      {current?.state === "done" && <Answer selection={current.selection} from={current.from} />}
    </div>
  );
}

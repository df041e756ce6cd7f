// The tender schedule of the saved design, and a contractor's offer judged against it.
import { signal } from "@preact/signals";
import { useEffect, useState } from "preact/hooks";
import { inUnits } from "../state/inUnits";
import { saveNow } from "../state/saver";
import { project, units } from "../state/store";
import { Fields } from "../forms/Fields";
import type { TenderSchedule, TenderType } from "../generated/api";
import type { Fault } from "../lib/analysis";
import { api, ApiError, messageOf } from "../lib/api";
import { BAND_LABELS, type Fields as Values } from "../lib/design";
import { t } from "../lib/i18n";
import { displayUnit, formatValue, fromDisplay, toDisplay } from "../lib/units";
import { withUnit } from "./Answer";
import { Offers } from "./Offers";
import { Notes, PartFaults, Reasons } from "./Remarks";
import { finished, type Job } from "./run";
import { useDescription } from "./Selector";

const ASKED = ["default_budget_pa", "max_length_mm"];

// It starts empty, so that the schedule is the one that the submittal prints.
const wanted = signal<Values>({});
const allSilencers = signal(false);

interface Reply {
  job?: Job<TenderSchedule>;
  error?: string;
  faults?: Fault[];
}

/** A limit is rounded down, so that a product which meets the figure shown complies. */
function formatLimit(mostPa: number | null): string {
  if (!mostPa) return mostPa === null ? "–" : "0";
  const shown = toDisplay(mostPa, "Pa", units.value);
  const steps = 10 ** Math.max(displayUnit("Pa", units.value).decimals, 1 - Math.floor(Math.log10(shown)));
  const stored = fromDisplay(Math.floor(shown * steps + 1e-9) / steps, "Pa", units.value);
  return formatValue(stored, "Pa", units.value);
}

function Bands({ label, values }: { label: string; values: number[] }) {
  return (
    <>
      <td class="nowrap">{label}</td>
      {values.map((value, band) => (
        <td key={band} class="num">
          {value}
        </td>
      ))}
    </>
  );
}

function TypeRows({ type }: { type: TenderType }) {
  return (
    <tbody>
      <tr>
        <th scope="rowgroup" rowSpan={2}>
          {type.name}
        </th>
        <td rowSpan={2} class="sl-places">
          {type.places.map(({ slot, tag, location }) => (
            <div key={slot}>
              <b>{tag}</b> <span class="small muted">{location}</span>
            </div>
          ))}
          <div>{type.size}</div>
          <div class="small">
            {type.met_by === "none" && <span class="badge warning">{t("No known product")}</span>}{" "}
            {type.remarks.join(" ")}
          </div>
        </td>
        <td rowSpan={2} class="num">
          {formatValue(type.flow_m3h, "m³/h", units.value)}
        </td>
        <td rowSpan={2} class="num">
          {formatLimit(type.pressure_drop_pa)}
        </td>
        <Bands label={`${t("Insertion loss")} ≥`} values={type.attenuation_db} />
      </tr>
      <tr>
        <Bands label={`${t("Self-noise")} ≤`} values={type.generated_lw_db} />
      </tr>
    </tbody>
  );
}

function Schedule({ url, found }: { url: string; found: TenderSchedule }) {
  const files = [
    ["schedule.xlsx", t("Schedule (XLSX)")],
    ["schedule.csv", t("Schedule (CSV)")],
    ["offer-form.xlsx", t("Offer form (XLSX)")],
  ];
  const idle = found.not_needed.map(({ tag }) => tag).join(", ");
  return (
    <>
      <p class={found.feasible ? "message info" : "message error"} role="status">
        {found.summary}
      </p>
      <Reasons reasons={found.reasons} />
      {found.types.length > 0 && (
        <div class="table-wrap">
          <table class="table dense sl-tender">
            <thead>
              <tr>
                <th scope="col">{t("Silencer type")}</th>
                <th scope="col">{t("Place and size")}</th>
                <th scope="col" class="num">
                  {withUnit(t("Airflow"), "m³/h")}
                </th>
                <th scope="col" class="num">
                  {withUnit("Δp ≤", "Pa")}
                </th>
                <th scope="col">dB</th>
                {BAND_LABELS.map((band) => (
                  <th key={band} scope="col" class="num">
                    {band}
                  </th>
                ))}
              </tr>
            </thead>
            {found.types.map((type) => (
              <TypeRows key={type.name} type={type} />
            ))}
          </table>
        </div>
      )}
      {idle && <p>{t("No silencer is needed at: {names}.", { names: idle })}</p>}
      <Notes notes={found.notes} />
      {found.types.length > 0 && (
        <>
          <div class="cluster">
            {files.map(([name, label]) => (
              <a key={name} class="button small" href={`${url}${name}`} download>
                {label}
              </a>
            ))}
          </div>
          <Offers url={`${url}offers/`} />
        </>
      )}
    </>
  );
}

export function Tender() {
  const fields = useDescription().data?.fields.filter(({ name }) => ASKED.includes(name));
  const [{ job, error, faults }, setReply] = useState<Reply>({});
  useEffect(() => {
    let current = true;
    async function specify(): Promise<Reply> {
      if (!(await saveNow())) return { error: t("The design must be saved first.") };
      const body = { request: wanted.value, all_silencers: allSilencers.value };
      const url = inUnits(`/api/v1/projects/${project.value.id}/tender/`);
      const done = await finished(await api<Job<TenderSchedule>>(url, { body }), () => current);
      return done?.state === "done" ? { job: done } : { error: done?.message, faults: done?.result?.faults };
    }
    setReply({});
    void specify()
      .catch((thrown) => ({
        error: messageOf(thrown),
        faults: thrown instanceof ApiError ? thrown.faults : [],
      }))
      .then((reply) => current && setReply(reply));
    return () => void (current = false);
  }, [wanted.value, allSilencers.value, units.value]);

  const inParts = faults?.filter(({ at }) => at) ?? [];
  return (
    <div class="stack">
      <details class="sl-request">
        <summary>{t("What to specify")}</summary>
        {fields && (
          <Fields
            fields={fields}
            value={wanted.value}
            onChange={(next) => (wanted.value = next)}
            units={units.value}
            faults={faults?.filter(({ at }) => !at) ?? []}
          />
        )}
        <label class="cluster">
          <input
            type="checkbox"
            checked={allSilencers.value}
            onChange={(event) => (allSilencers.value = event.currentTarget.checked)}
          />
          {t("Fitted silencers too, where the design has open slots")}
        </label>
      </details>
      {inParts.length > 0 ? (
        <PartFaults faults={inParts} />
      ) : error !== undefined ? (
        <p class="message error" role="alert">
          {error}
        </p>
      ) : job?.result ? (
        <Schedule url={`/api/v1/jobs/${job.id}/tender/`} found={job.result} />
      ) : (
        <span class="spinner" />
      )}
    </div>
  );
}

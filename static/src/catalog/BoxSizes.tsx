// A VAV box's catalogue NC beside the real ratings of its rooms, for the box as it is and for other sizes.
import { useEffect, useState } from "preact/hooks";
import { design } from "../state/store";
import { inUnits } from "../state/inUnits";
import { api, messageOf } from "../lib/api";
import { t } from "../lib/i18n";
import { formatDb, formatQuantity, type UnitSystem } from "../lib/units";
import "./catalog.css";
import { CATALOG_URL, type Reply } from "./entries";

interface Room {
  id: string;
  name: string;
  status: "pass" | "fail" | "no_criterion" | "incomplete";
  case: string | null;
  rating_label: string | null;
  margin_db: number | null;
}

interface Trial {
  discharge_nc: string | null;
  radiated_nc: string | null;
  rooms: Room[];
  passes: boolean | null;
  problem: string | null;
}

interface Size extends Trial {
  entry: string;
  title: string;
  estimate: boolean;
}

interface Box extends Trial {
  flow_m3h: number | null;
  pressure_pa: number | null;
  sizes: Size[];
  untried: number;
}

interface Props {
  part: string;
  units: UnitSystem;
}

const PAUSE_MS = 500;

function useBox({ part, units }: Props, sizes: boolean): Reply<Box> {
  const whole = design.value;
  const [reply, setReply] = useState<{ of?: object; data?: Box; error?: string }>({});
  useEffect(() => {
    const abort = new AbortController();
    const body = { design: whole, part, sizes };
    const ask = () =>
      api<Box>(inUnits(`${CATALOG_URL}box-sizes/`), { body, signal: abort.signal }).then(
        (data) => setReply({ of: whole, data }),
        (error) => abort.signal.aborted || setReply({ of: whole, error: messageOf(error) }),
      );
    const timer = setTimeout(ask, reply.of ? PAUSE_MS : 0);
    return () => (clearTimeout(timer), abort.abort());
  }, [whole, part, units]);
  return { ...reply, waiting: reply.of !== whole };
}

const assumed = () =>
  t(
    "Catalogue NC (AHRI 885, appendix E) assumes lined duct and flexible duct after the box, and a mineral fibre ceiling under it. It only compares boxes.",
  );

function Rooms({ rooms }: { rooms: Room[] }) {
  return (
    <>
      {rooms.map(({ id, name, status, case: title, rating_label: rating, margin_db: margin }) => (
        <div key={id}>
          {name}{" "}
          <span class={`badge ${status}`}>{status === "incomplete" ? t("Incomplete") : (rating ?? "–")}</span>{" "}
          <span class="small muted">
            {[margin !== null && `${t("Margin")} ${formatDb(margin, 1)} dB`, title]
              .filter(Boolean)
              .join(" · ")}
          </span>
        </div>
      ))}
    </>
  );
}

/** For the inspector. */
export function BoxRatings({ onSizes, ...props }: Props & { onSizes?: () => void }) {
  const { data, waiting } = useBox(props, false);
  if (!data?.discharge_nc) return null;
  return (
    <div class="small ct-box" aria-busy={waiting}>
      <dl class="facts">
        <dt>{t("Catalogue NC")}</dt>
        <dd>
          {t("Discharge {discharge}, radiated {radiated}", {
            discharge: data.discharge_nc,
            radiated: data.radiated_nc ?? "–",
          })}
        </dd>
        <dt>{t("In this design")}</dt>
        <dd>
          <Rooms rooms={data.rooms} />
        </dd>
      </dl>
      {data.problem && <p class="message warning">{data.problem}</p>}
      <p class="muted">{assumed()}</p>
      {data.passes === false && onSizes && (
        <button type="button" class="button small" onClick={onSizes}>
          {t("Find a size that passes…")}
        </button>
      )}
    </div>
  );
}

function Row({ trial, children, onUse }: { trial: Trial | Size; children: string; onUse?: () => void }) {
  const verdict = trial.passes ? t("Pass") : t("Fail");
  return (
    <tr>
      <th scope="row">
        {children}{" "}
        {"estimate" in trial && trial.estimate && <span class="badge estimate">{t("Estimate")}</span>}
      </th>
      <td class="num">{trial.discharge_nc ?? "–"}</td>
      <td class="num">{trial.radiated_nc ?? "–"}</td>
      <td class="ct-rooms">
        <Rooms rooms={trial.rooms} />
        {trial.problem}
      </td>
      <td>
        {trial.passes !== null && <span class={`badge ${trial.passes ? "pass" : "fail"}`}>{verdict}</span>}
      </td>
      <td>
        {onUse && (
          <button
            type="button"
            class="button small"
            aria-label={t("Choose {name}", { name: children })}
            onClick={onUse}
          >
            {t("Choose")}
          </button>
        )}
      </td>
    </tr>
  );
}

/** For the picker. */
export function BoxSizes({ onUse, ...props }: Props & { onUse: (id: string, title: string) => void }) {
  const { data, error } = useBox(props, true);
  if (error) return <p class="message error">{error}</p>;
  if (!data) return <p class="small muted">{t("Trying each size in this design…")}</p>;
  if (!data.flow_m3h || !data.pressure_pa)
    return (
      <p class="small muted">{t("Give the box its airflow and pressure drop to see which sizes pass.")}</p>
    );
  const duty = {
    flow: formatQuantity(data.flow_m3h, "m³/h", props.units),
    pressure: formatQuantity(data.pressure_pa, "Pa", props.units),
  };
  if (!data.sizes.length)
    return <p class="small muted">{t("No box of this type in your catalog is rated at {flow}.", duty)}</p>;
  return (
    <section class="stack" aria-labelledby="box-sizes">
      <b id="box-sizes">{t("Sizes for {flow} at {pressure}, each calculated in every case", duty)}</b>
      <div class="table-wrap">
        <table class="table dense ct-table">
          <thead>
            <tr>
              <th scope="col">{t("Name")}</th>
              <th scope="col" class="num">
                {t("Catalogue NC, discharge")}
              </th>
              <th scope="col" class="num">
                {t("Catalogue NC, radiated")}
              </th>
              <th scope="col">{t("In this design")}</th>
              <th scope="col">{t("Result")}</th>
              <td />
            </tr>
          </thead>
          <tbody>
            {data.discharge_nc && <Row trial={data}>{t("The box as it is")}</Row>}
            {data.sizes.map((size) => (
              <Row key={size.entry} trial={size} onUse={() => onUse(size.entry, size.title)}>
                {size.title}
              </Row>
            ))}
          </tbody>
        </table>
      </div>
      <p class="small muted">
        {assumed()}{" "}
        {data.untried > 0 && t("Further sizes that were not tried: {count}", { count: data.untried })}
      </p>
    </section>
  );
}

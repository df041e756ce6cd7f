import { Fragment } from "preact";
import { useState } from "preact/hooks";
import type { Receiver, Spectrum, Status, SystemState } from "../lib/analysis";
import { BAND_LABELS, BANDS_HZ } from "../lib/design";
import { t } from "../lib/i18n";
import { formatQuantity, type UnitSystem } from "../lib/units";
import { BandTable } from "../views/BandTable";
import { CopyButton } from "../views/CopyButton";
import { classes, formatSigned, isLevelDifference, ratingOf } from "../views/format";
import { SpectrumChart } from "../views/SpectrumChart";
import { StatusBadge, statusLabel } from "../views/StatusBadge";

import "./options.css";

const SIDES = ["A", "B"] as const;
const COUNTED: Status[] = ["pass", "fail", "incomplete"];

interface Option {
  id: number;
  name: string;
}
type Side = Option & { systems: Record<string, SystemState & { name: string }> };
type Both = readonly [Side, Side];

/** A room in A (`before`) and in B (`after`); null where an option lacks it. */
interface RoomPair {
  id: string;
  name: string;
  is_helper: boolean;
  before_case: string | null;
  after_case: string | null;
  before: Receiver | null;
  after: Receiver | null;
  lp_change_db: Spectrum;
  dba_change_db: number | null;
}

function differs({ before, after, lp_change_db }: RoomPair): boolean {
  const verdicts = ["status", "criterion", "rating_label"] as const;
  return lp_change_db.some(Boolean) || verdicts.some((key) => before?.[key] !== after?.[key]);
}

function Result({ room, caseName }: { room: Receiver | null; caseName: string | null }) {
  return (
    <>
      <td class="group-start nowrap">
        {room ? <strong>{ratingOf(room)}</strong> : <span class="muted">{t("Not in this option")}</span>}
        {room?.criterion && <span class="muted"> / {room.criterion}</span>}
        {caseName && <div class="muted small">{caseName}</div>}
      </td>
      <td class="num">{formatSigned(room?.margin_db)}</td>
      <td>{room && <StatusBadge status={room.status} />}</td>
    </>
  );
}

function Spectra({ pair, both }: { pair: RoomPair; both: Both }) {
  const series = [pair.before, pair.after].flatMap((room, side) =>
    room ? [{ label: `${SIDES[side]}: ${both[side]?.name}`, values: room.lp_db, dashed: !side }] : [],
  );
  if ([pair.before, pair.after].some((room) => room && isLevelDifference(room)))
    return (
      <p class="muted">
        {t(
          "A target for a level difference has no level to show. The change is that of the sound let through.",
        )}
      </p>
    );
  return (
    <div class="chart-beside">
      <SpectrumChart
        title={t("Sound pressure level in {room}", { room: pair.name })}
        axisLabel="Lp (dB)"
        series={series}
      />
      <BandTable corner="Lp (dB)" rows={series} />
    </div>
  );
}

function Rooms({ pairs, both }: { pairs: RoomPair[]; both: Both }) {
  const [open, setOpen] = useState<string | null>(null);
  return (
    <div class="table-wrap">
      <table class="table dense comparison" aria-label={t("Results by room")}>
        <thead>
          <tr>
            <th scope="col" rowSpan={2}>
              {t("Room")}
            </th>
            {[...SIDES, t("B less A (dB), by octave band (Hz)")].map((title, index) => (
              <th key={title} scope="colgroup" colSpan={index < 2 ? 3 : 9} class="group-start">
                {title}
              </th>
            ))}
          </tr>
          <tr>
            {SIDES.map((side) => (
              <Fragment key={side}>
                <th scope="col" class="group-start">
                  {t("Result")}
                </th>
                <th scope="col" class="num">
                  {t("Margin (dB)")}
                </th>
                <th scope="col">{t("Status")}</th>
              </Fragment>
            ))}
            {[...BAND_LABELS, "dBA"].map((band, index) => (
              <th key={band} scope="col" class={classes("num", !index && "group-start")}>
                {band}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {pairs.map((pair) => (
            <Fragment key={pair.id}>
              <tr>
                <th scope="row">
                  <button
                    type="button"
                    class="link"
                    aria-expanded={open === pair.id}
                    onClick={() => setOpen(open === pair.id ? null : pair.id)}
                  >
                    {pair.name}
                  </button>
                </th>
                <Result room={pair.before} caseName={pair.before_case} />
                <Result room={pair.after} caseName={pair.after_case} />
                {[...pair.lp_change_db, pair.dba_change_db].map((change, index) => (
                  <td
                    key={index}
                    class={classes(
                      "num",
                      !index && "group-start",
                      !change ? "muted" : change < 0 ? "text-pass" : "text-fail",
                    )}
                  >
                    {formatSigned(change)}
                  </td>
                ))}
              </tr>
              {open === pair.id && (
                <tr>
                  <td colSpan={16}>
                    <Spectra pair={pair} both={both} />
                  </td>
                </tr>
              )}
            </Fragment>
          ))}
        </tbody>
      </table>
      {!pairs.length && <p class="empty">{t("No room's result differs.")}</p>}
    </div>
  );
}

function Systems({ both, units, hasCases }: { both: Both; units: UnitSystem; hasCases: boolean }) {
  const all = { ...both[0].systems, ...both[1].systems };
  const ids = Object.keys(all);
  const columns = [
    [t("Airflow"), "flow_m3h", "m³/h"],
    [t("Worst route"), "worst_route_drop_pa", "Pa"],
    [t("Of which silencers"), "worst_route_silencer_drop_pa", "Pa"],
  ] as const;
  if (!ids.length) return null;
  return (
    <div class="table-wrap">
      <table class="table dense comparison">
        <caption>{hasCases ? t("Pressure drop by system, as drawn") : t("Pressure drop by system")}</caption>
        <thead>
          <tr>
            <th scope="col">{t("System")}</th>
            {columns.flatMap(([label]) =>
              SIDES.map((side) => (
                <th
                  scope="col"
                  class={classes("num", side === "A" && "group-start")}
                >{`${side}: ${label}`}</th>
              )),
            )}
          </tr>
        </thead>
        <tbody>
          {ids.map((id) => (
            <tr key={id}>
              <th scope="row">{all[id]?.name}</th>
              {columns.flatMap(([, field, unit]) =>
                both.map(({ systems }, side) => {
                  const state = systems[id];
                  const value = state ? formatQuantity(state[field], unit, units) : "–";
                  const isShort = unit === "Pa" && state?.silencers_without_drop.length;
                  return (
                    <td class={classes("num", !side && "group-start")}>
                      {!isShort ? value : state[field] ? t("at least {value}", { value }) : t("Not known")}
                    </td>
                  );
                }),
              )}
            </tr>
          ))}
        </tbody>
      </table>
      {both.some(({ systems }) =>
        Object.values(systems).some((each) => each.silencers_without_drop.length),
      ) && (
        <p class="message warning">
          {t("A silencer's pressure drop is not known, so its system's figures leave it out.")}
        </p>
      )}
    </div>
  );
}

function tableOf(pairs: RoomPair[], both: Both) {
  const rounded = (value: number | null | undefined) => (value == null ? null : Number(value.toFixed(1)));
  const cells = (room: Receiver | null) =>
    room ? [ratingOf(room), rounded(room?.margin_db), statusLabel(room.status)] : [null, null, null];
  return [
    [t("Room"), ...both.flatMap(({ name }) => [name, t("Margin (dB)"), t("Status")]), ...BANDS_HZ, "dBA"],
    ...pairs.map((pair) => [
      pair.name,
      ...cells(pair.before),
      ...cells(pair.after),
      ...[...pair.lp_change_db, pair.dba_change_db].map(rounded),
    ]),
  ];
}

interface Props {
  options: Option[];
  both: Both;
  receivers: RoomPair[];
  cases: { id: string; name: string; receivers: RoomPair[] }[];
  units: UnitSystem;
}

export function Comparison({ options, both, receivers, cases, units }: Props) {
  const [caseId, setCaseId] = useState("");
  const all = cases.find(({ id }) => id === caseId)?.receivers ?? receivers;
  const rooms = all.filter((pair) => !pair.is_helper);
  const [onlyChanged, setOnlyChanged] = useState(false);
  const choose = (side: string, id: string) =>
    location.assign(
      `?${new URLSearchParams({ a: `${both[0].id}`, b: `${both[1].id}`, [side.toLowerCase()]: id })}`,
    );
  const changed = rooms.filter(differs);
  const shown = onlyChanged ? changed : rooms;
  return (
    <div class="stack">
      <div class="columns">
        {both.map((option, side) => (
          <div key={side} class="card option-card">
            <span class="option-letter" aria-hidden="true">
              {SIDES[side]}
            </span>
            <select
              aria-label={t("Option {letter}", { letter: SIDES[side] ?? "" })}
              value={option.id}
              onChange={(event) => choose(SIDES[side] ?? "", event.currentTarget.value)}
            >
              {options.map(({ id, name }) => (
                <option key={id} value={id}>
                  {name}
                </option>
              ))}
            </select>
            <a class="button" href={`/projects/${option.id}/`}>
              {t("Open in the editor")}
            </a>
            <div class="cluster">
              {COUNTED.map((status) => {
                const count = rooms.filter(
                  (pair) => (side ? pair.after : pair.before)?.status === status,
                ).length;
                return (
                  count > 0 && (
                    <span key={status}>
                      <StatusBadge status={status} /> {count}
                    </span>
                  )
                );
              })}
            </div>
          </div>
        ))}
      </div>
      <div class="cluster">
        {cases.length > 0 && (
          <select
            class="option-case"
            aria-label={t("Operating case")}
            value={caseId}
            onChange={(event) => setCaseId(event.currentTarget.value)}
          >
            <option value="">{t("The case that governs")}</option>
            {cases.map(({ id, name }) => (
              <option key={id} value={id}>
                {name}
              </option>
            ))}
          </select>
        )}
        <label class="field check">
          <input type="checkbox" checked={onlyChanged} onChange={() => setOnlyChanged(!onlyChanged)} />
          {t("Only rooms that differ ({count} of {total})", { count: changed.length, total: rooms.length })}
        </label>
        <span class="spacer" />
        <CopyButton rows={() => tableOf(shown, both)} />
      </div>
      <Rooms pairs={shown} both={both} />
      <Systems both={both} units={units} hasCases={cases.length > 0} />
    </div>
  );
}

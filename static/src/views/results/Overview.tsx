import { useState } from "preact/hooks";
import { analysis, design, receiverId, select, units } from "../../state/store";
import type { Receiver, Status } from "../../lib/analysis";
import { locate, numberOr } from "../../lib/design";
import { t } from "../../lib/i18n";
import { displayUnit, formatDb, formatValue } from "../../lib/units";
import { CopyButton } from "../CopyButton";
import { classes, formatBand, formatSigned, ratingOf, searchable } from "../format";
import { partName } from "../names";
import { NoReceiver } from "../NoReceiver";
import { PartLink } from "../PartLink";
import { StatusBadge, statusLabel } from "../StatusBadge";
import "./results.css";

const WORST_FIRST: Status[] = ["fail", "incomplete", "pass", "no_criterion", "silent"];
const PAGE_ROWS = 100;

type Entry = [id: string, receiver: Receiver];

function worstFirst([, a]: Entry, [, b]: Entry): number {
  return (
    WORST_FIRST.indexOf(a.status) - WORST_FIRST.indexOf(b.status) || (a.margin_db ?? 0) - (b.margin_db ?? 0)
  );
}

/** An unfinished room's partial figures would read as a result. */
function reported(receiver: Receiver): Receiver {
  if (receiver.status !== "incomplete") return receiver;
  return { ...receiver, dba: null, margin_db: null, governing_band_hz: null, governing_source: null };
}

function Headings({ labels, numeric }: { labels: string[]; numeric: number[] }) {
  return (
    <thead>
      <tr>
        {labels.map((label, index) => (
          <th key={label} scope="col" class={classes(numeric.includes(index) && "num")}>
            {label}
          </th>
        ))}
      </tr>
    </thead>
  );
}

function Systems() {
  const systems = Object.entries(analysis.value?.systems ?? {});
  if (!systems.length) return null;
  const [flow, pressure] = ["m³/h", "Pa"].map((unit) => displayUnit(unit, units.value).label);
  const pressureOf = (pascals: number) => formatValue(pascals, "Pa", units.value);
  const labels = [
    t("System"),
    `${t("Airflow")} (${flow})`,
    `${t("Worst route")} (${pressure})`,
    t("Of which silencers"),
    t("Silencers: most / limit"),
    t("Worst route ends at"),
  ];
  return (
    <table class="table dense overview-systems">
      <caption>{t("Pressure drop by system")}</caption>
      <Headings labels={labels} numeric={[1, 2, 3, 4]} />
      <tbody>
        {systems.map(([id, state]) => {
          const limit = numberOr(locate(design.value, id)?.part.max_silencer_drop_pa, null);
          const over = limit !== null && state.max_silencer_drop_pa > limit;
          const unknown = state.silencers_without_drop.map(partName).join(", ");
          const drop = (pascals: number) =>
            unknown ? (
              <span title={t("No pressure drop is given for {names}.", { names: unknown })}>
                {pascals ? `≥ ${pressureOf(pascals)}` : t("Not known")}
              </span>
            ) : (
              pressureOf(pascals)
            );
          return (
            <tr key={id}>
              <th scope="row">
                <PartLink id={id} />
              </th>
              <td class="num">{formatValue(state.flow_m3h, "m³/h", units.value)}</td>
              <td class="num">{drop(state.worst_route_drop_pa)}</td>
              <td class="num">{drop(state.worst_route_silencer_drop_pa)}</td>
              <td class="num">
                {over && <span class="badge fail">{t("Over")}</span>} {drop(state.max_silencer_drop_pa)} /{" "}
                {limit === null ? "–" : pressureOf(limit)}
              </td>
              <td>
                <PartLink id={state.worst_route_end} />
              </td>
            </tr>
          );
        })}
      </tbody>
    </table>
  );
}

export function Overview() {
  const [query, setQuery] = useState("");
  const [only, setOnly] = useState<Status | null>(null);
  const [ranked, setRanked] = useState(true);
  const [shown, setShown] = useState(PAGE_ROWS);
  const all = Object.entries(analysis.value?.receivers ?? {}).map(([id, one]): Entry => [id, reported(one)]);
  if (!all.length && !design.value.systems?.length) return <NoReceiver />;
  const wanted = searchable(query);
  const entries = all.filter(
    ([id, { name, status }]) => (!only || status === only) && searchable(`${id} ${name}`).includes(wanted),
  );
  if (ranked) entries.sort(worstFirst);
  const labels = [
    t("Room"),
    t("Criterion"),
    t("Result"),
    "dBA",
    t("Margin (dB)"),
    t("Band"),
    t("Governing source"),
    t("Status"),
  ];
  const rounded = (value: number | null) => (value === null ? null : Number(value.toFixed(1)));
  const table = () => [
    labels,
    ...entries.map(([, room]) => [
      room.name,
      room.criterion,
      ratingOf(room),
      rounded(room.dba),
      rounded(room.margin_db),
      room.governing_band_hz,
      partName(room.governing_source),
      statusLabel(room.status),
    ]),
  ];
  return (
    <div class="view overview">
      <div class="toolbar">
        <input
          type="search"
          class="view-search"
          aria-label={t("Find a room")}
          placeholder={t("Find a room")}
          value={query}
          onInput={(event) => setQuery(event.currentTarget.value)}
        />
        {WORST_FIRST.map((status) => {
          const count = all.filter(([, room]) => room.status === status).length;
          return (
            (count > 0 || only === status) && (
              <button
                key={status}
                type="button"
                class="button quiet small"
                aria-pressed={only === status}
                onClick={() => setOnly(only === status ? null : status)}
              >
                <StatusBadge status={status} /> {count}
              </button>
            )
          );
        })}
        <span class="spacer" />
        <button type="button" class="button small" aria-pressed={ranked} onClick={() => setRanked(!ranked)}>
          {t("Worst first")}
        </button>
        <CopyButton rows={table} />
      </div>
      <div class="view-body">
        <table class="table dense overview-rooms" aria-label={t("Results by room")}>
          <Headings labels={labels} numeric={[3, 4, 5]} />
          <tbody>
            {entries.slice(0, shown).map(([id, room]) => (
              <tr key={id} class={classes(id === receiverId.value && "selected")} onClick={() => select(id)}>
                <th scope="row">
                  <PartLink id={id} name={room.name} />
                </th>
                <td class="nowrap">{room.criterion ?? "–"}</td>
                <td class="nowrap">
                  <strong>{ratingOf(room)}</strong>
                </td>
                <td class="num">{formatDb(room.dba)}</td>
                <td class={classes("num", room.status === "fail" && "text-fail")}>
                  {formatSigned(room.margin_db)}
                </td>
                <td class="num">{formatBand(room.governing_band_hz)}</td>
                <td>
                  <PartLink id={room.governing_source} />
                </td>
                <td>
                  <StatusBadge status={room.status} />
                </td>
              </tr>
            ))}
          </tbody>
        </table>
        {entries.length > shown && (
          <p class="view-section">
            <button type="button" class="link" onClick={() => setShown(Infinity)}>
              {t("Show all {count}", { count: entries.length })}
            </button>
          </p>
        )}
        <Systems />
      </div>
    </div>
  );
}

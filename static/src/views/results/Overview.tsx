import { useState } from "preact/hooks";
import { analysis, caseId, design, receiverId, select, shownDesign, units } from "../../state/store";
import { allCases, areAllCurrent, caseName, hasCases } from "../../state/cases";
import type { Receiver, Status } from "../../lib/analysis";
import { locate, numberOr } from "../../lib/design";
import { t } from "../../lib/i18n";
import { displayUnit, formatValue } from "../../lib/units";
import { CopyButton } from "../CopyButton";
import { classes, searchable } from "../format";
import { partName } from "../names";
import { NoReceiver } from "../NoReceiver";
import { PartLink } from "../PartLink";
import { StatusBadge } from "../StatusBadge";
import { KindIcon } from "../symbols";
import { columnsOf } from "./receiverColumns";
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
  return {
    ...receiver,
    criteria: [],
    dba: null,
    margin_db: null,
    governing_band_hz: null,
    governing_source: null,
  };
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
      <caption>
        {t("Pressure drop by system")}
        {hasCases.value && ` · ${caseName(caseId.value)}`}
      </caption>
      <Headings labels={labels} numeric={[1, 2, 3, 4]} />
      <tbody>
        {systems.map(([id, state]) => {
          const limit = numberOr(locate(shownDesign.value, id)?.part.max_silencer_drop_pa, null);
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
  const [withHelpers, setWithHelpers] = useState(false);
  const every = Object.entries((allCases.value?.analysis ?? analysis.value)?.receivers ?? {});
  const helpers = every.filter(([, one]) => one.is_helper).length;
  const all = every
    .filter(([, one]) => withHelpers || !one.is_helper)
    .map(([id, one]): Entry => [id, reported(one)]);
  const isAwaited = hasCases.value && !areAllCurrent.value;
  if (!every.length && !design.value.systems?.length) return <NoReceiver />;
  const wanted = searchable(query);
  const entries = all.filter(
    ([id, { name, status }]) => (!only || status === only) && searchable(`${id} ${name}`).includes(wanted),
  );
  if (ranked) entries.sort(worstFirst);
  const columns = columnsOf(hasCases.value);
  const table = () => [
    [t("Room"), ...columns.map(({ label }) => label)],
    ...entries.map(([id, room]) => [room.name, ...columns.map(({ cell }) => cell(room, id))]),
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
                class={classes("button quiet small", isAwaited && "awaited-case")}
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
        <CopyButton rows={table} disabled={isAwaited} />
      </div>
      <div class="view-body">
        <table class="table dense overview-rooms" aria-label={t("Results by room")}>
          <thead>
            <tr>
              <th scope="col">{t("Room")}</th>
              {columns.map((column, place) => (
                <th key={place} scope="col" class={column.class}>
                  {column.label}
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {entries.slice(0, shown).map(([id, room]) => (
              <tr key={id} class={classes(id === receiverId.value && "selected")} onClick={() => select(id)}>
                <th scope="row">
                  <div class="overview-name" title={room.kind === "crosstalk" ? t("Crosstalk") : undefined}>
                    {room.kind === "crosstalk" && <KindIcon kind="crosstalk" />}
                    <PartLink id={id} name={room.name} />
                  </div>
                </th>
                {columns.map((column, place) => (
                  <td key={place} class={column.class}>
                    {column.view(room, id)}
                  </td>
                ))}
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
        {helpers > 0 && (
          <p class="overview-helpers">
            <button
              type="button"
              class="link small"
              aria-expanded={withHelpers}
              onClick={() => setWithHelpers(!withHelpers)}
            >
              {withHelpers
                ? t("Hide the unoccupied spaces")
                : t("Show the unoccupied spaces ({count})", { count: helpers })}
            </button>
          </p>
        )}
        <Systems />
      </div>
    </div>
  );
}

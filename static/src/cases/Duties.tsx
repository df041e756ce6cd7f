// One table of how every system, machine and source runs in every case.
import type { ComponentChild } from "preact";
import { useState } from "preact/hooks";
import { TextInput } from "../forms/TextInput";
import { type Case, type Design, getIn, listOf, locate, nameOf, type Part, type System } from "../lib/design";
import { t } from "../lib/i18n";
import { machineOf, systemsOf } from "../lib/machines";
import { cases, formatRatio } from "../state/cases";
import { overridesOf, setInCase, switchedOff } from "../state/overrides";
import { canEdit, caseId, design, editEveryCase, notify } from "../state/store";
import { searchable } from "../views/format";
import { PartLink } from "../views/PartLink";
import { CaseHeading } from "./CaseHeading";
import { readPercent, setRunning, setSpeed } from "./changes";

const PAGE_PARTS = 40;
const MOST_PERCENT = { flow_ratio: 1000, pressure_share: 100 };
type Ratio = keyof typeof MOST_PERCENT;

/** One line of the table. It sets one part, or many at once. */
interface Line {
  key: string;
  title: ComponentChild;
  name: string;
  ids: string[];
  sets: Ratio | "speed" | "running";
  speeds?: string[];
}

const settingLabel = (sets: Line["sets"]) =>
  ({
    flow_ratio: t("Airflow (%)"),
    pressure_share: t("Pressure held (%)"),
    speed: t("Speed setting"),
    running: t("On or off"),
  })[sets];

function speedsOf({ kind, ratings }: Part): string[] {
  const speeds = kind && Array.isArray(ratings) ? ratings.map((row) => row?.speed) : [];
  return [...new Set(speeds.filter((speed) => typeof speed === "string"))];
}

const isNamedIn = (key: Ratio, id: string) => cases.value.some((each) => getIn(each, [key, id]) != null);

/** A machine with speeds sets its systems' airflows itself, so those are listed only if a case names them. */
function listedParts(current: Design): Part[] {
  const isNamed = ({ id }: Part) =>
    isNamedIn("flow_ratio", id) ||
    isNamedIn("pressure_share", id) ||
    cases.value.some((each) => switchedOff(each).includes(id));
  return [
    ...listOf(current, "system").filter((system) => !machineOf(current, system)),
    ...listOf(current, "source").flatMap((source) => [
      source,
      ...systemsOf(current, source.id).filter((system) => !speedsOf(source).length || isNamed(system)),
    ]),
  ];
}

const isSystem = ({ id }: Part) => locate(design.value, id)?.type === "system";

/** Whether a system's fan is likely to hold a pressure, as it does behind VAV boxes and control dampers. */
function holdsPressure(system: System): boolean {
  return (
    isNamedIn("pressure_share", system.id) ||
    !!system.elements?.some(({ kind, control }) => kind === "vav" || control)
  );
}

function linesOf(part: Part, withPressures: boolean): Line[] {
  const speeds = speedsOf(part);
  const line = { key: part.id, title: <PartLink id={part.id} />, name: nameOf(part), ids: [part.id] };
  if (!isSystem(part)) return [{ ...line, sets: speeds.length ? "speed" : "running", speeds }];
  const flow: Line = { ...line, sets: "flow_ratio" };
  return withPressures || holdsPressure(part)
    ? [flow, { ...line, title: null, sets: "pressure_share" }]
    : [flow];
}

/** Lines that set all the listed systems, or all the listed machines with speeds, at once. */
function commonLines(parts: Part[], withPressures: boolean): Line[] {
  const [systems, machines] = [parts.filter(isSystem), parts.filter((part) => speedsOf(part).length)];
  const line = (name: string, members: Part[]) => ({
    key: "",
    title: <b>{name}</b>,
    name,
    ids: members.map(({ id }) => id),
  });
  const speeds = machines
    .map(speedsOf)
    .reduce((shared, own) => shared.filter((speed) => own.includes(speed)), machines.flatMap(speedsOf));
  const ofSystems = line(t("All {count} systems", { count: systems.length }), systems);
  const lines: Line[] = [
    { ...ofSystems, sets: "flow_ratio" },
    ...(withPressures || systems.every(holdsPressure)
      ? [{ ...ofSystems, title: null, sets: "pressure_share" as const }]
      : []),
    {
      ...line(t("All {count} machines with speeds", { count: machines.length }), machines),
      sets: "speed",
      speeds: [...new Set(speeds)],
    },
  ];
  return lines.filter(({ ids }) => ids.length > 2);
}

/** The value that all have, or null if they differ. */
function agreed<Value>(values: Value[]): Value | null {
  return values.every((value) => value === values[0]) ? (values[0] as Value) : null;
}

const drawnSpeed = (ids: string[]) =>
  agreed(ids.map((id) => String(locate(design.value, id)?.part.speed ?? "–")));

function Cell({ line: { ids, sets, name, speeds = [] }, each }: { line: Line; each: Case }) {
  const label = `${nameOf(each)}: ${name}, ${settingLabel(sets)}`;
  const off = new Set(switchedOff(each));
  const isOn = agreed(ids.map((id) => !off.has(id)));
  const changeAll = (change: (current: Design, id: string) => Design) =>
    editEveryCase(label, (current) => ids.reduce(change, current));

  function percentInput(key: Ratio) {
    const held = agreed(ids.map((id) => getIn(each, [key, id])));
    const driver = ids.length === 1 ? machineOf(design.value, locate(design.value, ids[0])!.part) : undefined;
    const isStopped = isOn === false || (!!driver && off.has(driver.id));
    const usual = key === "flow_ratio" && !(driver && "speed" in overridesOf(each, driver.id)) ? "100" : "–";
    function commit(text: string): boolean {
      const ratio = readPercent(text, MOST_PERCENT[key]);
      if (ratio === null)
        notify(
          `${label}: ${t("Enter a percentage from 0 to {most}.", { most: MOST_PERCENT[key] })}`,
          "error",
        );
      else changeAll((current, id) => setInCase(current, each.id, [key, id], ratio));
      return ratio !== null;
    }
    return (
      <TextInput
        aria-label={label}
        inputMode="decimal"
        readOnly={!canEdit.value}
        disabled={isStopped}
        placeholder={isStopped ? t("off") : held === null ? t("mixed") : usual}
        text={isStopped || held == null ? "" : typeof held === "number" ? formatRatio(held) : String(held)}
        onCommit={commit}
      />
    );
  }

  function speedChoice() {
    const held = agreed(ids.map((id) => String(overridesOf(each, id).speed ?? "")));
    const drawn = drawnSpeed(ids);
    const offered = [...new Set([...speeds.filter((speed) => speed !== drawn), ...(held ? [held] : [])])];
    return (
      <select
        aria-label={label}
        disabled={!canEdit.value || isOn === false}
        value={held ?? "\n"}
        data-set={!!held}
        onChange={({ currentTarget: { value } }) =>
          changeAll((current, id) => setSpeed(current, each.id, id, value))
        }
      >
        {held === null && (
          <option value={"\n"} disabled>
            {t("mixed")}
          </option>
        )}
        <option value="">{drawn ?? t("As drawn")}</option>
        {offered.map((speed) => (
          <option key={speed}>{speed}</option>
        ))}
      </select>
    );
  }

  return (
    <td data-open={each.id === caseId.value}>
      <div class="duty">
        {sets !== "pressure_share" && (
          <input
            type="checkbox"
            aria-label={t("{case}: {name} runs", { case: nameOf(each), name })}
            disabled={!canEdit.value}
            checked={isOn !== false}
            indeterminate={isOn === null}
            onChange={({ currentTarget: { checked } }) =>
              editEveryCase(`${nameOf(each)}: ${name}`, (current) =>
                setRunning(current, each.id, ids, checked),
              )
            }
          />
        )}
        {sets === "running" ? (
          <span class="muted">{isOn ? t("on") : t("off")}</span>
        ) : sets === "speed" ? (
          speedChoice()
        ) : (
          percentInput(sets)
        )}
      </div>
    </td>
  );
}

function drawnText({ sets, ids }: Line): string {
  if (sets === "speed") return drawnSpeed(ids) ?? t("mixed");
  return { flow_ratio: "100", pressure_share: "–", running: t("on") }[sets];
}

export function Duties({ query, withPressures }: { query: string; withPressures: boolean }) {
  const [shown, setShown] = useState(PAGE_PARTS);
  const wanted = searchable(query);
  const parts = listedParts(design.value).filter((part) =>
    searchable(`${part.id} ${nameOf(part)}`).includes(wanted),
  );
  const lines = [
    ...commonLines(parts, withPressures),
    ...parts.slice(0, shown).flatMap((part) => linesOf(part, withPressures)),
  ];
  const help = t(
    "The share of the fan's design pressure that its controller holds as the airflow falls. Leave it empty for a fan that simply slows.",
  );
  return (
    <>
      <table class="table dense duties" aria-label={t("Duties by case")}>
        <thead>
          <tr>
            <th scope="col">{t("Part")}</th>
            <th scope="col">{t("Duty")}</th>
            <th scope="col">{t("As drawn")}</th>
            {cases.value.map((each) => (
              <CaseHeading key={each.id} each={each} />
            ))}
          </tr>
        </thead>
        <tbody>
          {lines.map((line) => (
            <tr key={`${line.key} ${line.sets}`}>
              <th scope="row">{line.title ?? <span class="visually-hidden">{line.name}</span>}</th>
              <td class="muted nowrap" title={line.sets === "pressure_share" ? help : undefined}>
                {settingLabel(line.sets)}
              </td>
              <td class="muted">{drawnText(line)}</td>
              {cases.value.map((each) => (
                <Cell key={each.id} line={line} each={each} />
              ))}
            </tr>
          ))}
        </tbody>
      </table>
      {parts.length > shown && (
        <p class="view-section">
          <button type="button" class="link" onClick={() => setShown(Infinity)}>
            {t("Show all {count}", { count: parts.length })}
          </button>
        </p>
      )}
    </>
  );
}

// Fields that mean nothing to a part as it now is, beyond those that the engine declares with `when`.
import type { IsIdle } from "../../forms/applying";
import {
  type Design,
  type Fields,
  getIn,
  type Located,
  OUTSIDE,
  type Part,
  SECTION_FIELDS,
} from "../../lib/design";
import { isMachine, OPENINGS, systemsOf } from "../../lib/machines";
import { PLAN_FIELDS, storeysOf } from "../../lib/storeys";
import { ceilingsByVoid } from "../../lib/voids";
import { placeField } from "../changes/voids";

const IN_A_ROOM = ["distance_m", "position_m", "q", "room_effect_db"];
const SOURCE_SOUND = ["lw_db", "lp_db", "lw_dba", "lp_dba"];
const MACHINE_SOUND = [...OPENINGS.map(({ spectrum }) => spectrum), "casing_lw_db", "outdoor_lw_db"];

const only = (condition: unknown, ...names: string[]) => (condition ? [] : names);
const rowsOf = ({ ratings }: Part) => (Array.isArray(ratings) ? (ratings as (Fields | null)[]) : []);

function idleOnMachine(design: Design, machine: Part): string[] {
  const [rows, systems] = [rowsOf(machine), systemsOf(design, machine.id)];
  const unducted = OPENINGS.filter(({ airflow }) => !systems.some((system) => system.airflow === airflow));
  const hasSpeeds = rows.some((row) => row?.speed != null);
  const radiatesOutdoors = [machine, ...rows].some((sound) => sound?.outdoor_lw_db);
  const isByDuty = rows.length > 1 && !hasSpeeds;
  return [
    ...unducted.flatMap(({ spectrum }) => [spectrum, `ratings.${spectrum}`]),
    ...only(!rows.length, ...MACHINE_SOUND),
    ...only(hasSpeeds, "speed"),
    ...only(isByDuty, "pressure_pa"),
    ...only(isByDuty && !systems.length, "flow_m3h"),
    ...only(machine.kind !== "rooftop_unit" || machine.room, "roof", "roof_tl_db"),
    ...only(machine.room, ...IN_A_ROOM),
    ...only(machine.kind !== "rooftop_unit" || radiatesOutdoors, "site_position_m", "extent", "facing"),
  ];
}

function idleOnSource(source: Part): string[] {
  const way = SOURCE_SOUND.find((name) => source[name] != null);
  return [
    ...only(!way, ...SOURCE_SOUND),
    ...only(way?.endsWith("dba"), "spectrum_shape"),
    ...only(!way?.endsWith("dba"), "weighting"),
    ...only(way?.startsWith("lp"), "measured_at_m", "measured_q", "machine_size_m"),
  ];
}

function idleOnElement(element: Part): string[] {
  const isRated = rowsOf(element).length > 0;
  const hasFaces = element.inlet_face && element.outlet_face;
  return [
    ...(element.kind === "vav" ? ["includes_end_reflection"] : []),
    ...only(isRated, "rated_by"),
    ...only(!isRated, "generated_lw_db", "casing_lw_db", "rated_flow_m3h"),
    ...only(!element.rating, "terminal_type", "coefficients", "generated_lw_db"),
    ...only(!hasFaces, "distance_m", "angle_deg", "inlet_m2", "outlet_m2"),
    ...only(element.kind !== "fan", "machine"),
  ];
}

function idleOnPath(path: Part): string[] {
  const ways = ["voice", "speech_lp_db", "level_difference_db"];
  const way = ways.find((name) => getIn(path, ["target", name]) != null);
  return [...only(!way, ...ways), ...only(way !== "level_difference_db", "criterion")].map(
    (name) => `target.${name}`,
  );
}

function idleByPlace(design: Design, part: Part): string[] {
  const place = part[placeField(part)];
  const isOutdoors = place === OUTSIDE || part.kind === "rooftop_unit" || part.kind === "partition";
  return [
    ...only(!ceilingsByVoid(design).has(place), ...IN_A_ROOM),
    ...only(isOutdoors, "facing", "extent"),
    ...only(getIn(part, ["passes", "room"]) === OUTSIDE, "passes.position_m", "passes.angle_deg"),
  ];
}

const BY_TYPE: Record<string, (part: Part) => string[]> = {
  source: idleOnSource,
  element: idleOnElement,
  path: idleOnPath,
  receiver: ({ assessment }) => only(!assessment, "zone"),
};

export function idleFields(design: Design, located: Located): IsIdle {
  const { type, part } = located;
  // The machine's form holds the rest.
  if (part.kind === "fan" && part.machine) return (path) => !SECTION_FIELDS.includes(path);
  const own = isMachine(located) ? idleOnMachine(design, part) : (BY_TYPE[type]?.(part) ?? []);
  const idle = new Set([
    ...own,
    ...only(storeysOf(design).length, ...PLAN_FIELDS),
    ...idleByPlace(design, part),
  ]);
  // A plain fan is offered a machine only where there is one.
  if (design.sources?.some(({ kind }) => kind)) idle.delete("machine");
  return (path) => idle.has(path);
}

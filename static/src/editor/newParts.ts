// What a part starts as.
import { type Design, listOf, locate, OUTSIDE, type Part, type PartType, upstreamOf } from "../lib/design";
import { machineOf } from "../lib/machines";
import { ceilingsByVoid } from "../lib/voids";
import { IdSource } from "../state/ids";

/** A part with nothing invented: only what it cannot be without, and a room where there is no choice. */
export function blankPart(type: PartType, kind: string, current: Design, ids = new IdSource(current)): Part {
  const id = ids.fresh(kind);
  const rooms = listOf(current, "room").filter((room) => !ceilingsByVoid(current).has(room.id));
  const room =
    rooms.length === 1 && (kind === "terminal" || kind === "source") ? { room: rooms[0]!.id } : null;
  if (type === "system") return { id, airflow: "supply", elements: [] };
  return kind === type ? { id, ...room } : { id, kind, ...room };
}

/** Where a terminal after `anchorId` most likely opens: under its box or fan coil, or outdoors for a machine's own air. */
export function likelyRoom(current: Design, anchorId: string): unknown {
  const found = locate(current, anchorId)!;
  const system = found.system ?? found.part;
  const machine = machineOf(current, system);
  if (machine && (system.airflow === "outdoor" || system.airflow === "exhaust")) return OUTSIDE;
  const box = upstreamOf(system, anchorId)
    .map((id) => locate(current, id)!.part)
    .find(({ kind }) => kind === "vav");
  return box?.above ?? (machine?.kind === "fan_coil" ? machine.above : undefined);
}

// A machine is one source in the file, and each system that it drives starts with a fan that names it.
import { cached, type Design, listOf, locate, type Located, type Part, type System } from "./design";

/** For each kind of air, the machine's spectrum at that opening and the ending of its system's id. */
export const OPENINGS = [
  { airflow: "supply", spectrum: "supply_lw_db", suffix: "SA" },
  { airflow: "return", spectrum: "return_lw_db", suffix: "RA" },
  { airflow: "outdoor", spectrum: "intake_lw_db", suffix: "OA" },
  { airflow: "exhaust", spectrum: "exhaust_lw_db", suffix: "EA" },
] as const;

export function isMachine(found: Pick<Located, "type" | "part"> | undefined): boolean {
  return found?.type === "source" && typeof found.part.kind === "string";
}

const namedMachine = (system: System) => system.elements?.[0]?.machine;

/** Every machine's systems, by its id. */
export const systemsByMachine = cached((design: Design) => {
  const machines = listOf(design, "source").filter(({ kind }) => kind);
  const systems = new Map<unknown, System[]>(machines.map(({ id }) => [id, []]));
  for (const system of design.systems ?? []) systems.get(namedMachine(system))?.push(system);
  return systems;
});

export function systemsOf(design: Design, machineId: string): System[] {
  return systemsByMachine(design).get(machineId) ?? [];
}

/** The machine that drives a system, if one does. */
export function machineOf(design: Design, system: System): Part | undefined {
  const id = namedMachine(system);
  return systemsByMachine(design).has(id) ? locate(design, id as string)?.part : undefined;
}

/** A machine followed by its systems, for the machine or any of those; any other part alone. */
export function familyOf(design: Design, found: Located): Located[] {
  const machine = isMachine(found) ? found.part : found.type === "system" && machineOf(design, found.part);
  if (!machine) return [found];
  return [machine, ...systemsOf(design, machine.id)].map(({ id }) => locate(design, id)!);
}

/** The systems and fans whose ids start with the machine's, each with the rest of its id. */
export function namedAfter(design: Design, machineId: string): [id: string, ending: string][] {
  return systemsOf(design, machineId)
    .flatMap((system) => [system.id, system.elements![0]!.id])
    .filter((id) => id.startsWith(`${machineId}-`))
    .map((id) => [id, id.slice(machineId.length)]);
}

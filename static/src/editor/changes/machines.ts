// Adding a machine, and the systems at its openings.
import { type Design, locate, type Part, type System } from "../../lib/design";
import { OPENINGS, systemsOf } from "../../lib/machines";
import { IdSource } from "../../state/ids";
import { formOfKind } from "../../state/kinds";
import { addPart, removeParts } from "./structure";

const DUCTED_BY_MOUNTING: Record<string, string[]> = {
  exposed: [],
  concealed: ["supply"],
  ducted: ["supply", "return"],
};

/** The openings that a kind of machine has. */
export function openingsOf({ kind }: Part) {
  const fields = formOfKind(String(kind))?.fields ?? [];
  return OPENINGS.filter(({ spectrum }) => fields.some(({ name }) => name === spectrum));
}

/** The kinds of air that a new machine has ducts for. */
function usualDucts(machine: Part): string[] {
  if (machine.kind === "fan_coil") return DUCTED_BY_MOUNTING[String(machine.mounting ?? "concealed")] ?? [];
  return machine.kind === "heat_recovery_unit"
    ? OPENINGS.map(({ airflow }) => airflow)
    : ["supply", "return"];
}

/** Nothing has been drawn after its fan. */
export const isBare = (system: System) => (system.elements?.length ?? 0) <= 1;

/** Start a system at an opening, or take away one that is still bare. */
export function setDucted(design: Design, machineId: string, airflow: string, isDucted: boolean): Design {
  const systems = systemsOf(design, machineId);
  const present = systems.filter((system) => system.airflow === airflow);
  if (!isDucted)
    return removeParts(
      design,
      present.filter(isBare).map(({ id }) => id),
    );
  if (present.length) return design;
  const ids = new IdSource(design);
  const id = ids.preferring(`${machineId}-${OPENINGS.find((each) => each.airflow === airflow)!.suffix}`);
  const fan = { id: ids.preferring(`${id}-F`), kind: "fan", machine: machineId };
  return addPart(design, "system", { id, airflow, elements: [fan] }, systems.at(-1)?.id);
}

/** Give a machine the systems that its kind and mounting call for. Ducts already drawn always stay. */
export function withUsualDucts(design: Design, machineId: string): Design {
  const machine = locate(design, machineId)!.part;
  const usual = usualDucts(machine);
  return openingsOf(machine).reduce(
    (next, { airflow }) => setDucted(next, machineId, airflow, usual.includes(airflow)),
    design,
  );
}

export function addMachine(design: Design, machine: Part, afterId?: string): Design {
  return withUsualDucts(addPart(design, "source", machine, afterId), machine.id);
}

// What ties a machine to its systems, in the forms of both.
import { type Located, nameOf, type Part } from "../../lib/design";
import { t } from "../../lib/i18n";
import { machineOf, systemsOf } from "../../lib/machines";
import { canEdit, design, edit, formOf, select } from "../../state/store";
import { airLabel } from "../../views/names";
import { isBare, openingsOf, setDucted } from "../changes/machines";

/** A tick for each opening that has a duct. A fan coil's mounting says that instead. */
export function Openings({ machine }: { machine: Part }) {
  const systems = systemsOf(design.value, machine.id);
  if (machine.kind === "fan_coil") return null;
  return (
    <div class="fm-row ed-openings" role="group" aria-label={t("Ducted openings")}>
      <span class="fm-label">{t("Ducted openings")}</span>
      <div>
        {openingsOf(machine).map(({ airflow }) => {
          const own = systems.filter((system) => system.airflow === airflow);
          const isDrawn = !own.every(isBare);
          const label = `${nameOf(machine)}: ${airLabel(airflow)}`;
          return (
            <label key={airflow} title={isDrawn ? t("To close this opening, delete its system.") : undefined}>
              <input
                type="checkbox"
                checked={own.length > 0}
                disabled={!canEdit.value || isDrawn}
                onChange={() =>
                  edit(label, (current) => setDucted(current, machine.id, airflow, !own.length))
                }
              />
              {airLabel(airflow)}
            </label>
          );
        })}
      </div>
    </div>
  );
}

/** From one of a machine's systems, or the fan at its start, to the machine. */
export function ToMachine({ located: { type, part, system } }: { located: Located }) {
  const own = type === "system" ? part : part.kind === "fan" ? system : null;
  const machine = own && machineOf(design.value, own);
  if (!machine) return null;
  const kind = formOf({ type: "source", part: machine })?.label ?? "";
  return (
    <p class="small ed-aside">
      {t("The sound comes from the machine's data sheet.")}{" "}
      <button type="button" class="link" onClick={() => select(machine.id)}>
        {`${kind} ${nameOf(machine)}`}
      </button>
    </p>
  );
}

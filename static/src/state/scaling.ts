// Which of a part's figures a case scales with the airflow. An override of one of them holds as it stands.
import { type Case, type Design, getIn, listOf, type Located, type System } from "../lib/design";
import { isMachine, machineOf, systemsOf } from "../lib/machines";

const AIRFLOWS = ["flow_m3h", "primary_flow_m3h"];
const OTHER_FIGURES = ["pressure_drop_pa", "pressure_pa", "rpm", "loss_coefficient", "angle_deg"];

export const isNoise = (name: string) => /(^|_)l[wp]_dba?$|^ratings?$/.test(name);

const sets = (each: Case, id: string, name: string) => getIn(each, ["set", id, name]) !== undefined;

/** The systems whose fans a part goes with. */
function systemsBehind(design: Design, located: Located): System[] {
  const { system, type, part } = located;
  if (system) return [system];
  if (isMachine(located)) return systemsOf(design, part.id);
  if (type !== "source" || !part.equipment) return [];
  return (listOf(design, "system") as System[]).filter(({ elements }) =>
    elements?.some(({ kind, equipment }) => kind === "fan" && equipment === part.equipment),
  );
}

export function isScaled(design: Design, each: Case, located: Located, name: string): boolean {
  const { part } = located;
  const isAirflow = AIRFLOWS.includes(name);
  if (!isAirflow && !isNoise(name) && !OTHER_FIGURES.includes(name)) return false;
  // A table by airflow is read at the case's own, and a speed that the case sets is taken as rated.
  if (name === "ratings" && (part.speed == null || sets(each, part.id, "speed"))) return false;
  const followsTheEnds = !isAirflow && (part.kind === "fan" || !located.system);
  return systemsBehind(design, located).some((system) => {
    const machine = machineOf(design, system);
    return (
      (getIn(each, ["flow_ratio", system.id]) ?? 1) !== 1 ||
      (!!machine && sets(each, machine.id, "speed")) ||
      (followsTheEnds && !!system.elements?.some(({ id }) => sets(each, id, "flow_m3h")))
    );
  });
}

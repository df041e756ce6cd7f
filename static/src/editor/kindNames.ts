import { locate, type Located, nameOf } from "../lib/design";
import { t } from "../lib/i18n";
import { machineOf } from "../lib/machines";
import { roomsUnder, ceilingsByVoid } from "../lib/voids";
import { design, formOf } from "../state/store";
import { airLabel } from "../views/names";

/** What a part is, as closely as its fields tell: "Fire damper (FD)" rather than "Damper". */
export function kindName(located: Located): string {
  const { type, part } = located;
  const form = formOf(located);
  if (part.kind === "fan" && part.machine) return t("Opening");
  if (type === "system" && machineOf(design.value, part)) return airLabel(part.airflow);
  if (ceilingsByVoid(design.value).has(part.id)) {
    const rooms = roomsUnder(design.value, part.id).flatMap((id) => locate(design.value, id)?.part ?? []);
    return rooms.length ? t("Void over {rooms}", { rooms: rooms.map(nameOf).join(", ") }) : t("Ceiling void");
  }
  const isSet = ([name, value]: [string, unknown]) => JSON.stringify(part[name]) === JSON.stringify(value);
  return (form?.presets.find(({ fields }) => Object.entries(fields).every(isSet)) ?? form)?.label ?? "";
}

// What the plan suggests about the ducts and boxes over rooms.
import { groups } from "d3-array";
import { type Design, type Fields, locate, nameOf, type Part, patchPart } from "../lib/design";
import { t } from "../lib/i18n";
import { formatSection } from "../lib/units";
import { ceilingOf, roomsUnder } from "../lib/voids";
import { analysis, design, isCurrent, units } from "../state/store";
import {
  type Miscounted,
  miscountedOn,
  overheadOf,
  recounted,
  withBreakOut,
  withVoidExtended,
} from "./changes/breakOut";
import { sectionAt } from "./changes/ducts";
import { sharedWalls } from "./changes/rooms";
import { edit, listed, type Offer } from "./offer";
import { occupied, tracedRoom } from "./scene";
import { change, scene, storey } from "./state";
import { fieldOf } from "./tools/series";
import { formatLength } from "./tools/tool";

/** For a room, all that is over it. For another part, each room that it is over. */
export function breakOut(part: Part): Offer[] {
  return occupied(design.value, scene.value!).flatMap((room) => {
    if (part.outline_m && room.part !== part) return [];
    const all = overheadOf(design.value, storey.value!, room, part.outline_m ? undefined : part.id);
    return groups(all, ({ isExposed }) => isExposed).map(([isExposed, found]) => {
      const names = found.map(
        (each) => nameOf(each.part) + (each.length_m ? ` (${formatLength(each.length_m)})` : ""),
      );
      const values = { room: nameOf(room.part), names: listed(names) };
      const counted = (file: Design) =>
        found.reduce((next, each) => withBreakOut(next, storey.value!, room, each.part.id), file);
      return {
        text: isExposed
          ? t("In {room}, not above its ceiling: {names}", values)
          : t("Over {room}: {names}", values),
        action: t("Count the break-out"),
        take: () => change(t("Count the break-out"), counted),
      };
    });
  });
}

function described(found: Miscounted[]): string {
  const values = { room: nameOf(found[0]!.room), names: listed(found.map(({ part }) => nameOf(part))) };
  return {
    off: t("Counted in {room}, but not wholly over it: {names}", values),
    exposed: t("Counted above the ceiling of {room}, but drawn no higher than it: {names}", values),
    concealed: t("Counted as exposed in {room}, but drawn above its ceiling: {names}", values),
  }[found[0]!.reason];
}

/** A duct's height is often a guess, so a doubt about that is raised only for the selected part or room. */
export function strayBreakOut(selected?: Part): Offer[] {
  const all = miscountedOn(design.value, storey.value!).filter(
    ({ part, room, reason }) => reason === "off" || part === selected || room === selected,
  );
  return groups(all, ({ room, reason }) => `${reason} ${room.id}`).map(([, found]) => ({
    text: described(found),
    action: t("Count as drawn"),
    isWarning: true,
    take: () =>
      change(t("Count as drawn"), (file) =>
        found.reduce((next, { part }) => recounted(next, storey.value!, part.id), file),
      ),
  }));
}

export const SPECIMEN_FIELD = "passes.specimen";

/** Round duct has only measured losses. One choice serves all the ducts of a size that wait for one. */
export function specimens(): Offer[] {
  const faults = (isCurrent.value && analysis.value?.faults) || [];
  const ducts = faults.flatMap(
    ({ at, field }) => (field === SPECIMEN_FIELD && locate(design.value, at)?.part) || [],
  );
  const sizeOf = ({ id }: Part) => formatSection(sectionAt(design.value, id), units.value);
  return groups(new Set(ducts), sizeOf).map(([size, parts]) => ({
    text: t("The break-out of {names} ({size}) needs a measured duct like it.", {
      names: listed(parts.map(nameOf)),
      size,
    }),
    action: t("Choose a specimen…"),
    isWarning: true,
    choices: fieldOf("duct", "passes").fields.find(({ name }) => name === "specimen")!.choices,
    choose: (specimen) =>
      edit(parts[0]!, (file) =>
        parts.reduce(
          (next, { id, passes }) => patchPart(next, id, { passes: { ...(passes as Fields), specimen } }),
          file,
        ),
      ),
  }));
}

/** Where walls stop at the ceiling, what is above one room is heard in the next. */
export function sharedVoids(part: Part): Offer[] {
  const above = part.above ?? (part.passes as Fields | undefined)?.above;
  const room = tracedRoom(design.value, above ?? part.id);
  const voidId = room && ceilingOf(design.value, room.part.id)?.from;
  if (!voidId) return [];
  const isOutside = ({ id }: Part) => !roomsUnder(design.value, voidId).includes(id);
  const neighbours = sharedWalls(design.value, storey.value!, room)
    .map(({ neighbour }) => neighbour)
    .filter(isOutside);
  if (!neighbours.length) return [];
  const all = occupied(design.value, scene.value!)
    .map((each) => each.part)
    .filter(isOutside);
  const options = neighbours.map((each) => ({ label: nameOf(each), rooms: [each] }));
  if (all.length > 1) options.push({ label: t("Every room of this storey"), rooms: all });
  return [
    {
      text: t("The ceiling void over {room} stops at the wall to {names}.", {
        room: nameOf(room.part),
        names: listed(neighbours.map(nameOf)),
      }),
      action: t("Extend it over…"),
      choices: options.map(({ label }, place) => ({ value: String(place), label })),
      choose(place) {
        const ids = options[Number(place)]!.rooms.map(({ id }) => id);
        edit(locate(design.value, voidId)!.part, (file) => withVoidExtended(file, voidId, ids));
      },
    },
  ];
}

import type { Choice } from "../forms/values";
import type { Field } from "../lib/analysis";
import {
  type Design,
  type Fields,
  listOf,
  type Located,
  OUTSIDE,
  type Part,
  partsOf,
  treeOf,
} from "../lib/design";
import { t } from "../lib/i18n";
import { storeysOf } from "../lib/storeys";
import { ceilingsByVoid, roomsUnder, voidsOf } from "../lib/voids";
import { placeField, voidTitle } from "./changes/voids";

export function titleOf({ id, name }: Part): string {
  return name && name !== id ? `${name} (${id})` : id;
}

export function voidChoices(design: Design): Choice[] {
  return voidsOf(design).map((room) => ({
    value: room.id,
    label: room.name ? titleOf(room) : voidTitle(design, room),
  }));
}

/** What a reference field of one part may name. `holder` is the object that has the field. */
export function referenceChoices(
  design: Design,
  located: Located | undefined,
  field: Field,
  holder: Fields = located?.part ?? {},
): Choice[] {
  const offer = (parts: Part[]) => parts.map((part) => ({ value: part.id, label: titleOf(part) }));
  const elements = () => [...partsOf(design).values()].filter(({ system }) => system).map(({ part }) => part);
  const rooms = listOf(design, "room");
  const occupied = () => rooms.filter(({ id }) => !ceilingsByVoid(design).has(id));
  // Voids come last, out of the way.
  const spaces = () => [...offer(occupied()), ...voidChoices(design)];
  if (field.name === "above") return offer(occupied());
  if (field.type === "number_by_room") {
    const under = roomsUnder(design, holder[placeField(holder)]);
    return offer(rooms.filter(({ id }) => under.includes(id) && id !== holder.above));
  }
  switch (field.refers) {
    case "room":
      return spaces();
    case "room_or_outside":
      return [...spaces(), { value: OUTSIDE, label: t("Outdoors") }];
    case "terminal":
      return offer(elements().filter(({ kind }) => kind === "terminal"));
    case "storey":
      return offer(storeysOf(design));
    case "machine":
      return offer(listOf(design, "source").filter(({ kind }) => kind));
    case "speed": {
      const rows = Array.isArray(holder.ratings) ? holder.ratings : [];
      return offer(rows.flatMap((row) => (row?.speed ? { id: row.speed } : [])));
    }
    case "option":
      return offer(((located?.part.options ?? []) as Part[]).filter((option) => option.id));
    default:
      if (field.name === "through" && located?.system)
        return offer(treeOf(located.system).children.get(located.part.id) ?? []);
      return offer(elements());
  }
}

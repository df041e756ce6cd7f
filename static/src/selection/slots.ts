// Turning a silencer into a slot, and filling one.
import { editEveryCase } from "../state/store";
import type { Form } from "../lib/analysis";
import { type Fields, locate, type Part, patchPart } from "../lib/design";

const OWN_DATA = [
  "attenuation_db",
  "generated_lw_db",
  "pressure_drop_pa",
  "tests",
  "splitter_gap_mm",
  "round_lining_mm",
];

export const optionsOf = (part: Part) => (Array.isArray(part.options) ? (part.options as Fields[]) : []);
const hasOwnData = (part: Part) => OWN_DATA.some((name) => part[name] != null);

export function isSlot(part: Part): boolean {
  return optionsOf(part).length > 0 || ((part.options ?? part.space_mm) != null && !hasOwnData(part));
}

/** A silencer is bought once, so it is changed as drawn, whichever case is open. */
export function editSilencer(label: string, id: string, fields: (drawn: Part) => Fields): void {
  editEveryCase(label, (file) => {
    const drawn = locate(file, id)?.part;
    return drawn ? patchPart(file, id, fields(drawn)) : file;
  });
}

/** The fields that make a silencer a slot. Its own data become the chosen option, so no level changes. */
export function asSlot(part: Part, form: Form): Fields {
  if (isSlot(part)) return {};
  const space = { space_mm: part.space_mm ?? {} };
  if (!hasOwnData(part)) return space;
  const names = (form.fields.find(({ name }) => name === "options")?.fields ?? []).map(({ name }) => name);
  const moved = [...names, "catalog"].filter(
    (name) => !["id", "name", "note"].includes(name) && part[name] != null,
  );
  const option = { id: part.id, ...Object.fromEntries(moved.map((name) => [name, part[name]])) };
  // The casing's break-out goes by the slot's own length.
  const cleared = moved
    .filter((name) => name !== "length_m" || !part.passes)
    .map((name) => [name, undefined]);
  return { ...Object.fromEntries(cleared), ...space, options: [option], chosen: part.id };
}

/** The fields that put an option in a slot, writing its values first if they are given. */
export function choosing(part: Part, form: Form, option: string, values: Fields | null): Fields {
  const fields = asSlot(part, form);
  const options = optionsOf({ ...part, ...fields });
  const space = { space_mm: part.space_mm ?? {} };
  if (!values) return { ...fields, chosen: option };
  const place = options.findIndex(({ id }) => id === option);
  const written =
    place < 0 ? { ...space, options: [...options, values] } : { options: options.with(place, values) };
  return { ...fields, chosen: option, ...written };
}

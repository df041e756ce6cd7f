// The lists from which a kind, a place or a part is chosen by typing.
import { branchFrom, type Located, nameOf, partsOf, type PartType } from "../lib/design";
import { endsRoute, formOfKind } from "../state/kinds";
import { t } from "../lib/i18n";
import { insert, moveTo } from "./actions";
import { openDialog } from "../state/extensions";
import { type Item, Picker } from "./shell/Picker";
import { design, formOf, forms, selected } from "../state/store";

export function pick(title: string, items: Item[]): void {
  openDialog(title, <Picker key={title} label={title} items={items} />);
}

/** Everything that can be added to a design. */
export function insertions(): { type: PartType; kind: string; label: string }[] {
  const { elements, paths, parts } = forms.value;
  const plain = (types: PartType[]) =>
    types.flatMap((type) => (parts[type] ? { type, kind: type, label: parts[type].label } : []));
  const kinds = (type: PartType, family: typeof elements) =>
    Object.entries(family).map(([kind, { label }]) => ({ type, kind, label }));
  return [
    ...kinds("element", elements),
    ...plain(["system", "room", "source"]),
    ...kinds("path", paths),
    ...plain(["receiver", "barrier"]),
  ];
}

export function pickInsertion(side: "after" | "before"): void {
  const found = selected.value;
  const anchor = found?.type === "element" ? { name: nameOf(found.part) } : null;
  const isBefore = side === "before" || endsRoute(String(found?.part.kind));
  const title = !anchor
    ? t("Insert")
    : isBefore
      ? t("Insert before {name}", anchor)
      : t("Insert after {name}", anchor);
  const offered = insertions().filter(({ type }) => side === "after" || type === "element");
  // What is of a piece with the selection comes first.
  const type = found?.type === "system" ? "element" : found?.type;
  offered.sort((one, other) => Number(other.type === type) - Number(one.type === type));
  pick(
    title,
    offered.map(({ type, kind, label }) => ({
      label,
      kind,
      words: formOfKind(kind)?.search_words,
      run: () => insert(type, kind, side),
    })),
  );
}

export function partItem(located: Located, run: () => void): Item {
  const { part, type, system } = located;
  const note = [part.name, formOf(located)?.label, system && nameOf(system)].filter(Boolean).join(" · ");
  return { label: part.id, note, kind: String(part.kind ?? type), run };
}

export function pickUpstream(downstream: boolean): void {
  const { part, system } = selected.value!;
  const moving = new Set(downstream ? branchFrom(system!, part.id) : [part]);
  const places = [...partsOf(design.value).values()].filter(
    (other) => (other.system || other.type === "system") && !moving.has(other.part),
  );
  places.sort((one, other) => Number(other.system === system) - Number(one.system === system));
  const title = t("Move {name} to follow…", { name: nameOf(part) });
  pick(
    title,
    places.map((place) => partItem(place, () => moveTo(part.id, place.part.id, downstream))),
  );
}

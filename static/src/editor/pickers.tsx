// The lists from which a kind, a place or a part is chosen by typing.
import type { Form } from "../lib/analysis";
import { branchFrom, type Fields, type Located, nameOf, partsOf, type PartType } from "../lib/design";
import { endsRoute, formOfKind } from "../state/kinds";
import { t } from "../lib/i18n";
import { systemsOf } from "../lib/machines";
import { symbolOf, variantOf } from "../views/symbols";
import { focusField } from "./focus";
import { openZoneForm } from "./ZoneForm";
import { insert, moveTo } from "./actions";
import { openDialog } from "../state/extensions";
import { type Item, Picker } from "./shell/Picker";
import { design, formOf, forms, selected } from "../state/store";

// The bare end of a duct, which stands free in a void and has no grille to make noise.
const OPEN_RETURN = { room: undefined, end_reflection: "free", flow_noise: false };

export function pick(title: string, items: Item[]): void {
  openDialog(title, <Picker key={title} label={title} items={items} />);
}

/** Every kind of part. */
export function insertions(): { type: PartType; kind: string; label: string }[] {
  const { elements, paths, machines, parts } = forms.value;
  const plain = (types: PartType[]) =>
    types.flatMap((type) => (parts[type] ? { type, kind: type, label: parts[type].label } : []));
  const kinds = (type: PartType, family: typeof elements) =>
    Object.entries(family).map(([kind, { label }]) => ({ type, kind, label }));
  return [
    ...kinds("element", elements),
    ...plain(["system", "room", "source"]),
    ...kinds("source", machines),
    ...kinds("path", paths),
    ...plain(["receiver", "barrier"]),
  ];
}

/** "FD" is to find the fire damper and "AHU" the air handler, not the plain damper and fan. */
function unclaimedWords({ search_words }: Form): string[] {
  const presets = Object.values(forms.value.elements).flatMap((form) => form.presets);
  const claimed = [...presets, ...Object.values(forms.value.machines)].flatMap((each) => each.search_words);
  return search_words.filter((word) => !claimed.includes(word));
}

/** What Insert offers: each kind, followed by its usual varieties. */
export function insertItems(side: "after" | "before" = "after"): (Item & { type: PartType })[] {
  return insertions().flatMap(({ type, kind, label }) => {
    const form = formOfKind(kind)!;
    const item = (label: string, words: string[], fields: Fields = {}, focus?: string) => ({
      type,
      label,
      kind,
      words,
      variant: variantOf(fields),
      run: () => (insert(type, kind, side, fields), focus && focusField(focus)),
    });
    const own: Record<string, Item[]> = {
      vav: [{ ...item(t("VAV zone"), [t("box with its ducts and diffusers")]), run: openZoneForm }],
      terminal: [
        item(
          t("Open return"),
          [t("return air plenum, duct end in a ceiling void")],
          { ...OPEN_RETURN, name: t("Open return") },
          "room",
        ),
      ],
      crosstalk: [item(t("Crosstalk with a target"), form.search_words, { target: { voice: "normal" } })],
    };
    return [
      item(label, type === "element" ? unclaimedWords(form) : form.search_words),
      ...form.presets.map((preset) => item(preset.label, preset.search_words, preset.fields)),
      ...(own[kind] ?? []).map((each) => ({ ...each, type })),
    ];
  });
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
  const offered = insertItems(side).filter(({ type }) => side === "after" || type === "element");
  // What is of a piece with the selection comes first.
  const type =
    found?.type === "system" || systemsOf(design.value, found?.part.id ?? "").length
      ? "element"
      : found?.type;
  offered.sort((one, other) => Number(other.type === type) - Number(one.type === type));
  pick(title, offered);
}

export function partItem(located: Located, run: () => void): Item {
  const { part, system } = located;
  const note = [part.name, formOf(located)?.label, system && nameOf(system)].filter(Boolean).join(" · ");
  return { label: part.id, note, ...symbolOf(design.value, located), run };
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

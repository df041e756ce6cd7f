// What the user can do to the selected part: a pure change, made undoable, and the selection that follows it.
import { batch, signal } from "@preact/signals";
import {
  type Design,
  type Element,
  type Fields,
  listOf,
  locate,
  nameOf,
  OUTSIDE,
  type Part,
  partsOf,
  patched,
  type PartType,
  treeOf,
} from "../lib/design";
import { isMachine, systemsOf } from "../lib/machines";
import { t } from "../lib/i18n";
import { copyAfter, duplicate, type Outcome } from "./changes/copies";
import { IdSource, renamePart } from "../state/ids";
import { addPart, insertElement, moveAfter, moveLeg, movePart, removePart } from "./changes/structure";
import { addMachine, isBare } from "./changes/machines";
import { withoutEmptiedVoids } from "./changes/voids";
import { editSettled } from "./fieldEdits";
import { focusField } from "./focus";
import { blankPart, likelyRoom } from "./newParts";
import { design, edit, forms, notify, receiverId, select, selected, selection } from "../state/store";

function apply(label: string, [next, id]: Outcome): void {
  batch(() => {
    editSettled(label, () => next);
    select(id);
  });
}

/** Where a new element goes: the selected element or system, a machine's first system still to be drawn, else the last system, else a new one. */
function anchorIn(current: Design): [Design, string] {
  const type = selected.value?.type;
  if (type === "element" || type === "system") return [current, selection.value!];
  const driven = systemsOf(current, selection.value ?? "");
  const last = driven.find(isBare) ?? driven[0] ?? listOf(current, "system").at(-1);
  if (last) return [current, last.id];
  const system = blankPart("system", "system", current);
  return [addPart(current, "system", system), system.id];
}

/** `preset` holds the values that a variety of the kind starts with. */
export function insert(
  type: PartType,
  kind: string,
  side: "after" | "before" = "after",
  preset: Fields = {},
): void {
  const [current, anchor] =
    type === "element" ? anchorIn(design.value) : [design.value, selection.value ?? ""];
  const blank = blankPart(type, kind, current);
  const room = kind === "terminal" ? (likelyRoom(current, anchor) ?? blank.room) : blank.room;
  // On a drawing VD is a volume damper and nothing else.
  const id = preset.damper_type === "fire" ? new IdSource(current).numbered("FD") : blank.id;
  const part = patched(blank, { id, room, ...preset });
  const next =
    type === "element"
      ? insertElement(current, anchor, part as Element, side)
      : isMachine({ type, part })
        ? addMachine(current, part, anchor)
        : addPart(current, type, part, anchor);
  apply(t("Insert {name}", { name: part.id }), [next, part.id]);
  focusField(undefined, Object.keys(part));
}

export function remove(downstream: boolean): void {
  const found = selected.value;
  if (!found) return;
  const before = [...partsOf(design.value).keys()];
  const next = withoutEmptiedVoids(design.value, removePart(design.value, found.part.id, { downstream }));
  const place = before.indexOf(found.part.id);
  const remains = (id: string) => partsOf(next).has(id);
  const follower = found.system && treeOf(found.system).children.get(found.part.id)?.[0]?.id;
  const neighbour = [follower ?? "", ...before.slice(0, place).toReversed(), ...before.slice(place)].find(
    remains,
  );
  const name = nameOf(found.part);
  const others = before.length - partsOf(next).size - 1;
  apply(t("Delete {name}", { name }), [next, neighbour ?? ""]);
  notify(
    others
      ? t("Deleted {name} and {count} more that went with it.", { name, count: others })
      : t("Deleted {name}.", { name }),
  );
}

export function duplicateSelected(downstream: boolean): void {
  const part = selected.value?.part;
  if (part)
    apply(
      t("Duplicate {name}", { name: nameOf(part) }),
      duplicate(design.value, forms.value, part.id, { downstream }),
    );
}

function rearrange(part: Part, next: Design): void {
  if (next === design.value) notify(t("{name} cannot move there.", { name: nameOf(part) }));
  else apply(t("Move {name}", { name: nameOf(part) }), [next, part.id]);
}

export function nudge(step: -1 | 1, wholeLeg = false): void {
  const found = selected.value;
  if (found)
    rearrange(found.part, (wholeLeg && found.system ? moveLeg : movePart)(design.value, found.part.id, step));
}

export function moveTo(id: string, targetId: string, downstream: boolean): void {
  const part = locate(design.value, id)?.part;
  if (part) rearrange(part, moveAfter(design.value, id, targetId, { downstream }));
}

/** A cut branch stays in place until it is pasted. */
export const clipboard = signal<{ id: string; isCut: boolean } | null>(null);

export function take(isCut: boolean): void {
  const part = selected.value!.part;
  clipboard.value = { id: part.id, isCut };
  notify(t("Select where {name} and all after it should follow, then paste.", { name: nameOf(part) }));
}

export function paste(): void {
  const { id, isCut } = clipboard.value!;
  if (isCut) {
    moveTo(id, selection.value!, true);
    clipboard.value = null;
  } else
    apply(t("Duplicate {name}", { name: id }), copyAfter(design.value, forms.value, id, selection.value!));
}

/** Why a part cannot take this id, or null. */
export function idProblem(current: Design, id: string): string | null {
  if (!id) return t("An id is needed.");
  if (id === OUTSIDE || id.startsWith("@")) return t("This id is reserved.");
  if (id.length > 200 || /\p{Cc}/u.test(id)) return t("An id has at most 200 characters, all printable.");
  return locate(current, id) ? t("Another part already has the id {id}.", { id }) : null;
}

/** The last rename, by which the inspector knows that it still shows the same part. */
export const lastRename = signal<{ from: string; to: string } | null>(null);

export function rename(from: string, to: string): void {
  batch(() => {
    edit(t("Rename {name}", { name: from }), (current) => renamePart(current, from, to));
    lastRename.value = { from, to };
    if (selection.value === from) selection.value = to;
    if (receiverId.value === from) receiverId.value = to;
  });
}

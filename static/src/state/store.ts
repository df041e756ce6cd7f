// The state that every view of a project shares. It does no I/O: see analyser.ts, saver.ts and address.ts.
import { batch, computed, signal } from "@preact/signals";
import type { Analysis, Detail, Fault } from "../lib/analysis";
import {
  ageCaches,
  type Case,
  type Design,
  type Fields,
  getIn,
  LISTS,
  locate,
  nameOf,
  partsOf,
  patchPart,
  SETTINGS,
  SITE,
} from "../lib/design";
import { t } from "../lib/i18n";
import type { UnitSystem } from "../lib/units";
import { roomsUnder } from "../lib/voids";
import { type Boot, boot, canEdit } from "./boot";
import type { Area } from "./extensions";
import { withCasesFollowing } from "./following";
import { type Merged, renameParts, type Renames, transplant } from "./merge";
import {
  AS_DRAWN,
  asOverrides,
  casesOf,
  changesFigures,
  type Entered,
  inCase,
  isRearranged,
  placedFault,
  withFigureHeld,
} from "./overrides";

export { type Boot, boot, canEdit, formOf, forms, project } from "./boot";

export const units = signal<UnitSystem>("si");

/** The file, with its parts as drawn. Read freely; change only through `edit`. */
export const design = signal<Design>({ format: "ductnoise/1", name: "" });
const chosenCase = signal(AS_DRAWN);
/** The operating case that the views show and that edits go to; undefined for the design as drawn. */
export const openCase = computed(() =>
  casesOf(design.value).find(({ id }) => id === chosenCase.value && id !== AS_DRAWN),
);
export const caseId = computed(() => openCase.value?.id ?? AS_DRAWN);
/** The design with the open case's overrides in place: what is displayed, but never saved or sent. */
export const shownDesign = computed(() =>
  openCase.value ? inCase(design.value, openCase.value) : design.value,
);
type Beyond = "shared" | "added" | "refused" | "unscaled" | "missed";
/** How the last edit did more, or less, than change a value in the open case. */
export const beyondCase = signal<{
  reason: Beyond;
  label: string;
  from: string;
  /** The names of the cases that it missed. */
  cases?: string[];
} | null>(null);

export function showCase(id: string): void {
  batch(() => {
    chosenCase.value = id;
    beyondCase.value = null;
  });
}

export const analysis = signal<Analysis | null>(null);
/** The design that `analysis` describes; it trails `design` while a reply is awaited. */
export const analysedDesign = signal<Design | null>(null);
/** The receiver that `analysis` was asked to explain. */
export const analysedReceiver = signal<string | null>(null);
export const analysedCase = signal(AS_DRAWN);
export const isCurrent = computed(
  () =>
    analysedDesign.value === design.value &&
    analysedReceiver.value === receiverId.value &&
    analysedCase.value === caseId.value,
);
/** The awaited reply has failed, or is so late that what is on screen could mislead. */
export const isOverdue = signal(false);
/** The chosen receiver in full. The one chosen before stands in only for the moment that a reply takes. */
export const detail = computed(() => {
  const shown = analysis.value?.detail ?? null;
  return isOverdue.value && shown?.id !== receiverId.value ? null : shown;
});
/** The same receiver before the last change that moved its levels. */
export const previousDetail = signal<Detail | null>(null);

/** The id of the selected part, `SITE` or `SETTINGS`. */
export const selection = signal<string | null>(null);
export const selected = computed(() => locate(design.value, selection.value));
/** The room or site receiver whose sheet, chart and sources are shown. */
export const receiverId = signal<string | null>(null);
/** The key of the open tab in each area of the screen. */
export const tabs = signal<Record<string, string>>({});
/** The area that fills the window, if one does. */
export const filling = signal<Area | null>(null);

export const faultsAt = computed(() =>
  byPlace(
    (analysis.value?.faults ?? []).map((fault) => placedFault(analysedDesign.value ?? design.value, fault)),
  ),
);

function byPlace(faults: Fault[]): Map<string | null, Fault[]> {
  const groups = new Map<string | null, Fault[]>();
  for (const fault of faults) groups.set(fault.at, [...(groups.get(fault.at) ?? []), fault]);
  return groups;
}

/** The faults of a part; those of the site and the settings have their fields named from there. */
export function faultsOf(id: string): Fault[] {
  if (id !== SITE && id !== SETTINGS) return faultsAt.value.get(id) ?? [];
  const isOnSite = ({ field }: Fault) => /^site\b/.test(field ?? "");
  return (faultsAt.value.get(null) ?? [])
    .filter((fault) => isOnSite(fault) === (id === SITE) && !/^cases\b/.test(fault.field ?? ""))
    .map((fault) => ({ ...fault, field: fault.field?.replace(/^(site|settings)\./, "") ?? null }));
}

/** Crosstalk with a target has a result of its own. */
export function isTargeted(current: Design, id: string): boolean {
  const part = locate(current, id)?.part;
  return part?.kind === "crosstalk" && part.target != null;
}

/** Select a part. A receiver, or the room that a part stands in or above, also becomes the receiver shown. */
export function select(id: string | null): void {
  const found = locate(shownDesign.value, id);
  const { above, room: space } = found?.part ?? ({} as Fields);
  const room = locate(
    design.value,
    (above ?? roomsUnder(design.value, space)[0] ?? space) as string | undefined,
  );
  batch(() => {
    selection.value = id;
    if (found?.type === "room" || found?.type === "receiver" || (id && isTargeted(shownDesign.value, id)))
      receiverId.value = id;
    else if (room && id && !detail.value?.route_ids.includes(id)) receiverId.value = room.part.id;
  });
}

export function showTab(area: string, key: string): void {
  batch(() => {
    tabs.value = { ...tabs.value, [area]: key };
    if (filling.value !== area) filling.value = null;
  });
}

export const notice = signal<{ text: string; tone: "info" | "error" } | null>(null);

/** Tell the user something in passing. */
export function notify(text: string, tone: "info" | "error" = "info"): void {
  notice.value = { text, tone };
}

/** One edit. To take it back is to make the change from `after` to `before` in whatever the design has become. */
interface Step {
  label: string;
  before: Design;
  after: Design;
  selection: string | null;
  receiverId: string | null;
  caseId: string;
  /** How merges have renamed parts since, oldest first. */
  renames: Renames[];
}

function stepTo(after: Design, label: string): Step {
  const place = { selection: selection.value, receiverId: receiverId.value, caseId: caseId.value };
  return { label, before: design.value, after, ...place, renames: [] };
}

const HISTORY_STEPS = 500;
export const undoSteps = signal<Step[]>([]);
export const redoSteps = signal<Step[]>([]);

function show(next: Design): void {
  ageCaches();
  design.value = next;
}

/** Returns a new design and leaves the old one untouched. */
type Change = (design: Design) => Design;

/**
 * The way to change the design. While a case is open, new values of parts' fields become its overrides, and
 * `change` is run twice: on the file, to see whether it rearranges parts, and on the design as shown.
 * `entered` are the fields that were typed, changed or not. The cases themselves are changed with `editEveryCase`.
 */
export function edit(label: string, change: Change, entered: Entered[] = []): void {
  const open = openCase.value;
  if (!open || !canEdit.value) return editEveryCase(label, change);
  const [changed, reason] = withinCase(open, change);
  const held = reason === "refused" || reason === "added" ? [] : entered;
  const next = held.reduce((file, field) => withFigureHeld(file, open.id, field), changed);
  batch(() => {
    editEveryCase(label, () => next);
    // A new part needs its values as drawn before any case can differ from them.
    if (reason === "added") showCase(AS_DRAWN);
    beyondCase.value = reason && { reason, label, from: open.id };
  });
}

/** What the file becomes through a change made in a case, and why that is more or less than an override. */
function withinCase(open: Case, change: Change): [Design, Beyond | null] {
  const [file, shown] = [design.value, shownDesign.value];
  const changed = change(file);
  if (isRearranged(file, changed)) {
    if (changesFigures(file, changed)) return [file, "refused"];
    return [changed, partsOf(changed).size > partsOf(file).size ? "added" : "shared"];
  }
  const seen = change(shown);
  // Only the file has cases, so such a result was worked out from the file.
  const before = seen.cases ? file : shown;
  if (isRearranged(before, seen)) return [file, "refused"];
  const folded = asOverrides(file, open, before, seen);
  return [folded.design, folded.isShared ? "shared" : folded.isUnscaled ? "unscaled" : null];
}

/** Change the file itself, whichever case is open. */
export function editEveryCase(label: string, change: Change): void {
  if (!canEdit.value) return;
  const step = stepTo(design.value, label);
  const changed = change(step.before);
  if (changed === step.before) return;
  const { design: after, missed, emptied } = withCasesFollowing(step.before, changed);
  const isShared =
    !!openCase.value && Object.values(LISTS).some((path) => getIn(after, path) !== getIn(step.before, path));
  const reason = missed.length ? "missed" : isShared ? "shared" : null;
  batch(() => {
    undoSteps.value = [...undoSteps.value.slice(1 - HISTORY_STEPS), { ...step, after }];
    redoSteps.value = [];
    show(after);
    // The way back to the case stays while a new part is given its values.
    if (reason || beyondCase.value?.reason !== "added")
      beyondCase.value = reason && { reason, label, from: step.caseId, cases: missed };
    if (emptied.length)
      notify(
        t("“{label}” also removed overrides that no longer apply, in: {cases}", {
          label,
          cases: emptied.join(", "),
        }),
        "error",
      );
  });
}

/** An edit that was worked out from an earlier design: only what differs between `from` and `to` is applied. */
export function editFrom(label: string, from: Design, to: Design, apply = edit): void {
  let hasClashes = false;
  apply(label, (current) => {
    const merged = transplant(from, to, current);
    hasClashes = merged.clashes.length > 0;
    return merged.design;
  });
  if (hasClashes) notify(exceptSince(label), "error");
}

const exceptSince = (label: string) => t("{label} (except what has been changed since)", { label });

/** Put an edit that was made before this page opened at the start of the history. */
export function recallEdit(label: string, before: Design, after: Design): void {
  undoSteps.value = [{ ...stepTo(after, label), before }, ...undoSteps.value];
}

/** Show a design that holds other people's changes. It is no step of the history: undo leaves their work alone. */
export function receive({ design: next, renames }: Pick<Merged, "design" | "renames">): void {
  batch(() => {
    followRenames(renames);
    for (const chosen of [selection, receiverId]) chosen.value = renamed(chosen.value, renames);
    const open = openCase.value;
    show(next);
    if (!open || openCase.value) return;
    showCase(AS_DRAWN);
    notify(
      t("The case {name} was deleted elsewhere. Your edits now change the design as drawn.", {
        name: nameOf(open),
      }),
      "error",
    );
  });
}

const renamed = (id: string | null, renames: Renames) => (id === null ? id : (renames.get(id) ?? id));

function followRenames(renames: Renames): void {
  if (!renames.size) return;
  // As an exchange, because an old step may hold a part, deleted since, that had the new id.
  const exchange = new Map([...[...renames].map(([from, to]) => [to, from] as const), ...renames]);
  for (const steps of [undoSteps, redoSteps]) {
    steps.value = steps.value.map((step) => ({ ...step, renames: [...step.renames, exchange] }));
  }
}

/** Replace some fields of one part; an undefined value removes its field. */
export function editPart(label: string, id: string, fields: Fields): void {
  edit(label, (current) => patchPart(current, id, fields));
}

function travel(from: typeof undoSteps, to: typeof undoSteps): string | null {
  const step = from.value.at(-1);
  if (!step) return null;
  const asNamedNow = (old: Design) => step.renames.reduce(renameParts, old);
  const undone = transplant(asNamedNow(step.after), asNamedNow(step.before), design.value);
  const idNow = (id: string | null) => [...step.renames, undone.renames].reduce(renamed, id);
  batch(() => {
    from.value = from.value.slice(0, -1);
    followRenames(undone.renames);
    to.value = [...to.value, stepTo(undone.design, step.label)];
    show(undone.design);
    selection.value = idNow(step.selection);
    showCase(step.caseId);
    if (!locate(undone.design, receiverId.value)) receiverId.value = idNow(step.receiverId);
  });
  return undone.clashes.length ? exceptSince(step.label) : step.label;
}

/** Each returns the label of the edit concerned, or null if there was none. */
export const undo = () => travel(undoSteps, redoSteps);
export const redo = () => travel(redoSteps, undoSteps);

export function load(data: Boot): void {
  batch(() => {
    boot.value = data;
    units.value = data.units;
    design.value = data.design;
    showCase(AS_DRAWN);
    analysis.value = analysedDesign.value = previousDetail.value = null;
    undoSteps.value = redoSteps.value = [];
  });
}

// The state that every view of a project shares. It does no I/O: see analyser.ts, saver.ts and address.ts.
import { batch, computed, signal } from "@preact/signals";
import type { Analysis, Detail, Fault } from "../lib/analysis";
import { ageCaches, type Design, type Fields, locate, patchPart, SETTINGS, SITE } from "../lib/design";
import { t } from "../lib/i18n";
import type { UnitSystem } from "../lib/units";
import { type Boot, boot, canEdit } from "./boot";
import { type Merged, renameParts, type Renames, transplant } from "./merge";

export { type Boot, boot, canEdit, formOf, forms, project } from "./boot";

export const units = signal<UnitSystem>("si");

/** Read freely; change only through `edit`. */
export const design = signal<Design>({ format: "ductnoise/1", name: "" });
export const analysis = signal<Analysis | null>(null);
/** The design that `analysis` describes; it trails `design` while a reply is awaited. */
export const analysedDesign = signal<Design | null>(null);
/** The receiver that `analysis` was asked to explain. */
export const analysedReceiver = signal<string | null>(null);
export const isCurrent = computed(
  () => analysedDesign.value === design.value && analysedReceiver.value === receiverId.value,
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

export const faultsAt = computed(() => byPlace(analysis.value?.faults ?? []));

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
    .filter((fault) => isOnSite(fault) === (id === SITE))
    .map((fault) => ({ ...fault, field: fault.field?.replace(/^(site|settings)\./, "") ?? null }));
}

/** Select a part. A receiver, or the room of an outlet or source, also becomes the receiver shown. */
export function select(id: string | null): void {
  const found = locate(design.value, id);
  const room = locate(design.value, found?.part.room as string | undefined);
  batch(() => {
    selection.value = id;
    if (found?.type === "room" || found?.type === "receiver") receiverId.value = id;
    else if (room && id && !detail.value?.route_ids.includes(id)) receiverId.value = room.part.id;
  });
}

export function showTab(area: string, key: string): void {
  tabs.value = { ...tabs.value, [area]: key };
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
  /** How merges have renamed parts since, oldest first. */
  renames: Renames[];
}

function stepTo(after: Design, label: string): Step {
  const place = { selection: selection.value, receiverId: receiverId.value };
  return { label, before: design.value, after, ...place, renames: [] };
}

const HISTORY_STEPS = 500;
export const undoSteps = signal<Step[]>([]);
export const redoSteps = signal<Step[]>([]);

function show(next: Design): void {
  ageCaches();
  design.value = next;
}

/** The one way to change the design. `change` returns a new design and leaves the old one untouched. */
export function edit(label: string, change: (design: Design) => Design): void {
  if (!canEdit.value) return;
  const step = stepTo(design.value, label);
  const after = change(step.before);
  if (after === step.before) return;
  batch(() => {
    undoSteps.value = [...undoSteps.value.slice(1 - HISTORY_STEPS), { ...step, after }];
    redoSteps.value = [];
    show(after);
  });
}

/** An edit that was worked out from an earlier design: only what differs between `from` and `to` is applied. */
export function editFrom(label: string, from: Design, to: Design): void {
  const { design: next, clashes } = transplant(from, to, design.value);
  edit(label, () => next);
  if (clashes.length) notify(exceptSince(label), "error");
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
    show(next);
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
    analysis.value = analysedDesign.value = previousDetail.value = null;
    undoSteps.value = redoSteps.value = [];
  });
}

// The state that every view of a project shares. It does no I/O: see analyser.ts, saver.ts and address.ts.
import { batch, computed, signal } from "@preact/signals";
import type { Analysis, Detail, Fault, Form, Forms } from "../lib/analysis";
import { type Design, type Fields, type Located, locate, patchPart, SETTINGS, SITE } from "../lib/design";
import type { UnitSystem } from "../lib/units";

export interface Boot {
  project: { id: number | string; name: string };
  design: Design;
  etag: string;
  forms: Forms;
  can_edit: boolean;
  language: string;
  units: UnitSystem;
  csrf_token: string;
  /** For a page that is not signed in, such as a review link. */
  analyse_url?: string;
  level_map_url?: string;
}

export const boot = signal<Boot | null>(null);
export const project = computed(() => boot.value?.project ?? { id: "", name: "" });
export const forms = computed<Forms>(() => boot.value?.forms ?? { elements: {}, paths: {}, parts: {} });
export const canEdit = computed(() => boot.value?.can_edit ?? false);
export const units = signal<UnitSystem>("si");

/** Read freely; change only through `edit`. */
export const design = signal<Design>({ format: "ductnoise/1", name: "" });
export const analysis = signal<Analysis | null>(null);
/** The design that `analysis` describes; it trails `design` while a reply is awaited. */
export const analysedDesign = signal<Design | null>(null);
export const isCurrent = computed(() => analysedDesign.value === design.value);
export const detail = computed(() => analysis.value?.detail ?? null);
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

export function formOf({ type, part }: Pick<Located, "type" | "part">): Form | undefined {
  if (type === "element") return forms.value.elements[String(part.kind)];
  return type === "path" ? forms.value.paths[String(part.kind)] : forms.value.parts[type];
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

interface Step {
  label: string;
  design: Design;
  selection: string | null;
  receiverId: string | null;
}

function stepNow(label: string): Step {
  return { label, design: design.value, selection: selection.value, receiverId: receiverId.value };
}

const HISTORY_STEPS = 500;
export const undoSteps = signal<Step[]>([]);
export const redoSteps = signal<Step[]>([]);

/** The one way to change the design. `change` returns a new design and leaves the old one untouched. */
export function edit(label: string, change: (design: Design) => Design): void {
  if (!canEdit.value) return;
  const before = stepNow(label);
  const next = change(before.design);
  if (next === before.design) return;
  batch(() => {
    undoSteps.value = [...undoSteps.value.slice(1 - HISTORY_STEPS), before];
    redoSteps.value = [];
    design.value = next;
  });
}

/** Replace some fields of one part; an undefined value removes its field. */
export function editPart(label: string, id: string, fields: Fields): void {
  edit(label, (current) => patchPart(current, id, fields));
}

function travel(from: typeof undoSteps, to: typeof undoSteps): string | null {
  const step = from.value.at(-1);
  if (!step) return null;
  batch(() => {
    from.value = from.value.slice(0, -1);
    to.value = [...to.value, stepNow(step.label)];
    design.value = step.design;
    selection.value = step.selection;
    if (!locate(step.design, receiverId.value)) receiverId.value = step.receiverId;
  });
  return step.label;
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

// What the floor plan shows. The design, the selection and undo are the editor's own.
import { batch, computed, effect, signal } from "@preact/signals";
import { withOutletsFitted } from "../editor/changes/ceilings";
import { withoutEmptiedVoids, withVoidsFitted } from "../editor/changes/voids";
import { ApiError, messageOf } from "../lib/api";
import type { Design } from "../lib/design";
import { t } from "../lib/i18n";
import { voidsOf } from "../lib/voids";
import { design, editEveryCase, notify, select } from "../state/store";
import type { Point, Segment } from "../views/plan/geometry";
import type { Made } from "./changes/ducts";
import { sceneOf } from "./scene";
import { pageUrl, type Reading, readingOf } from "./sheet/drawings";
import { fromLowest, placementOf, storeyNamed } from "./storeys";
import type { Words } from "./writing";

export const chosenStorey = signal<string | null>(null);
export const storey = computed(() => {
  const storeys = fromLowest(design.value);
  return storeyNamed(design.value, chosenStorey.value) ?? storeys.find(({ sheet }) => sheet) ?? storeys[0];
});
export const scene = computed(() => storey.value && sceneOf(design.value, storey.value));
export const sheet = computed(() => storey.value?.sheet);
export const sheetUrl = computed(() => sheet.value && pageUrl(sheet.value));
/** Nothing can be traced on a sheet until its scale is set. */
export const lacksScale = computed(() => !!sheet.value && !sheet.value.metres_per_unit);

type Outcome = { url: string; reading?: Reading; problem?: string; isMissing?: boolean };
const outcome = signal<Outcome | null>(null);
const current = computed(() => (outcome.value?.url === sheetUrl.value ? outcome.value : null));
export const reading = computed(() => current.value?.reading);
export const readingProblem = computed(() => (current.value?.problem ? current.value : null));

export async function readSheet(): Promise<void> {
  const url = sheetUrl.value;
  if (!url) return;
  const read = await readingOf(url).then(
    (page): Outcome => ({ url, reading: page }),
    (error): Outcome => ({
      url,
      problem: messageOf(error),
      isMissing: error instanceof ApiError && error.status === 404,
    }),
  );
  if (url === sheetUrl.value) outcome.value = read;
}

/** Returns a function that stops it. */
export const followSheet = () => effect(() => void readSheet());

/** How wide a sheet is taken to be until its scale is set. Only the zoom depends on it. */
const PROVISIONAL_WIDTH_M = 60;

export const placement = computed(() =>
  sheet.value && reading.value
    ? placementOf(sheet.value, PROVISIONAL_WIDTH_M / reading.value.width)
    : undefined,
);

export function linesNear(point: Point, radius: number, shortest: number): Segment[] {
  const [page, placed] = [reading.value, placement.value];
  if (!page || !placed) return [];
  return page
    .linesNear(placed.toSheet(point), radius / placed.scale, shortest / placed.scale)
    .map(([a, b]) => [placed.toStorey(a), placed.toStorey(b)]);
}

export const words = computed((): Words[] => {
  const placed = placement.value;
  if (!placed) return [];
  return reading.value!.texts.map(({ text, box: [u0 = 0, v0 = 0, u1 = 0, v1 = 0], height }) => ({
    text,
    at: placed.toStorey([(u0 + u1) / 2, (v0 + v1) / 2]),
    height: height * placed.scale,
  }));
});

/** Set to bring some points into view. */
export const sought = signal<Point[] | null>(null);

export type Shading = "air" | "power" | "velocity";
export const shading = signal<Shading>("air");

/** What is on the plan is the building itself, so it changes as drawn, whichever case is open. */
export function change(label: string, make: (current: Design) => Design): void {
  const before = design.value;
  editEveryCase(label, (file) =>
    withOutletsFitted(file, withoutEmptiedVoids(file, withVoidsFitted(file, make(file)))),
  );
  const added = voidsOf(design.value).slice(voidsOf(before).length);
  if (added[0]) notify(t("Added the ceiling void {id}. Check what was assumed for it.", { id: added[0].id }));
}

/** Add what a pure change has made, and select it. */
export function add([next, id]: Made): string {
  batch(() => {
    change(t("Trace {name}", { name: id }), () => next);
    select(id);
  });
  return id;
}

export function focusPlan(): void {
  document.querySelector<HTMLElement>(".floor-board")?.focus({ preventScroll: true });
}

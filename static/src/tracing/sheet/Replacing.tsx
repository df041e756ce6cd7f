// A new drawing under the same tracing, and what differs between the two.
import { computed, signal } from "@preact/signals";
import { useState } from "preact/hooks";
import { api, messageOf } from "../../lib/api";
import { locate } from "../../lib/design";
import { t } from "../../lib/i18n";
import { isSame } from "../../lib/json";
import type { Job } from "../../selection/run";
import { closeDialog } from "../../state/extensions";
import { design, notify } from "../../state/store";
import { PartLink } from "../../views/PartLink";
import { distance, type Point } from "../../views/plan/geometry";
import { patchStorey } from "../changes/sheets";
import { change, placement, readSheet, reading, sheet, sought, storey } from "../state";
import { type Sheet, storeyNamed } from "../storeys";
import { formatLength } from "../tools/tool";
import { DrawingChoice, pageName, Pages, sheetOf } from "./Choosing";
import { type Box, done, type Drawing, pageUrl, projectUrl, readingOf } from "./drawings";
import { keepsScale } from "./reissue";

interface Compared {
  sheet: Sheet;
  shift_m: Point;
  regions: { box: Box }[];
  parts: { id: string }[];
  /** The address of a picture of the whole page. */
  overlay: string;
}

const isSamePage = (a?: Sheet, b?: Sheet) => !!a && a.drawing === b?.drawing && a.page === b.page;

const compared = signal<(Compared & { picture: HTMLImageElement }) | null>(null);
/** They are shown only while their sheet is, so an undo takes them away. */
export const differences = computed(() =>
  isSamePage(compared.value?.sheet, sheet.value) && sheet.value!.metres_per_unit ? compared.value : null,
);

/** Compares a storey's sheet with the next, and gives that one as it lies when lined up. */
async function linedUp(id: string, old: Sheet, next: Sheet): Promise<Sheet> {
  const body = {
    design: patchStorey(design.value, id, { sheet: old }),
    storey: id,
    sheet: next,
    align: true,
  };
  const { result } = await done(await api<Job<Compared>>(projectUrl("drawing-differences/"), { body }));
  const picture = Object.assign(new Image(), { src: result.overlay });
  await picture.decode();
  compared.value = { ...result, picture };
  return { ...next, origin: result.sheet.origin };
}

/** A replacement that cannot be compared until it has a scale of its own. */
const waiting = signal<{ id: string; old: Sheet; next: Sheet } | null>(null);
export const isAwaitingScale = computed(
  () => waiting.value?.id === storey.value?.id && isSamePage(waiting.value?.next, sheet.value),
);

export async function compareOnceScaled(): Promise<void> {
  if (!isAwaitingScale.value) return;
  const [{ id, old }, scaled] = [waiting.value!, sheet.value!];
  waiting.value = null;
  notify(t("Comparing the drawings…"));
  try {
    const next = await linedUp(id, old, scaled);
    // It may have been undone or slid in the meantime.
    if (isSame(storeyNamed(design.value, id)?.sheet, scaled))
      change(t("Slide the drawing"), (file) => patchStorey(file, id, { sheet: next }));
  } catch (error) {
    notify(messageOf(error), "error");
  }
}

async function replaceWith(drawing: Drawing, page: number): Promise<void> {
  const [{ id, sheet: old }, oldPage] = [storey.value!, reading.value];
  let next = sheetOf(drawing, page);
  if (!isSamePage(old, next)) {
    if (old?.metres_per_unit && oldPage) {
      if (keepsScale(oldPage, await readingOf(pageUrl(next))))
        next = await linedUp(id, old, { ...old, ...next });
      else {
        if (old.angle_deg) next.angle_deg = old.angle_deg;
        waiting.value = { id, old, next };
      }
    }
    change(t("Replace the drawing"), (file) => patchStorey(file, id, { sheet: next }));
  } else if (oldPage) notify(t("That is the drawing that this storey already has."));
  closeDialog();
  await readSheet();
}

export function Replacing() {
  const [drawing, setDrawing] = useState<Drawing | null>(null);
  const [state, setState] = useState<{ error?: string; isBusy?: boolean }>({});
  const isLost = (chosen: Drawing) => !reading.value && chosen.drawing === sheet.value?.drawing;
  const choose = (chosen: Drawing) =>
    isLost(chosen)
      ? replaceWith(chosen, sheet.value!.page ?? 1)
      : chosen.pages.length === 1
        ? replaceWith(chosen, 1)
        : setDrawing(chosen);
  function pick(page: number): void {
    setState({ isBusy: true });
    replaceWith(drawing!, page).catch((error) => setState({ error: messageOf(error) }));
  }
  return (
    <div class="stack">
      <p>{t("The tracing stays as it is. You will see what differs between the drawings, and can undo.")}</p>
      {!drawing ? (
        <DrawingChoice onChoose={choose} />
      ) : (
        <Pages drawing={drawing}>
          {(page, picture) => (
            <button type="button" class="link" disabled={state.isBusy} onClick={() => pick(page.page)}>
              {picture}
              {pageName(page)}
            </button>
          )}
        </Pages>
      )}
      {state.isBusy && <p role="status">{t("Comparing the drawings…")}</p>}
      {state.error && (
        <p class="message error" role="alert">
          {state.error}
        </p>
      )}
    </div>
  );
}

export function DifferencesCard() {
  const [visited, setVisited] = useState(-1);
  const found = differences.value;
  if (!found || !placement.value) return null;
  const touched = found.parts.filter(({ id }) => locate(design.value, id));
  const shift = distance(found.shift_m, [0, 0]);
  function showNext(): void {
    const place = (visited + 1) % found!.regions.length;
    const [u0, v0, u1, v1] = found!.regions[place]!.box;
    sought.value = [placement.value!.toStorey([u0, v0]), placement.value!.toStorey([u1, v1])];
    setVisited(place);
  }
  return (
    <section class="floor-card stack" aria-label={t("Differences")}>
      <h3>{t("Places that differ from the last drawing: {count}", { count: found.regions.length })}</h3>
      {shift > 0.005 && (
        <p>
          {t("The drawing had moved by {length} on its page, and was lined up again.", {
            length: formatLength(shift),
          })}
        </p>
      )}
      {found.regions.length > 0 && (
        <p class="muted">{t("Each is boxed. Blue lines are new, and red lines are gone.")}</p>
      )}
      <div class="cluster">
        {touched.length ? t("Check these parts:") : t("No traced part is touched.")}
        {touched.map(({ id }) => (
          <PartLink key={id} id={id} />
        ))}
      </div>
      <div class="cluster">
        {found.regions.length > 0 && (
          <button type="button" class="button small" onClick={showNext}>
            {t("Show the next")}
          </button>
        )}
        <button type="button" class="button small" onClick={() => (compared.value = null)}>
          {t("Done")}
        </button>
      </div>
    </section>
  );
}

// Setting a sheet's scale. The card leaves the drawing in view, since that is where the scale is written.
import { computed, signal } from "@preact/signals";
import { useState } from "preact/hooks";
import { t } from "../../lib/i18n";
import { displayUnit, formatNumber } from "../../lib/units";
import { canEdit, design, units } from "../../state/store";
import { patchStorey, withSheetPlaced } from "../changes/sheets";
import { handlesOf, unplaced } from "../scene";
import { change, focusPlan, lacksScale, reading, scene, sheet, storey } from "../state";
import { chooseTool } from "../tools";
import { knownLengthTool } from "../tools/measuring";
import { formatLength, tool } from "../tools/tool";
import { readDimension, readRatio } from "../writing";
import { compareOnceScaled, differences, isAwaitingScale } from "./Replacing";

export const isScaling = signal(false);
/** Between the two points that were clicked, in the sheet's units. */
const apart = signal<number | null>(null);
const ticked = signal<boolean | null>(null);
/** Just after a drawing was replaced, it is the new sheet whose scale is wrong, and the tracing is right. */
const carries = computed(() => ticked.value ?? !differences.value);

/** "1:50", or for a sheet without a paper size its width. */
export function scaleLabel(): string {
  const [page, scale] = [reading.value, sheet.value?.metres_per_unit];
  if (!page || !scale) return "";
  const paper = page.metres_per_unit_at_full_size;
  return paper
    ? `1:${formatNumber(scale / paper, 1)}`
    : t("{length} across", { length: formatLength(page.width * scale) });
}

function close(): void {
  isScaling.value = false;
  apart.value = null;
  ticked.value = null;
  focusPlan();
}

function setScale(metres_per_unit: number): void {
  const [own, isEmpty] = [storey.value!, !handlesOf(scene.value!).length];
  const scaled = { ...own.sheet!, metres_per_unit };
  change(t("Set the scale"), (file) =>
    carries.value ? withSheetPlaced(file, own, scaled) : patchStorey(file, own.id, { sheet: scaled }),
  );
  close();
  void compareOnceScaled();
  // Parts that were made earlier are placed, not traced anew.
  if (isEmpty && !unplaced(design.value).length) chooseTool("room");
}

/** One line of text and its button. `read` gives metres to a unit, or null. */
function Entry({
  label,
  hint,
  read,
}: {
  label: string;
  hint: string;
  read: (text: string) => number | null;
}) {
  const [isRefused, setRefused] = useState(false);
  function onSubmit(event: SubmitEvent): void {
    event.preventDefault();
    const scale = read(String(new FormData(event.target as HTMLFormElement).get("text")));
    if (scale && scale > 1e-9 && scale < 1e4) setScale(scale);
    else setRefused(true);
  }
  return (
    <form class="cluster" onSubmit={onSubmit}>
      <label class="cluster">
        {label}
        <input name="text" autocomplete="off" placeholder={hint} aria-invalid={isRefused} />
      </label>
      <button class="button">{t("Set the scale")}</button>
      {isRefused && (
        <p class="field-error" role="alert">
          {t("Write it as {example}.", { example: hint })}
        </p>
      )}
    </form>
  );
}

const takeFocus = (card: HTMLElement | null) =>
  void queueMicrotask(() => card?.querySelector<HTMLElement>("button, input")?.focus());

export function ScaleCard() {
  const page = reading.value;
  if (!page || !canEdit.value || !(lacksScale.value || isScaling.value) || tool.value?.key === "scale")
    return null;
  const paper = page.metres_per_unit_at_full_size;
  const sources = {
    text: t("written on the drawing"),
    viewport: t("stored in the file"),
    units: t("the file's units"),
  };
  const pick = () => {
    tool.value = knownLengthTool((length) => (apart.value = length));
    focusPlan();
  };
  return (
    <section class="floor-card stack" aria-label={t("Scale")} key={apart.value} ref={takeFocus}>
      <h3>{t("What is this sheet's scale?")}</h3>
      {isAwaitingScale.value && (
        <p>{t("The new drawing may have another scale than the last. The tracing keeps its lengths.")}</p>
      )}
      {apart.value ? (
        <Entry
          label={t("Distance between the two points")}
          hint={units.value === "us" ? `24' 6"` : `7.2 ${displayUnit("m", units.value).label}`}
          read={(text) => (readDimension(text, units.value) ?? 0) / apart.value!}
        />
      ) : (
        <>
          {page.scales.slice(0, 4).map(({ label, metres_per_unit, source }, place) => (
            <div key={place} class="cluster">
              <button
                type="button"
                class={place ? "button" : "button primary"}
                onClick={() => setScale(metres_per_unit)}
              >
                {t("Use {scale}", { scale: label })}
              </button>
              <span class="muted">{sources[source]}</span>
            </div>
          ))}
          {paper && (
            <Entry
              label={t("Ratio")}
              hint={units.value === "us" ? `1/4" = 1'-0"` : "1:100"}
              read={(text) => (readRatio(text) ?? 0) * paper}
            />
          )}
        </>
      )}
      {!lacksScale.value && handlesOf(scene.value!).length > 0 && (
        <label class="cluster">
          <input
            type="checkbox"
            checked={carries.value}
            onChange={(event) => (ticked.value = event.currentTarget.checked)}
          />
          {t("Scale the tracing with it, which changes its lengths and areas")}
        </label>
      )}
      <div class="cluster">
        <button type="button" class="button" onClick={pick}>
          {t("Set the scale from two points")}
        </button>
        {(!lacksScale.value || apart.value) && (
          <button type="button" class="button quiet" onClick={close}>
            {t("Cancel")}
          </button>
        )}
      </div>
      {paper && (
        <p class="muted small">
          {t("A ratio holds only at the sheet's original size. Measure a known length to check it.")}
        </p>
      )}
    </section>
  );
}

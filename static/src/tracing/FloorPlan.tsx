// The design on the engineer's drawings.
import { computed, untracked, useSignalEffect } from "@preact/signals";
import { useEffect } from "preact/hooks";
import { locate } from "../lib/design";
import { t } from "../lib/i18n";
import { openDialog } from "../state/extensions";
import { canEdit, design, selection } from "../state/store";
import { Board } from "./Board";
import { keyList } from "./keys";
import { scale } from "./marks";
import { OfferList } from "./OfferList";
import { handlesOf, storeyOfPart } from "./scene";
import { AIR_COLOURS } from "./shades";
import { addStoreys, NewStoreys, nextStorey } from "./sheet/Choosing";
import { DifferencesCard } from "./sheet/Replacing";
import { ScaleCard, scaleLabel } from "./sheet/Scale";
import { openReplacing } from "./sheet/SheetMenu";
import {
  focusPlan,
  followSheet,
  lacksScale,
  reading,
  readingProblem,
  readSheet,
  scene,
  sheet,
  storey,
} from "./state";
import { Settings, Toolbar } from "./Toolbar";
import { chooseTool, showStorey } from "./tools";
import { fieldOf } from "./tools/series";
import { tool } from "./tools/tool";

const hasStorey = computed(() => !!storey.value);

export function startTool(key: string): void {
  chooseTool(key);
  setTimeout(focusPlan);
}

function Welcome() {
  if (!canEdit.value) return <p class="empty">{t("This project has no floor plan.")}</p>;
  return (
    <div class="floor-welcome stack">
      <h2>{t("Trace the design on the engineer's drawing")}</h2>
      <p class="muted">
        {t("Click round the rooms and along the ducts. Lengths, areas and positions come from the plan.")}
      </p>
      <NewStoreys>
        <button type="button" class="link" onClick={() => addStoreys([nextStorey()])}>
          {t("Draw without a drawing")}
        </button>
      </NewStoreys>
    </div>
  );
}

function SheetState() {
  const [failed, name] = [readingProblem.value, sheet.value?.file_name ?? ""];
  if (!sheet.value || reading.value) return null;
  if (!failed)
    return (
      <p class="floor-card" role="status">
        {t("Reading {name}…", { name })}
      </p>
    );
  const canUpload = failed.isMissing && canEdit.value;
  return (
    <div class="floor-card cluster" role="alert">
      {failed.isMissing
        ? t("The drawing {name} is not in this project. The tracing does not need it.", { name })
        : failed.problem}
      <button type="button" class="button small" onClick={canUpload ? openReplacing : readSheet}>
        {canUpload ? t("Upload it") : t("Try again")}
      </button>
    </div>
  );
}

function Legend() {
  const airs = new Set(scene.value!.runs.map(({ part }) => locate(design.value, part.id)!.system!.airflow));
  const steps =
    scale.value?.steps ??
    fieldOf("system", "airflow").choices.flatMap(({ value, label }) =>
      airs.has(value) ? { label, colour: AIR_COLOURS[value] } : [],
    );
  return (
    <span class="level-legend">
      {scale.value?.title}
      <span class="level-steps">
        {steps.map(({ colour, label }) => (
          <span key={label} style={{ borderBottomColor: colour }}>
            {label}
          </span>
        ))}
      </span>
    </span>
  );
}

function Keys() {
  return (
    <div class="ed-shortcuts" tabIndex={0}>
      <dl>
        {keyList().map(([label, keys]) => (
          <div key={label}>
            <dt>{label}</dt>
            <dd>
              {keys.map((key) => (
                <kbd key={key}>{key}</kbd>
              ))}
            </dd>
          </div>
        ))}
      </dl>
    </div>
  );
}

function Footer() {
  const idle = lacksScale.value
    ? t("Set the scale to start tracing.")
    : t("Click a part to select it, and drag its points. Drag to pan, and scroll to zoom.");
  const notes = reading.value?.notes ?? [];
  return (
    <div class="floor-footer">
      <span id="floor-prompt" aria-live="polite">
        {tool.value?.prompt() ?? idle}
      </span>
      {notes.length > 0 && (
        <button
          type="button"
          class="link text-warn"
          onClick={() =>
            openDialog(
              t("About this drawing"),
              notes.map((note) => <p key={note}>{note}</p>),
            )
          }
        >
          ▲ {t("About this drawing")}
        </button>
      )}
      {(!tool.value || scale.value) && <Legend />}
      <span class="muted">{scaleLabel()}</span>
      <button type="button" class="link" onClick={() => openDialog(t("Keys on the plan"), <Keys />)}>
        {t("Keys")}
      </button>
    </div>
  );
}

/** A part that is selected in another view brings up its storey. */
function followSelection(): void {
  const id = selection.value;
  untracked(() => {
    const part = locate(design.value, id)?.part;
    const own = part && storeyOfPart(design.value, part);
    if (own && !handlesOf(scene.value!).some((handle) => handle.id === id) && own !== storey.value)
      showStorey(own.id);
  });
}

function CurrentBoard() {
  const { metres_per_unit, angle_deg } = sheet.value ?? {};
  const name = [storey.value!.id, metres_per_unit, angle_deg].join(" ");
  return <Board name={name} />;
}

export function FloorPlan() {
  useEffect(followSheet, []);
  useSignalEffect(followSelection);
  // An undo can take away the scale, or the storey, from under a tool.
  useSignalEffect(
    () => void ((!scene.value || lacksScale.value) && tool.peek()?.key !== "scale" && (tool.value = null)),
  );
  return (
    <div class="view floor">
      {hasStorey.value ? (
        <>
          <Toolbar />
          <Settings />
          <div class="floor-stage">
            <CurrentBoard />
            <div class="floor-cards">
              <SheetState />
              <ScaleCard />
              <DifferencesCard />
            </div>
            <OfferList />
          </div>
          <Footer />
        </>
      ) : (
        <Welcome />
      )}
    </div>
  );
}

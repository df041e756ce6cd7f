// One receiver of an issued revision, in the editor's own views. Nothing is calculated or saved here.
import { effect } from "@preact/signals";
import { render } from "preact";
import { DialogHost } from "../editor/shell/dialogs";
import { analysis, design, receiverId, selection, units } from "../state/store";
import { sampled } from "../state/uncertainty";
import type { Uncertainty } from "../generated/api";
import type { Detail } from "../lib/analysis";
import { api } from "../lib/api";
import type { Part } from "../lib/design";
import { t } from "../lib/i18n";
import type { UnitSystem } from "../lib/units";
import { ListenButton } from "../listening/Listen";
import { Assessment, RankedSources, RoomSpectrum, Sheet } from "../views";
import { Origins } from "../views/results/Doubts";
import "../reviews/room.css";

const boot = JSON.parse(document.getElementById("room-boot")!.textContent) as {
  parts: Part[];
  detail: Detail;
  units: UnitSystem;
  uncertainty: Uncertainty | null;
};
// The views ask the design only for a part's name, so one list of names stands in for it.
design.value = { ...design.value, sources: boot.parts };
analysis.value = { faults: [], findings: [], receivers: {}, elements: {}, systems: {}, detail: boot.detail };
units.value = boot.units;
receiverId.value = boot.detail.id;
sampled.value = boot.uncertainty && { uncertainty: boot.uncertainty, design: design.value };
const doubted = boot.uncertainty?.receivers[boot.detail.id];

// Choosing a part on the sheet makes it the subject of the comment.
const subject = document.querySelector<HTMLSelectElement>("#comment-subject");
effect(() => {
  const id = selection.value;
  if (subject && id && [...subject.options].some(({ value }) => value === id)) subject.value = id;
});

render(
  <div class="room-views">
    {boot.detail.assessments.length > 0 && (
      <div class="panel room-assessment">
        <Assessment />
      </div>
    )}
    <div class="panel">
      <RoomSpectrum height={300} label={t("Predicted")} />
      <ListenButton load={(id) => api(`../sounds/?${new URLSearchParams({ id })}`)} />
    </div>
    <section class="panel room-sources" tabIndex={0} aria-label={t("Sources")}>
      <RankedSources />
    </section>
    {doubted && (
      <div class="panel room-doubts">
        <Origins receiver={doubted} />
      </div>
    )}
    <section class="panel room-sheet" aria-label={t("Calculation sheet")}>
      <Sheet />
    </section>
    <DialogHost />
  </div>,
  document.getElementById("room-views")!,
);

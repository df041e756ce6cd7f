// One receiver of an issued revision, in the editor's own views. Nothing is calculated or saved here.
import { effect } from "@preact/signals";
import { render } from "preact";
import { DialogHost } from "../editor/shell/dialogs";
import { analysis, design, receiverId, selection, units } from "../state/store";
import type { Analysis } from "../lib/analysis";
import type { Design } from "../lib/design";
import { t } from "../lib/i18n";
import type { UnitSystem } from "../lib/units";
import { RankedSources, RoomSpectrum, Sheet } from "../views";
import "../reviews/room.css";

const boot = JSON.parse(document.getElementById("room-boot")!.textContent) as {
  design: Design;
  analysis: Analysis;
  units: UnitSystem;
};
design.value = boot.design;
analysis.value = boot.analysis;
units.value = boot.units;
receiverId.value = boot.analysis.detail!.id;

// Choosing a part on the sheet makes it the subject of the comment.
const subject = document.querySelector<HTMLSelectElement>("#comment-subject");
effect(() => {
  const id = selection.value;
  if (subject && id && [...subject.options].some(({ value }) => value === id)) subject.value = id;
});

render(
  <div class="room-views">
    <div class="panel">
      <RoomSpectrum height={300} label={t("Predicted")} />
    </div>
    <section class="panel room-sources" tabIndex={0} aria-label={t("Sources")}>
      <RankedSources />
    </section>
    <section class="panel room-sheet" aria-label={t("Calculation sheet")}>
      <Sheet />
    </section>
    <DialogHost />
  </div>,
  document.getElementById("room-views")!,
);

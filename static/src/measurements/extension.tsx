// Measurements in the editor: a tab, once there are any or it is asked for.
import { computed } from "@preact/signals";
import { t } from "../lib/i18n";
import type { Extension } from "../state/extensions";
import { design, showTab, tabs } from "../state/store";
import { measurementsOf, placesOf } from "./changes";
import { Measurements } from "./Measurements";

const isMeasured = computed(
  () => !!design.value.adjustments || placesOf(design.value).some((place) => measurementsOf(place).length),
);

export const measurements: Extension = {
  tabs: [
    {
      area: "main",
      key: "measurements",
      label: t("Measurements"),
      view: Measurements,
      when: () => isMeasured.value || tabs.value.main === "measurements",
    },
  ],
  commands: [
    {
      key: "measurements",
      label: t("Measurements"),
      place: "project",
      run: () => showTab("main", "measurements"),
    },
  ],
};

import { signal } from "@preact/signals";
import { useEffect } from "preact/hooks";
import { t } from "../lib/i18n";
import type { Extension } from "../state/extensions";
import { canEdit, showTab } from "../state/store";
import "./tracing.css";

const view = signal<typeof import("./FloorPlan") | "failed" | null>(null);

async function fetchView() {
  const loaded = await import("./FloorPlan").catch(() => null);
  view.value = loaded ?? "failed";
  return loaded;
}

function FloorPlanWhenLoaded() {
  useEffect(() => void fetchView(), []);
  const loaded = view.value;
  if (loaded === "failed")
    return <p class="empty">{t("The floor plan could not be loaded. Reload the page.")}</p>;
  return loaded && <loaded.FloorPlan />;
}

function starting(tool: "room" | "duct" | "outlet" | "measure") {
  return async () => {
    showTab("main", "floor");
    (await fetchView())?.startTool(tool);
  };
}

const editable = () => canEdit.value;

/** Tracing the design on the engineer's drawings. */
export const tracing: Extension = {
  tabs: [{ area: "main", key: "floor", label: t("Floor plan"), view: FloorPlanWhenLoaded }],
  commands: [
    { key: "trace-room", label: t("Trace a room"), enabled: editable, run: starting("room") },
    { key: "trace-duct", label: t("Trace a duct"), enabled: editable, run: starting("duct") },
    { key: "drop-outlets", label: t("Drop outlets on the plan"), enabled: editable, run: starting("outlet") },
    { key: "measure", label: t("Measure on the plan"), run: starting("measure") },
  ],
};

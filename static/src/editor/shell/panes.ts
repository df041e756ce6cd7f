// Which panes are on the screen: some fold to their tabs, and one may fill the window.
import { signal } from "@preact/signals";
import { t } from "../../lib/i18n";
import type { Area, Command } from "../../state/extensions";
import { filling, showTab, tabs } from "../../state/store";

/** Stands in the address in place of a folded pane's tab. */
const FOLDED = "none";
/** In a lower window, as under a floor plan, the drawing needs the height, so the calculation starts folded. */
const ROOMY_HEIGHT_PX = 860;
const isLow = globalThis.innerHeight < ROOMY_HEIGHT_PX;
const tabBeforeFolding: Partial<Record<Area, string>> = {};

/** Whether the inspector stays beside a view that fills the window. */
export const keepsInspector = signal(false);

export function isFolded(area: Area): boolean {
  if (area === "main" || filling.value === area) return false;
  const key = tabs.value[area];
  return key === undefined ? area === "lower" && (isLow || tabs.value.main === "floor") : key === FOLDED;
}

export function toggleFolded(area: Area): void {
  if (isFolded(area)) return showTab(area, tabBeforeFolding[area] ?? (area === "lower" ? "sheet" : "result"));
  tabBeforeFolding[area] = tabs.value[area];
  filling.value = null;
  showTab(area, FOLDED);
  focusTabIfLost(area);
}

export function toggleFilling(area: Area): void {
  filling.value = filling.value ? null : area;
  focusTabIfLost(area);
}

/** The keyboard must not be left in a pane that has gone. */
function focusTabIfLost(area: Area): void {
  setTimeout(() => {
    if (document.activeElement !== document.body) return;
    document.querySelector<HTMLElement>(`.ed-${area} [role=tab][tabindex="0"]`)?.focus();
  });
}

function focusedArea(): Area {
  const areas: Area[] = ["lower", "side"];
  return areas.find((area) => document.activeElement?.closest(`.ed-${area}`)) ?? "main";
}

export function paneCommands(): Command[] {
  return [
    {
      key: "fill",
      label: filling.value ? t("Show all panes") : t("Fill the window with this view"),
      keys: ["F4"],
      run: () => toggleFilling(focusedArea()),
    },
    {
      key: "inspector",
      label: t("Show or hide the inspector beside it"),
      keys: ["Shift+F4"],
      enabled: () => !!filling.value,
      run: () => {
        keepsInspector.value = !keepsInspector.value;
        focusTabIfLost(filling.value!);
      },
    },
    {
      key: "fold-lower",
      label: t("Fold or unfold the calculation"),
      keys: ["Mod+J"],
      run: () => toggleFolded("lower"),
    },
  ];
}

import type { ComponentChildren } from "preact";
import { t } from "../../lib/i18n";
import { Findings, Overview, RankedSources, RoomPlan, RoomSpectrum, Schematic, Sheet } from "../../views";
import type { Area, Tab } from "../../state/extensions";
import { Grid } from "../grid/Grid";
import { extensions } from "../registry";
import { allFaults } from "../../state/cases";
import { analysis, showTab, tabs } from "../../state/store";
import { Guarded } from "./Guarded";

function Result() {
  return (
    <div class="ed-result" tabIndex={0}>
      <RoomSpectrum />
      <RankedSources />
    </div>
  );
}

function openFindings(): number {
  const [faults, findings] = [allFaults.value, analysis.value?.findings ?? []];
  const open = findings.filter(
    ({ severity, places }) => severity === "warning" && places.some((place) => !place.acknowledged),
  );
  return faults.length + open.length;
}

export function allTabs(): Tab[] {
  const own: Tab[] = [
    { area: "main", key: "schematic", label: t("Schematic"), view: Schematic },
    { area: "main", key: "grid", label: t("Grid"), view: Grid },
    { area: "main", key: "plan", label: t("Room plan"), view: RoomPlan },
    { area: "main", key: "overview", label: t("Overview"), view: Overview },
    { area: "lower", key: "sheet", label: t("Calculation sheet"), view: Sheet },
    { area: "lower", key: "findings", label: t("Findings"), view: Findings, badge: openFindings },
    { area: "side", key: "result", label: t("Result"), view: Result },
  ];
  return [...own, ...extensions.flatMap((extension) => extension.tabs ?? [])].filter(
    ({ when }) => when?.() ?? true,
  );
}

function Badge({ count }: { count: () => number }) {
  return count() ? <span class="count">{count()}</span> : null;
}

export function TabbedPane({
  area,
  label,
  children,
}: {
  area: Area;
  label: string;
  children?: ComponentChildren;
}) {
  const offered = allTabs().filter((tab) => tab.area === area);
  const open = offered.find(({ key }) => key === tabs.value[area]) ?? offered[0]!;

  function onKeyDown(event: KeyboardEvent) {
    const step = { ArrowRight: 1, ArrowLeft: -1 }[event.key];
    if (!step || event.altKey) return;
    const { key } = offered.at((offered.indexOf(open) + step) % offered.length)!;
    event.preventDefault();
    showTab(area, key);
    document.getElementById(`tab-${area}-${key}`)?.focus();
  }

  return (
    <section class={`ed-pane ed-${area}`} aria-label={label}>
      <div class="ed-strip">
        <div class="tabs" role="tablist" aria-label={label} onKeyDown={onKeyDown}>
          {offered.map(({ key, label, badge }) => (
            <button
              key={key}
              id={`tab-${area}-${key}`}
              role="tab"
              aria-selected={key === open.key}
              tabIndex={key === open.key ? 0 : -1}
              onClick={() => showTab(area, key)}
            >
              {label}
              {badge && <Badge count={badge} />}
            </button>
          ))}
        </div>
        {children}
      </div>
      <div key={open.key} class="ed-view" role="tabpanel" aria-labelledby={`tab-${area}-${open.key}`}>
        <Guarded>
          <open.view />
        </Guarded>
      </div>
    </section>
  );
}

import type { ComponentChildren } from "preact";
import { t } from "../../lib/i18n";
import { Findings, Overview, RankedSources, RoomPlan, RoomSpectrum, Schematic, Sheet } from "../../views";
import type { Area, Command, Tab } from "../../state/extensions";
import { soundsOfDraft } from "../../listening/extension";
import { ListenButton } from "../../listening/Listen";
import { Grid } from "../grid/Grid";
import { extensions } from "../registry";
import { allFaults } from "../../state/cases";
import { analysis, filling, showTab, tabs } from "../../state/store";
import { Guarded } from "./Guarded";
import { IconCommand } from "./IconCommand";
import { isFolded, paneCommands, toggleFilling, toggleFolded } from "./panes";

function Result() {
  return (
    <div class="ed-result" tabIndex={0}>
      <RoomSpectrum />
      <ListenButton load={soundsOfDraft} />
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
  const all = [...own, ...extensions.flatMap((extension) => extension.tabs ?? [])];
  // The two drawings of the whole design stand together.
  const rank = ({ key }: Tab) => Number(key !== "schematic" && key !== "floor");
  return all.filter(({ when }) => when?.() ?? true).sort((one, other) => rank(one) - rank(other));
}

function Badge({ count }: { count: () => number }) {
  return count() ? <span class="count">{count()}</span> : null;
}

function PaneTools({ area }: { area: Area }) {
  const [fill, inspector, foldLower] = paneCommands() as [Command, Command, Command];
  const [isFilling, folded] = [filling.value === area, isFolded(area)];
  const fold: Command = {
    key: folded ? "unfold" : "fold",
    label: folded ? t("Unfold this pane") : t("Fold this pane"),
    keys: area === "lower" ? foldLower.keys : [],
    run: () => toggleFolded(area),
  };
  return (
    <div class="ed-pane-tools">
      {isFilling ? <IconCommand command={inspector} /> : area !== "main" && <IconCommand command={fold} />}
      <IconCommand
        command={{ ...fill, key: isFilling ? "unfill" : "fill", run: () => toggleFilling(area) }}
      />
    </div>
  );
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
  const folded = isFolded(area);

  function onKeyDown(event: KeyboardEvent) {
    const step = { ArrowRight: 1, ArrowLeft: -1 }[event.key];
    if (!step || event.altKey) return;
    const { key } = offered.at((offered.indexOf(open) + step) % offered.length)!;
    event.preventDefault();
    showTab(area, key);
    document.getElementById(`tab-${area}-${key}`)?.focus();
  }

  return (
    <section class={`ed-pane ed-${area}`} aria-label={label} data-folded={folded || undefined}>
      <div class="ed-strip">
        <div class="tabs" role="tablist" aria-label={label} onKeyDown={onKeyDown}>
          {offered.map(({ key, label, badge }) => (
            <button
              key={key}
              id={`tab-${area}-${key}`}
              role="tab"
              aria-selected={key === open.key && !folded}
              tabIndex={key === open.key ? 0 : -1}
              onClick={() => showTab(area, key)}
              onDblClick={() => toggleFilling(area)}
            >
              {label}
              {badge && <Badge count={badge} />}
            </button>
          ))}
        </div>
        {children}
        <PaneTools area={area} />
      </div>
      {!folded && (
        <div key={open.key} class="ed-view" role="tabpanel" aria-labelledby={`tab-${area}-${open.key}`}>
          <Guarded>
            <open.view />
          </Guarded>
        </div>
      )}
    </section>
  );
}

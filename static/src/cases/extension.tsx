// Operating cases in the editor: their tab, their bar and their commands.
import { useState } from "preact/hooks";
import { t } from "../lib/i18n";
import { caseIds, hasCases } from "../state/cases";
import type { Extension } from "../state/extensions";
import { canEdit, caseId, showTab, tabs } from "../state/store";
import { askForCase } from "./CaseHeading";
import "./cases.css";
import { CaseBar, switchTo } from "./CaseSwitch";
import { Duties } from "./Duties";
import { Overrides } from "./Overrides";

function Cases() {
  const [query, setQuery] = useState("");
  const [withPressures, setWithPressures] = useState(false);
  const add = canEdit.value && (
    <button type="button" class="button small" onClick={askForCase}>
      + {t("Add a case")}
    </button>
  );
  if (!hasCases.value) {
    return (
      <div class="empty">
        <p>
          {t(
            "A case says how the plant runs at night, at part load or on boost. Every room must pass in every case.",
          )}
        </p>
        {add}
      </div>
    );
  }
  return (
    <div class="view cases">
      <div class="toolbar">
        <input
          type="search"
          class="view-search"
          aria-label={t("Find a part")}
          placeholder={t("Find a part")}
          value={query}
          onInput={(event) => setQuery(event.currentTarget.value)}
        />
        <span class="spacer" />
        <button
          type="button"
          class="button small"
          aria-pressed={withPressures}
          onClick={() => setWithPressures(!withPressures)}
        >
          {t("Pressure held by every fan")}
        </button>
        {add}
      </div>
      <div class="view-body">
        <Duties query={query} withPressures={withPressures} />
        <Overrides query={query} />
      </div>
    </div>
  );
}

function openNextCase(): void {
  const ids = caseIds.value;
  switchTo(ids[(ids.indexOf(caseId.value) + 1) % ids.length]!);
}

export const operatingCases: Extension = {
  tabs: [
    {
      area: "main",
      key: "cases",
      label: t("Cases"),
      view: Cases,
      when: () => hasCases.value || tabs.value.main === "cases",
    },
  ],
  commands: [
    { key: "cases", label: t("Operating cases"), place: "project", run: () => showTab("main", "cases") },
    {
      key: "next-case",
      label: t("Open the next case"),
      keys: ["Shift+C"],
      enabled: () => hasCases.value,
      run: openNextCase,
    },
  ],
  banner: CaseBar,
};

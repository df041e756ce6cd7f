// Which case is open, and what an edit will reach.
import { commitTyping } from "../forms/typing";
import { t } from "../lib/i18n";
import { areAllCurrent, caseIds, caseName, hasCases } from "../state/cases";
import { beyondCase, canEdit, caseId, openCase, showCase, showTab } from "../state/store";

/** What is being typed belongs to the case in which it was typed. */
export function switchTo(id: string): void {
  commitTyping();
  showCase(id);
}

export function CaseSwitch() {
  if (!hasCases.value) return null;
  return (
    <select
      class={openCase.value ? "case-switch open" : "case-switch"}
      aria-label={t("Operating case")}
      title={t("Operating case")}
      value={caseId.value}
      onChange={(event) => switchTo(event.currentTarget.value)}
    >
      {caseIds.value.map((id) => (
        <option key={id} value={id}>
          {caseName(id)}
        </option>
      ))}
    </select>
  );
}

function reachText(): string {
  const { reason, label = "", cases = [] } = beyondCase.value ?? {};
  if (reason === "added")
    return t("A new part joins every case, so the design as drawn is now open for its values.");
  if (reason === "shared") return t("“{label}” has changed every case, not this one alone.", { label });
  if (reason === "missed")
    return t("“{label}” does not reach the cases that override it: {cases}", {
      label,
      cases: cases.join(", "),
    });
  if (reason === "unscaled")
    return t(
      "“{label}” is no longer scaled with the airflow in this case. Enter all of it for this duty, or undo.",
      { label },
    );
  if (reason === "refused")
    return t(
      "“{label}” was not done: it would change both parts and values. Open the design as drawn for that.",
      { label },
    );
  return openCase.value
    ? t("Values that you enter hold in this case only. Adding, deleting or moving parts changes every case.")
    : t("Values that you enter hold in every case that does not override them.");
}

/** Always there in a design with cases, so that the screen does not jump when the case changes. */
export function CaseBar() {
  if (!hasCases.value || !canEdit.value) return null;
  const beyond = beyondCase.value;
  return (
    <div
      class="case-bar"
      data-open={!!openCase.value}
      data-beyond={beyond?.reason}
      data-results={areAllCurrent.value ? "current" : "pending"}
    >
      <span role="status">
        <b>{caseName(caseId.value)}</b> {reachText()}
      </span>
      {beyond?.reason === "added" && caseIds.value.includes(beyond.from) && (
        <button class="link" onClick={() => switchTo(beyond.from)}>
          {t("Back to {name}", { name: caseName(beyond.from) })}
        </button>
      )}
      <span class="spacer" />
      <button class="link" onClick={() => showTab("main", "cases")}>
        {t("All cases")}
      </button>
    </div>
  );
}

import { analysisProblem } from "../state/analyser";
import { analysis, isCurrent, receiverId } from "../state/store";
import { t } from "../lib/i18n";

/** What a view of one room shows until there is one. */
export function NoReceiver() {
  if (receiverId.value && !isCurrent.value) {
    const unreached = t("This room's result cannot be shown until the server answers.");
    return <p class="empty">{analysisProblem.value ? unreached : t("Calculating…")}</p>;
  }
  const any = Object.keys(analysis.value?.receivers ?? {}).length > 0;
  const advice = any ? t("Select a room to see its result.") : t("Add a room to see a result.");
  return <p class="empty">{analysis.value ? advice : t("Calculating…")}</p>;
}

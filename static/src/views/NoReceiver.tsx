import { analysis } from "../state/store";
import { t } from "../lib/i18n";

/** What a view of one room shows until there is one. */
export function NoReceiver() {
  const any = Object.keys(analysis.value?.receivers ?? {}).length > 0;
  const advice = any ? t("Select a room to see its result.") : t("Add a room to see a result.");
  return <p class="empty">{analysis.value ? advice : t("Calculating…")}</p>;
}

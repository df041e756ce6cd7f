import { listOf, nameOf } from "../../lib/design";
import { t } from "../../lib/i18n";
import { STATUS_GLYPHS } from "../../views/StatusBadge";
import { analysis, design, isTargeted, receiverId, shownDesign } from "../../state/store";

/** Watch one room's result while editing something else. */
export function ReceiverChoice() {
  const targets = listOf(design.value, "path").filter(({ id }) => isTargeted(shownDesign.value, id));
  const rooms = listOf(design.value, "room").filter(
    ({ id }) => id === receiverId.value || !analysis.value?.receivers[id]?.is_helper,
  );
  const receivers = [...rooms, ...listOf(design.value, "receiver"), ...targets];
  if (receivers.length < 2) return null;
  return (
    <select
      aria-label={t("Room shown")}
      value={receiverId.value ?? ""}
      onChange={(event) => (receiverId.value = event.currentTarget.value)}
    >
      {receivers.map((part) => (
        <option key={part.id} value={part.id}>
          {`${nameOf(part)} ${STATUS_GLYPHS[analysis.value?.receivers[part.id]?.status ?? "silent"]}`}
        </option>
      ))}
    </select>
  );
}

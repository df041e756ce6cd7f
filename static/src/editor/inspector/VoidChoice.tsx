// Under the place of a part that is above a room: which void that is, and what it is taken to be like.
import { Row } from "../../forms/Row";
import { type Fields, locate, nameOf, numberOr } from "../../lib/design";
import { t } from "../../lib/i18n";
import { formatQuantity } from "../../lib/units";
import { ceilingOf, roomsUnder, voidsOf } from "../../lib/voids";
import { canEdit, design, formOf, select, units } from "../../state/store";
import { isAsAssumed, moveUnderVoid, placeField } from "../changes/voids";
import { editSettled } from "../fieldEdits";
import { voidChoices } from "../references";

export function VoidChoice({ holder }: { holder: Fields }) {
  const current = design.value;
  const below = holder.above as string;
  const room = voidsOf(current).find(({ id }) => id === holder[placeField(holder)]);
  const ceiling = room && ceilingOf(current, below, room.id);
  if (!room || ceiling?.from !== room.id) return null;
  const types = formOf({ type: "path", part: ceiling })?.fields.flatMap(({ choices }) => choices);
  const type = types?.find(({ value }) => value === (ceiling.ceiling ?? ceiling.attenuation))?.label;
  const height = numberOr(room.height_m, null);
  const isShared = roomsUnder(current, room.id).length > 1;
  const choices = voidChoices(current);

  function choose(wanted: string) {
    const label = t("Ceiling void over {room}", { room: nameOf(locate(current, below)!.part) });
    editSettled(label, (now) => moveUnderVoid(now, below, room!.id, wanted || undefined));
  }

  const facts = (
    <p class="small ed-aside">
      {isAsAssumed(current, room) && `${t("Assumed:")} `}
      <button type="button" class="link" onClick={() => select(room.id)}>
        {height
          ? t("a void {height} high", { height: formatQuantity(height, "m", units.value) })
          : nameOf(room)}
      </button>
      {" · "}
      <button type="button" class="link" onClick={() => select(ceiling.id)}>
        {type ?? nameOf(ceiling)}
      </button>
    </p>
  );
  if (choices.length < 2 && !isShared) return facts;
  return (
    <Row
      label={t("Ceiling void")}
      name="void"
      help={t("One void may lie over many rooms. All that is above this room moves with it.")}
      remarks={facts}
    >
      {(wiring) => (
        <select
          {...wiring}
          disabled={!canEdit.value}
          value={room.id}
          onChange={(event) => choose(event.currentTarget.value)}
        >
          {choices.map(({ value, label }) => (
            <option key={value} value={value}>
              {label}
            </option>
          ))}
          {isShared && <option value="">{t("A new void, over this room alone")}</option>}
        </select>
      )}
    </Row>
  );
}

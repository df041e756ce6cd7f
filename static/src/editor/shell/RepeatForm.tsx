import { useState } from "preact/hooks";
import { locate, nameOf } from "../../lib/design";
import { t } from "../../lib/i18n";
import { displayUnit, editableText } from "../../lib/units";
import { closeDialog } from "../../state/extensions";
import { design, edit, forms, notify, units } from "../../state/store";
import { parseQuantity } from "../../lib/quantity";
import {
  leftBehind,
  possibleRisers,
  repeatBranch,
  repeatedParts,
  roomsOn,
  usualRisers,
} from "../changes/repeat";
import { isWholeFloor, likelyStoreyHeight, storeysUnder } from "../changes/storeys";
import { Buttons } from "./dialogs";

const [LOWEST_STOREY_M, HIGHEST_STOREY_M] = [1, 50];
const MOST_REPEATS = 100;

export function RepeatForm({ id }: { id: string }) {
  const [{ offered, usual }] = useState(() => roomsOn(design.value, id));
  const [typed, setTyped] = useState("1");
  const [rooms, setRooms] = useState(usual);
  const [answered, setAnswered] = useState<Record<string, boolean>>({});
  const systems = possibleRisers(design.value, id, rooms);
  const central = usualRisers(design.value, id, rooms);
  const risers = systems.map(({ id }) => id).filter((id) => answered[id] ?? central.includes(id));
  const [wantsStoreys, setWantsStoreys] = useState<boolean | null>(null);
  const [typedHeight, setTypedHeight] = useState<string | null>(null);
  const isTraced = storeysUnder(design.value, rooms).length > 0;
  const hasStoreys = isTraced && (wantsStoreys ?? isWholeFloor(design.value, rooms));
  const likelyHeight = likelyStoreyHeight(design.value, rooms);
  const height = typedHeight === null ? likelyHeight : (parseQuantity(typedHeight, "m", units.value) ?? 0);
  const isHeightValid = !hasStoreys || (height >= LOWEST_STOREY_M && height <= HIGHEST_STOREY_M);
  const repeat = { id, rooms, risers, storeyHeight: hasStoreys ? height : undefined };
  const copies = parseQuantity(typed, "", "si") ?? 0;
  const isValid = Number.isInteger(copies) && copies >= 1 && copies <= MOST_REPEATS;
  const others = repeatedParts(design.value, repeat)
    .slice(1)
    .filter(({ type }) => type !== "room");
  const missed = leftBehind(design.value, repeat);

  function onSubmit(event: Event) {
    event.preventDefault();
    edit(t("Repeat {name}", { name: id }), (current) => repeatBranch(current, forms.value, repeat, copies));
    closeDialog();
    notify(t("Copies added: {count}.", { count: copies }));
  }

  return (
    <form class="form" onSubmit={onSubmit}>
      <label class="field">
        <span class="field-label">{t("Copies to add (1 to {most})", { most: MOST_REPEATS })}</span>
        <input
          inputMode="numeric"
          value={typed}
          aria-invalid={!isValid}
          onFocus={(event) => event.currentTarget.select()}
          onInput={(event) => setTyped(event.currentTarget.value)}
        />
      </label>
      <fieldset class="ed-checks" hidden={!offered.length}>
        <legend>{t("Rooms to copy; the others are shared by every copy")}</legend>
        {offered.map((room) => (
          <label key={room}>
            <input
              type="checkbox"
              checked={rooms.includes(room)}
              onChange={({ currentTarget }) =>
                setRooms(currentTarget.checked ? [...rooms, room] : rooms.filter((other) => other !== room))
              }
            />
            {nameOf(locate(design.value, room)!.part)}
          </label>
        ))}
      </fieldset>
      <fieldset class="ed-checks" hidden={!systems.length}>
        <legend>
          {t("Central systems, which get a leg for each copy; the others are copied with their fans")}
        </legend>
        {systems.map((system) => (
          <label key={system.id}>
            <input
              type="checkbox"
              checked={risers.includes(system.id)}
              onChange={({ currentTarget }) =>
                setAnswered({ ...answered, [system.id]: currentTarget.checked })
              }
            />
            {nameOf(system)}
          </label>
        ))}
      </fieldset>
      {isTraced && (
        <label class="cluster">
          <input type="checkbox" checked={hasStoreys} onChange={() => setWantsStoreys(!hasStoreys)} />
          {t("Put each copy on a storey of its own, on top of the building")}
        </label>
      )}
      {hasStoreys && (
        <label class="field">
          <span class="field-label">
            {t("Height from floor to floor")} <span class="unit">{displayUnit("m", units.value).label}</span>
          </span>
          <input
            value={typedHeight ?? editableText(likelyHeight, "m", units.value)}
            aria-invalid={!isHeightValid}
            onInput={(event) => setTypedHeight(event.currentTarget.value)}
          />
        </label>
      )}
      {isTraced && !hasStoreys && (
        <p class="muted small">{t("The copies keep their lengths and shapes, but are not on the plan.")}</p>
      )}
      <p class="muted small">
        {t(
          "The airflow upstream grows with the copies. Sound power entered as a spectrum does not: check the fan.",
        )}
      </p>
      {others.length > 0 && (
        <p class="message info">
          {t("These also reach those rooms, and are repeated with them: {names}", {
            names: others.map(({ part }) => nameOf(part)).join(", "),
          })}
        </p>
      )}
      {missed.length > 0 && (
        <p class="message warning">
          {t("These reach those rooms but are not repeated, so the copies will lack their noise: {names}", {
            names: missed.map(nameOf).join(", "),
          })}
        </p>
      )}
      <Buttons label={t("Repeat")} disabled={!isValid || !isHeightValid} />
    </form>
  );
}

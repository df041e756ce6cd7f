import { effect } from "@preact/signals";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { api, messageOf } from "../../lib/api";
import { locate, nameOf } from "../../lib/design";
import { t } from "../../lib/i18n";
import { parseQuantity } from "../../lib/quantity";
import {
  leftBehind,
  possibleRisers,
  repeatBranch,
  repeatedParts,
  roomsOn,
  usualRisers,
} from "../changes/repeat";
import { closeDialog, dialog } from "../../state/extensions";
import { saveNow } from "../../state/saver";
import { design, edit, forms, notify, project } from "../../state/store";
import { Guarded } from "./Guarded";

const MOST_REPEATS = 100;

export function DialogHost() {
  const element = useRef<HTMLDialogElement>(null);
  const shown = dialog.value;
  // Closed at once, not at the next render: whatever runs next may want the focus.
  useLayoutEffect(() => effect(() => void (dialog.value || element.current?.close())), []);
  useLayoutEffect(() => {
    if (!shown) return;
    if (!element.current!.open) element.current!.showModal();
    const find = (selector: string) => element.current!.querySelector<HTMLElement>(selector);
    (find("[autofocus]") ?? find(".dialog-body :is(input, select, textarea)"))?.focus();
  }, [shown]);
  return (
    <dialog
      ref={element}
      class={shown?.wide ? "ed-dialog wide" : "ed-dialog"}
      aria-label={shown?.title}
      onClose={() => element.current?.open || closeDialog()}
    >
      {shown && (
        <>
          <div class="dialog-header">
            <h2>{shown.title}</h2>
            <button class="button quiet icon" aria-label={t("Close")} onClick={closeDialog}>
              ✕
            </button>
          </div>
          <div class="dialog-body">
            <Guarded>{shown.body}</Guarded>
          </div>
        </>
      )}
    </dialog>
  );
}

function Buttons({ label, disabled }: { label: string; disabled: boolean }) {
  return (
    <div class="actions">
      <button class="button primary" disabled={disabled}>
        {label}
      </button>
      <button class="button" type="button" onClick={closeDialog}>
        {t("Cancel")}
      </button>
    </div>
  );
}

export function RepeatForm({ id }: { id: string }) {
  const [{ offered, usual }] = useState(() => roomsOn(design.value, id));
  const [typed, setTyped] = useState("1");
  const [rooms, setRooms] = useState(usual);
  const [answered, setAnswered] = useState<Record<string, boolean>>({});
  const systems = possibleRisers(design.value, id, rooms);
  const central = usualRisers(design.value, id, rooms);
  const risers = systems.map(({ id }) => id).filter((id) => answered[id] ?? central.includes(id));
  const repeat = { id, rooms, risers };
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
      <Buttons label={t("Repeat")} disabled={!isValid} />
    </form>
  );
}

export function OptionForm() {
  const [name, setName] = useState(t("{name}, option", { name: design.value.name }));
  const [error, setError] = useState("");
  const [isBusy, setBusy] = useState(false);

  async function onSubmit(event: Event) {
    event.preventDefault();
    setBusy(true);
    try {
      if (!(await saveNow())) throw new Error(t("The design must be saved first."));
      const copy = await api<{ id: number }>(`/api/v1/projects/${project.value.id}/copy/`, {
        body: { name },
      });
      location.assign(`/projects/${copy.id}/`);
    } catch (problem) {
      setError(messageOf(problem));
      setBusy(false);
    }
  }

  return (
    <form class="form" onSubmit={onSubmit}>
      <p class="muted">
        {t("An option is a copy of this design. Change it freely, then compare the two room by room.")}
      </p>
      <label class="field">
        <span class="field-label">{t("Name")}</span>
        <input
          required
          maxLength={200}
          value={name}
          onFocus={(event) => event.currentTarget.select()}
          onInput={(event) => setName(event.currentTarget.value)}
        />
      </label>
      {error && (
        <p class="message error" role="alert">
          {error}
        </p>
      )}
      <Buttons label={t("Make the option")} disabled={isBusy} />
    </form>
  );
}

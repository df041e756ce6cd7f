import { effect } from "@preact/signals";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { api, messageOf } from "../../lib/api";
import { t } from "../../lib/i18n";
import { closeDialog, dialog } from "../../state/extensions";
import { saveNow } from "../../state/saver";
import { design, project } from "../../state/store";
import { Guarded } from "./Guarded";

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

export function Buttons({ label, disabled }: { label: string; disabled: boolean }) {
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

// Measurements on a page of their own, for a phone on site. Edits are saved, kept and merged as the editor's are.
import { effect } from "@preact/signals";
import { render } from "preact";
import { Banners, Toast } from "../editor/shell/Banners";
import { DialogHost } from "../editor/shell/dialogs";
import { setCsrfToken } from "../lib/api";
import { t } from "../lib/i18n";
import { Measurements } from "../measurements/Measurements";
import { saveState, startSaving } from "../state/saver";
import { type Boot, canEdit, load, receiverId, undo, undoSteps } from "../state/store";

function Saving() {
  const state = saveState.value;
  const text = state === "saved" ? `✓ ${t("Saved")}` : state === "saving" ? t("Saving…") : t("Not saved");
  return (
    <div class="cluster ms-saving">
      <span
        class={`badge ${state === "saved" || state === "saving" ? "" : "warning"}`}
        role="status"
        data-state={state}
      >
        {canEdit.value ? text : t("Read only")}
      </span>
      <span class="spacer" />
      <button type="button" class="button" disabled={!undoSteps.value.length} onClick={undo}>
        {t("Undo")}
      </button>
    </div>
  );
}

const boot: Boot = JSON.parse(document.getElementById("editor-boot")!.textContent!);
setCsrfToken(boot.csrf_token);
load(boot);
startSaving();
// A phone may reload the page whenever it comes back to it.
receiverId.value = new URLSearchParams(location.search).get("room");
effect(() => {
  if (receiverId.value) history.replaceState(null, "", `?room=${encodeURIComponent(receiverId.value)}`);
});
render(
  <div class="ms-page">
    <Saving />
    <Banners />
    <div class="panel">
      <Measurements />
    </div>
    <DialogHost />
    <Toast />
  </div>,
  document.getElementById("measurements")!,
);

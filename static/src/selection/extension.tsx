// Silencer selection in the editor.
import { dialog, type Extension, type InspectorProps, openDialog } from "../state/extensions";
import { canEdit, design } from "../state/store";
import { nameOf, partsOf } from "../lib/design";
import { t } from "../lib/i18n";
import { prepareRequest, request, run } from "./run";
import { Progress, Selector } from "./Selector";
import { asSlot, editSilencer, isSlot } from "./slots";
import { SlotSpecification } from "./SlotSpecification";
import { Tender } from "./Tender";

function openSelector(): void {
  prepareRequest();
  const hasSlots = [...partsOf(design.value).values()].some(
    ({ part }) => part.kind === "silencer" && isSlot(part),
  );
  if (!hasSlots && !run.value) request.value = { ...request.value, propose_slots: true };
  openDialog(t("Select silencers"), <Selector />, { wide: true });
}

function SlotTools({ located: { part }, form }: InspectorProps) {
  if (part.kind !== "silencer") return null;
  const specify = () => {
    prepareRequest();
    openDialog(
      t("Performance specification: {name}", { name: nameOf(part) }),
      <SlotSpecification part={part} form={form} />,
      { wide: true },
    );
  };
  return (
    <div class="cluster sl-tools">
      <button type="button" class="button small" onClick={specify}>
        {t("Specify and rank…")}
      </button>
      {canEdit.value && !isSlot(part) && (
        <button
          type="button"
          class="button small"
          onClick={() => editSilencer(t("Make it a slot"), part.id, (drawn) => asSlot(drawn, form))}
        >
          {t("Make it a slot")}
        </button>
      )}
    </div>
  );
}

/** Keeps a run in sight while its dialog is closed. */
function Running() {
  const state = run.value?.state;
  if (!state || dialog.value) return null;
  return (
    <div class="message info sl-banner">
      {state === "running" ? <Progress /> : t("The selection has finished.")}
      <button type="button" class="button small" onClick={openSelector}>
        {t("Open the selection")}
      </button>
      {state !== "running" && (
        <button type="button" class="button small quiet" onClick={() => (run.value = null)}>
          {t("Discard the result")}
        </button>
      )}
    </div>
  );
}

export const selection: Extension = {
  commands: [
    {
      key: "select-silencers",
      label: t("Select silencers"),
      place: "toolbar",
      run: openSelector,
      enabled: () => canEdit.value,
    },
    {
      key: "tender-schedule",
      label: t("Tender schedule"),
      place: "project",
      run: () => openDialog(t("Tender schedule"), <Tender />, { wide: true }),
      enabled: () => canEdit.value,
    },
  ],
  inspector: SlotTools,
  banner: Running,
};

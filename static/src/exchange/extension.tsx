// Merging a schedule or a model from within the editor, as one step of undo.
import type { Design } from "../lib/design";
import { t } from "../lib/i18n";
import { closeDialog, type Extension, openDialog } from "../state/extensions";
import { canEdit, design, editEveryCase, editFrom, notify, project, units } from "../state/store";
import { NetworkImport } from "./NetworkImport";

function Merge() {
  const from = design.value;
  function accept(merged: Design, name: string): void {
    closeDialog();
    notify(t("Merged {name}. Undo takes it all back.", { name }));
    editFrom(t("Merge {name}", { name }), from, merged, editEveryCase);
  }
  return (
    <NetworkImport
      units={units.value}
      project={String(project.value.id)}
      editing={{ design: from, accept }}
    />
  );
}

export const merging: Extension = {
  commands: [
    {
      key: "merge",
      label: t("Merge a schedule or model…"),
      place: "project",
      run: () => openDialog(t("Merge a schedule or model"), <Merge />, { wide: true }),
      enabled: () => canEdit.value,
    },
  ],
};

import type { Command } from "../../state/extensions";
import { keyLabel, runCommand } from "../keys";

const ICONS: Record<string, string> = {
  undo: "M6 3 2.5 6.5 6 10M3 6.5h6.5a3.5 3.5 0 0 1 0 7H7",
  redo: "m10 3 3.5 3.5L10 10m3-3.5H6.5a3.5 3.5 0 0 0 0 7H9",
  up: "M8 13V3M4 7l4-4 4 4",
  down: "M8 3v10M4 9l4 4 4-4",
  duplicate: "M6 6h7.5v7.5H6zM3.5 10h-1V2.5H10v1",
  fill: "M2.5 6V2.5H6m4 0h3.5V6m0 4v3.5H10m-4 0H2.5V10",
  unfill: "M2.5 6H6V2.5m4 0V6h3.5m0 4H10v3.5m-4 0V10H2.5",
  inspector: "M2 3h12v10H2zM10 3v10",
  fold: "m4 6 4 4 4-4",
  unfold: "m4 10 4-4 4 4",
  delete: "M2.5 4.5h11M6 4.5v-2h4v2M4 4.5l.5 9h7l.5-9",
};

/** `detail` says what the command would act on. */
export function IconCommand({ command, detail }: { command: Command; detail?: string }) {
  const { key, label, keys = [], enabled } = command;
  return (
    <button
      class="button quiet icon ed-icon"
      aria-label={label}
      title={[label, detail, keyLabel(keys[0] ?? "")].filter(Boolean).join(" · ")}
      aria-disabled={enabled?.() === false}
      onClick={() => runCommand(command)}
    >
      <svg viewBox="0 0 16 16" width="16" height="16" aria-hidden="true">
        <path d={ICONS[key]} />
      </svg>
    </button>
  );
}

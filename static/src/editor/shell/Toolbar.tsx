import { CaseSwitch } from "../../cases/CaseSwitch";
import { api, messageOf } from "../../lib/api";
import { t } from "../../lib/i18n";
import type { UnitSystem } from "../../lib/units";
import { analysisProblem } from "../../state/analyser";
import { allCommands, commandNamed } from "../commands";
import type { Command } from "../../state/extensions";
import { keyLabel, runCommand } from "../keys";
import { saveState } from "../../state/saver";
import { canEdit, design, isCurrent, notify, redoSteps, undoSteps, units } from "../../state/store";
import { IconCommand } from "./IconCommand";

const isEnabled = (command: Command) => command.enabled?.() ?? true;

function SaveStatus() {
  const state = canEdit.value ? saveState.value : "read_only";
  const [tone, text] = {
    read_only: ["", t("Read only")],
    saved: ["ed-quiet", `✓ ${t("Saved")}`],
    saving: ["ed-quiet", t("Saving…")],
    offline: ["warning", t("Not saved: offline")],
    signed_out: ["warning", t("Not saved: signed out")],
    refused: ["error", t("Not saved")],
    deleted: ["error", t("Deleted")],
  }[state];
  return (
    <span class={`badge ed-save ${tone}`} role="status" data-state={state}>
      {text}
    </span>
  );
}

function Menu({ label, commands }: { label: string; commands: Command[] }) {
  function choose(event: Event, command: Command) {
    const menu = (event.currentTarget as HTMLElement).closest("details")!;
    menu.open = false;
    menu.querySelector("summary")?.focus();
    runCommand(command);
  }
  return (
    <details class="menu">
      <summary class="button quiet">{label}</summary>
      <div class="menu-items left">
        {commands.map((command) => (
          <button
            key={command.key}
            disabled={!isEnabled(command)}
            onClick={(event) => choose(event, command)}
          >
            {command.label}
            {command.keys?.[0] && <kbd aria-hidden="true">{keyLabel(command.keys[0])}</kbd>}
          </button>
        ))}
      </div>
    </details>
  );
}

function UnitChoice() {
  const choices: [UnitSystem, string][] = [
    ["si", "m³/h, Pa"],
    ["si_ls", "L/s, Pa"],
    ["jp", "CMH, mmAq"],
    ["us", "cfm, in, in. w.g."],
  ];
  function choose(system: UnitSystem) {
    units.value = system;
    api("/api/v1/me/", { method: "PATCH", body: { units: system } }).catch((error) =>
      notify(messageOf(error), "error"),
    );
  }
  return (
    <select
      aria-label={t("Display units")}
      title={t("Display units")}
      value={units.value}
      onChange={(event) => choose(event.currentTarget.value as UnitSystem)}
    >
      {choices.map(([system, label]) => (
        <option key={system} value={system}>
          {label}
        </option>
      ))}
    </select>
  );
}

function Progress() {
  const isBusy = !isCurrent.value && !analysisProblem.value;
  return (
    <span class="ed-progress muted small" data-busy={isBusy} aria-hidden="true">
      {isBusy && t("Calculating…")}
    </span>
  );
}

export function Toolbar() {
  const commands = allCommands();

  const placed = (place: Command["place"]) => commands.filter((command) => command.place === place);
  const steps = { undo: undoSteps.value.at(-1), redo: redoSteps.value.at(-1) };
  return (
    <div class="toolbar ed-toolbar">
      <h1 class="truncate" title={design.value.name}>
        {design.value.name}
      </h1>
      <Menu label={t("Project")} commands={placed("project")} />
      {canEdit.value && <Menu label={t("Edit")} commands={placed("edit")} />}
      {canEdit.value &&
        (["undo", "redo"] as const).map((key) => (
          <IconCommand key={key} command={commandNamed(key)} detail={steps[key]?.label} />
        ))}
      <CaseSwitch />
      <SaveStatus />
      <Progress />
      <span class="spacer" />
      <button class="button ed-find" onClick={() => runCommand(commandNamed("palette"))}>
        <span class="truncate">{commandNamed("palette").label}</span>{" "}
        <kbd aria-hidden="true">{keyLabel("Mod+K")}</kbd>
      </button>
      <UnitChoice />
      {placed("toolbar").map((command) => (
        <button
          key={command.key}
          class="button"
          disabled={!isEnabled(command)}
          onClick={() => runCommand(command)}
        >
          {command.label}
        </button>
      ))}
      <button
        class="button quiet icon"
        aria-label={commandNamed("shortcuts").label}
        title={commandNamed("shortcuts").label}
        onClick={() => runCommand(commandNamed("shortcuts"))}
      >
        ?
      </button>
    </div>
  );
}

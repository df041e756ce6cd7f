// Everything that can be done by name: the menus, the palette and the keys all come from this list.
import { locate, nameOf, partsOf, SETTINGS } from "../lib/design";
import { isMachine } from "../lib/machines";
import { t } from "../lib/i18n";
import { clipboard, duplicateSelected, nudge, paste, remove, take } from "./actions";
import { type Command, openDialog } from "../state/extensions";
import { focusField, focusNextPane, focusOutline } from "./focus";
import { keyLabel, runCommand } from "./keys";
import { insertItems, partItem, pick, pickInsertion, pickUpstream } from "./pickers";
import { extensions } from "./registry";
import { leaveFor, saveNow } from "../state/saver";
import { OptionForm } from "./shell/dialogs";
import { RepeatForm } from "./shell/RepeatForm";
import { paneCommands } from "./shell/panes";
import type { Item } from "./shell/Picker";
import { allTabs } from "./shell/tabs";
import {
  canEdit,
  design,
  notify,
  redo,
  redoSteps,
  select,
  selected,
  showTab,
  undo,
  undoSteps,
} from "../state/store";

const editable = () => canEdit.value;
const onPart = () => canEdit.value && !!selected.value;
const onElement = () => canEdit.value && selected.value?.type === "element";
const onNetwork = () => onElement() || (canEdit.value && selected.value?.type === "system");

/** An edit may remove the field that has the focus; the keyboard then carries on in the outline. */
function rescueFocus(): void {
  setTimeout(() => document.activeElement === document.body && focusOutline());
}

function history(): Command[] {
  const step = (travel: () => string | null, say: (label: string) => string) => () => {
    notify(say(travel() ?? ""));
    rescueFocus();
  };
  return [
    {
      key: "undo",
      label: t("Undo"),
      keys: ["Mod+Z"],
      enabled: () => undoSteps.value.length > 0,
      run: step(undo, (label) => t("Undone: {label}", { label })),
    },
    {
      key: "redo",
      label: t("Redo"),
      keys: ["Mod+Y", "Mod+Shift+Z"],
      enabled: () => redoSteps.value.length > 0,
      run: step(redo, (label) => t("Redone: {label}", { label })),
    },
  ];
}

function editing(): Command[] {
  const command = (
    key: string,
    label: string,
    keys: string[],
    enabled: () => boolean,
    run: () => void,
  ): Command => ({
    key,
    label,
    keys,
    enabled,
    place: "edit",
    run: () => (run(), rescueFocus()),
  });
  const repeat = () => {
    const { part } = selected.value!;
    openDialog(t("Repeat {name}", { name: nameOf(part) }), <RepeatForm id={part.id} />);
  };
  const canRepeat = () => onNetwork() || (canEdit.value && isMachine(selected.value));
  const canPaste = () => onNetwork() && locate(design.value, clipboard.value?.id)?.type === "element";
  return [
    command("insert", t("Insert…"), ["I", "Mod+I", "Insert"], editable, () => pickInsertion("after")),
    command("insert-before", t("Insert before…"), ["Shift+I"], onElement, () => pickInsertion("before")),
    command("rename", t("Change the id"), ["F2"], onPart, () => focusField("id")),
    command("duplicate", t("Duplicate"), ["Mod+D"], onPart, () => duplicateSelected(false)),
    command("duplicate-branch", t("Duplicate the branch"), ["Mod+Shift+D"], onElement, () =>
      duplicateSelected(true),
    ),
    command("repeat", t("Repeat the branch with its rooms…"), ["R"], canRepeat, repeat),
    command("up", t("Move up"), ["Alt+ArrowUp"], onPart, () => nudge(-1)),
    command("down", t("Move down"), ["Alt+ArrowDown"], onPart, () => nudge(1)),
    command("leg-up", t("Move the leg up"), ["Alt+Shift+ArrowUp"], onElement, () => nudge(-1, true)),
    command("leg-down", t("Move the leg down"), ["Alt+Shift+ArrowDown"], onElement, () => nudge(1, true)),
    command("move", t("Move after…"), ["M"], onElement, () => pickUpstream(false)),
    command("move-branch", t("Move the branch after…"), ["Shift+M"], onElement, () => pickUpstream(true)),
    command("cut", t("Cut the branch"), ["Mod+X"], onElement, () => take(true)),
    command("copy", t("Copy the branch"), ["Mod+C"], onElement, () => take(false)),
    command("paste", t("Paste the branch"), ["Mod+V"], canPaste, paste),
    command("delete", t("Delete"), ["Delete", "Backspace"], onPart, () => remove(false)),
    command("delete-branch", t("Delete the branch"), ["Shift+Delete", "Shift+Backspace"], onElement, () =>
      remove(true),
    ),
  ];
}

function general(): Command[] {
  const makeOption = () => openDialog(t("New design option"), <OptionForm />);
  return [
    {
      key: "settings",
      label: t("Project settings"),
      place: "project",
      run: () => (select(SETTINGS), focusField()),
    },

    { key: "option", label: t("New design option…"), place: "project", enabled: editable, run: makeOption },
    { key: "checklist", label: t("Data checklist"), place: "project", run: () => leaveFor("checklist") },
    { key: "compare", label: t("Compare design options"), place: "project", run: () => leaveFor("options") },

    { key: "exchange", label: t("Import and export"), place: "project", run: () => leaveFor("exchange") },
    { key: "submittal", label: t("Submittal PDF"), place: "toolbar", run: () => leaveFor("submittal") },
    { key: "save", label: t("Save now"), keys: ["Mod+S"], enabled: editable, run: saveNow },
    { key: "palette", label: t("Find a command or part"), keys: ["Mod+K"], run: openPalette },
    ...paneCommands(),
    { key: "next-pane", label: t("Go to the next pane"), keys: ["F6"], run: () => focusNextPane(1) },
    {
      key: "previous-pane",
      label: t("Go to the previous pane"),
      keys: ["Shift+F6"],
      run: () => focusNextPane(-1),
    },
    {
      key: "shortcuts",
      label: t("Keyboard shortcuts"),
      keys: ["?"],
      run: () => openDialog(t("Keyboard shortcuts"), <Shortcuts />, { wide: true }),
    },
  ];
}

export function allCommands(): Command[] {
  return [...history(), ...editing(), ...general(), ...extensions.flatMap(({ commands }) => commands ?? [])];
}

export function commandNamed(key: string): Command {
  return allCommands().find((command) => command.key === key)!;
}

function itemsFor(commands: Command[]): Item[] {
  return commands
    .filter(({ enabled }) => enabled?.() ?? true)
    .map((command) => ({
      label: command.label,
      shortcut: keyLabel(command.keys?.[0] ?? ""),
      run: () => runCommand(command),
    }));
}

/** What can be done to the selected part. */
export function openPartMenu(): void {
  pick(selected.value ? nameOf(selected.value.part) : t("Edit"), itemsFor(editing()));
}

function openPalette(): void {
  pick(t("Find a command or part"), [
    ...itemsFor(allCommands().filter(({ key }) => key !== "palette")),
    ...allTabs().map(({ area, key, label }) => ({
      label: t("Show: {view}", { view: label }),
      run: () => showTab(area, key),
    })),
    ...(canEdit.value ? insertItems() : []).map(({ label, run }) => ({
      label: t("Insert {name}", { name: label }),
      run,
    })),
    ...[...partsOf(design.value).values()].map((located) =>
      partItem(located, () => (select(located.part.id), focusOutline())),
    ),
  ]);
}

function Shortcuts() {
  const groups: [string, [string, string[]][]][] = [
    [
      t("Commands"),
      allCommands().flatMap(({ label, keys }) => (keys?.length ? [[label, keys.slice(0, 2)]] : [])),
    ],
    [
      t("Outline"),
      [
        [t("Select"), ["↑", "↓"]],
        [t("Fold or unfold"), ["←", "→"]],
        [t("Edit the fields"), ["Enter"]],
      ],
    ],
    [
      t("Inspector"),
      [
        [t("Commit a value"), ["Enter", "Tab"]],
        [t("Take back typing, then return to the outline"), ["Esc"]],
      ],
    ],
    [
      t("Grid"),
      [
        [t("Select a range"), ["Shift+↓", "Mod+A"]],
        [t("Edit a cell"), ["Enter", "F2"]],
        [t("Put the typed value in every selected cell"), ["Enter"]],
        [t("Fill down"), ["Mod+D"]],
      ],
    ],
  ];
  return (
    <div class="ed-shortcuts" tabIndex={0}>
      {groups.map(([title, lines]) => (
        <section key={title}>
          <h3 class="eyebrow">{title}</h3>
          <dl>
            {lines.map(([label, keys]) => (
              <div key={label}>
                <dt>{label}</dt>
                <dd>
                  {keys.map((chord) => (
                    <kbd key={chord}>{keyLabel(chord)}</kbd>
                  ))}
                </dd>
              </div>
            ))}
          </dl>
        </section>
      ))}
    </div>
  );
}

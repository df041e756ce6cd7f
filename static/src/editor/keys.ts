import { commitTyping, isComposing } from "../forms/typing";
import { type Command, dialog } from "../state/extensions";

const IS_MAC = /Mac|iPhone|iPad/.test(globalThis.navigator?.platform ?? "");
const GLYPHS: Record<string, string> = { Mod: IS_MAC ? "⌘" : "Ctrl", ArrowUp: "↑", ArrowDown: "↓" };

export function keyLabel(keys: string): string {
  return keys
    .split("+")
    .map((key) => GLYPHS[key] ?? key)
    .join("+");
}

/** "Mod+Shift+Z". Shift is not named with a symbol such as "?", which needs it on some keyboards only. */
export function chordOf(event: KeyboardEvent): string {
  const key = event.key?.length === 1 ? event.key.toUpperCase() : event.key;
  const isSymbol = /^[^A-Z]$/.test(key);
  const held = [
    (event.ctrlKey || event.metaKey) && "Mod",
    event.altKey && "Alt",
    event.shiftKey && !isSymbol && "Shift",
  ];
  return [...held.filter(Boolean), key].join("+");
}

function belongsToTarget(chord: string, target: HTMLElement): boolean {
  const isText = target.matches("textarea, input:not([type=checkbox], [type=radio], [type=range])");
  if (/^Mod\+[CXV]$/.test(chord))
    return isText || !target.closest(".ed-tree, .ed-main") || !getSelection()?.isCollapsed;
  // Undo first takes back typing, as in any text field.
  if (/^Mod\+(Shift\+)?[ZY]$/.test(chord)) return isText && !target.matches("[data-committed]");
  if (/^Mod\+|F\d+$/.test(chord)) return false;
  return (
    isText ||
    target.matches("select, input") ||
    (/Delete|Backspace/.test(chord) && !!target.closest(".ed-inspector, .ed-lower, .ed-side"))
  );
}

export function runCommand(command: Command): void {
  commitTyping();
  if (command.enabled?.() ?? true) command.run();
}

export function listenForKeys(commands: () => Command[]): void {
  document.addEventListener("keydown", (event) => {
    const target = event.target as HTMLElement;
    if (event.defaultPrevented || isComposing(event) || dialog.value || target.closest("dialog")) return;
    const chord = chordOf(event);
    const command = commands().find(({ keys }) => keys?.includes(chord));
    if (!command || belongsToTarget(chord, target)) return;
    event.preventDefault();
    runCommand(command);
  });
}

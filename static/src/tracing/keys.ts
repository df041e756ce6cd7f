// The keyboard on the plan. A cross stands in for the pointer, and snaps as it does.
import { t } from "../lib/i18n";
import { canEdit, design, select, selection } from "../state/store";
import { distance, least, type Point } from "../views/plan/geometry";
import { offers } from "./offers";
import { type Handle, handlesOf } from "./scene";
import { scene, storey } from "./state";
import { fromLowest } from "./storeys";
import { aim, chooseTool, isUsable, showStorey, TOOLS } from "./tools";
import { movingTool } from "./tools/placing";
import { type Pointer, pointer, tool } from "./tools/tool";

export function click(): void {
  const [aimed, at] = [aim.value, pointer.value];
  if (!aimed || !at) return;
  if (tool.value) tool.value.click(aimed, at);
  else select(aimed.id ?? null);
}

/** The point under the pointer that can be moved: one of the selected part's, or a symbol. */
export function handleAt({ point, reach }: Pointer): Handle | null {
  if (!canEdit.value || tool.value) return null;
  const near = handlesOf(scene.value!).filter(({ at }) => distance(at, point) <= reach);
  const nearest = (handles: Handle[]) => least(handles, ({ at }) => distance(at, point));
  return (
    nearest(near.filter(({ id }) => id === selection.value)) ??
    nearest(near.filter(({ id }) => id === aim.value?.id))
  );
}

export function pickUp(handle: Handle): void {
  select(handle.id);
  tool.value = movingTool(handle);
}

let visited = -1;

/** The next traced point, starting with the selected part's. While selecting, its part is selected. */
export function nextPoint(step: 1 | -1): Point | undefined {
  const handles = handlesOf(scene.value!);
  const own =
    handles[visited]?.id === selection.value || tool.value
      ? -1
      : handles.findIndex(({ id }) => id === selection.value);
  visited =
    own >= 0 ? own : (Math.max(visited, step < 0 ? 0 : -1) + step + handles.length) % (handles.length || 1);
  const handle = handles[visited];
  if (handle && !tool.value) select(handle.id);
  return handle?.at;
}

function changeStorey(step: number): void {
  const storeys = fromLowest(design.value);
  const next = storeys[storeys.indexOf(storey.value!) + step];
  if (next && !tool.value?.riseTo?.(next.id)) showStorey(next.id);
}

/** Does what a key means, and tells whether it meant anything. The rest are left to the editor. */
export function press({ key, ctrlKey, metaKey, shiftKey, altKey }: KeyboardEvent): boolean {
  const letter = key.length === 1 ? key.toUpperCase() : key;
  if (ctrlKey || metaKey) return letter === "Z" && !shiftKey && !!tool.value?.back?.();
  if (altKey) return false;
  const listed = TOOLS.find((each) => each.letter === letter && !shiftKey);
  const handle = letter === "G" && pointer.value && handleAt(pointer.value);
  if (listed) void (isUsable(listed) && chooseTool(listed.key));
  else if (handle) pickUp(handle);
  else if (letter === "T") offers.value.find(({ take }) => take)?.take!();
  else if (key === "PageUp" || key === "PageDown") changeStorey(key === "PageUp" ? 1 : -1);
  else if (key === "Backspace" || key === "Delete") return !!tool.value?.back?.();
  else if (key === "Escape" && tool.value) void (tool.value.cancel?.() || chooseTool("select"));
  else return false;
  return true;
}

export function keyList(): [string, string[]][] {
  return [
    ...TOOLS.map(({ label, letter }): [string, string[]] => [label, [letter]]),
    [t("Move the cross; with Shift further, with Alt by one pixel"), ["←", "↑", "→", "↓"]],
    [t("Click at the cross; twice to finish"), ["Enter"]],
    [t("Go to the next traced point, or the one before"), ["N", "Shift+N"]],
    [t("Pick up the point at the cross"), ["G"]],
    [t("Type the tool's first value"), ["1…9"]],
    [t("Take what is offered"), ["T"]],
    [t("Take back a corner"), ["Backspace"]],
    [t("End the duct, then put the tool down"), ["Esc"]],
    [t("Storey above or below; a duct rises with you"), ["PgUp", "PgDn"]],
    [t("Zoom in, zoom out, fit"), ["+", "−", "0"]],
    [t("Hold to stop snapping"), ["Alt"]],
  ];
}

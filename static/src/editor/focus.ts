// Moving the keyboard between the parts of the screen.
import { filling } from "../state/store";
import { keepsInspector } from "./shell/panes";

const FIELD = "input:not([readonly]), select:not(:disabled)";
const OPEN_TAB = '[role=tab][tabindex="0"]';

function focusFirst(within: ParentNode | undefined, stops: string[]): void {
  stops
    .map((stop) => within?.querySelector<HTMLElement>(stop))
    .find(Boolean)
    ?.focus();
}

/** Runs once the pending render is on the page, and before the next key is handled. */
function afterRender(action: () => void): void {
  queueMicrotask(() => queueMicrotask(action));
}

/** While a view fills the window, it stands in for the outline. */
export function focusOutline(): void {
  afterRender(() => focusFirst(document, [".ed-tree", '.ed-view [tabindex="0"]', OPEN_TAB]));
}

/** Focus a field of the inspector: the one named, or else the first that is neither id, name nor `filled`. */
export function focusField(name?: string, filled: string[] = []): void {
  if (filling.value) keepsInspector.value = true;
  afterRender(() => {
    const fields = [...document.querySelectorAll<HTMLElement>(`.ed-inspector [data-field] :is(${FIELD})`)];
    const nameOf = (field: HTMLElement) => field.closest<HTMLElement>("[data-field]")?.dataset.field ?? "";
    const wanted = fields.find((field) =>
      name ? nameOf(field) === name : !["id", "name", ...filled].includes(nameOf(field)),
    );
    const target = wanted ?? fields[0] ?? document.querySelector<HTMLElement>(".ed-inspector button");
    target?.focus();
    if (target instanceof HTMLInputElement) target.select();
  });
}

export function focusNextPane(step: 1 | -1): void {
  const panes = [...document.querySelectorAll<HTMLElement>(".ed-pane")];
  const current = panes.findIndex((pane) => pane.contains(document.activeElement));
  const pane = panes.at((Math.max(current, step < 0 ? 0 : -1) + step) % panes.length);
  focusFirst(pane, [".ed-tree", OPEN_TAB, FIELD, "button, [tabindex]"]);
}

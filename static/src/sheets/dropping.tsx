// A file that is dropped on a part in the outline, the schematic or the inspector fills it.
import { locate, type Located, nameOf } from "../lib/design";
import { t } from "../lib/i18n";
import { formOf } from "../state/boot";
import { dialog, openDialog } from "../state/extensions";
import { canEdit, notify, select, selection, shownDesign } from "../state/store";
import { FillPart } from "./FillPart";

const WITH_DATA_SHEETS = ["fan", "silencer", "louvre", "box", "terminal", "source", "machine"];
const PLACES = ".ed-tree [data-id], [data-part], .ed-inspector";

/** The part that a data sheet would fill. For a machine's opening, that is the machine. */
export function fillable(located?: Located): Located | undefined {
  const machine = located?.part.machine;
  const own = typeof machine === "string" ? locate(shownDesign.value, machine) : located;
  return canEdit.value && own && WITH_DATA_SHEETS.includes(formOf(own)?.catalog[0] ?? "") ? own : undefined;
}

export function openFilling(located?: Located, dropped?: File): void {
  if (!located) return;
  const title = t("Fill {name} from a data sheet", { name: nameOf(located.part) });
  openDialog(title, <FillPart located={located} dropped={dropped} />, { wide: true });
}

function partUnder({ target }: DragEvent): [HTMLElement | null, Located | undefined] {
  const place = target instanceof Element ? target.closest<HTMLElement>(PLACES) : null;
  const id = place && (place.dataset.id ?? place.dataset.part ?? selection.value);
  return [place, fillable(locate(shownDesign.value, id))];
}

export function listenForFiles(): () => void {
  let lit: HTMLElement | null = null;

  function light(place: HTMLElement | null) {
    lit?.removeAttribute("data-takes-file");
    (lit = place)?.setAttribute("data-takes-file", "");
  }

  function onDrag(event: DragEvent) {
    if (!event.dataTransfer?.types.includes("Files")) return;
    const [place, located] = partUnder(event);
    const isAnothers = !!dialog.value || (event.defaultPrevented && !place);
    event.preventDefault(); // or the browser would leave the editor to show the file
    light(event.type === "dragover" && located && !isAnothers ? place : null);
    const { files } = event.dataTransfer;
    if (event.type !== "drop" || isAnothers || !canEdit.value) return;
    if (!located || files.length !== 1)
      return notify(t("Drop one data sheet on a fan, silencer, box, terminal, source or machine."), "error");
    select(located.part.id);
    openFilling(located, files[0]);
  }

  const listening = new AbortController();
  for (const type of ["dragover", "dragleave", "drop"] as const)
    document.addEventListener(type, onDrag, { signal: listening.signal });
  return () => listening.abort();
}

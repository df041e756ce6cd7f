// Everything about a storey and its sheet, in one menu.
import { useState } from "preact/hooks";
import { api, messageOf } from "../../lib/api";
import { nameOf } from "../../lib/design";
import { t } from "../../lib/i18n";
import { parseQuantity } from "../../lib/quantity";
import { displayUnit, editableText } from "../../lib/units";
import type { Job } from "../../selection/run";
import { closeDialog, openDialog } from "../../state/extensions";
import { saveNow } from "../../state/saver";
import { canEdit, design, notify, openCase, units } from "../../state/store";
import { patchStorey, removeStorey, withElevation, withSheetPlaced } from "../changes/sheets";
import { handlesOf } from "../scene";
import { change, focusPlan, lacksScale, reading, scene, storey } from "../state";
import { elevationOf, fromLowest, type Storey, storeyNamed } from "../storeys";
import { alignTool, slideTool } from "../tools/measuring";
import { tool, type Tool } from "../tools/tool";
import { addStoreys, NewStoreys, nextStorey, readElevation } from "./Choosing";
import { done, projectUrl } from "./drawings";
import { differences, Replacing } from "./Replacing";
import { isScaling } from "./Scale";

/** For the storey shown, or without `own` for a new one that has no drawing, such as a roof. */
function StoreyForm({ own }: { own?: Storey }) {
  const start = own ?? { id: "", ...nextStorey() };
  const shown = {
    name: start.name ?? "",
    elevation: editableText(elevationOf(start), "m", units.value),
    angle: String(own?.sheet?.angle_deg ?? 0),
  };
  const [typed, setTyped] = useState(shown);
  // After a replacement it is the new sheet that lies askew, not the tracing.
  const [turnsTracing, setTurnsTracing] = useState(!differences.value);
  const elevation = typed.elevation === shown.elevation ? elevationOf(start) : readElevation(typed.elevation);
  const angle = parseQuantity(typed.angle, "°", units.value);
  const isClear =
    elevation !== null &&
    fromLowest(design.value).every((other) => other === own || elevationOf(other) !== elevation);
  const isTurn = angle !== null && Math.abs(angle) <= 360;

  function onSubmit(event: Event): void {
    event.preventDefault();
    const name = typed.name.trim() || undefined;
    if (!own) return addStoreys([{ name, elevation_m: elevation }]);
    change(t("Change {name}", { name: nameOf(own) }), (file) => {
      const sheet = { ...own.sheet!, angle_deg: angle! };
      const turn = () =>
        turnsTracing ? withSheetPlaced(file, own, sheet) : patchStorey(file, own.id, { sheet });
      const turned = typed.angle === shown.angle ? file : turn();
      return patchStorey(withElevation(turned, storeyNamed(turned, own.id)!, elevation!), own.id, { name });
    });
    closeDialog();
  }

  const field = (key: keyof typeof typed, label: string, problem?: string | false) => (
    <label class="field">
      <span class="field-label">{label}</span>
      <input
        value={typed[key]}
        maxLength={200}
        aria-invalid={!!problem}
        onInput={(event) => setTyped({ ...typed, [key]: event.currentTarget.value })}
      />
      {problem && <span class="field-error">{problem}</span>}
    </label>
  );
  return (
    <form class="form" onSubmit={onSubmit}>
      {field("name", t("Name"))}
      {field(
        "elevation",
        `${t("Elevation")} (${displayUnit("m", units.value).label})`,
        !isClear && t("Each storey needs an elevation of its own."),
      )}
      {own?.sheet &&
        field("angle", t("Turn the drawing anticlockwise (°)"), !isTurn && t("Check this figure."))}
      {typed.angle !== shown.angle && (
        <label class="cluster">
          <input
            type="checkbox"
            checked={turnsTracing}
            onChange={(event) => setTurnsTracing(event.currentTarget.checked)}
          />
          {t("Turn the tracing with it")}
        </label>
      )}
      {own && <p class="muted small">{t("What is traced on the storey rises with it.")}</p>}
      <div class="actions">
        <button class="button primary" disabled={!isClear || !isTurn}>
          {own ? t("Apply") : t("Add a storey")}
        </button>
      </div>
    </form>
  );
}

async function downloadMarkedUp(): Promise<void> {
  notify(t("Making the marked-up plan…"));
  try {
    if (canEdit.value && !(await saveNow())) throw new Error(t("The design must be saved first."));
    const job = await done(
      await api<Job<object>>(projectUrl("marked-up-plan/"), { body: { case: openCase.value?.id } }),
    );
    Object.assign(document.createElement("a"), { href: job.file_url, download: "" }).click();
  } catch (error) {
    notify(messageOf(error), "error");
  }
}

export const openReplacing = () =>
  openDialog(storey.value!.sheet ? t("Replace the drawing") : t("Add a drawing"), <Replacing />, {
    wide: true,
  });

function openAdding(): void {
  const blank = (
    <button type="button" class="link" onClick={() => openDialog(t("Add a storey"), <StoreyForm />)}>
      {t("Add a storey without a drawing, such as a roof")}
    </button>
  );
  openDialog(t("Add storeys"), <NewStoreys>{blank}</NewStoreys>, { wide: true });
}

type Item = [label: string, run: () => unknown, isEnabled?: boolean];

function editing(own: Storey): Item[] {
  const isPlaced = !!reading.value && !lacksScale.value;
  const start = (make: () => Tool) => () => {
    tool.value = make();
    focusPlan();
  };
  const others = fromLowest(design.value).filter((other) => other !== own && other.sheet?.metres_per_unit);
  const nearest = others.toSorted(
    (a, b) => Math.abs(elevationOf(a) - elevationOf(own)) - Math.abs(elevationOf(b) - elevationOf(own)),
  );
  const remove = () =>
    change(t("Delete {name}", { name: nameOf(own) }), (file) => removeStorey(file, own.id));
  return [
    [t("Set the scale…"), () => (isScaling.value = true), !!reading.value],
    ...nearest
      .slice(0, 2)
      .map((other): Item => [
        t("Align with {name}", { name: nameOf(other) }),
        start(() => alignTool(other)),
        isPlaced,
      ]),
    [t("Slide the drawing under the tracing"), start(slideTool), isPlaced],
    [own.sheet ? t("Replace the drawing…") : t("Add a drawing…"), openReplacing],
    [t("Name, elevation and rotation…"), () => openDialog(nameOf(own), <StoreyForm own={own} />)],
    [t("Add storeys…"), openAdding],
    [t("Delete this storey, if it is empty"), remove, !handlesOf(scene.value!).length],
  ];
}

export function SheetMenu() {
  const isMarkable = fromLowest(design.value).some(({ sheet }) => sheet?.metres_per_unit);
  const items: Item[] = [
    ...(canEdit.value ? editing(storey.value!) : []),
    [t("Marked-up plan (PDF)"), downloadMarkedUp, isMarkable],
  ];
  return (
    <details class="menu">
      <summary class="button small">{t("Drawing")}</summary>
      <div class="menu-items left">
        {items.map(([label, run, isEnabled = true]) => (
          <button key={label} type="button" disabled={!isEnabled} onClick={run}>
            {label}
          </button>
        ))}
      </div>
    </details>
  );
}

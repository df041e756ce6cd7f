// The uploaded drawing under the site plan, and its scale.
import { useState } from "preact/hooks";
import { closeDialog, openDialog } from "../../state/extensions";
import { design, edit, notify, project, units } from "../../state/store";
import { api, messageOf } from "../../lib/api";
import { type Fields, getIn, setIn } from "../../lib/design";
import { t } from "../../lib/i18n";
import { parseQuantity } from "../../lib/quantity";
import { displayUnit } from "../../lib/units";
import { distance, type Point, snap } from "../plan/geometry";
import { DRAWING, type Drawing, drawingOf } from "./items";

const drawingsUrl = () => `/api/v1/projects/${project.value.id}/site-drawings/`;
const millimetre = (metres: number) => snap(metres, 0.001);

export function changeDrawing(label: string, fields: Fields | undefined): void {
  edit(label, (now) => setIn(now, DRAWING, fields && { ...(getIn(now, DRAWING) as Fields), ...fields }));
}

function LengthForm({
  label,
  help,
  onGiven,
}: {
  label: string;
  help?: string;
  onGiven: (metres: number) => void;
}) {
  const [text, setText] = useState("");
  const [refused, setRefused] = useState(false);
  const submit = (event: Event) => {
    event.preventDefault();
    const metres = parseQuantity(text, "m", units.value);
    if (typeof metres !== "number" || metres <= 0) return setRefused(true);
    closeDialog();
    onGiven(metres);
  };
  return (
    <form class="form" onSubmit={submit}>
      <label class="field">
        <span class="field-label">{label}</span>
        <span class="with-unit">
          <input
            autoFocus
            inputMode="decimal"
            aria-invalid={refused}
            value={text}
            onInput={(event) => setText(event.currentTarget.value)}
          />
          <span class="unit">{displayUnit("m", units.value).label}</span>
        </span>
      </label>
      {refused && (
        <p class="field-error" role="alert">
          {t("Enter a length greater than zero.")}
        </p>
      )}
      {help && <p class="field-help">{help}</p>}
      <div class="actions">
        <button class="button primary">{t("Set the scale")}</button>
      </div>
    </form>
  );
}

export async function uploadDrawing(file: File, onPlaced: () => void): Promise<void> {
  const body = new FormData();
  body.append("file", file);
  try {
    const stored = await api<{ file: string; width_px: number; height_px: number }>(drawingsUrl(), { body });
    const place = (width_m: number) => {
      const height_m = millimetre((width_m * stored.height_px) / stored.width_px);
      const origin_m = drawingOf(design.value)?.origin ?? [0, 0];
      changeDrawing(t("Add a drawing"), { file: stored.file, origin_m, width_m, height_m });
      onPlaced();
    };
    const help = t("If you are not sure, estimate it, then set the scale from two points on the drawing.");
    openDialog(
      t("Scale of the drawing"),
      <LengthForm label={t("Real width of the whole drawing")} help={help} onGiven={place} />,
    );
  } catch (error) {
    notify(messageOf(error), "error");
  }
}

/** Ask how far apart two points really are, and scale the drawing about the first. */
export function calibrate({ origin, width, height }: Drawing, first: Point, second: Point): void {
  const scale = (metres: number) => {
    const ratio = metres / distance(first, second);
    changeDrawing(t("Set the scale"), {
      origin_m: ([0, 1] as const).map((axis) =>
        millimetre(first[axis] + (origin[axis] - first[axis]) * ratio),
      ),
      width_m: millimetre(width * ratio),
      height_m: millimetre(height * ratio),
    });
  };
  const help = t("Only the drawing is scaled. What is already placed keeps its coordinates.");
  openDialog(
    t("Scale of the drawing"),
    <LengthForm label={t("Real distance between the two points")} help={help} onGiven={scale} />,
  );
}

/** Shift the drawing so that the point picked on it lies at 0, 0. */
export function moveOriginTo({ origin }: Drawing, point: Point): void {
  changeDrawing(t("Set the origin"), {
    origin_m: [millimetre(origin[0] - point[0]), millimetre(origin[1] - point[1])],
  });
}

/** Drawn in metres. */
export function DrawingLayer({ drawing: { file, origin, width, height, opacity } }: { drawing: Drawing }) {
  const missing = () =>
    notify(t("The site drawing is not stored with this project. Upload it again."), "error");
  return (
    <image
      class="site-drawing"
      href={`${drawingsUrl()}${encodeURIComponent(file)}/`}
      transform={`translate(${origin[0]} ${origin[1] + height}) scale(1 -1)`}
      width={width}
      height={height}
      opacity={opacity}
      preserveAspectRatio="none"
      onError={missing}
    />
  );
}

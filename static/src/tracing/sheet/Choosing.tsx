// Uploading a drawing, and giving its pages to storeys.
import type { ComponentChildren } from "preact";
import { useEffect, useState } from "preact/hooks";
import { METRES_PER_FOOT } from "../../generated/units";
import { api, messageOf } from "../../lib/api";
import type { Fields } from "../../lib/design";
import { t } from "../../lib/i18n";
import { parseQuantity } from "../../lib/quantity";
import { displayUnit, editableText } from "../../lib/units";
import { closeDialog } from "../../state/extensions";
import { design, units } from "../../state/store";
import { addStorey } from "../changes/sheets";
import { change } from "../state";
import { elevationOf, fromLowest, type Sheet, storeysOf } from "../storeys";
import { showStorey } from "../tools";
import { type Drawing, DRAWING_FILES, type PageSize, pageUrl, projectUrl, upload } from "./drawings";
import { tileUrl } from "./tiles";

export const sheetOf = ({ drawing, file_name }: Drawing, page: number): Sheet => ({
  drawing,
  file_name,
  page,
});

/** A file, dropped or chosen, or one of those that the project has already. */
export function DrawingChoice({ onChoose }: { onChoose: (drawing: Drawing) => unknown }) {
  const [known, setKnown] = useState<Drawing[]>([]);
  const [busy, setBusy] = useState("");
  const [error, setError] = useState("");
  useEffect(() => void api<Drawing[]>(projectUrl("drawings/")).then(setKnown, () => {}), []);

  async function take(chosen: File | Drawing | undefined): Promise<void> {
    if (!chosen || busy) return;
    setError("");
    setBusy(t("Reading {name}…", { name: chosen instanceof File ? chosen.name : chosen.file_name }));
    try {
      await onChoose(chosen instanceof File ? await upload(chosen) : chosen);
    } catch (problem) {
      setError(messageOf(problem));
    }
    setBusy("");
  }

  function remove(drawing: Drawing): void {
    if (
      !confirm(
        t("Delete {name} from the project? Issued revisions keep their own copy.", {
          name: drawing.file_name,
        }),
      )
    )
      return;
    api(projectUrl(`drawings/${drawing.drawing}/`), { method: "DELETE" }).then(
      () => setKnown((all) => all.filter((other) => other !== drawing)),
      (problem) => setError(messageOf(problem)),
    );
  }

  return (
    <div class="stack">
      <label
        class="dropzone floor-dropzone"
        onDragOver={(event) => event.preventDefault()}
        onDrop={(event) => (event.preventDefault(), take(event.dataTransfer?.files[0]))}
      >
        {t("Drop a PDF, DXF, PNG or JPEG here, or choose one")}
        <input
          type="file"
          accept={DRAWING_FILES}
          disabled={!!busy}
          onChange={({ currentTarget: input }) => (take(input.files?.[0]), (input.value = ""))}
        />
      </label>
      {known.length > 0 && (
        <div class="cluster">
          <span class="muted">{t("Already in the project:")}</span>
          {known.map((drawing) => (
            <span key={drawing.drawing} class="button-group">
              <button type="button" class="button small" onClick={() => take(drawing)}>
                {drawing.file_name}
              </button>
              {!storeysOf(design.value).some(({ sheet }) => sheet?.drawing === drawing.drawing) && (
                <button
                  type="button"
                  class="button small icon"
                  aria-label={t("Delete {name}", { name: drawing.file_name })}
                  title={t("Delete")}
                  onClick={() => remove(drawing)}
                >
                  ✕
                </button>
              )}
            </span>
          ))}
        </div>
      )}
      <p role="status" class="muted">
        {busy}
      </p>
      {error && (
        <p class="message error" role="alert">
          {error}
        </p>
      )}
    </div>
  );
}

/** The pages of a drawing, each with its picture. Those are fetched one by one, as one painter makes them all. */
export function Pages({
  drawing,
  children,
}: {
  drawing: Drawing;
  children: (page: PageSize, picture: ComponentChildren) => ComponentChildren;
}) {
  const [fetched, setFetched] = useState(0);
  const next = () => setFetched((count) => count + 1);
  return (
    <ul class="floor-pages">
      {drawing.pages.map((page, place) => {
        const source = tileUrl(pageUrl(sheetOf(drawing, page.page)), 0, 0, 0);
        const picture = (
          <span
            class="floor-thumbnail"
            style={{ aspectRatio: String(Math.max(1, page.width / page.height)) }}
          >
            {place <= fetched && <img src={source} alt="" onLoad={next} onError={next} />}
          </span>
        );
        return <li key={page.page}>{children(page, picture)}</li>;
      })}
    </ul>
  );
}

export const pageName = ({ page, label }: PageSize) =>
  [t("Page {number}", { number: page }), label].filter(Boolean).join(": ");

/** A storey above those that there are and `more` others. Its elevation is a round guess, shown to be corrected. */
export function nextStorey(more = 0): { name: string; elevation_m: number } {
  const storeys = fromLowest(design.value);
  const step = units.value === "us" ? 13 * METRES_PER_FOOT : 4;
  const lowest = storeys.length ? elevationOf(storeys.at(-1)) + step : 0;
  return {
    name: t("Level {number}", { number: storeys.length + more + 1 }),
    elevation_m: lowest + more * step,
  };
}

export function addStoreys(storeys: Fields[]): void {
  const count = storeysOf(design.value).length;
  change(t("Add a storey"), (file) =>
    storeys.reduce((next: typeof file, fields) => addStorey(next, fields)[0], file),
  );
  showStorey(storeysOf(design.value)[count]!.id);
  closeDialog();
}

export const readElevation = (text: string) => {
  const metres = parseQuantity(text, "m", units.value);
  return metres !== null && Math.abs(metres) <= 1e4 ? metres : null;
};

type Answer = { name: string; elevation: string };

function PagesToStoreys({ drawing }: { drawing: Drawing }) {
  const proposed = (more: number): Answer => {
    const { name, elevation_m } = nextStorey(more);
    return { name, elevation: editableText(elevation_m, "m", units.value) };
  };
  const [answers, setAnswers] = useState(new Map(drawing.pages.length === 1 ? [[1, proposed(0)]] : []));
  const answer = (page: number, value: Answer | null) => {
    const next = new Map(answers);
    if (value) next.set(page, value);
    else next.delete(page);
    setAnswers(next);
  };
  const taken = storeysOf(design.value).map(elevationOf);
  const elevations = [...answers.values()].map(({ elevation }) => readElevation(elevation));
  const isValid =
    !elevations.includes(null) &&
    new Set([...taken, ...elevations]).size === new Set(taken).size + elevations.length;

  function onSubmit(event: Event): void {
    event.preventDefault();
    addStoreys(
      [...answers].map(([page, { name }], place) => ({
        name: name.trim() || undefined,
        elevation_m: elevations[place],
        sheet: sheetOf(drawing, page),
      })),
    );
  }

  return (
    <form class="stack" onSubmit={onSubmit}>
      <p>{t("Tick the pages that are floor plans, from the lowest up, and check each floor's elevation.")}</p>
      <Pages drawing={drawing}>
        {(page, picture) => {
          const own = answers.get(page.page);
          const field = (key: keyof Answer, label: string) => (
            <label class="field">
              <span class="field-label">{label}</span>
              <input
                value={own![key]}
                maxLength={200}
                onInput={(event) => answer(page.page, { ...own!, [key]: event.currentTarget.value })}
              />
            </label>
          );
          return (
            <>
              <label>
                {picture}
                <input
                  type="checkbox"
                  checked={!!own}
                  onChange={() => answer(page.page, own ? null : proposed(answers.size))}
                />{" "}
                {pageName(page)}
              </label>
              {own && (
                <div class="floor-pair">
                  {field("name", t("Name"))}
                  {field("elevation", `${t("Elevation")} (${displayUnit("m", units.value).label})`)}
                </div>
              )}
            </>
          );
        }}
      </Pages>
      {!isValid && <p class="field-error">{t("Each storey needs an elevation of its own.")}</p>}
      <div class="actions">
        <button class="button primary" disabled={!answers.size || !isValid}>
          {t("Add the storeys")}
        </button>
      </div>
    </form>
  );
}

/** From a file to new storeys. A project's first sheet, if it is the file's only page, needs no questions. */
export function NewStoreys({ children }: { children?: ComponentChildren }) {
  const [drawing, setDrawing] = useState<Drawing | null>(null);
  const choose = (chosen: Drawing) =>
    chosen.pages.length === 1 && !storeysOf(design.value).length
      ? addStoreys([{ ...nextStorey(), sheet: sheetOf(chosen, 1) }])
      : setDrawing(chosen);
  if (drawing) return <PagesToStoreys drawing={drawing} />;
  return (
    <>
      <DrawingChoice onChoose={choose} />
      {children}
    </>
  );
}

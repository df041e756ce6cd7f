// The file itself, with what was read marked in it. The user can select a range and say what it is.
import { useContext, useEffect, useMemo, useRef, useState } from "preact/hooks";
import { factsOf } from "../exchange/Items";
import { GivenAnswers } from "../exchange/Mapping";
import { More } from "../exchange/parts";
import type { Answer, Item } from "../exchange/reading";
import { t } from "../lib/i18n";
import type { UnitSystem } from "../lib/units";
import { GridSurface, widthOf } from "./GridSurface";
import { MarkForm, Marks, sheetTitle } from "./Marking";
import { PageSurface } from "./PageSurface";
import { type Area, areasOf, type Highlight, markKey, marksIn, nudged, type Origin } from "./source";
import { rangeText, type Source, type SourceSheet } from "./source";
import "./sheets.css";

export const FIRST_ROWS = 200;
export const MOST_ROWS = 5000;
const PAGE_STEP = 0.005;
const BAR_PX = 60; // of the buttons that stay at the foot of the window
const MOST_NAMES = 3;

export interface Located {
  origin?: Origin | null;
}

export interface Shown {
  source: Source;
  items: (Item & Located)[];
  tables: Located[];
}

interface Props {
  shown: Shown;
  units: UnitSystem;
  answer: Answer;
  /** The kept file's digest, without which a page cannot be painted. */
  file?: string;
  /** The keys of the items that are about to be used. */
  chosen?: string[];
  onMoreRows?: () => void;
}

function highlightsOn(number: number, { items, tables }: Shown, chosen: string[]): Highlight[] {
  const on = (origin: Origin | null | undefined, which: "bands" | "others") =>
    origin?.sheet === number ? areasOf(origin, which) : [];
  const facts = [
    ...tables.flatMap((each) => on(each.origin, "bands")),
    ...items.flatMap((each) => on(each.origin, "others")),
  ];
  return [
    ...[...new Map(facts.map((area) => [area.join(), area])).values()].map((area): Highlight => ({
      area,
      tone: "facts",
    })),
    ...items.flatMap(({ origin, key, name, role_label }) =>
      on(origin, "bands").map((area): Highlight => ({
        area,
        tone: chosen.includes(key) ? "chosen" : "figures",
        title: `${name} · ${role_label}`,
      })),
    ),
  ];
}

/** The models on a sheet, each with its first duty. */
function contentsOf(number: number, items: Shown["items"], units: UnitSystem): string[] {
  const models = new Map<string, Item>();
  for (const item of items)
    if (item.origin?.sheet === number && !models.has(item.name)) models.set(item.name, item);
  const listed = [...models.values()].slice(0, MOST_NAMES);
  const lines = listed.map((item) => [item.name, factsOf(item, units)].filter(Boolean).join(" · "));
  return models.size > MOST_NAMES
    ? [...lines, t("and {count} more", { count: models.size - MOST_NAMES })]
    : lines;
}

function boundsOf(sheet: SourceSheet): Area {
  return sheet.page
    ? [0, 0, 1, 1]
    : [1, sheet.rows[0]?.row ?? 1, widthOf(sheet), sheet.rows.at(-1)?.row ?? 1];
}

/** Scroll the view, and not the page around it, to the first element that matches. */
function reveal(view: HTMLElement | null, selectors: string[]): void {
  const found = selectors.map((each) => view?.querySelector(each)).find(Boolean);
  if (!view || !found) return;
  const [frame, box] = [view.getBoundingClientRect(), found.getBoundingClientRect()];
  const bottom = Math.min(frame.bottom, Math.max(innerHeight - BAR_PX, frame.top + 200));
  if (box.top < frame.top + 30 || box.top > bottom - 60)
    view.scrollTop += box.top - frame.top - (bottom - frame.top) / 3;
  if (box.left < frame.left || box.left > frame.right - 60)
    view.scrollLeft += box.left - frame.left - frame.width / 3;
}

export function SourceView({ shown, units, answer, file, chosen = [], onMoreRows }: Props) {
  const { source, items } = shown;
  const marks = marksIn(useContext(GivenAnswers));
  const [opened, setOpened] = useState<number>();
  const [selection, setSelection] = useState<Area | null>(null);
  const [zoom, setZoom] = useState(1);
  const [view, meaning] = [useRef<HTMLDivElement>(null), useRef<HTMLSelectElement>(null)];
  const contents = useRef<HTMLElement>(null);
  const withData = [...new Set(items.flatMap(({ origin }) => origin?.sheet ?? []))].toSorted((a, b) => a - b);
  const chosenOn = items.find(({ key }) => chosen.includes(key))?.origin?.sheet;
  const sheet = source.sheets[(opened ?? chosenOn ?? withData[0] ?? 1) - 1] ?? source.sheets[0];
  const highlights = useMemo(
    () => [
      ...highlightsOn(sheet?.sheet ?? 0, shown, chosen),
      ...marks
        .filter((each) => each.sheet === sheet?.sheet)
        .map(({ area }): Highlight => ({ area, tone: "marked" })),
    ],
    [shown, sheet, chosen.join(), marks.map(({ key }) => key).join()],
  );
  const showWhatWasRead = () =>
    reveal(view.current, ["[data-selected]", '[data-tone="chosen"]', '[data-tone="figures"]']);
  const open = (number?: number) => (setOpened(number), setSelection(null));
  useEffect(() => void (chosenOn && open(chosenOn)), [chosen[0]]);
  useEffect(() => reveal(contents.current, ['[aria-current="true"]']), [sheet?.sheet]);
  useEffect(showWhatWasRead, [sheet?.sheet, chosen[0], zoom]);

  if (!sheet || (sheet.page && !file)) return null;
  const canMark = source.meanings.length > 0 && sheet.content !== "scan";

  function select(area: Area, isDone: boolean) {
    setOpened(sheet!.sheet);
    setSelection(area);
    if (isDone) setTimeout(() => meaning.current?.focus({ preventScroll: true }));
  }

  function begin() {
    const { scrollTop, clientHeight, scrollHeight } = view.current!;
    const share = Math.floor(((scrollTop + clientHeight / 4) / scrollHeight) * 100) / 100;
    const row = sheet!.rows[scrollTop ? Math.floor(share * sheet!.rows.length) : 0]?.row ?? 1;
    select(sheet!.page ? [0.02, share, 0.98, Math.min(share + 0.02, 1)] : [1, row, 1, row], false);
    view.current!.focus();
  }

  function onKeyDown(event: KeyboardEvent) {
    if (!selection) return;
    const next = nudged(selection, event.key, event.shiftKey, sheet!.page ? PAGE_STEP : 1, boundsOf(sheet!));
    if (!next && event.key !== "Enter") return;
    event.preventDefault();
    select(next ?? selection, !next);
    setTimeout(() => reveal(view.current, ["[data-selected]"]));
  }

  function end() {
    setSelection(null);
    view.current?.focus({ preventScroll: true });
  }

  const surface = { sheet, highlights, selection, onSelect: canMark ? select : undefined };
  return (
    <section
      class="panel ds-source"
      aria-label={t("The file itself")}
      onKeyDown={(event) => void (event.key === "Escape" && selection && (event.preventDefault(), end()))}
    >
      <div class="panel-header">
        <h2>{t("The file itself")}</h2>
        {source.sheets.length > 1 && (
          <select
            aria-label={sheet.page ? t("Page") : t("Sheet of the workbook")}
            value={sheet.sheet}
            onChange={(event) => open(Number(event.currentTarget.value))}
          >
            {source.sheets.map((each) => (
              <option key={each.sheet} value={each.sheet}>
                {sheetTitle(each)}
                {withData.includes(each.sheet) ? ` · ${t("sound data")}` : ""}
              </option>
            ))}
          </select>
        )}
        {sheet.page && (
          <button
            type="button"
            class="button small"
            aria-pressed={zoom > 1}
            onClick={() => setZoom(zoom > 1 ? 1 : 1.8)}
          >
            {t("Enlarge")}
          </button>
        )}
        <span class="spacer" />
        <span class="ds-key small" data-tone={chosen.length ? "chosen" : "figures"}>
          {chosen.length ? t("To be used") : t("Figures read")}
        </span>
        <span class="ds-key small" data-tone="facts">
          {t("Headings, names and duties")}
        </span>
      </div>
      {source.sheets.length > 1 && withData.length > 1 && (
        <nav ref={contents} class="ds-contents" aria-label={t("Where the sound data are")}>
          {withData.map((number) => (
            <button
              key={number}
              type="button"
              aria-current={number === sheet.sheet}
              onClick={() => open(number)}
            >
              <b>{sheetTitle(source.sheets[number - 1]!)}</b>
              {contentsOf(number, items, units).map((line) => (
                <span key={line} class="truncate" title={line}>
                  {line}
                </span>
              ))}
            </button>
          ))}
        </nav>
      )}
      {source.meanings.length > 0 && (
        <div class="ds-marking">
          {selection ? (
            <MarkForm
              range={rangeText(selection, !!sheet.page)}
              meanings={source.meanings}
              selectRef={meaning}
              onMark={(value) => (answer(markKey(sheet, selection), value), end())}
              onCancel={end}
            />
          ) : canMark ? (
            <div class="cluster">
              <button type="button" class="button small" onClick={begin}>
                {t("Mark a range")}
              </button>
              <span class="muted small">
                {t("Or drag over a table or a row that was missed, and say what it is.")}
              </span>
            </div>
          ) : (
            <p class="muted small">{t("This page is a scan, so it has no text to mark.")}</p>
          )}
        </div>
      )}
      <div
        ref={view}
        class="ds-view"
        role="group"
        aria-label={sheetTitle(sheet)}
        tabIndex={0}
        onKeyDown={onKeyDown}
      >
        {sheet.page ? (
          <PageSurface {...surface} file={file!} zoom={zoom} onShown={showWhatWasRead} />
        ) : (
          <GridSurface {...surface} />
        )}
        {!sheet.page &&
          sheet.row_count > sheet.rows.length &&
          (onMoreRows ? (
            <More left={sheet.row_count - sheet.rows.length} onClick={onMoreRows} />
          ) : (
            <p class="muted">{t("Further rows are read, but not shown.")}</p>
          ))}
      </div>
      {selection && (
        <p class="ds-hint muted small">{t("Arrows move it, and with Shift resize it. Enter goes on.")}</p>
      )}
      <Marks marks={marks} source={source} answer={answer} />
    </section>
  );
}

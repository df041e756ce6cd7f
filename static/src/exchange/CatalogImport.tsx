import { useMemo, useState } from "preact/hooks";
import { api } from "../lib/api";
import { t } from "../lib/i18n";
import type { UnitSystem } from "../lib/units";
import { namedAs, TABLE_FILES, useUpload } from "../sheets/kept";
import { SourceView } from "../sheets/SourceView";
import {
  Doubts,
  hasQuestions,
  HeadingRow,
  HowItWasRead,
  Questions,
  Skipped,
  type TableReading,
  useAnswers,
} from "../sheets/TablePreview";
import { Entries } from "./Entries";
import { Items } from "./Items";
import { GivenAnswers } from "./Mapping";
import { FileDrop, Problem } from "./parts";
import type { Counts } from "./reading";
import { formOf, problemOf, usePreview } from "./usePreview";

const URL = "/api/v1/import/catalog/";

interface Props {
  kinds: { kind: string; label: string; url: string }[];
  kind: string;
  units: UnitSystem;
}

const countsText = (counts: Counts) =>
  t("New: {created}. Updated: {updated}. Unchanged: {unchanged}.", { ...counts });

export function CatalogImport({ kinds, units, ...first }: Props) {
  const [kind, setKind] = useState(first.kind);
  const [content, setContent] = useState<File | string>("");
  const [about, setAbout] = useState({ manufacturer: "", data_source: "" });
  const { answers, answer, rows, onMoreRows, forget } = useAnswers();
  const { sheet, problem: refused } = useUpload(typeof content === "string" ? null : content);
  const [outcome, setOutcome] = useState<{ counts?: Counts; problem?: string[]; isSaving?: boolean }>({});
  const fields = useMemo(() => {
    const given = typeof content === "string" ? content.trim() && { text: content } : sheet && namedAs(sheet);
    return given
      ? { kind, ...given, ...about, answers: JSON.stringify(answers), source_rows: String(rows) }
      : null;
  }, [kind, content, sheet, about, answers, rows]);
  const { reply: reading, problem, isBusy } = usePreview<TableReading>(`${URL}preview/`, fields);

  const start = (next: File | string, nextKind = kind) => {
    setContent(next);
    setKind(nextKind);
    forget();
    setOutcome({});
  };
  const commit = async () => {
    setOutcome({ isSaving: true });
    try {
      const counts = await api<Counts>(URL, { body: formOf(fields!) });
      start("");
      setOutcome({ counts });
      window.scrollTo(0, 0);
    } catch (error) {
      setOutcome({ problem: problemOf(error) });
    }
  };
  const describe = (name: keyof typeof about) => (event: Event) =>
    setAbout({ ...about, [name]: (event.currentTarget as HTMLInputElement).value });
  const isUploading = typeof content !== "string" && !sheet && !refused;
  const isReady =
    reading?.counts && reading.items.length > 0 && !hasQuestions(reading) && !isBusy && !outcome.isSaving;

  return (
    <GivenAnswers.Provider value={answers}>
      <div class="stack">
        {outcome.counts && (
          <p class="message success" role="status">
            <span>
              {t("Imported.")} {countsText(outcome.counts)}{" "}
              <a href={kinds.find((one) => one.kind === kind)?.url}>{t("Open the catalog")}</a>
            </span>
          </p>
        )}
        <section class="card stack">
          <div class="ex-choices">
            <label class="field">
              {t("Import as")}
              <select value={kind} onChange={(event) => start(content, event.currentTarget.value)}>
                {kinds.map((one) => (
                  <option key={one.kind} value={one.kind}>
                    {one.label}
                  </option>
                ))}
              </select>
            </label>
            <label class="field">
              {t("Manufacturer, where a row names none")}
              <input maxLength={200} value={about.manufacturer} onInput={describe("manufacturer")} />
            </label>
            <label class="field">
              {t("Source of the data")}
              <input
                maxLength={500}
                value={about.data_source}
                placeholder={typeof content === "string" ? "" : content.name}
                onInput={describe("data_source")}
              />
            </label>
          </div>
          <div class="ex-inputs">
            <FileDrop
              label={t("Choose a file")}
              help={t("PDF, Word, a workbook, CSV or text, up to 20 MB.")}
              accept={TABLE_FILES}
              file={typeof content === "string" ? null : content}
              onFile={(file) => start(file)}
            />
            <label class="field">
              {t("Or paste a table with its headings, from a PDF or a spreadsheet")}
              <textarea
                rows={4}
                wrap="off"
                spellcheck={false}
                value={typeof content === "string" ? content : ""}
                onInput={(event) => start(event.currentTarget.value)}
              />
            </label>
          </div>
        </section>
        <Problem lines={outcome.problem ?? refused ?? (problem.length ? problem : (reading?.unread ?? []))} />
        {reading && (
          <>
            <Questions reading={reading} answer={answer} />
            <SourceView
              key={sheet?.file}
              shown={reading}
              units={units}
              answer={answer}
              file={sheet?.file}
              onMoreRows={onMoreRows}
            />
            <Doubts reading={reading} faultsTitle={t("Cannot be stored")} />
            <Entries entries={reading.entries} />
            {reading.items.length > 0 && <Items reading={reading} units={units} answer={answer} />}
            <Skipped reading={reading} />
            <HowItWasRead reading={reading} answer={answer} />
          </>
        )}
        {fields && problem.length > 0 && (
          <div class="ex-choices">
            <HeadingRow answer={answer} />
          </div>
        )}
        {(fields || isUploading) && (
          <div class="ex-bar">
            <span role="status">
              {isUploading || isBusy || outcome.isSaving ? (
                <>
                  <span class="spinner" /> {t("Reading…")}
                </>
              ) : hasQuestions(reading) ? (
                t("Answer the questions above to import.")
              ) : (
                reading?.counts && countsText(reading.counts)
              )}
            </span>
            <span class="spacer" />
            {Object.keys(answers).length > 0 && (
              <button type="button" class="button" onClick={() => start(content)}>
                {t("Undo my corrections")}
              </button>
            )}
            <button type="button" class="button primary" disabled={!isReady} onClick={commit}>
              {t("Import")}
            </button>
          </div>
        )}
      </div>
    </GivenAnswers.Provider>
  );
}

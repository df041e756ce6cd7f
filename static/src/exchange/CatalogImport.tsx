import { useMemo, useState } from "preact/hooks";
import { api } from "../lib/api";
import { t } from "../lib/i18n";
import type { UnitSystem } from "../lib/units";
import { Entries } from "./Entries";
import { Items } from "./Items";
import { ChoiceField, ChoiceFields, GivenAnswers, Mapping } from "./Mapping";
import { FileDrop, Problem, Remarks } from "./parts";
import { type Answer, type Answers, type Counts, type Reading, withAnswer } from "./reading";
import { formOf, problemOf, usePreview } from "./usePreview";

const URL = "/api/v1/import/catalog/";

interface Props {
  kinds: { kind: string; label: string; url: string }[];
  kind: string;
  units: UnitSystem;
}

const countsText = (counts: Counts) =>
  t("New: {created}. Updated: {updated}. Unchanged: {unchanged}.", { ...counts });

function HeadingRow({ answer }: { answer: Answer }) {
  const choice = {
    key: "header_row",
    text: t("Row of the headings, if it is not found"),
    options: [],
    value: null,
  };
  return <ChoiceField choice={choice} answer={answer} />;
}

function Preview({ reading, units, answer }: { reading: Reading; units: UnitSystem; answer: Answer }) {
  const said = new Set([
    ...reading.skipped.map(({ message }) => message),
    ...reading.questions.map(({ text }) => text),
  ]);
  const warnings = reading.warnings.filter(
    ({ code, message }) => code !== "unused_answer" && !said.has(message),
  );
  const faults = reading.faults.map(({ at, label, message }) => ({ at: `${at}, ${label}`, message }));
  const fill = reading.choices.filter(({ key }) => key === "fill");
  const skipsData = reading.warnings.some(({ code }) => reading.skipped.some((one) => one.code === code));
  return (
    <>
      {reading.questions.length + fill.length > 0 && (
        <section class="card stack ex-questions">
          <h2>{t("For you to decide")}</h2>
          <ChoiceFields choices={[...reading.questions, ...fill]} answer={answer} />
        </section>
      )}
      <Remarks title={t("Cannot be stored")} tone="error" remarks={faults} />
      <Remarks title={t("Warnings")} tone="warning" remarks={warnings} />
      <Remarks title={t("Assumed")} tone="info" remarks={reading.assumptions} />
      <Entries entries={reading.entries} />
      <Items reading={reading} units={units} answer={answer} />
      <Remarks
        title={t("Skipped")}
        tone={skipsData ? "warning" : "info"}
        remarks={reading.skipped}
        open={skipsData}
      />
      <section class="card stack">
        <h2>{t("How the file was read")}</h2>
        <div class="ex-choices">
          <ChoiceFields choices={reading.choices.filter(({ key }) => key !== "fill")} answer={answer} />
          <HeadingRow answer={answer} />
        </div>
        {reading.tables.map((table, index) => (
          <Mapping key={index} table={table} answer={answer} />
        ))}
      </section>
    </>
  );
}

export function CatalogImport({ kinds, units, ...first }: Props) {
  const [kind, setKind] = useState(first.kind);
  const [content, setContent] = useState<File | string>("");
  const [about, setAbout] = useState({ manufacturer: "", data_source: "" });
  const [answers, setAnswers] = useState<Answers>({});
  const [outcome, setOutcome] = useState<{ counts?: Counts; problem?: string[]; isSaving?: boolean }>({});
  const fields = useMemo(() => {
    const given = typeof content === "string" ? content.trim() && { text: content } : { file: content };
    return given ? { kind, ...given, ...about, answers: JSON.stringify(answers) } : null;
  }, [kind, content, about, answers]);
  const { reply: reading, problem, isBusy } = usePreview<Reading>(`${URL}preview/`, fields);

  const start = (next: File | string, nextKind = kind) => {
    setContent(next);
    setKind(nextKind);
    setAnswers({});
    setOutcome({});
  };
  const answer: Answer = (key, value) => setAnswers((given) => withAnswer(given, key, value));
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
  const hasQuestions = reading?.questions.some(({ value }) => value === null);
  const isReady =
    reading?.counts && reading.items.length > 0 && !hasQuestions && !isBusy && !outcome.isSaving;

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
              accept=".pdf,.docx,.xlsx,.xlsm,.xls,.ods,.csv,.tsv,.txt"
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
        <Problem lines={outcome.problem ?? problem} />
        {reading && <Preview reading={reading} units={units} answer={answer} />}
        {fields && problem.length > 0 && (
          <div class="ex-choices">
            <HeadingRow answer={answer} />
          </div>
        )}
        {fields && (
          <div class="ex-bar">
            <span role="status">
              {isBusy || outcome.isSaving ? (
                <>
                  <span class="spinner" /> {t("Reading…")}
                </>
              ) : hasQuestions ? (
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

// The parts of a table's preview that the catalog's import and the filling of a part share.
import { useState } from "preact/hooks";
import { ChoiceField, ChoiceFields, Mapping } from "../exchange/Mapping";
import { Remarks } from "../exchange/parts";
import type { Answer, Answers, Reading } from "../exchange/reading";
import { t } from "../lib/i18n";
import { withAnswerOrMark } from "./source";
import { FIRST_ROWS, MOST_ROWS, type Shown } from "./SourceView";

/** `unread` says why no table was read, in a file that can still be shown. */
export type TableReading = Reading & Shown & { unread: string[] };

interface Props {
  reading: TableReading;
  answer: Answer;
}

/** The user's answers about one file, and how many of its rows are shown. */
export function useAnswers() {
  const [answers, setAnswers] = useState<Answers>({});
  const [rows, setRows] = useState(FIRST_ROWS);
  const answer: Answer = (key, value) => setAnswers((given) => withAnswerOrMark(given, key, value));
  const onMoreRows = rows < MOST_ROWS ? () => setRows(Math.min(rows * 5, MOST_ROWS)) : undefined;
  return { answers, answer, rows, onMoreRows, forget: () => setAnswers({}) };
}

export const hasQuestions = (reading: Reading | null) =>
  !!reading?.questions.some(({ value }) => value === null);

export function HeadingRow({ answer }: { answer: Answer }) {
  const text = t("Row of the headings, if it is not found");
  return <ChoiceField choice={{ key: "header_row", text, options: [], value: null }} answer={answer} />;
}

export function Questions({ reading, answer }: Props) {
  const choices = [...reading.questions, ...reading.choices.filter(({ key }) => key === "fill")];
  return choices.length ? (
    <section class="card stack ex-questions">
      <h2>{t("For you to decide")}</h2>
      <ChoiceFields choices={choices} answer={answer} />
    </section>
  ) : null;
}

export function Doubts({ reading, faultsTitle }: { reading: TableReading; faultsTitle: string }) {
  const said = new Set([
    ...reading.skipped.map(({ message }) => message),
    ...reading.questions.map(({ text }) => text),
  ]);
  const warnings = reading.warnings.filter(
    ({ code, message }) => code !== "unused_answer" && !said.has(message),
  );
  const faults = reading.faults.map(({ at, label, message }) => ({ at: `${at}, ${label}`, message }));
  return (
    <>
      <Remarks title={faultsTitle} tone="error" remarks={faults} />
      <Remarks title={t("Warnings")} tone="warning" remarks={warnings} />
      <Remarks title={t("Assumed")} tone="info" remarks={reading.assumptions} />
    </>
  );
}

export function Skipped({ reading }: { reading: TableReading }) {
  const skipsData = reading.warnings.some(({ code }) => reading.skipped.some((one) => one.code === code));
  const tone = skipsData ? "warning" : "info";
  return <Remarks title={t("Skipped")} tone={tone} remarks={reading.skipped} open={skipsData} />;
}

export function HowItWasRead({ reading, answer }: Props) {
  const choices = reading.choices.filter(({ key }) => key !== "fill" && !key.startsWith("mark."));
  return (
    <section class="card stack">
      <h2>{t("How the file was read")}</h2>
      <div class="ex-choices">
        <ChoiceFields choices={choices} answer={answer} />
        <HeadingRow answer={answer} />
      </div>
      {reading.tables.map((table, index) => (
        <Mapping key={index} table={table} answer={answer} />
      ))}
    </section>
  );
}

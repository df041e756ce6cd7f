// Saying what a selected range is, and the ranges that have been marked.
import type { Ref } from "preact";
import { useState } from "preact/hooks";
import type { Answer } from "../exchange/reading";
import { t } from "../lib/i18n";
import { type Mark, rangeText, type Source, type SourceSheet } from "./source";

export const sheetTitle = ({ page, name, sheet }: SourceSheet) =>
  page ? t("Page {page}", { page }) : name || t("Sheet {number}", { number: sheet });

interface FormProps {
  range: string;
  meanings: Source["meanings"];
  selectRef: Ref<HTMLSelectElement>;
  onMark: (meaning: string) => void;
  onCancel: () => void;
}

export function MarkForm({ range, meanings, selectRef, onMark, onCancel }: FormProps) {
  const [meaning, setMeaning] = useState("");
  return (
    <form class="cluster" onSubmit={(event) => (event.preventDefault(), onMark(meaning))}>
      <b role="status">{range}</b>
      <select
        ref={selectRef}
        aria-label={t("What is this range?")}
        value={meaning}
        onChange={(event) => setMeaning(event.currentTarget.value)}
      >
        <option value="">{t("What is this range?")}</option>
        {meanings.map(({ value, label }) => (
          <option key={value} value={value}>
            {label}
          </option>
        ))}
      </select>
      <button class="button small primary" disabled={!meaning}>
        {t("Mark it")}
      </button>
      <button type="button" class="button small" onClick={onCancel}>
        {t("Cancel")}
      </button>
    </form>
  );
}

export function Marks({ marks, source, answer }: { marks: Mark[]; source: Source; answer: Answer }) {
  return marks.length ? (
    <ul class="ds-marks">
      {marks.map(({ key, sheet: number, area, meaning }) => {
        const sheet = source.sheets[number - 1];
        const range = `${sheet ? sheetTitle(sheet) : number}, ${rangeText(area, !!sheet?.page)}`;
        return (
          <li key={key}>
            {range}: <b>{source.meanings.find(({ value }) => value === meaning)?.label}</b>{" "}
            <button
              type="button"
              class="button small quiet"
              aria-label={t("Remove the mark at {range}", { range })}
              onClick={() => answer(key, "")}
            >
              {t("Remove")}
            </button>
          </li>
        );
      })}
    </ul>
  ) : null;
}

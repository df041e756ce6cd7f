// A table pasted with its headings goes to the server's reader, which may have questions.
import { useEffect, useState } from "preact/hooks";
import { api, messageOf } from "../lib/api";
import type { Fields } from "../lib/design";
import { t } from "../lib/i18n";
import { TextInput } from "./TextInput";

interface Reading {
  products: { name: string; ratings: Fields[] }[];
  questions: {
    key: string;
    text: string;
    options: { value: string; label: string }[];
    value: string | null;
  }[];
  warnings: string[];
  assumptions: string[];
}

interface Props {
  text: string;
  /** "box", or a kind of machine. */
  kind: string;
  onRead: (rows: Fields[]) => void;
}

/** It hands over the rows at once if nothing is left to ask, and again after each new answer. */
export function MakersTable({ text, kind, onRead }: Props) {
  const [answers, setAnswers] = useState<Record<string, string>>({});
  const [reading, setReading] = useState<Reading | null>(null);
  const [error, setError] = useState("");
  const isSettled = ({ questions }: Reading) => questions.every(({ value }) => value !== null);

  useEffect(() => {
    let isWanted = true;
    api<Reading>("/api/v1/import/ratings/", { body: { text, kind, answers } }).then(
      (reply) => {
        if (!isWanted) return;
        setError("");
        setReading(reply);
        if (isSettled(reply) && reply.products.length === 1) onRead(reply.products[0]!.ratings);
      },
      (failure) => isWanted && setError(`${messageOf(failure)} ${t("Nothing was pasted.")}`),
    );
    return () => void (isWanted = false);
  }, [answers]);

  const answer = (key: string, value: string) => setAnswers({ ...answers, [key]: value });
  return (
    <>
      {error && <p class="field-error">{error}</p>}
      {reading?.questions.map(({ key, text, options, value }) => (
        <label key={key} class="field">
          <span class="field-label">{text}</span>
          {options.length ? (
            <select value={value ?? ""} onChange={(event) => answer(key, event.currentTarget.value)}>
              {value === null && <option value="">{t("Choose…")}</option>}
              {options.map((option) => (
                <option key={option.value} value={option.value}>
                  {option.label}
                </option>
              ))}
            </select>
          ) : (
            <TextInput text={value ?? ""} onCommit={(typed) => answer(key, typed)} />
          )}
        </label>
      ))}
      {reading && isSettled(reading) && reading.products.length > 1 && (
        <div class="cluster">
          <b>{t("Which product?")}</b>
          {reading.products.map(({ name, ratings }) => (
            <button key={name} type="button" class="button small" onClick={() => onRead(ratings)}>
              {name}
            </button>
          ))}
        </div>
      )}
      {[...(reading?.warnings ?? []), ...(reading?.assumptions ?? [])].map((remark) => (
        <p class="fm-note" key={remark}>
          {remark}
        </p>
      ))}
    </>
  );
}

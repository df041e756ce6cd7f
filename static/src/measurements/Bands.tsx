// A row of levels that is quick to fill in with a thumb, and that takes a pasted row.
import { useState } from "preact/hooks";
import { bareNumbers, holdsSeveralValues } from "../forms/paste";
import { TextInput } from "../forms/TextInput";
import type { Spectrum } from "../lib/analysis";
import { BAND_LABELS } from "../lib/design";
import { t } from "../lib/i18n";
import { OCTAVES, THIRDS } from "./changes";

const THIRD_LABELS =
  "50 63 80 100 125 160 200 250 315 400 500 630 800 1k 1.25k 1.6k 2k 2.5k 3.15k 4k 5k 6.3k 8k 10k".split(" ");
const [LOWEST_DB, HIGHEST_DB] = [-50, 160];

interface Props {
  label: string;
  values: Spectrum;
  onChange: (values: Spectrum) => void;
  /** Gets pasted text that is more than one bare row. */
  onTable: (text: string) => void;
}

const isPossible = (level: number | null) => level === null || (level >= LOWEST_DB && level <= HIGHEST_DB);

export function Bands({ label, values, onChange, onTable }: Props) {
  const [refused, setRefused] = useState<number | null>(null);
  const labels = values.length === THIRDS ? THIRD_LABELS : BAND_LABELS;

  function commit(band: number, text: string): boolean {
    const [level = null, ...rest] = (text.trim() ? bareNumbers(text) : [null]) ?? [NaN];
    const isTaken = isPossible(level) && !rest.length;
    setRefused(isTaken ? null : band);
    if (isTaken) onChange(labels.map((_, k) => (k === band ? level : (values[k] ?? null))));
    return isTaken;
  }

  function paste(event: ClipboardEvent) {
    const text = event.clipboardData?.getData("text") ?? "";
    if (!holdsSeveralValues(text)) return;
    event.preventDefault();
    const row = bareNumbers(text);
    if (row && [OCTAVES, THIRDS].includes(row.length) && row.every(isPossible)) onChange(row);
    else onTable(text);
  }

  /** A phone's Enter key goes on to the next band. */
  function advance({ key, target, currentTarget }: KeyboardEvent) {
    const inputs = [...(currentTarget as HTMLElement).querySelectorAll("input")];
    if (key === "Enter") setTimeout(() => inputs[inputs.indexOf(target as HTMLInputElement) + 1]?.focus());
  }

  return (
    <>
      <div class="ms-bands" data-bands={labels.length} onPaste={paste} onKeyDown={advance}>
        {labels.map((band, k) => (
          <label key={band}>
            <span aria-hidden="true">{band}</span>
            <TextInput
              aria-label={`${label}, ${band} Hz`}
              aria-invalid={refused === k}
              inputMode="decimal"
              enterKeyHint="next"
              text={String(values[k] ?? "")}
              onCommit={(text) => commit(k, text)}
              onRevert={() => setRefused(null)}
            />
          </label>
        ))}
      </div>
      {refused !== null && (
        <p class="field-error" role="alert">
          {t("At {band} Hz, give a level from −50 to 160 dB, or leave it empty.", { band: labels[refused]! })}
        </p>
      )}
    </>
  );
}

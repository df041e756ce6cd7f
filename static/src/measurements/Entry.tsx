// The fields of one measurement. Whatever they commit is a value that the engine can read.
import type { ComponentChildren } from "preact";
import { useState } from "preact/hooks";
import { bareNumbers } from "../forms/paste";
import { TextInput } from "../forms/TextInput";
import { type Fields, patched } from "../lib/design";
import { t } from "../lib/i18n";
import { caseIds, caseName } from "../state/cases";
import { AS_DRAWN } from "../state/overrides";
import { canEdit, forms } from "../state/store";
import { Bands } from "./Bands";
import {
  blank,
  isBlank,
  type Measurement,
  MOST,
  OCTAVES,
  readingsOf,
  THIRDS,
  withImported,
  withoutReading,
  withReading,
} from "./changes";
import { MeterImport } from "./MeterImport";

interface Props {
  measurement: Measurement;
  onChange: (change: (now: Measurement) => Measurement) => void;
}
type FieldProps = Props & { name: string };

const fieldOf = (name: string) => forms.value.parts.measurement?.fields.find((field) => field.name === name);
const setting = (fields: Fields) => (now: Measurement) => patched(now, fields);

function Labelled({ name, children }: { name: string; children: ComponentChildren }) {
  return (
    <label class="field" title={fieldOf(name)?.help}>
      <span class="field-label">
        {[fieldOf(name)?.label, fieldOf(name)?.unit].filter(Boolean).join(", ")}
      </span>
      {children}
    </label>
  );
}

function Words({ name, measurement, onChange }: FieldProps) {
  const commit = (text: string) => onChange(setting({ [name]: text.trim() || undefined }));
  return (
    <Labelled name={name}>
      <TextInput maxLength={200} text={String(measurement[name] ?? "")} onCommit={commit} />
    </Labelled>
  );
}

function OneOf({ name, measurement, onChange }: FieldProps) {
  const field = fieldOf(name);
  const choose = (value: string) =>
    onChange(setting({ [name]: value && value !== field?.default ? value : undefined }));
  return (
    <Labelled name={name}>
      <select
        value={String(measurement[name] ?? field?.default ?? "")}
        onChange={(event) => choose(event.currentTarget.value)}
      >
        {!field?.default && <option value="">–</option>}
        {field?.choices.map(({ value, label }) => (
          <option key={value} value={value}>
            {label}
          </option>
        ))}
      </select>
    </Labelled>
  );
}

function CaseChoice({ measurement, onChange }: Props) {
  const chosen = measurement.case ?? AS_DRAWN;
  const ids = [...new Set([...caseIds.value, chosen])];
  const choose = (id: string) => onChange(setting({ case: id === AS_DRAWN ? undefined : id }));
  return ids.length > 1 ? (
    <Labelled name="case">
      <select value={chosen} onChange={(event) => choose(event.currentTarget.value)}>
        {ids.map((id) => (
          <option key={id} value={id} disabled={!caseIds.value.includes(id)}>
            {caseName(id)}
          </option>
        ))}
      </select>
    </Labelled>
  ) : null;
}

function Day({ measurement, onChange }: Props) {
  return (
    <Labelled name="date">
      <input
        type="date"
        max="9999-12-31"
        value={String(measurement.date ?? "")}
        onChange={({ currentTarget }) => onChange(setting({ date: currentTarget.value || undefined }))}
      />
    </Labelled>
  );
}

function ReverberationTime({ measurement, onChange }: Props) {
  const [isRefused, setRefused] = useState(false);
  function commit(text: string): boolean {
    const times = text.trim() ? bareNumbers(text) : [];
    const isTaken =
      !!times &&
      [0, 1, OCTAVES].includes(times.length) &&
      times.every((s) => s !== null && s >= 0.05 && s <= 30);
    setRefused(!isTaken);
    if (isTaken) onChange(setting({ reverberation_s: times.length > 1 ? times : times[0] }));
    return isTaken;
  }
  return (
    <Labelled name="reverberation_s">
      <TextInput
        aria-invalid={isRefused}
        placeholder={t("One, or eight octaves")}
        text={[measurement.reverberation_s ?? []].flat().join(" ")}
        onCommit={commit}
        onRevert={() => setRefused(false)}
      />
      {isRefused && <span class="field-error">{t("Give one time or eight, each from 0.05 to 30 s.")}</span>}
    </Labelled>
  );
}

function Readings({ measurement, onChange, onTable }: Props & { onTable: (text: string) => void }) {
  const readings = readingsOf(measurement);
  const bands = readings.at(-1)?.length === THIRDS ? THIRDS : OCTAVES;
  const background = Array.isArray(measurement.background_db) ? measurement.background_db : blank(bands);
  const isEmpty = readings.every(isBlank);
  const inOtherBands = (now: Measurement) =>
    patched(now, { readings_db: readingsOf(now).map(() => blank(OCTAVES + THIRDS - bands)) });
  return (
    <>
      {readings.map((reading, k) => {
        const label = t("Position {number}", { number: k + 1 });
        return (
          <div key={`${k} of ${readings.length}`} class="ms-reading" role="group" aria-label={label}>
            <div class="ms-position">
              <TextInput
                aria-label={t("Name of position {number}", { number: k + 1 })}
                placeholder={label}
                maxLength={200}
                text={String(measurement.positions?.[k] ?? "")}
                onCommit={(name) => onChange((now) => withReading(now, k, undefined, name.trim()))}
              />
              <button
                type="button"
                class="button quiet icon"
                aria-label={t("Remove {name}", { name: label })}
                onClick={() => onChange((now) => withoutReading(now, k))}
              >
                ✕
              </button>
            </div>
            <Bands
              label={label}
              values={reading}
              onChange={(levels) => onChange((now) => withReading(now, k, levels))}
              onTable={onTable}
            />
          </div>
        );
      })}
      <div class="cluster">
        <button
          type="button"
          class="button"
          disabled={readings.length >= MOST}
          onClick={() => onChange((now) => withReading(now, readings.length, blank(bands)))}
        >
          + {t("Add a position")}
        </button>
        {isEmpty && readings.length > 0 && (
          <button
            type="button"
            class="button"
            aria-pressed={bands === THIRDS}
            onClick={() => onChange(inOtherBands)}
          >
            {t("Third octaves")}
          </button>
        )}
      </div>
      <div class="ms-reading" role="group" aria-label={fieldOf("background_db")?.label}>
        <b class="ms-position">{fieldOf("background_db")?.label}</b>
        <Bands
          label={fieldOf("background_db")?.label ?? ""}
          values={background}
          onChange={(levels) => onChange(setting({ background_db: isBlank(levels) ? undefined : levels }))}
          onTable={onTable}
        />
      </div>
    </>
  );
}

export function Entry({ isIndoors, ...props }: Props & { isIndoors: boolean }) {
  const [pasted, setPasted] = useState<string | null>(null);
  const { measurement, onChange } = props;
  return (
    <fieldset class="ms-entry stack" disabled={!canEdit.value}>
      <div class="cluster">
        <span class="muted small">{t("Unweighted (Z) Leq in dB, with the plant on.")}</span>
        <span class="spacer" />
        {pasted === null && (
          <button type="button" class="button" onClick={() => setPasted("")}>
            {t("Import from a meter")}
          </button>
        )}
      </div>
      {pasted !== null && (
        <MeterImport
          key={pasted}
          pasted={pasted}
          measurement={measurement}
          onAdd={(items) => onChange((now) => withImported(now, items))}
          onClose={() => setPasted(null)}
        />
      )}
      <Readings {...props} onTable={setPasted} />
      <div class="form-row">
        <Words name="name" {...props} />
        <CaseChoice {...props} />
        <Day {...props} />
        <Words name="instrument" {...props} />
        <OneOf name="background_rule" {...props} />
        {isIndoors && (
          <>
            <ReverberationTime {...props} />
            <OneOf name="standardise" {...props} />
            <OneOf name="compare_with" {...props} />
          </>
        )}
        <Words name="note" {...props} />
      </div>
    </fieldset>
  );
}

import { useRef, useState } from "preact/hooks";
import type { Field } from "../lib/analysis";
import { messageOf } from "../lib/api";
import { BAND_LABELS, BANDS_HZ } from "../lib/design";
import { t } from "../lib/i18n";
import type { UnitSystem } from "../lib/units";
import { asStored, holdsSeveralValues, type Pasted, readPasted, spectrumKind } from "./paste";
import { TextInput } from "./TextInput";
import { readNumber, showNumber, withPlace } from "./values";

/** Reads pasted text into a spectrum, and says what it made of it. `takeShorthand` may claim the text first. */
export function usePaste(
  field: Field,
  units: UnitSystem,
  value: unknown,
  onChange: (value: unknown) => void,
  weighting?: unknown,
  takeShorthand: (text: string, cell: Element | null) => boolean = () => false,
) {
  const [outcome, setOutcome] = useState<(Pasted & { error?: string; applied?: unknown }) | null>(null);
  const change = useRef(onChange);
  change.current = onChange;

  function apply(pasted: Pasted, shown: unknown[]) {
    const values = asStored(shown, field.unit, units);
    setOutcome({ items: [], warnings: pasted.warnings, applied: values });
    change.current(values);
  }

  async function read(text: string, band: number) {
    try {
      const pasted = await readPasted(text, band, spectrumKind(field.name), weighting);
      if (pasted.items.length === 1) apply(pasted, pasted.items[0]!.values);
      else setOutcome(pasted);
    } catch (error) {
      setOutcome({ items: [], warnings: [], error: `${messageOf(error)} (${text.trim().slice(0, 120)})` });
    }
  }

  function onPaste(event: ClipboardEvent, band: number) {
    const text = event.clipboardData?.getData("text/plain") ?? "";
    const cell = event.target as HTMLInputElement;
    if (cell.readOnly) return;
    if (takeShorthand(text, cell)) return event.preventDefault();
    if (!holdsSeveralValues(text)) return;
    event.preventDefault();
    event.target?.dispatchEvent(new Event("commit"));
    void read(text, band);
  }

  const isOutdated = outcome?.applied !== undefined && outcome.applied !== value;
  const report = outcome && !isOutdated && (
    <div class="fm-pasted" role="status">
      {outcome.error && <p class="field-error">{outcome.error}</p>}
      {outcome.items.length > 0 && <p class="field-label">{t("Which spectrum?")}</p>}
      {outcome.items.map(({ name, values }, index) => (
        <button
          type="button"
          class="fm-candidate"
          key={index}
          onClick={({ currentTarget }) => {
            currentTarget.closest(".fm-row")?.querySelector("input")?.focus();
            apply(outcome, values);
          }}
        >
          <b>{name}</b> {values.map((level) => level ?? "–").join("  ")}
        </button>
      ))}
      {outcome.warnings.map((warning) => (
        <p class="fm-note" key={warning}>
          {warning}
        </p>
      ))}
    </div>
  );
  return { read, onPaste, takeShorthand, report, forget: () => setOutcome(null) };
}

interface Props {
  label: string;
  value: unknown;
  unit: string;
  units: UnitSystem;
  paste: ReturnType<typeof usePaste>;
  onChange: (value: unknown) => void;
  id?: string;
  describedBy?: string;
  /** The bands, in Hz, that were filled in. */
  assumed?: number[];
  isFaulty?: boolean;
  readOnly?: boolean;
}

/** Eight band cells. A whole spectrum may be pasted or typed into any of them. */
export function SpectrumInput({
  label,
  value,
  unit,
  units,
  paste,
  onChange,
  id,
  describedBy,
  assumed = [],
  isFaulty,
  readOnly,
}: Props) {
  const values: unknown[] = Array.isArray(value) ? value : [];
  // Some spectra may stop short, so a gap is wrong only if the engine says so.
  const isBad = (band: number) =>
    values.length > 0 && typeof values[band] !== "number" && (!!isFaulty || values[band] != null);
  const isWhollyBad = isFaulty && !BAND_LABELS.some((_, band) => isBad(band));

  function commit(text: string, band: number) {
    if (paste.takeShorthand(text, document.activeElement)) return;
    if (holdsSeveralValues(text)) return void paste.read(text, band);
    paste.forget();
    onChange(withPlace(value, BAND_LABELS.length, band, readNumber(text, unit, units)));
  }

  return (
    <div class="fm-bands" role="group" aria-label={label}>
      {BAND_LABELS.map((name, band) => (
        <div key={name}>
          <span aria-hidden="true">{name}</span>
          <TextInput
            id={band ? undefined : id}
            aria-label={`${label} ${name} Hz`}
            aria-invalid={isWhollyBad || isBad(band)}
            aria-describedby={describedBy}
            class={assumed.includes(BANDS_HZ[band]!) ? "fm-assumed" : undefined}
            title={assumed.includes(BANDS_HZ[band]!) ? t("Assumed from the nearest band") : undefined}
            readOnly={readOnly}
            text={showNumber(values[band], unit, units)}
            onCommit={(text) => commit(text, band)}
            onPaste={(event) => paste.onPaste(event, band)}
          />
        </div>
      ))}
    </div>
  );
}

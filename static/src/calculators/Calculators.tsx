import { useEffect, useState } from "preact/hooks";
import { Fields } from "../forms/Fields";
import type { CalculatorAnswer as Answer, CalculatorDescription as Calculator } from "../generated/api";
import type { Fields as Values } from "../lib/design";
import { t } from "../lib/i18n";
import { displayUnit, formatDb, formatValue, toDisplay, type UnitSystem } from "../lib/units";
import { Awaited } from "../views/Awaited";
import { BandTable } from "../views/BandTable";
import { CopyButton } from "../views/CopyButton";
import { BANDS_HZ } from "../lib/design";
import { MethodNote } from "../views/MethodNote";
import { SpectrumChart } from "../views/SpectrumChart";
import { useReply } from "../views/useReply";
import "./calculators.css";

function figureText({ value, unit }: Answer["figures"][number], units: UnitSystem): string {
  if (typeof value === "string") return value;
  if (value === null || unit.startsWith("dB")) return formatDb(value);
  return unit === "Hz" || unit === "%"
    ? String(Number(value.toPrecision(3)))
    : formatValue(value, unit, units);
}

function converted({ label, values, unit }: Answer["spectra"][number], units: UnitSystem) {
  const shown = (value: number) => Number(toDisplay(value, unit, units).toFixed(2));
  return {
    label,
    values: values.map((value) => value && shown(value)),
    unit: displayUnit(unit, units).label,
  };
}

function AnswerView({ answer, units }: { answer: Answer; units: UnitSystem }) {
  const { figures, notes } = answer;
  const spectra = answer.spectra.map((spectrum) => converted(spectrum, units));
  const charted = spectra.filter(({ unit }) => unit === spectra[0]?.unit);
  const titled = ({ label, unit }: Answer["spectra"][number]) => (unit ? `${label} (${unit})` : label);
  return (
    <div class="stack">
      <dl class="figures" aria-live="polite" hidden={!figures.length}>
        {figures.map((figure, index) => (
          <div key={index}>
            <dt>{figure.label}</dt>
            <dd>
              {figureText(figure, units)} <span class="unit">{displayUnit(figure.unit, units).label}</span>
            </dd>
          </div>
        ))}
      </dl>
      {notes.map((note) => (
        <p key={note} class="message warning">
          {note}
        </p>
      ))}
      {spectra.length > 0 && (
        <>
          <SpectrumChart title={t("Result")} axisLabel={charted[0]?.unit} series={charted} />
          <BandTable
            corner="Hz"
            rows={spectra.map((one) => ({
              label: titled(one),
              values: one.values,
              decimals: one.unit === "s" ? 2 : one.values.some((value) => value && value >= 200) ? 0 : 1,
            }))}
          />
          <div class="actions">
            <CopyButton
              rows={() => [["Hz", ...BANDS_HZ], ...spectra.map((one) => [titled(one), ...one.values])]}
            />
          </div>
        </>
      )}
    </div>
  );
}

interface WorksheetProps {
  calculator: Calculator;
  inputs: Values;
  units: UnitSystem;
  onChange: (inputs: Values) => void;
}

function Worksheet({ calculator, inputs, units, onChange }: WorksheetProps) {
  const reply = useReply<Answer>(`/api/v1/calculators/${calculator.key}/?units=${units}`, inputs, [inputs]);
  return (
    <div class="worksheet">
      <section class="card stack">
        <h2>{calculator.title}</h2>
        <p class="muted">{calculator.summary}</p>
        <Fields
          fields={calculator.fields}
          value={inputs}
          onChange={onChange}
          units={units}
          faults={reply.faults}
        />
        {inputs === calculator.example ? (
          <p class="field-help">{t("These values are an example. Type or paste your own over them.")}</p>
        ) : (
          <button type="button" class="link small" onClick={() => onChange(calculator.example)}>
            {t("Back to the example")}
          </button>
        )}
      </section>
      <div class="stack">
        <section class="card">
          <h2>{t("Result")}</h2>
          <Awaited reply={reply}>{(answer) => <AnswerView answer={answer} units={units} />}</Awaited>
        </section>
        <section class="card">
          <MethodNote method={reply.value?.method ?? calculator.method} />
        </section>
      </div>
    </div>
  );
}

export function Calculators({ calculators, units }: { calculators: Calculator[]; units: UnitSystem }) {
  const [key, setKey] = useState(location.hash.slice(1));
  const [typed, setTyped] = useState<Record<string, Values>>({});
  useEffect(() => {
    const follow = () => setKey(location.hash.slice(1));
    window.addEventListener("hashchange", follow);
    return () => window.removeEventListener("hashchange", follow);
  }, []);
  const current = calculators.find((calculator) => calculator.key === key) ?? calculators[0];
  if (!current) return null;
  return (
    <div class="with-sidebar">
      <nav class="side-nav" aria-label={t("Calculators")}>
        {calculators.map((calculator) => (
          <a
            key={calculator.key}
            href={`#${calculator.key}`}
            aria-current={calculator === current ? "page" : undefined}
          >
            {calculator.title}
          </a>
        ))}
      </nav>
      <Worksheet
        key={current.key}
        calculator={current}
        inputs={typed[current.key] ?? current.example}
        units={units}
        onChange={(inputs) => setTyped({ ...typed, [current.key]: inputs })}
      />
    </div>
  );
}

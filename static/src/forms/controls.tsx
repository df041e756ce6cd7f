// One control for each type of field that holds no fields of its own.
import type { ComponentChild } from "preact";
import type { Fault, Field } from "../lib/analysis";
import { BAND_LABELS, type Fields } from "../lib/design";
import { t } from "../lib/i18n";
import { parseQuantities } from "../lib/quantity";
import { displayUnit, type UnitSystem } from "../lib/units";
import { fillableBands } from "./assumedBands";
import { holdsSeveralValues } from "./paste";
import { Row, type Wiring } from "./Row";
import { readShorthand } from "./shorthand";
import { SpectrumInput, usePaste } from "./SpectrumInput";
import { TextInput } from "./TextInput";
import { type Choice, readNumber, showNumber, showValue, withPlace, yesOrNo } from "./values";

/** What holds for a whole form. */
export interface Context {
  units: UnitSystem;
  faults: Fault[];
  readOnly?: boolean;
  /** What a reference may name. */
  references?: (field: Field, holder?: Fields) => Choice[];
  /** What stands under the field at a dotted path, beyond its faults. */
  remarks?: (path: string) => ComponentChild;
  /** The value that a field already showed was entered. */
  onRetype?: (path: string, label: string) => void;
  /** For a part of a design, which can record the bands that were filled in. */
  assumed?: {
    bandsAt: (path: string) => number[];
    fill: (path: string, bands: number[], label: string) => void;
  };
}

export interface ControlProps {
  field: Field;
  /** The dotted path by which faults name it. */
  path: string;
  value: unknown;
  /** The object that holds it. */
  holder?: Fields;
  /** The fields of that object. */
  siblings: Field[];
  context: Context;
  onChange: (value: unknown) => void;
  /** Changes several of the holder's fields at once. */
  onPatch: (patch: Fields) => void;
}

const CRITERIA = [
  "NC-25",
  "NC-30",
  "NC-35",
  "NC-40",
  "NC-45",
  "NR-30",
  "NR-35",
  "RC-30",
  "RC-35",
  "RC-30(N)",
  "45 dBA",
];

export function faultsUnder(faults: Fault[], path: string): Fault[] {
  return faults.filter(({ field }) => field === path || field?.startsWith(`${path}.`));
}

export function rowOf({ field, path, value, context }: ControlProps) {
  const isAwaited = field.required && value == null;
  const errors = [...new Set(faultsUnder(context.faults, path).map(({ message }) => message))];
  return {
    label: field.label,
    name: path,
    help: field.help,
    errors,
    isAwaited,
    remarks: context.remarks?.(path),
    unit: displayUnit(field.unit, context.units).label,
  };
}

export function LineControl(props: ControlProps & { onText: (text: string) => void; placeholder?: string }) {
  const { field, value, context, onText } = props;
  const isCriterion = field.type === "criterion";
  return (
    <Row {...rowOf(props)}>
      {(wiring) => (
        <>
          <TextInput
            {...wiring}
            aria-required={field.required}
            list={isCriterion ? `${wiring.id}-list` : undefined}
            placeholder={
              props.placeholder ??
              (field.required ? t("needed") : showValue(field, field.default, context.units))
            }
            readOnly={context.readOnly}
            text={showValue(field, value, context.units)}
            onCommit={onText}
            onRetype={() => context.onRetype?.(props.path, field.label)}
          />
          {isCriterion && (
            <datalist id={`${wiring.id}-list`}>
              {CRITERIA.map((criterion) => (
                <option key={criterion} value={criterion} />
              ))}
            </datalist>
          )}
        </>
      )}
    </Row>
  );
}

export function ChoiceControl(props: ControlProps) {
  const { field, context, onChange } = props;
  const isBoolean = field.type === "boolean";
  const offered = isBoolean
    ? yesOrNo()
    : field.type === "reference"
      ? (context.references?.(field, props.holder) ?? [])
      : field.choices;
  const chosen = String(props.value ?? field.default ?? "");
  const isKnown = !chosen || offered.some((choice) => String(choice.value) === chosen);
  const choices = isKnown ? offered : [{ value: chosen, label: chosen }, ...offered];

  function choose(text: string) {
    const value = choices.find((choice) => String(choice.value) === text)?.value;
    onChange(isBoolean && value ? value === "true" : value);
  }

  return (
    <Row {...rowOf(props)}>
      {(wiring) => (
        <select
          {...wiring}
          aria-required={field.required}
          disabled={context.readOnly}
          value={chosen}
          onChange={(event) => choose(event.currentTarget.value)}
        >
          {field.default == null && <option value="">{field.required ? t("Choose…") : "–"}</option>}
          {choices.map(({ value, label }) => (
            <option key={value} value={String(value)}>
              {label}
            </option>
          ))}
        </select>
      )}
    </Row>
  );
}

export function BooleanControl(props: ControlProps) {
  const { field, value, context, onChange } = props;
  // Without a default, "not stated" is a third answer.
  if (typeof field.default !== "boolean") return <ChoiceControl {...props} />;
  return (
    <Row {...rowOf(props)}>
      {(wiring) => (
        <input
          {...wiring}
          type="checkbox"
          disabled={context.readOnly}
          checked={(value ?? field.default) === true}
          onChange={({ currentTarget: { checked } }) =>
            onChange(checked === field.default ? undefined : checked)
          }
        />
      )}
    </Row>
  );
}

/** The components side by side; "12x6x2.7" in any of them fills all. */
export function VectorCells({
  field,
  value,
  context,
  onChange,
  wiring,
}: Pick<ControlProps, "field" | "value" | "context" | "onChange"> & { wiring: Partial<Wiring> }) {
  const { units } = context;
  const values: unknown[] = Array.isArray(value) ? value : [value];
  const { length } = field.components;

  function commit(text: string, place: number) {
    const all = parseQuantities(text, field.unit, units);
    onChange(
      all?.length === length ? all : withPlace(values, length, place, readNumber(text, field.unit, units)),
    );
  }

  return (
    <div class="fm-vector">
      {field.components.map((component, place) => (
        <div key={component}>
          <span aria-hidden="true">{component}</span>
          <TextInput
            {...wiring}
            id={place ? undefined : wiring.id}
            aria-label={`${field.label} ${component}`}
            readOnly={context.readOnly}
            placeholder={
              Array.isArray(field.default) ? showNumber(field.default[place], field.unit, units) : ""
            }
            text={showNumber(values[place], field.unit, units)}
            onCommit={(text) => commit(text, place)}
          />
        </div>
      ))}
    </div>
  );
}

export function VectorControl(props: ControlProps) {
  return (
    <Row {...rowOf(props)} isWide>
      {(wiring) => <VectorCells {...props} wiring={wiring} />}
    </Row>
  );
}

/** Eight bands or, where the field allows it, one number for all. */
export function SpectrumControl(props: ControlProps) {
  const { field, path, value, holder = {}, context, onChange } = props;
  const { units } = context;
  const paste = usePaste(field, units, value, onChange, holder.weighting, takeShorthand);
  const row = rowOf(props);
  const assumed = context.assumed?.bandsAt(path) ?? [];
  const missing =
    context.assumed && !context.readOnly && row.errors.length ? fillableBands(field, value) : [];
  const mayBeOne = field.type === "number_or_spectrum";
  const hasBands = !mayBeOne || Array.isArray(value);
  const isFlat = Array.isArray(value) && value.every((band) => band === value[0]);

  function takeShorthand(text: string, cell: Element | null): boolean {
    const patch = readShorthand(field, props.siblings, text, holder, units);
    if (!patch) return false;
    const form = cell?.closest(".fm-fields");
    props.onPatch(patch);
    // This spectrum gives way to that figure, and the keyboard follows unless it has gone elsewhere.
    setTimeout(() => {
      if (document.activeElement === document.body)
        form?.querySelector<HTMLElement>(`[data-field="${Object.keys(patch)[0]}"] input`)?.focus();
    });
    return true;
  }

  const filling = missing.length > 0 && (
    <button
      type="button"
      class="button small"
      onClick={() => context.assumed!.fill(path, missing, field.label)}
    >
      {t("Assume {bands} Hz from the nearest band", { bands: missing.join(", ") })}
    </button>
  );

  const action = !context.readOnly && (
    <>
      {mayBeOne && (!hasBands || isFlat) && (
        <button
          type="button"
          class="link"
          onClick={() => onChange(isFlat ? (value[0] ?? undefined) : BAND_LABELS.map(() => value ?? null))}
        >
          {hasBands ? t("One value") : t("By band")}
        </button>
      )}
      {Array.isArray(value) && (
        <button
          type="button"
          class="link"
          aria-label={t("Clear {field}", { field: field.label })}
          onClick={() => onChange(undefined)}
        >
          {t("Clear")}
        </button>
      )}
    </>
  );

  return (
    <Row
      {...row}
      errors={filling ? row.errors.slice(0, 1) : row.errors}
      remarks={filling ? [filling, row.remarks] : row.remarks}
      isWide={hasBands}
      action={action}
    >
      {(wiring) => (
        <>
          {hasBands ? (
            <SpectrumInput
              label={field.label}
              value={value}
              unit={field.unit}
              units={units}
              paste={paste}
              onChange={onChange}
              id={wiring.id}
              describedBy={wiring["aria-describedby"]}
              assumed={assumed}
              isFaulty={wiring["aria-invalid"]}
              readOnly={context.readOnly}
            />
          ) : (
            <TextInput
              {...wiring}
              readOnly={context.readOnly}
              placeholder={field.required ? t("needed") : showNumber(field.default, field.unit, units)}
              text={showNumber(value, field.unit, units)}
              onPaste={(event) => paste.onPaste(event, 0)}
              onCommit={(text) =>
                void (holdsSeveralValues(text)
                  ? paste.read(text, 0)
                  : onChange(readNumber(text, field.unit, units)))
              }
            />
          )}
          {paste.report}
        </>
      )}
    </Row>
  );
}

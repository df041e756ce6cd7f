// A form for any list of fields that the engine declares.
import type { ComponentChild } from "preact";
import { useEffect, useState } from "preact/hooks";
import type { Fault, Field } from "../lib/analysis";
import { type Fields as Values, freeId, SECTION_FIELDS, setIn } from "../lib/design";
import { t } from "../lib/i18n";
import { displayUnit } from "../lib/units";
import {
  BooleanControl,
  ChoiceControl,
  type Context,
  type ControlProps,
  faultsUnder,
  LineControl,
  SpectrumControl,
  VectorCells,
  VectorControl,
} from "./controls";
import "./forms.css";
import { Row } from "./Row";
import { TextInput } from "./TextInput";
import { readFields, readSection, showSection } from "./values";

const MOST_UNFOLDED = 3;

interface GroupProps {
  fields: Field[];
  value: Values;
  /** `label` names the field that changed. */
  onChange: (next: Values, label: string) => void;
  context: Context;
  prefix: string;
  /** The section that holds if none is stated. */
  inherited?: string;
}

const asValues = (value: unknown) => (value && typeof value === "object" ? (value as Values) : {});
const patched = (value: Values, patch: Values) =>
  Object.entries(patch).reduce((next, [name, held]) => setIn(next, [name], held), value);

function OwnErrors({ faults, path }: { faults: Fault[]; path: string }) {
  const own = faults.filter(({ field }) => field === path);
  return (
    <>
      {own.map(({ message }) => (
        <p class="field-error" key={message}>
          {message}
        </p>
      ))}
    </>
  );
}

interface NestedProps {
  title: string;
  /** What tells it from its neighbours while it is folded. */
  summary?: string;
  startsFolded?: boolean;
  onRemove?: () => void;
  children: ComponentChild;
}

function Nested({ title, summary, startsFolded = false, onRemove, children }: NestedProps) {
  const [isFolded, setFolded] = useState(startsFolded);
  useEffect(() => void (startsFolded || setFolded(false)), [startsFolded]);
  return (
    <div class="fm-nested" role="group" aria-label={title}>
      <div class="fm-nested-title">
        <button
          type="button"
          class="link fm-fold truncate"
          aria-expanded={!isFolded}
          onClick={() => setFolded(!isFolded)}
        >
          <b>{title}</b> {summary}
        </button>
        {onRemove && (
          <button
            type="button"
            class="link"
            aria-label={t("Remove {field}", { field: title })}
            onClick={keepingFocus(onRemove)}
          >
            {t("Remove")}
          </button>
        )}
      </div>
      {!isFolded && children}
    </div>
  );
}

/** A button that adds or removes fields may vanish; the focus then moves to what took its place. */
function keepingFocus(action: () => void) {
  return (event: Event) => {
    const holder = (event.currentTarget as HTMLElement).closest(".fm-holder");
    action();
    setTimeout(() => {
      const newest = [...(holder?.querySelectorAll(":scope > .fm-nested") ?? [])].at(-1);
      (newest?.querySelector<HTMLElement>("input, select") ?? holder?.querySelector("button"))?.focus();
    });
  };
}

function AddButton({ field, onAdd }: { field: Field; onAdd: () => void }) {
  return (
    <button
      type="button"
      class="link fm-add"
      title={field.help || undefined}
      aria-label={t("Add: {field}", { field: field.label })}
      onClick={keepingFocus(onAdd)}
    >
      + {field.label}
    </button>
  );
}

function ObjectControl({ field, path, value, context, onChange }: ControlProps) {
  const canChange = !context.readOnly;
  return (
    <div class="fm-holder" data-field={path}>
      {value == null && !field.required ? (
        canChange && <AddButton field={field} onAdd={() => onChange({})} />
      ) : (
        <Nested
          title={field.label}
          onRemove={canChange && !field.required ? () => onChange(undefined) : undefined}
        >
          <Groups
            fields={field.fields}
            value={asValues(value)}
            onChange={onChange}
            context={context}
            prefix={`${path}.`}
          />
        </Nested>
      )}
      <OwnErrors faults={context.faults} path={path} />
    </div>
  );
}

function ListControl({ field, path, value, holder, context, onChange }: ControlProps) {
  const items: unknown[] = Array.isArray(value) ? value : [];
  const set = (place: number, item: unknown) => {
    const next = setIn(items, [place], item);
    onChange(next.length ? next : undefined);
  };
  const [firstAdded] = useState(items.length);
  const emptyVector = field.components.map(() => null);

  function newItem() {
    if (field.item === "vector") return emptyVector;
    // A removed option may still be the chosen one, and a new one must not take its place unasked.
    const taken = new Set([...items.map((item) => asValues(item).id), holder?.chosen]);
    return field.fields.some(({ name }) => name === "id") ? { id: freeId(taken, "option") } : {};
  }

  return (
    <div class="fm-holder" data-field={path}>
      {items.map((item, place) => {
        const title = `${field.label} ${place + 1}`;
        const { id, name, model } = asValues(item);
        const itemPath = `${path}.${place}`;
        const faults = faultsUnder(context.faults, itemPath);
        const unit =
          field.item === "vector" && field.unit ? ` (${displayUnit(field.unit, context.units).label})` : "";
        return (
          <Nested
            key={place}
            title={title + unit}
            summary={String(name ?? model ?? id ?? "")}
            startsFolded={
              items.length > MOST_UNFOLDED && place < firstAdded && field.item === "object" && !faults.length
            }
            onRemove={context.readOnly ? undefined : () => set(place, undefined)}
          >
            {field.item === "vector" ? (
              <>
                <VectorCells
                  field={{ ...field, label: title, default: null }}
                  value={item}
                  context={context}
                  wiring={{ "aria-invalid": faults.length > 0 }}
                  onChange={(next) => set(place, next ?? emptyVector)}
                />
                {faults[0] && <p class="field-error">{faults[0].message}</p>}
              </>
            ) : (
              <>
                <OwnErrors faults={faults} path={itemPath} />
                <Groups
                  fields={field.fields}
                  value={asValues(item)}
                  onChange={(next) => set(place, next)}
                  context={context}
                  prefix={`${itemPath}.`}
                />
              </>
            )}
          </Nested>
        );
      })}
      {!context.readOnly && <AddButton field={field} onAdd={() => set(items.length, newItem())} />}
      <OwnErrors faults={context.faults} path={path} />
    </div>
  );
}

/** Width, height and diameter as the one thing that people write: "600x400" or "φ250". */
function SectionControl({ value, onChange, context, prefix, inherited }: GroupProps) {
  const faults = SECTION_FIELDS.flatMap((name) => faultsUnder(context.faults, prefix + name));
  const label = t("Size");
  const errors =
    typeof value.width_mm === "string"
      ? [t("Write a size as 600x400, or a diameter as 250.")]
      : faults.map(({ message }) => message);
  return (
    <Row
      label={label}
      name={`${prefix}width_mm`}
      unit={displayUnit("mm", context.units).label}
      help={t("Width x height, or a diameter. Left empty, it is the size upstream.")}
      errors={[...new Set(errors)]}
    >
      {(wiring) => (
        <TextInput
          {...wiring}
          readOnly={context.readOnly}
          placeholder={inherited}
          text={showSection(value, context.units)}
          onCommit={(text) => onChange(patched(value, readSection(text, context.units)), label)}
        />
      )}
    </Row>
  );
}

const CONTROLS = {
  boolean: BooleanControl,
  choice: ChoiceControl,
  reference: ChoiceControl,
  spectrum: SpectrumControl,
  number_or_spectrum: SpectrumControl,
  vector: VectorControl,
  object: ObjectControl,
  list: ListControl,
};

function FieldControl({ field, ...group }: GroupProps & { field: Field }) {
  const { fields, value, onChange, context, prefix } = group;
  const hasSection = SECTION_FIELDS.every((name) => fields.some((other) => other.name === name));
  if (hasSection && SECTION_FIELDS.includes(field.name))
    return field.name === "width_mm" ? <SectionControl {...group} /> : null;

  function onText(text: string) {
    const patch = readFields(field, fields, text, context.units);
    onChange(patched(value, patch), Object.keys(patch).length > 1 ? t("Size") : field.label);
  }

  const props: ControlProps = {
    field,
    context,
    path: prefix + field.name,
    value: value[field.name],
    holder: value,
    onChange: (next) => onChange(setIn(value, [field.name], next), field.label),
  };
  const Control = CONTROLS[field.type as keyof typeof CONTROLS];
  return Control ? <Control {...props} /> : <LineControl {...props} onText={onText} />;
}

function Headed({ shown, ...group }: GroupProps & { shown: Field[] }) {
  const headings = [...new Set(["", ...shown.map((field) => field.group)])];
  return (
    <>
      {headings.flatMap((heading) => [
        heading && (
          <p class="eyebrow fm-heading" key={`heading ${heading}`}>
            {heading}
          </p>
        ),
        ...shown
          .filter((field) => field.group === heading)
          .map((field) => <FieldControl key={field.name} field={field} {...group} />),
      ])}
    </>
  );
}

/** The name, what is required, the size, the rest; but a product's spectra stay ahead of its size. */
function inReadingOrder(fields: Field[]): Field[] {
  const isProduct = fields.find(({ name }) => name !== "name" && name !== "id")?.type === "spectrum";
  const isSize = ({ name }: Field) => SECTION_FIELDS.includes(name);
  const rank = (field: Field) =>
    field.name === "name" || field.required ? 0 : isSize(field) === isProduct ? 2 : 1;
  return fields
    .map((field) => (isSize(field) ? { ...field, group: "" } : field))
    .sort((one, other) => rank(one) - rank(other));
}

/** The usual fields, then the advanced ones: folded, unless one of them holds a value or a fault. */
function Groups(group: GroupProps) {
  const { fields, value, context, prefix } = group;
  const advanced = fields.filter((field) => field.advanced);
  const isInUse = advanced.some(
    ({ name, default: usual }) =>
      (value[name] ?? usual) !== usual || faultsUnder(context.faults, prefix + name).length,
  );
  const [wanted, setWanted] = useState<boolean | null>(null);
  if (wanted === null && isInUse) setWanted(true);
  const isOpen = wanted ?? isInUse;
  return (
    <div class="fm-fields">
      <Headed shown={inReadingOrder(fields.filter((field) => !field.advanced))} {...group} />
      {advanced.length > 0 && (
        <button
          type="button"
          class="link fm-fold fm-more"
          aria-expanded={isOpen}
          onClick={() => setWanted(!isOpen)}
        >
          {t("More fields")}
        </button>
      )}
      {isOpen && <Headed shown={advanced} {...group} />}
    </div>
  );
}

type Props = Pick<GroupProps, "fields" | "value" | "onChange" | "inherited"> &
  Omit<Context, "faults"> & { faults?: Fault[] };

export function Fields({ units, faults = [], readOnly, references, ...group }: Props) {
  return <Groups {...group} prefix="" context={{ units, faults, readOnly, references }} />;
}

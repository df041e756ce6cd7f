// Where a part radiates: in a room, or above one. Then, how far it is from the other rooms under that void.
import type { Field } from "../lib/analysis";
import { type Fields, setIn } from "../lib/design";
import { t, tc } from "../lib/i18n";
import { displayUnit } from "../lib/units";
import { type ControlProps, faultsUnder, rowOf } from "./controls";
import { Nested } from "./Nested";
import { Row } from "./Row";
import { TextInput } from "./TextInput";
import { type Choice, readNumber, showNumber } from "./values";

// No id starts with "@".
const ABOVE = "@above ";

/** The field that `above` joins to make one choice. */
export function isPlace({ name }: Field, siblings: Field[]): boolean {
  return (name === "room" || name === "casing_room") && siblings.some((other) => other.name === "above");
}

function Options({ choices }: { choices: Choice[] }) {
  return (
    <>
      {choices.map(({ value, label }) => (
        <option key={value} value={value}>
          {label}
        </option>
      ))}
    </>
  );
}

export function PlaceControl(props: ControlProps) {
  const { field, path, value, holder = {}, siblings, context, onPatch } = props;
  const aboveField = siblings.find(({ name }) => name === "above")!;
  const abovePath = path.replace(/\w+$/, "above");
  const above = (room: Choice) => ({
    value: ABOVE + room.value,
    label: tc("in a void", "Above {room}", { room: room.label }),
  });
  const within = context.references?.(field, holder) ?? [];
  const over = (context.references?.(aboveField, holder) ?? []).map(above);
  const stated = String(holder.above ?? value ?? "");
  const chosen =
    holder.above == null ? { value: stated, label: stated } : above({ value: stated, label: stated });
  const isKnown = !stated || [...within, ...over].some((choice) => choice.value === chosen.value);
  const row = rowOf(props);
  const errors = [...row.errors, ...faultsUnder(context.faults, abovePath).map(({ message }) => message)];

  function choose(choice: string) {
    if (choice.startsWith(ABOVE)) onPatch({ above: choice.slice(ABOVE.length) });
    else onPatch({ [field.name]: choice || undefined, above: undefined, void_distances_m: undefined });
  }

  return (
    <Row {...row} errors={errors} remarks={[row.remarks, context.remarks?.(abovePath)]}>
      {(wiring) => (
        <select
          {...wiring}
          aria-required={field.required}
          disabled={context.readOnly}
          value={chosen.value}
          onChange={(event) => choose(event.currentTarget.value)}
        >
          <option value="">{field.required ? t("Choose…") : "–"}</option>
          <Options choices={isKnown ? within : [chosen, ...within]} />
          {over.length > 0 && (
            <optgroup label={t("In a ceiling void")}>
              <Options choices={over} />
            </optgroup>
          )}
        </select>
      )}
    </Row>
  );
}

export function DistancesControl({ field, path, value, holder, context, onChange }: ControlProps) {
  const distances = (value && typeof value === "object" ? value : {}) as Fields;
  const offered = context.references?.(field, holder) ?? [];
  const strays = Object.keys(distances).filter((id) => !offered.some((room) => room.value === id));
  const rooms = [...offered, ...strays.map((id) => ({ value: id, label: id }))];
  const faults = faultsUnder(context.faults, path);
  if (!rooms.length) return null;

  function commit(room: string, text: string) {
    const next = setIn(distances, [room], readNumber(text, field.unit, context.units));
    onChange(Object.keys(next).length ? next : undefined);
  }

  return (
    <div class="fm-holder" data-field={path}>
      <Nested title={field.label} startsFolded={value == null && !faults.length}>
        <div class="fm-fields">
          {rooms.map(({ value: room, label }) => (
            <Row
              key={room}
              label={label}
              name={`${path}.${room}`}
              unit={displayUnit(field.unit, context.units).label}
              help={field.help}
            >
              {(wiring) => (
                <TextInput
                  {...wiring}
                  readOnly={context.readOnly}
                  text={showNumber(distances[room], field.unit, context.units)}
                  onCommit={(text) => commit(room, text)}
                />
              )}
            </Row>
          ))}
        </div>
      </Nested>
      {faults.map(({ message }) => (
        <p class="field-error" key={message}>
          {message}
        </p>
      ))}
      {context.remarks?.(path)}
    </div>
  );
}

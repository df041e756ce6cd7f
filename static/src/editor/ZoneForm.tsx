// The few figures of a VAV zone, asked once.
import { useRef, useState } from "preact/hooks";
import { Fields as Form } from "../forms/Fields";
import { commitTyping, isComposing } from "../forms/typing";
import type { Fault, Field } from "../lib/analysis";
import { type Fields, listOf, locate, partsOf, SECTION_FIELDS } from "../lib/design";
import { t } from "../lib/i18n";
import { ceilingOf, voidsOf } from "../lib/voids";
import { closeDialog, openDialog } from "../state/extensions";
import { design, forms, select, selected, units } from "../state/store";
import { addPart } from "./changes/structure";
import { addZone, takeOffNear } from "./changes/zone";
import { editSettled } from "./fieldEdits";
import { focusField } from "./focus";
import { kindName } from "./kindNames";
import { blankPart } from "./newParts";
import { referenceChoices, titleOf, voidChoices } from "./references";
import { extensions } from "./registry";

const MOST_DIFFUSERS = 24;
const OPTIONAL = ["lining_mm", "rating", "count", "void", "width_mm", "height_mm"];
type Answers = Record<"place" | "box" | "duct" | "diffuser", Fields>;

/** The next zone starts from the last one's ductwork. The first starts from that of AHRI 885's appendix E. */
let last: Omit<Answers, "place"> = { box: {}, duct: { lining_mm: 25.4 }, diffuser: { flex_m: 1.524 } };

function firstAnswers(): Answers {
  const [current, found] = [design.value, selected.value];
  const isSupply = (system?: Fields | null) => system?.airflow === "supply";
  const supplies = listOf(current, "system").filter(isSupply);
  const withBoxes = supplies.findLast(({ elements }) =>
    (elements as Fields[])?.some(({ kind }) => kind === "vav"),
  );
  const near = isSupply(found?.system ?? found?.part) ? found!.part : (withBoxes ?? supplies[0]);
  const after = near && takeOffNear(current, near.id);
  const system = locate(current, after)?.system;
  const neighbour = system?.elements?.findLast(({ kind, above }) => kind === "vav" && above);
  const rooms = listOf(current, "room").filter((room) => !voidsOf(current).includes(room));
  const room = rooms.find((each) => each === found?.part) ?? (rooms.length === 1 ? rooms[0] : undefined);
  return { ...last, place: { above: room?.id, after, void: neighbour?.casing_room } };
}

function questions({ place }: Answers): [keyof Answers, string, Field[]][] {
  const ask = (kind: string, name: string, changes: Partial<Field> = {}): Field => ({
    ...forms.value.elements[kind]!.fields.find((field) => field.name === name)!,
    group: "",
    advanced: false,
    required: true,
    ...changes,
  });
  const asChoice = (name: string, label: string, choices: Field["choices"], changes?: Partial<Field>) =>
    ask("vav", "above", { name, label, help: "", type: "choice", choices, ...changes });
  const current = design.value;
  const places = [...partsOf(current).values()]
    .filter(
      ({ part, system }) => (system ?? part).airflow === "supply" && (system || part.id === place.after),
    )
    .map((found) => ({ value: found.part.id, label: `${titleOf(found.part)} · ${kindName(found)}` }));
  const voids = voidChoices(current);
  const newVoid = { value: "@new", label: t("A new void, over this room alone") };
  const needsVoid = voids.length > 0 && !ceilingOf(current, place.above);
  return [
    [
      "place",
      "",
      [
        asChoice("above", t("Room"), referenceChoices(current, undefined, ask("vav", "above"))),
        ...(needsVoid
          ? [asChoice("void", t("Ceiling void"), [...voids, newVoid], { default: newVoid.value })]
          : []),
        ...(places.length ? [asChoice("after", t("Takes off after"), places)] : []),
      ],
    ],
    [
      "box",
      t("Box and its outlet"),
      [ask("vav", "pressure_drop_pa"), ...SECTION_FIELDS.map((name) => ask("vav", name))],
    ],
    [
      "duct",
      t("Duct after the box"),
      [ask("duct", "length_m"), ask("duct", "lining_mm", { required: false })],
    ],
    [
      "diffuser",
      t("Diffusers"),
      [
        ask("terminal", "count", { max: MOST_DIFFUSERS, required: false }),
        ask("terminal", "flow_m3h", { label: t("Airflow of each"), required: false }),
        ask("flex", "diameter_mm", { name: "neck_mm", label: t("Neck diameter"), required: false }),
        ask("flex", "length_m", { name: "flex_m", label: t("Flexible duct"), required: false }),
        ask("terminal", "rating", { required: false }),
      ],
    ],
  ];
}

/** What would make a wrong zone, or many parts to mend one by one. The engine checks the rest. */
function faultsIn(fields: Field[], value: Fields): Fault[] {
  const fault = (field: string, message: string) => [{ code: "invalid", at: null, field, message } as Fault];
  const needed = (field: string) => fault(field, t("A value is needed."));
  return fields.flatMap(({ name, type, min, max }) => {
    // A size is one control, and may be round or rectangular.
    const held = name === "diameter_mm" ? (value.diameter_mm ?? value.width_mm) : value[name];
    if (held == null) return OPTIONAL.includes(name) ? [] : needed(name);
    if (name === "rating") {
      const { nc, dba, room_effect_db } = held as Fields;
      if (typeof nc === "string") return fault(name, t("Check this figure."));
      return dba != null && room_effect_db == null ? needed("rating.room_effect_db") : [];
    }
    const fits = typeof held === "number" && held >= (min ?? 0) && held <= (max ?? Infinity);
    if (name === "count")
      return fits && Number.isInteger(held)
        ? []
        : fault(name, t("From 1 to {most}.", { most: MOST_DIFFUSERS }));
    return type !== "number" || fits ? [] : fault(name, t("Check this figure."));
  });
}

function add({ place, box, duct, diffuser: { count = 1, neck_mm, flex_m, ...diffuser } }: Answers): void {
  let boxId = "";
  editSettled(t("Insert {name}", { name: t("VAV zone") }), (current) => {
    const system = place.after ? null : blankPart("system", "system", current);
    const [next, id] = addZone(system ? addPart(current, "system", system) : current, {
      room: place.above as string,
      voidId: locate(current, place.void as string)?.part.id,
      after: system?.id ?? (place.after as string),
      box,
      duct,
      flex: { diameter_mm: neck_mm, length_m: flex_m },
      diffuser,
      count: count as number,
    });
    boxId = id;
    return next;
  });
  last = { box, duct, diffuser: { neck_mm, flex_m } };
  select(boxId);
}

/** Enter commits a value and goes to the next that is empty. It submits only from the rating, which comes last. */
function enterMovesOn(event: KeyboardEvent): void {
  const inputs = [
    ...(event.currentTarget as HTMLElement).querySelectorAll<HTMLInputElement>("input, select"),
  ];
  const place = inputs.indexOf(event.target as HTMLInputElement);
  const next = inputs.slice(place + 1).find(({ value }) => !value) ?? inputs[place + 1];
  const isRating = (event.target as HTMLElement).closest('[data-field="rating"]');
  if (event.key !== "Enter" || isComposing(event) || place < 0 || !next || isRating) return;
  event.preventDefault();
  // After the field has selected its own text.
  setTimeout(() => next.focus());
}

function ZoneForm() {
  const [answers, show] = useState(firstAnswers);
  const [wasTried, setTried] = useState(false);
  // Enter commits a field and submits in one go, before anything is drawn again.
  const latest = useRef(answers);

  function onSubmit(event: SubmitEvent) {
    event.preventDefault();
    commitTyping();
    const given = latest.current;
    setTried(true);
    if (questions(given).some(([key, , fields]) => faultsIn(fields, given[key]).length)) return;
    closeDialog();
    add(given);
    if ((event.submitter as HTMLButtonElement | null)?.value === "by hand") return focusField("ratings");
    const commands = extensions.flatMap((extension) => extension.commands ?? []);
    commands.find(({ key }) => key === "catalog-pick")?.run();
  }

  return (
    <form class="ed-zone" onSubmit={onSubmit} onKeyDown={enterMovesOn}>
      {questions(answers).map(([key, title, fields]) => (
        <div key={key} role="group" aria-label={title || t("VAV zone")}>
          {title && <p class="eyebrow fm-heading">{title}</p>}
          <Form
            fields={fields}
            value={answers[key]}
            units={units.value}
            faults={wasTried ? faultsIn(fields, answers[key]) : []}
            onChange={(next) => show((latest.current = { ...latest.current, [key]: next }))}
          />
        </div>
      ))}
      <div class="actions">
        <button class="button primary">{t("Add, and choose the box…")}</button>
        <button class="button" value="by hand">
          {t("Add")}
        </button>
      </div>
    </form>
  );
}

export function openZoneForm(): void {
  openDialog(t("VAV zone"), <ZoneForm />);
}

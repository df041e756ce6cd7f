// The tables that the grid offers, with columns drawn from the engine's forms.
import { isRating, readShorthand } from "../../forms/shorthand";
import {
  type Choice,
  readFields,
  readNumber,
  readSection,
  showNumber,
  showSection,
  showValue,
  withPlace,
  yesOrNo,
} from "../../forms/values";
import type { Field, Form } from "../../lib/analysis";
import {
  BAND_LABELS,
  type Fields,
  locate,
  type Located,
  nameOf,
  OUTSIDE,
  type Part,
  partsOf,
  type PartType,
  SECTION_FIELDS,
} from "../../lib/design";
import { t } from "../../lib/i18n";
import { PLAN_FIELDS, routeLength, storeysOf } from "../../lib/storeys";
import { displayUnit, formatValue } from "../../lib/units";
import { insertions } from "../pickers";
import { referenceChoices, titleOf } from "../references";
import { formOfKind } from "../../state/kinds";
import { namesPart, referencesOf } from "../../state/ids";
import { analysis, design, formOf, forms, shownDesign, units } from "../../state/store";

export interface Column {
  label: string;
  /** The second line of the heading: a unit, or a band. */
  detail: string;
  width: number;
  isNumeric?: boolean;
  /** The fields whose faults it shows. */
  names: string[];
  /** For one band of a spectrum. */
  band?: number;
  unit?: string;
  text: (row: Located) => string;
  /** What holds while the cell is empty. */
  placeholder?: (row: Located) => string;
  /** Whether the row has this field; a column without it is calculated. */
  accepts?: (row: Located) => boolean;
  write?: (row: Located, text: string) => Fields;
  choices?: (row: Located) => Choice[];
}

export interface Table {
  key: string;
  label: string;
  type: PartType;
  /** Null for elements of every kind. */
  kind: string | null;
}

const COMMON_ELEMENT_FIELDS = [
  "name",
  "width_mm",
  "length_m",
  "lining_mm",
  "flow_m3h",
  "room",
  "pressure_drop_pa",
];
const NOT_IN_GRID = ["id", "kind", "after", "catalog", "height_mm", "diameter_mm"];

const fieldOf = (row: Located, name: string) => formOf(row)?.fields.find((field) => field.name === name);
const unitLabel = (unit: string) => displayUnit(unit, units.value).label;

export function tables(): Table[] {
  const present = new Set([...partsOf(design.value).values()].map(({ part, type }) => part.kind ?? type));
  const kinds = insertions().filter(
    ({ type, kind }) => present.has(kind) || type === "room" || kind === "source",
  );
  return [
    { key: "elements", label: t("All elements"), type: "element", kind: null },
    ...kinds.map((entry) => ({ ...entry, key: entry.kind })),
  ];
}

export function rowsOf({ type, kind }: Table): Located[] {
  return [...partsOf(shownDesign.value).values()].filter(
    (row) => row.type === type && (!kind || (row.part.kind ?? type) === kind),
  );
}

/** A part that another refers to, as the lists offer it. */
function partTitle(id: unknown): string {
  const found = locate(design.value, typeof id === "string" ? id : null);
  return found ? titleOf(found.part) : id === OUTSIDE ? t("Outdoors") : "";
}

function storeyTitle(id: unknown): string {
  const storey = storeysOf(design.value).find((each) => each.id === id);
  return storey ? titleOf(storey) : "";
}

/** A row's fields, but for the sides of a room that has an outline. */
function askedOf(row: Located): Field[] {
  const { part } = row;
  const fields = formOf(row)?.fields ?? [];
  return part.outline_m
    ? fields.filter(({ name, derived_from }) => !derived_from || part[name] != null)
    : fields;
}

/** What the filter searches: the row's id and name, its system's and storey's, and those of the rooms that it names. */
export function searchText(row: Located): string {
  const rooms = referencesOf(row).filter((id) => !locate(design.value, id)?.system);
  const { part, system } = row;
  return [
    part.id,
    part.name,
    system?.id,
    system?.name,
    ...rooms,
    ...rooms.map(partTitle),
    storeyTitle(part.storey),
  ].join(" ");
}

function bandColumns(field: Field): Column[] {
  const { name, label, unit } = field;
  return BAND_LABELS.map((detail, band) => ({
    label: unit && unit !== "dB" ? `${label} (${unitLabel(unit)})` : label,
    detail,
    band,
    unit,
    width: 46,
    isNumeric: true,
    names: [name],
    text: ({ part }) => showNumber(bandsOf(part, name)[band], unit, units.value),
    accepts: () => true,
    write: (row, text) =>
      readShorthand(field, formOf(row)?.fields ?? [], text, row.part, units.value) ?? {
        [name]: withPlace(
          bandsOf(row.part, name),
          BAND_LABELS.length,
          band,
          readNumber(text, unit, units.value),
        ),
      },
  }));
}

function bandsOf(part: Part, name: string): unknown[] {
  return Array.isArray(part[name]) ? part[name] : [];
}

function sectionColumn(): Column {
  return {
    label: t("Size"),
    detail: unitLabel("mm"),
    width: 92,
    names: SECTION_FIELDS,
    text: ({ part }) => showSection(part, units.value),
    placeholder: ({ part }) => showSection(analysis.value?.elements[part.id] ?? {}, units.value),
    accepts: (row) => !!fieldOf(row, "width_mm"),
    write: (_, text) => readSection(text, units.value),
  };
}

function fieldColumns(field: Field): Column[] {
  const { name, type } = field;
  if ((type === "object" && !isRating(field)) || type === "list" || type === "number_by_room") return [];
  if (type === "spectrum") return bandColumns(field);
  if (name === "width_mm") return [sectionColumn()];
  const isNumeric = type === "number" || type === "integer";
  const own = (row: Located) => fieldOf(row, name) ?? field;
  const shown = (row: Located, value: unknown) => showValue(own(row), value, units.value);
  const title = (id: unknown) =>
    namesPart(field) ? partTitle(id) : field.refers === "storey" && storeyTitle(id);
  const choices = (row: Located) =>
    type === "reference"
      ? referenceChoices(design.value, row, own(row))
      : type === "boolean"
        ? yesOrNo()
        : own(row).choices;
  return [
    {
      label: field.label,
      detail: unitLabel(field.unit),
      isNumeric,
      names: [name],
      choices,
      width: isNumeric || type === "boolean" || type === "criterion" ? 84 : type === "reference" ? 176 : 128,
      text: (row) => title(row.part[name]) || shown(row, row.part[name]),
      placeholder: (row) =>
        shown(row, own(row).derived_from ? routeLength(row.part) : fieldOf(row, name)?.default),
      accepts: (row) => askedOf(row).some((other) => other.name === name),
      write: (row, text) =>
        readFields(own(row), askedOf(row), text, units.value, choices(row), row.part[name]),
    },
  ];
}

function calculatedColumns(type: PartType): Column[] {
  const column = (
    label: string,
    unit: string,
    value: (row: Located) => number | string | null | undefined,
  ): Column => ({
    label,
    detail: unitLabel(unit),
    width: 84,
    isNumeric: true,
    names: [],
    text: (row) => {
      const found = value(row) ?? "";
      return typeof found === "number" ? formatValue(found, unit, units.value) : found;
    },
  });
  const element = ({ part }: Located) => analysis.value?.elements[part.id];
  const rating = ({ part }: Located) => {
    const result = analysis.value?.receivers[part.id];
    return result?.status === "incomplete" ? t("Incomplete") : result?.rating_label;
  };
  if (type === "room" || type === "receiver") return [column(t("Result"), "", rating)];
  if (type !== "element") return [];
  return [
    column(t("Total airflow"), "m³/h", (row) => element(row)?.flow_m3h),
    column(t("Velocity"), "m/s", (row) => element(row)?.velocity_m_s),
    { ...column(t("System"), "", ({ system }) => system && nameOf(system)), isNumeric: false, width: 128 },
  ];
}

export function columnsOf({ type, kind }: Table): Column[] {
  const form: Form | undefined = kind ? formOfKind(kind) : undefined;
  const everyField = Object.values(forms.value.elements).flatMap(({ fields }) => fields);
  const fields =
    form?.fields.toSorted((one, other) => Number(one.advanced) - Number(other.advanced)) ??
    COMMON_ELEMENT_FIELDS.flatMap((name) => everyField.find((field) => field.name === name) ?? []);
  const omitted = storeysOf(design.value).length ? NOT_IN_GRID : [...NOT_IN_GRID, ...PLAN_FIELDS];
  const id: Column = {
    label: t("Id"),
    detail: "",
    width: 112,
    names: ["id"],
    text: ({ part }) => part.id,
    accepts: () => true,
    write: (_, text) => ({ id: text.trim() }),
  };
  const kindColumn: Column = {
    label: t("Kind"),
    detail: "",
    width: 92,
    names: [],
    text: (row) => formOf(row)?.label ?? "",
  };
  return [
    id,
    ...(kind ? [] : [kindColumn]),
    ...fields.filter(({ name }) => !omitted.includes(name)).flatMap(fieldColumns),
    ...calculatedColumns(type),
  ];
}

// The sheet as a flat list of lines of one height, which is what windowing and copying need.
import type { Block, Input, Row, Section } from "../../lib/analysis";
import { BANDS_HZ } from "../../lib/design";
import { t } from "../../lib/i18n";
import { displayUnit, formatQuantity, type UnitSystem } from "../../lib/units";
import type { Cell } from "../copyTable";

export interface RowLine {
  type: "row";
  section: Section;
  block: Block;
  row: Row;
}
export type Line =
  { type: "section"; section: Section } | { type: "block"; section: Section; block: Block } | RowLine;

/** Enough to check a level by hand to a tenth of a decibel. */
const INPUT_FIGURES = 3;
/** The column after the bands. */
export const DBA_COLUMN = BANDS_HZ.length;
export const OPERATORS: Partial<Record<Row["role"], string>> = {
  loss: "−",
  generated: "⊕",
  carried: "⊕",
  level: "=",
  total: "=",
};

export function linesOf(sheet: Section[]): Line[] {
  return sheet.flatMap((section): Line[] => [
    { type: "section", section },
    ...section.blocks.flatMap((block): Line[] => [
      { type: "block", section, block },
      ...block.rows.map((row): Line => ({ type: "row", section, block, row })),
    ]),
  ]);
}

/** The rows that make a running level: the level before it, and all that stands between. */
export function termsOf({ section, row }: RowLine): Row[] {
  if (row.role !== "level" && row.role !== "total") return [];
  const rows = section.blocks.flatMap((block) => block.rows).filter(({ role }) => OPERATORS[role]);
  const before = rows.slice(0, rows.indexOf(row));
  const start = before.findLastIndex(({ role }) => role === "level" || role === "total");
  return before.slice(Math.max(start, 0));
}

/** A formula's input; of a spectrum, one band. Where the reader's unit is not the formula's, both are given. */
export function inputText({ value, unit }: Input, band: number, system: UnitSystem): string {
  const shown = Array.isArray(value) ? (value[band] ?? null) : value;
  if (typeof shown !== "number") return shown === null ? "–" : `${shown} ${unit}`.trim();
  const own = formatQuantity(shown, unit, "si", INPUT_FIGURES);
  return isConverted(unit, system) ? `${formatQuantity(shown, unit, system)} (${own})` : own;
}

export function isConverted(unit: string, system: UnitSystem): boolean {
  return displayUnit(unit, system).factor !== 1;
}

export function factText({ value, unit }: Input, system: UnitSystem): string {
  return typeof value === "number" ? formatQuantity(value, unit, system) : String(value ?? "–");
}

export function factsText(block: Block, system: UnitSystem): string {
  return block.facts.map((fact) => `${fact.symbol} ${factText(fact, system)}`.trim()).join(" · ");
}

export function sheetTable(lines: Line[], system: UnitSystem): Cell[][] {
  const rounded = (value: number | null) => (value === null ? null : Number(value.toFixed(1)));
  return [
    [t("Element"), t("Item"), t("Quantity"), ...BANDS_HZ, "dBA"],
    ...lines.map((line): Cell[] => {
      if (line.type === "section") return [`${line.section.number}. ${line.section.title}`];
      if (line.type === "block")
        return [line.block.name, `${line.block.kind_label} ${factsText(line.block, system)}`];
      const { label, quantity, values, dba } = line.row;
      return [null, label, quantity, ...values.map(rounded), rounded(dba)];
    }),
  ];
}

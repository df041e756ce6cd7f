// The server's preview of a table of spectra.
import type { Fault, Spectrum } from "../lib/analysis";

export type Answers = Record<string, string>;
export type Answer = (key: string, value: string) => void;

/** A decision that an answer overrides; without options the answer is a number. */
export interface Choice {
  key: string;
  text: string;
  options: { value: string; label: string }[];
  value: string | null;
}

export interface Item {
  key: string;
  name: string;
  role: string;
  role_label: string;
  values: Spectrum;
  filled_hz: number[];
  pressure_drops: { velocity_m_s: number; pressure_drop_pa: number }[];
  properties: Record<string, number | string | boolean>;
  place: string;
}

export interface Remark {
  code: string;
  at: string;
  message: string;
}

export interface Table {
  place: string;
  columns: { label: string; heading: string; example: string; use: Choice; unit: Choice | null }[];
  choices: Choice[];
}

export interface Counts {
  created: number;
  updated: number;
  unchanged: number;
}

export interface EntryChange {
  title: string;
  change: keyof Counts;
  fields: { label: string; before: string; after: string }[];
  kept: { label: string; value: string }[];
}

export interface Reading {
  items: Item[];
  warnings: Remark[];
  assumptions: Remark[];
  skipped: Remark[];
  questions: Choice[];
  choices: Choice[];
  tables: Table[];
  counts: Counts | null;
  faults: (Fault & { item: string; label: string })[];
  entries: EntryChange[];
}

/** Answers that change which columns and rows there are, and so void the answers about them. */
const STRUCTURAL = ["encoding", "separator", "header_row", "layout"];

export function withAnswer(answers: Answers, key: string, value: string): Answers {
  const isVoided = (other: string) =>
    other === key ||
    (STRUCTURAL.includes(key) && !STRUCTURAL.includes(other)) ||
    (key.startsWith("column.") && other === key.replace("column.", "unit."));
  const kept = Object.entries(answers).filter(([other]) => !isVoided(other));
  return Object.fromEntries(value === "" ? kept : [...kept, [key, value]]);
}

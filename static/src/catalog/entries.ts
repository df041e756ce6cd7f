// The catalog's entries as the API gives them, and what can be read off one of any kind.
import { useEffect, useState } from "preact/hooks";
import type { Field, Spectrum } from "../lib/analysis";
import { api, messageOf } from "../lib/api";
import type { Fields } from "../lib/design";
import { t } from "../lib/i18n";
import { displayUnit, formatNumber, formatQuantity, formatSection, type UnitSystem } from "../lib/units";
import type { DataSheet } from "../sheets/kept";

export interface Kind {
  kind: string;
  label: string;
  plural_label: string;
  count: number;
  fields: Field[];
}

export interface Entry extends Fields {
  id: string;
  kind: string;
  title: string;
  etag: string;
  source: string;
  note: string;
  built_in: boolean;
  estimate: boolean;
  data_sheet: DataSheet | null;
}

export interface EntrySpectrum {
  /** What it is a spectrum of: entries are compared quantity by quantity. */
  quantity: string;
  unit: string;
  /** The test it comes from, where there are several. */
  condition: string;
  values: Spectrum;
}

export const CATALOG_URL = "/api/v1/catalog/";
export const SIZE_NAMES = ["width_mm", "height_mm", "diameter_mm"];
export const urlOf = (entry: Pick<Entry, "kind" | "id">) => `${CATALOG_URL}${entry.kind}/${entry.id}/`;

function spectraIn(values: Fields, fields: Field[], condition: string): EntrySpectrum[] {
  return fields
    .filter(({ type, name }) => type === "spectrum" && values[name])
    .map(({ name, label, unit }) => ({ quantity: label, unit, condition, values: values[name] as Spectrum }));
}

/** A rating table is represented by its middle row. */
export function spectraOf(entry: Entry, kind: Kind, units: UnitSystem): EntrySpectrum[] {
  const pointFields = kind.fields.find(({ name }) => name === "test_points")?.fields ?? [];
  const weighted = entry.weighting && entry.weighting !== "Z" ? `dB(${String(entry.weighting)})` : "";
  const tested = ((entry.test_points ?? []) as Fields[]).flatMap((point) =>
    spectraIn(point, pointFields, conditionOf(point, units)),
  );
  const estimated = spectraIn({ attenuation_db: entry.estimated_loss_db }, pointFields, "");
  const rows = ratingsOf(entry);
  const middle = rows[Math.floor(rows.length / 2)] ?? {};
  const rated = spectraIn(
    middle,
    ratingFields(kind),
    [dutyOf(middle, units), weighted].filter(Boolean).join(", "),
  );
  return [...rated, ...spectraIn(entry, kind.fields, weighted), ...tested, ...estimated];
}

export const ratingsOf = (entry: Entry) => (entry.ratings ?? []) as Fields[];
export const ratingFields = (kind: Kind) => kind.fields.find(({ name }) => name === "ratings")?.fields ?? [];

function dutyOf({ speed, flow_m3h: flow, pressure_pa: pressure }: Fields, units: UnitSystem): string {
  const figures = [
    typeof flow === "number" && formatQuantity(flow, "m³/h", units),
    typeof pressure === "number" && formatQuantity(pressure, "Pa", units),
  ];
  return [speed, ...figures].filter(Boolean).join(", ");
}

/** Of a terminal that has one number at each airflow: its first and its last. */
export function singleNumbersOf(entry: Entry, units: UnitSystem): string {
  const rows = ratingsOf(entry).filter(({ nc, dba }) => (nc ?? dba) != null);
  return rows
    .filter((_, index) => index === 0 || index === rows.length - 1)
    .map(
      (row) =>
        `${row.nc == null ? `${Number(row.dba)} dB(A)` : `NC-${Number(row.nc)}`} (${dutyOf(row, units)})`,
    )
    .join(" … ");
}

function conditionOf({ velocity_m_s: velocity, pressure_drop_pa: drop }: Fields, units: UnitSystem): string {
  const parts = typeof drop === "number" ? [formatQuantity(drop, "Pa", units)] : [];
  if (typeof velocity === "number") {
    const speed = formatQuantity(Math.abs(velocity), "m/s", units);
    parts.unshift(velocity < 0 ? t("{speed} reverse", { speed }) : speed);
  }
  return parts.join(", ");
}

/** The entry's single values as (label, text). */
export function factsOf(entry: Entry, kind: Kind, units: UnitSystem): [string, string][] {
  const section = formatSection(entry as Fields, units);
  const facts = kind.fields.flatMap(({ name, type, label, unit, choices }): [string, string][] => {
    const value = entry[name];
    if (value == null || SIZE_NAMES.includes(name) || name === "estimate") return [];
    if (type === "number") return [[label, formatFact(value as number, unit, units)]];
    if (type === "choice") return [[label, choices.find((choice) => choice.value === value)?.label ?? ""]];
    return type === "boolean" && value ? [[label, t("Yes")]] : [];
  });
  return section ? [[t("Size"), `${section} ${displayUnit("mm", units).label}`], ...facts] : facts;
}

function formatFact(value: number, unit: string, units: UnitSystem): string {
  return unit ? formatQuantity(value, unit, units) : formatNumber(value, 2);
}

export interface Reply<Data> {
  data?: Data;
  error?: string;
  /** `data` answers an earlier request. */
  waiting: boolean;
}

/** GET a URL whenever it or `version` changes. The last answer stays on show until the next arrives. */
export function useGet<Data>(url: string, version = 0, delayMs = 0): Reply<Data> {
  const key = `${version} ${url}`;
  const [reply, setReply] = useState<{ key?: string; data?: Data; error?: string }>({});
  useEffect(() => {
    const abort = new AbortController();
    const ask = () =>
      api<Data>(url, { signal: abort.signal }).then(
        (data) => setReply({ key, data }),
        (error) => abort.signal.aborted || setReply({ key, error: messageOf(error) }),
      );
    const timer = setTimeout(ask, reply.key ? delayMs : 0);
    return () => (clearTimeout(timer), abort.abort());
  }, [key]);
  return { ...reply, waiting: reply.key !== key };
}

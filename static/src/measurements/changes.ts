// Changes to a place's measurements. They are facts about the building, so they are never overrides of a case.
import type { Spectrum } from "../lib/analysis";
import { type Design, type Fields, listOf, locate, type Part, patched, patchPart } from "../lib/design";

export interface Measurement extends Part {
  case?: string;
  readings_db?: Spectrum[];
  positions?: string[];
  background_db?: Spectrum;
}

/** As many as the engine takes: measurements at one place, and readings in one measurement. */
export const MOST = 50;
export const OCTAVES = 8;
export const THIRDS = 24;

export const placesOf = (design: Design): Part[] => [
  ...listOf(design, "room"),
  ...listOf(design, "receiver"),
];
export const blank = (bands: number): Spectrum => Array<null>(bands).fill(null);
export const isBlank = (reading: Spectrum | undefined) => !reading?.some((level) => level !== null);

/** A draft may hold anything there. */
export function measurementsOf(place: Part | undefined): Measurement[] {
  const listed: unknown = place?.measurements;
  return Array.isArray(listed) ? listed.filter((each) => each && typeof each === "object") : [];
}

export function readingsOf({ readings_db }: Measurement): Spectrum[] {
  return Array.isArray(readings_db) ? readings_db.filter(Array.isArray) : [];
}

export function takenInCase(design: Design, id: string): Measurement[] {
  return placesOf(design).flatMap((place) => measurementsOf(place).filter((each) => each.case === id));
}

export function withMeasurements(
  design: Design,
  place: string,
  change: (listed: Measurement[]) => Measurement[],
): Design {
  const found = locate(design, place);
  if (!found) return design;
  const next = change(measurementsOf(found.part));
  return patchPart(design, place, { measurements: next.length ? next : undefined });
}

/** Readings and the names of their positions stay in step. */
function withPositions(measurement: Measurement, rows: [Spectrum, string][]): Measurement {
  const names = rows.map(([, name]) => name);
  const positions = names.slice(0, names.findLastIndex(Boolean) + 1);
  const readings_db = rows.map(([reading]) => reading);
  return patched(measurement, { readings_db, positions: positions.length ? positions : undefined });
}

const rowsOf = (measurement: Measurement) =>
  readingsOf(measurement).map((reading, k): [Spectrum, string] => [
    reading,
    measurement.positions?.[k] ?? "",
  ]);

export function withReading(
  measurement: Measurement,
  k: number,
  reading?: Spectrum,
  name?: string,
): Measurement {
  const rows = rowsOf(measurement);
  const [old = blank(OCTAVES), oldName = ""] = rows[k] ?? [];
  return withPositions(measurement, rows.toSpliced(k, 1, [reading ?? old, name ?? oldName]));
}

export function withoutReading(measurement: Measurement, k: number): Measurement {
  return withPositions(measurement, rowsOf(measurement).toSpliced(k, 1));
}

export interface Imported {
  name: string;
  levels: Spectrum;
  isBackground: boolean;
  /** The date and the instrument, as far as the file gives them. */
  origin: Fields;
}

/** Readings are added, in place of any that are still empty. A date or an instrument that was typed stays. */
export function withImported(measurement: Measurement, items: Imported[]): Measurement {
  const kept = rowsOf(measurement).filter(([reading]) => !isBlank(reading));
  const added = items.filter((item) => !item.isBackground);
  const background = items.findLast((item) => item.isBackground);
  const { date, instrument } = (added[0] ?? background)?.origin ?? {};
  return patched(
    withPositions(measurement, [
      ...kept,
      ...added.map((item): [Spectrum, string] => [item.levels, item.name]),
    ]),
    {
      background_db: background?.levels ?? measurement.background_db,
      // Without a reading, its date is only the day on which it was added.
      date: (kept.length ? measurement.date : undefined) ?? date ?? measurement.date,
      instrument: measurement.instrument ?? instrument,
    },
  );
}

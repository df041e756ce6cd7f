// Bands that a maker leaves out at either end. They are filled at the user's word, and recorded on the part.
import type { Field } from "../lib/analysis";
import { BANDS_HZ, type Fields, getIn, type KeyPath, setIn } from "../lib/design";

const RECORD = "assumed_bands_hz";
const FEWEST_GIVEN = 4;

const keysOf = (path: string): KeyPath =>
  path.split(".").map((key) => (/^\d+$/.test(key) ? Number(key) : key));
const isLevel = (name: string) => /l[wp]_db$/.test(name);

/** The bands, in Hz, that can be filled: none if one is missing in the middle, or if no rule suits the field. */
export function fillableBands({ name, min }: Field, spectrum: unknown): number[] {
  if (!Array.isArray(spectrum) || (!isLevel(name) && min !== 0)) return [];
  const given = BANDS_HZ.flatMap((_, band) => (spectrum[band] == null ? [] : band));
  const isOneRun =
    given.at(-1)! - given[0]! < given.length && given.every((band) => typeof spectrum[band] === "number");
  return given.length >= FEWEST_GIVEN && isOneRun ? BANDS_HZ.filter((_, band) => !given.includes(band)) : [];
}

/** A level repeats its neighbour. So does a loss at the top; at the bottom it halves in each octave. */
function filled(path: string, spectrum: number[], assumed: number[]): number[] {
  const given = BANDS_HZ.flatMap((hz, band) => (assumed.includes(hz) ? [] : band));
  const [first, last] = [given[0]!, given.at(-1)!];
  return spectrum.map((value, band) =>
    band < first
      ? spectrum[first]! / (isLevel(path) ? 1 : 2 ** (first - band))
      : band > last
        ? spectrum[last]!
        : value,
  );
}

export function assumedBands(part: Fields, path: string): number[] {
  const bands = getIn(part, [RECORD, path]);
  return Array.isArray(bands) ? bands : [];
}

/** The part with the spectrum at a dotted path filled in these bands. */
export function withBandsFilled<Part extends Fields>(part: Part, path: string, bands: number[]): Part {
  const all = BANDS_HZ.filter((hz) => bands.includes(hz) || assumedBands(part, path).includes(hz));
  const spectrum = filled(path, getIn(part, keysOf(path)) as number[], all);
  return setIn(setIn(part, keysOf(path), spectrum), [RECORD, path], all);
}

/** Where a spectrum is now, if an item before its own has left the list; null if its own has. */
function movedPath(before: Fields, after: Fields, path: string): string | null {
  const [list, place, ...rest] = keysOf(path);
  const [old, items] = [before[list!], after[list!]];
  if (
    typeof place !== "number" ||
    !Array.isArray(old) ||
    !Array.isArray(items) ||
    old.length === items.length
  )
    return path;
  return items.includes(old[place]) ? [list, items.indexOf(old[place]), ...rest].join(".") : null;
}

/** After an edit: a band that was typed is no longer assumed, the others follow it, and a new spectrum assumes none. */
export function withRecordKept<Part extends Fields>(before: Fields, after: Part): Part {
  if (!after[RECORD] || after[RECORD] !== before[RECORD]) return after;
  let next = setIn(after, [RECORD], undefined);
  for (const oldPath of Object.keys(after[RECORD])) {
    const path = movedPath(before, after, oldPath);
    const [old, now] = [getIn(before, keysOf(oldPath)), path && getIn(after, keysOf(path))];
    if (!path || !Array.isArray(old) || !Array.isArray(now)) continue;
    const changed = BANDS_HZ.filter((_, band) => old[band] !== now[band]);
    const left = assumedBands(before, oldPath).filter((hz) => changed.length < 2 && !changed.includes(hz));
    if (!left.length) continue;
    const follows = changed.length > 0 && now.every((value) => typeof value === "number");
    next = follows ? withBandsFilled(next, path, left) : setIn(next, [RECORD, path], left);
  }
  const isSame = JSON.stringify(next[RECORD]) === JSON.stringify(after[RECORD]);
  return isSame ? setIn(next, [RECORD], after[RECORD]) : next;
}

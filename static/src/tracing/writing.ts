// Reading what is written on a drawing: room names, ceiling heights, duct sizes, airflows and scales.
import { METRES_PER_FOOT, MM_PER_INCH } from "../generated/units";
import { normalise, parseQuantity, parseSection, type Section } from "../lib/quantity";
import type { UnitSystem } from "../lib/units";
import {
  contains,
  distance,
  innerPoints,
  least,
  nearestOn,
  type Point,
  type Segment,
} from "../views/plan/geometry";

/** A run of words, in a storey's metres. */
export interface Words {
  text: string;
  at: Point;
  /** Of its letters. */
  height: number;
}

const NUMBER = String.raw`\d+(?:\.\d+)?`;
const SIDE = String.raw`${NUMBER} ?(?:"|mm)?`;
const SIZE = new RegExp(
  `(?<![\\d.x×*-])(?:${SIDE} ?[x×*] ?${SIDE}(?! ?[x×*\\d.])|${SIDE} ?[φø⌀∅](?!\\d)|[φø⌀∅] ?${SIDE})`,
);
const AIRFLOW = /(?<![\d.,])\d[\d,]*(?:\.\d+)? ?(?:cfm|cmh|l\/s|m3\/(?:hr?|min|s))(?![a-z])/;
// Below this a side is in inches: no duct is 75 mm in both directions, and few are 75 inches.
const SMALLEST_MM = 75;

export function readSize(text: string): Section | null {
  const written = SIZE.exec(normalise(text).replace(/(?<=\d),(?=\d{3})/g, ""))?.[0];
  if (!written) return null;
  const figures = written.match(new RegExp(NUMBER, "g"))!.map(Number);
  const isInches =
    written.includes('"') ||
    (!written.includes("mm") && Math.min(...figures) < SMALLEST_MM && Math.max(...figures) < 200);
  return Math.min(...figures) >= (isInches ? 3 : 25)
    ? parseSection(figures.join("x"), isInches ? "us" : "si")
    : null;
}

/** In m³/h. A bare number counts, in the user's unit, only if `isBareEnough`. */
export function readAirflow(text: string, units: UnitSystem, isBareEnough = false): number | null {
  const plain = normalise(text);
  const written =
    AIRFLOW.exec(plain)?.[0] ?? (isBareEnough ? /^[1-9]\d{0,3}[05]$/.exec(plain)?.[0] : undefined);
  return written ? parseQuantity(written, "m³/h", units) : null;
}

/** In metres: 9' - 6", CH=2700 or 天井高 2,700. */
export function readCeilingHeight(text: string): number | null {
  const plain = normalise(text);
  const [, figure] = /(?:\bc\.?h\.?|\bclg\.?|天井高さ?) ?[=:]? ?(\d[\d,.]*)(?: ?m?m)?$/.exec(plain) ?? [];
  const imperial = /^(?:(?:c\.?h|clg)\.? ?[=:]? ?)?(\d+ ?' ?-? ?[\d /]+")(?: ?a\.?f\.?f\.?)?$/.exec(
    plain,
  )?.[1];
  const value = imperial
    ? parseQuantity(imperial, "m", "us")
    : figure
      ? parseQuantity(figure, "m", "si")
      : null;
  const metres = value && value > 100 ? value / 1000 : value;
  return metres && metres >= 2 && metres <= 15 ? metres : null;
}

export const wordsInside = (words: Words[], outline: Point[]) =>
  words.filter(({ at }) => contains(outline, at));

/** The words within `reach` of any of some segments, the nearest first. */
export function wordsNear(words: Words[], segments: Segment[], reach: number): (Words & { away: number })[] {
  return words
    .map((each) => ({
      ...each,
      away: Math.min(...segments.map((side) => distance(nearestOn(side, each.at), each.at))),
    }))
    .filter(({ away }) => away <= reach)
    .sort((a, b) => a.away - b.away);
}

const ROOM_NUMBER = /^[a-z]?\d{1,2}[.-]?\d{1,3}[a-z]?$/;

function couldBeName(text: string): boolean {
  const plain = normalise(text);
  const isWord = /\p{L}{3}|[\p{sc=Han}\p{sc=Katakana}]{2}|^wc$/u.test(plain);
  const isTag = /^[a-z]{1,5}-[\w.-]*\d/.test(plain);
  return (
    isWord &&
    !isTag &&
    plain.length <= 40 &&
    !readSize(text) &&
    !readAirflow(text, "si") &&
    !readCeilingHeight(text)
  );
}

/** The largest words inside an outline, with the lines of that size and the room number that stand with them. */
export function nameInside(words: Words[], outline: Point[]): string | undefined {
  const inside = wordsInside(words, outline);
  const names = inside.filter(({ text }) => couldBeName(text));
  const tallest = Math.max(...names.map(({ height }) => height));
  const large = names.filter(({ height }) => height > tallest * 0.85);
  const middle = innerPoints(outline)[0] ?? outline[0]!;
  const main = least(large, ({ at }) => distance(at, middle));
  if (!main) return undefined;
  const apart = ({ at }: Words) => distance(at, main.at) / main.height;
  const lines = large.filter((line) => apart(line) < 2.2).sort((a, b) => b.at[1] - a.at[1]);
  const numbers = inside.filter(
    ({ text, height }) => ROOM_NUMBER.test(normalise(text)) && height > main.height * 0.7,
  );
  const number = least(numbers, apart, 3);
  return [...lines, ...(number ? [number] : [])].map(({ text }) => text.trim()).join(" ");
}

/** In metres. Metric drawings are dimensioned in bare millimetres, and no building is 500 m between two marks. */
export function readDimension(text: string, units: UnitSystem): number | null {
  const metres = parseQuantity(text, "m", units);
  const isBare = units !== "us" && /^[\d,.]+$/.test(normalise(text));
  return metres && isBare && metres >= 500 ? metres / 1000 : metres;
}

/** The N of 1:N, from "1:100", "1/100", "100", 1/4" = 1'-0" or 1" = 20'. */
export function readRatio(text: string): number | null {
  const plain = normalise(text);
  const [paper, building, ...more] = plain.split(/ ?= ?/);
  const inches = (side: string, bare: number) => {
    const hasUnit = /[a-z"']/.test(side);
    const length = parseQuantity(side, hasUnit ? "mm" : "", "si");
    return length === null ? NaN : length * (hasUnit ? 1 : bare);
  };
  // A bare 1/4 is far more likely the start of an architectural scale than a plan at 1:4.
  const metric = /^1 ?\/ ?(2|4|8|16|32)$/.test(plain) ? "" : /^(?:1 ?[:/] ?)?(\d[\d,.]*)$/.exec(plain)?.[1];
  const ratio = building
    ? inches(building, METRES_PER_FOOT * 1000) / inches(paper!, MM_PER_INCH)
    : (parseQuantity(metric ?? "", "", "si") ?? NaN);
  return !more.length && ratio >= 1 && ratio <= 10_000 ? Number(ratio.toPrecision(10)) : null;
}

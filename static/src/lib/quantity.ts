// Reads what people type into a field. Whatever is ambiguous is refused (null), never guessed.
import {
  M3H_PER_CFM,
  METRES_PER_FOOT,
  MM_PER_INCH,
  PA_PER_INCH_WATER,
  PA_PER_MM_WATER,
  UNIT_SYSTEMS,
} from "../generated/units";
import { displayUnit, fromDisplay, type UnitSystem } from "./units";

const FOOT = METRES_PER_FOOT;
const INCH = MM_PER_INCH / 1000;

/** For each dimension, the size of every spelling in its base unit. Spellings are as `unitKey` leaves them. */
const DIMENSIONS = [
  {
    "mm ミリ": 0.001,
    "cm センチ": 0.01,
    "m メートル": 1,
    'in inch inches "': INCH,
    "ft foot feet '": FOOT,
  },
  { mm2: 1e-6, cm2: 1e-4, "m2 sqm 平米": 1, "in2 sqin": INCH ** 2, "ft2 sqft sf": FOOT ** 2 },
  { "m3 立米": 1, "ft3 cuft": FOOT ** 3 },
  {
    "m3/h m3/hr m3h cmh": 1,
    "m3/min cmm": 60,
    "m3/s cms": 3600,
    "l/s lps": 3.6,
    "l/min": 0.06,
    "cfm ft3/min": M3H_PER_CFM,
  },
  { "m/s": 1, "fpm ft/min": FOOT / 60, "ft/s": FOOT },
  {
    pa: 1,
    "hpa mbar": 100,
    kpa: 1000,
    "mmaq mmh2o mmwg mmwc": PA_PER_MM_WATER,
    'inwg inwc inh2o iwg iwc "wg "wc in "': PA_PER_INCH_WATER,
  },
  { "° deg 度": 1 },
  { "s sec 秒": 1, ms: 0.001 },
  { "rpm min-1 /min r/min": 1 },
  { hz: 1, khz: 1000 },
].map(
  (sizes) =>
    new Map(
      Object.entries(sizes).flatMap(([names, size]) =>
        names.split(" ").map((name) => [name, size as number]),
      ),
    ),
);

const NUMBER = String.raw`[+-]?(?:\d+[ -]\d+/\d+|\d+/\d+|(?:\d{1,3}(?: \d{3})+|\d[\d,]*)(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?`;
const QUANTITY = new RegExp(`^(${NUMBER}) ?(\\D.*)?$`);
const FEET = String.raw`\d[\d,]*(?:\.\d+)? ?(?:'|ft\.?|feet|foot)`;
const INCH_MARK = String.raw`(?:"|inch(?:es)?|in\.?)`;
const FRACTION = String.raw`(?:\d+[ -])?\d+/\d+`;
const INCHES = String.raw`(?:${FRACTION}|\d+(?:\.\d*)?|\.\d+)`;
const FEET_AND_INCHES = new RegExp(`^([+-]?)(${FEET}) ?-? ?(${INCHES}) ?${INCH_MARK}?$`);
/** The spaces within these do not part two values: 8' 6", 8' 6 at the end, 1 1/2, and the mixed 2 m 50 cm. */
const ONE_VALUE = new RegExp(
  [`${FEET} ?-? ?${INCHES}(?: ?${INCH_MARK}|$)`, FRACTION, String.raw`\d ?m \d+ ?[cm]m`].join("|"),
  "g",
);
const DIAMETER_SIGN = /^(?:[φø⌀∅]|dia\.?|d) ?(.+)$|^(.+?) ?(?:[φø⌀∅]|dia\.?)$/;

/** Half-width and lower case, with one kind of minus, quote and space; a Japanese IME's 、 。 ー are , . - */
export function normalise(text: string): string {
  return text
    .replace(/[¼-¾⅛-⅞]/g, " $&")
    .replace(/(?<=[\d０-９])[⁰¹²³⁴-⁹]/g, "^$&")
    .replace(/[″”“]/g, '"')
    .replace(/[′’‘]/g, "'")
    .normalize("NFKC")
    .replace(/''/g, '"')
    .toLowerCase()
    .replace(/[−‐–—]|ー(?=[\d.])/g, "-")
    .replace(/、/g, ",")
    .replace(/。/g, ".")
    .replace(/⁄/g, "/")
    .replace(/\s+/g, " ")
    .trim();
}

function unitKey(text: string): string {
  return normalise(text).replace(/[ .^]/g, "");
}

function readNumber(text: string): number {
  const fraction = /^([+-]?)(?:(\d+)[ -])?(\d+)\/(\d+)$/.exec(text);
  if (fraction) {
    const [, sign, whole = 0, above, below] = fraction;
    // "600/400" is a size, not one and a half.
    if (Number(above) >= Number(below) || Number(below) > 64) return NaN;
    return (sign === "-" ? -1 : 1) * (Number(whole) + Number(above) / Number(below));
  }
  if (text.includes(" ")) return /^[+-]?[1-9]\d? /.test(text) ? Number(text.replaceAll(" ", "")) : NaN;
  if (/^[+-]?[1-9]\d{0,2}(,\d{3})+(\.\d*)?$/.test(text)) return Number(text.replaceAll(",", ""));
  // A decimal comma, where it cannot be a mistyped thousands separator.
  if (/^[+-]?(0,\d+|\d+,\d)$/.test(text)) return Number(text.replace(",", "."));
  return Number(text);
}

function convert(value: number, typed: string, unit: string): number {
  const stored = unitKey(unit);
  if (typed === stored || `°${typed}` === stored) return value;
  // Whatever a field can show, it can read.
  const showing = UNIT_SYSTEMS.find((system) =>
    [typed, `°${typed}`].includes(unitKey(displayUnit(unit, system).label)),
  );
  if (showing) return fromDisplay(value, unit, showing);
  const sizes = DIMENSIONS.find((dimension) => dimension.has(stored));
  return (value * (sizes?.get(typed) ?? NaN)) / (sizes?.get(stored) ?? NaN);
}

/** "1,200", "５００ cfm", "8'6\"" in the stored `unit`. A bare number is in the user's display unit. */
export function parseQuantity(text: string, unit: string, system: UnitSystem): number | null {
  const plain = normalise(text);
  const [, sign, feet, inches] = FEET_AND_INCHES.exec(plain) ?? [];
  const [, digits, typed] = QUANTITY.exec(plain) ?? [];
  let value = NaN;
  if (feet && inches && !/ft[23]$/.test(plain)) {
    const length = readNumber(feet.replace(/\D+$/, "")) * 12 + readNumber(inches);
    value = convert(sign === "-" ? -length : length, "in", unit);
  } else if (digits && typed) value = convert(readNumber(digits), unitKey(typed), unit);
  else if (digits) value = fromDisplay(readNumber(digits), unit, system);
  // Twelve figures drop the binary dust of a conversion: 24 in is 609.6 mm.
  return Number.isFinite(value) ? Number(value.toPrecision(12)) + 0 : null;
}

function splitValues(plain: string): string[] {
  const separator = [/ ?[x×*✕] ?/, / ?; ?|, |(?<=\D),/].find((pattern) => pattern.test(plain));
  if (separator) return plain.split(separator);
  const bound = plain.replace(ONE_VALUE, (value) => value.replaceAll(" ", "\u00a0"));
  return bound.split(/ (?=[-\d.])/).map(normalise);
}

/** "12x6x2.7 m" or "1.5, 2, 2.7". A unit after the last number holds for those without their own. */
export function parseQuantities(text: string, unit: string, system: UnitSystem): number[] | null {
  const pieces = splitValues(normalise(text));
  const last = pieces.at(-1)!;
  const shared = FEET_AND_INCHES.test(last) ? "ft" : (QUANTITY.exec(last)?.[2] ?? "");
  const isBare = (piece: string) => !QUANTITY.exec(piece)?.[2];
  const values = pieces.map((piece) => parseQuantity(isBare(piece) ? piece + shared : piece, unit, system));
  return values.includes(null) ? null : (values as number[]);
}

export type Section = { width_mm: number; height_mm: number } | { diameter_mm: number };

/** "W600×H400" or "400h x 600w" as "600x400". Anything else is left as it is. */
function withoutSideLetters(plain: string): string {
  const sides = plain.split(/ ?[x×*✕] ?/);
  const [width, height] = [/^w ?(\d.*)$|^(.*\d) ?w$/, /^h ?(\d.*)$|^(.*\d) ?h$/].map((lettered) =>
    sides.map((side) => lettered.exec(side)?.slice(1).join("")).find(Boolean),
  );
  return sides.length === 2 && width && height ? `${width}x${height}` : plain;
}

/** "600x400", "24×12 in", "φ250" or "250ø". One bare number is a diameter. */
export function parseSection(text: string, system: UnitSystem): Section | null {
  const plain = withoutSideLetters(normalise(text));
  const round = DIAMETER_SIGN.exec(plain);
  if (round || !/[x×*✕]/.test(plain)) {
    const diameter_mm = parseQuantity(round?.[1] ?? round?.[2] ?? plain, "mm", system);
    return diameter_mm === null ? null : { diameter_mm };
  }
  const sides = parseQuantities(plain, "mm", system);
  return sides?.length === 2 ? { width_mm: sides[0]!, height_mm: sides[1]! } : null;
}

/** "nc35" as "NC-35", "45dba" as "45 dBA", "rc30n" as "RC-30(N)", "laeq 35" as "35 dB LAeq". */
export function parseCriterion(text: string): string | null {
  const plain = normalise(text).replace(/[ ()]/g, "");
  const curve = /^(nc|nr|rc)-?(\d+)$/.exec(plain);
  if (curve) return `${curve[1]!.toUpperCase()}-${curve[2]}`;
  const neutral = /^rc-?(\d+)n$/.exec(plain);
  if (neutral) return `RC-${neutral[1]}(N)`;
  const [, before, level, unit, after] = /^(laeq)?(\d+(?:\.\d+)?)(db[ac]?)?(laeq)?$/.exec(plain) ?? [];
  if (before || after) return unit === "dbc" ? null : `${level} dB LAeq`;
  return unit === "dba" ? `${level} dBA` : unit === "dbc" ? `${level} dBC` : null;
}

/** Clipboard text as rows of cells, as a spreadsheet writes them. */
export function splitTable(text: string): string[][] {
  const rows: string[][] = [[]];
  const cells = /(?:"((?:[^"]|"")*)"(?=[\t\n]|$)|([^\t\n]*))(\t|\n|$)/g;
  for (const [, quoted, bare, end] of text.replace(/\r\n?/g, "\n").replace(/\n$/, "").matchAll(cells)) {
    rows.at(-1)!.push(quoted?.replaceAll('""', '"') ?? bare ?? "");
    if (!end) break;
    if (end === "\n") rows.push([]);
  }
  return rows;
}

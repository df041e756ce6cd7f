// Display units. The design always holds the units that its field names state; only text is converted.
import {
  CONVERSIONS,
  DECIMALS,
  type DisplayUnit,
  UNIT_SYSTEMS,
  type UnitSystem,
  USUAL_DECIMALS,
} from "../generated/units";

export type { UnitSystem };

/** How a stored unit ("mm", "m³/h", "Pa" …) is shown. */
export function displayUnit(unit: string, system: UnitSystem): DisplayUnit {
  return (
    CONVERSIONS[system][unit] ?? {
      label: unit,
      factor: 1,
      offset: 0,
      decimals: DECIMALS[unit] ?? USUAL_DECIMALS,
    }
  );
}

export function toDisplay(stored: number, unit: string, system: UnitSystem): number {
  const { factor, offset } = displayUnit(unit, system);
  return (stored - offset) / factor;
}

export function fromDisplay(shown: number, unit: string, system: UnitSystem): number {
  const { factor, offset } = displayUnit(unit, system);
  return shown * factor + offset;
}

const MOST_DECIMALS = 6;
// Both languages write 1,200.5; building a formatter is slow, so they are kept.
const formatters: Intl.NumberFormat[] = [];

/** At most `decimals` decimals, with thousands separators. */
export function formatNumber(value: number, decimals: number): string {
  formatters[decimals] ??= new Intl.NumberFormat("en", { maximumFractionDigits: decimals });
  return formatters[decimals].format(value).replace(/^-0$/, "0");
}

function decimalsOf(shown: number, unit: string, system: UnitSystem, figures: number): number {
  const needed = shown && unit !== "dB" ? figures - 1 - Math.floor(Math.log10(Math.abs(shown))) : 0;
  return Math.max(displayUnit(unit, system).decimals, Math.min(MOST_DECIMALS, needed));
}

/** A value without its unit: "1,200". A small one keeps `figures` significant figures, so it never reads 0. */
export function formatValue(stored: number, unit: string, system: UnitSystem, figures = 2): string {
  const shown = toDisplay(stored, unit, system);
  return formatNumber(shown, decimalsOf(shown, unit, system, figures));
}

/** A value with its unit: "1,200 m³/h". */
export function formatQuantity(stored: number, unit: string, system: UnitSystem, figures = 2): string {
  const { label } = displayUnit(unit, system);
  return `${formatValue(stored, unit, system, figures)}${label && label !== "°" ? " " : ""}${label}`;
}

/** The text of an input: as it was typed, or rounded as an engineer would if it was given in other units. */
export function editableText(stored: number, unit: string, system: UnitSystem): string {
  const shown = toDisplay(stored, unit, system);
  const rounded = (decimals: number) => Number(shown.toFixed(decimals)) + 0;
  const isConvertible = UNIT_SYSTEMS.some((other) => displayUnit(unit, other).factor !== 1);
  if (!isConvertible) return String(rounded(MOST_DECIMALS));
  const typed = rounded(Math.abs(shown) < 1 ? 5 : Math.abs(shown) < 1000 ? 3 : 2);
  const isAsTyped = Math.abs(typed - shown) <= 1e-10 * Math.abs(shown);
  if (isAsTyped) return String(typed);
  return (
    inFeetAndInches(shown, displayUnit(unit, system).label) ??
    String(rounded(decimalsOf(shown, unit, system, 3)))
  );
}

/** `8' 6 1/2"`, if the length is in feet or inches and a whole number of sixteenths. */
function inFeetAndInches(shown: number, label: string): string | null {
  const exact = Math.abs(shown) * (label === "ft" ? 192 : label === "in" ? 16 : NaN);
  const sixteenths = Math.round(exact);
  if (!(Math.abs(exact - sixteenths) <= 1e-10 * exact)) return null;
  if (label === "in") return String((Math.sign(shown) * sixteenths) / 16);
  const [feet, inches, rest] = [
    Math.floor(sixteenths / 192),
    Math.floor(sixteenths / 16) % 12,
    sixteenths % 16,
  ];
  const step = [8, 4, 2, 1].find((size) => rest % size === 0)!;
  const fraction = rest ? ` ${rest / step}/${16 / step}` : "";
  return `${shown < 0 ? "-" : ""}${feet}' ${inches}${fraction}"`;
}

/** "600×400" or "φ250", without a unit; empty if the part has no section. */
export function formatSection(part: object, system: UnitSystem): string {
  const section = part as Record<string, unknown>;
  const size = (value: unknown) =>
    typeof value === "number" ? formatValue(value, "mm", system).replace(",", "") : "?";
  if (section.diameter_mm != null) return `φ${size(section.diameter_mm)}`;
  if (section.width_mm == null && section.height_mm == null) return "";
  return `${size(section.width_mm)}×${size(section.height_mm)}`;
}

/** A level or loss with a fixed number of decimals; silence is a dash. */
export function formatDb(value: number | null | undefined, decimals = 1): string {
  return value == null
    ? "–"
    : value
        .toFixed(decimals)
        .replace(/^-(0\.?0*)$/, "$1")
        .replace("-", "−");
}

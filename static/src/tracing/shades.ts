// The colours of ducts: by their kind of air, or by a result.
import type { ElementState } from "../lib/analysis";
import { t } from "../lib/i18n";
import { displayUnit, formatNumber, formatQuantity, fromDisplay, type UnitSystem } from "../lib/units";
import type { Shading } from "./state";

export const AIR_COLOURS: Record<string, string> = {
  supply: "#0a6ec0",
  return: "#b0306f",
  exhaust: "#8a5a12",
  outdoor: "#3f7d20",
};
export const UNKNOWN_COLOUR = "#7f9096";
/** Each step is darker than the last, so the order survives without colour vision. */
const RAMP = ["#f2c94c", "#f59e42", "#e2603f", "#b02a55", "#5c1a63"];

export interface Scale {
  title: string;
  steps: { colour: string; label: string }[];
  valueOf: (state: ElementState | undefined) => number | null;
  colourOf: (value: number) => string;
  format: (value: number) => string;
}

function stepped(
  title: string,
  edges: number[],
  stored: (edge: number) => number,
): Omit<Scale, "valueOf" | "format"> {
  const label = (step: number) => (step ? `≥${formatNumber(edges[step - 1]!, 1)}` : `<${edges[0]}`);
  return {
    title,
    steps: RAMP.map((colour, step) => ({ colour, label: label(step) })),
    colourOf: (value) => RAMP[edges.filter((edge) => value >= stored(edge)).length]!,
  };
}

export function scaleOf(shading: Shading, units: UnitSystem): Scale | null {
  if (shading === "air") return null;
  if (shading === "power")
    return {
      ...stepped(t("Sound power leaving, dB(A)"), [45, 55, 65, 75], (edge) => edge),
      valueOf: (state) => state?.lw_dba ?? null,
      format: (value) => `${Math.round(value)} dB(A)`,
    };
  const title = t("Velocity, {unit}", { unit: displayUnit("m/s", units).label });
  return {
    ...stepped(title, units === "us" ? [600, 1000, 1500, 2000] : [3, 5, 7.5, 10], (edge) =>
      fromDisplay(edge, "m/s", units),
    ),
    valueOf: (state) => state?.velocity_m_s ?? null,
    format: (value) => formatQuantity(value, "m/s", units),
  };
}

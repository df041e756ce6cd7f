// What the selection API returns.
import type { Spectrum } from "../lib/analysis";
import type { Design, Fields } from "../lib/design";
import { t } from "../lib/i18n";
import { formatNumber, formatQuantity, formatSection, formatValue, type UnitSystem } from "../lib/units";

export type CostBasis = "price" | "volume";

export interface Remark {
  code: string;
  at: string[];
  message: string;
}

export interface Candidate {
  option: string;
  name: string;
  cost: number | null;
  face_mm: number[] | null;
  face_diameter_mm: number | null;
  length_m: number | null;
  velocity_m_s: number | null;
  pressure_drop_pa: number | null;
  attenuation_db: Spectrum;
  generated_lw_db: Spectrum | null;
  estimate: boolean;
}

export interface Plan {
  cost: number;
  pressure_drop_pa: number | null;
  life_cycle_cost: number | null;
  least_margin_db: number | null;
  tightest_receiver: string | null;
  systems: Record<string, { silencer_drop_pa: number | null; budget_pa: number | null }>;
  schedule: (Candidate & { slot: string; system: string; proposed_after: string | null; locked: boolean })[];
  notes: Remark[];
  design: Design;
}

/** The fields of a plan hold only if it is `feasible`. */
export interface Selection extends Plan {
  feasible: boolean | null;
  status: "optimal" | "feasible" | "infeasible" | "unknown";
  summary: string;
  cost_basis: CostBasis;
  reasons: Remark[];
  alternatives: Plan[];
}

export interface Ranked extends Candidate {
  margin_db: number | null;
  governing_receiver: string | null;
  governing_band_hz: number | null;
  within_budget: boolean | null;
  fits: boolean | null;
  passes: boolean | null;
  /** The option to add to the slot, if it comes from the catalog. */
  values: Fields | null;
}

export interface Specification {
  flow_m3h: number;
  entering_lw_db: Spectrum;
  required_loss_db: Spectrum;
  allowed_noise_lw_db: Spectrum;
  allowed_drop_pa: number | null;
  cost_basis: CostBasis;
  candidates: Ranked[];
  notes: Remark[];
}

export const costLabel = (basis: CostBasis) => (basis === "price" ? t("Price") : t("Volume"));

export function formatCost(cost: number | null, basis: CostBasis, units: UnitSystem): string {
  if (cost === null) return "–";
  return basis === "price" ? formatNumber(cost, cost < 100 ? 2 : 0) : formatQuantity(cost, "m³", units);
}

export const formatOr = (value: number | null, unit: string, units: UnitSystem) =>
  value === null ? "–" : formatValue(value, unit, units);

export const formatDrop = (drop: number | null, units: UnitSystem) =>
  drop === null ? t("Unknown") : formatValue(drop, "Pa", units);

/** Face and length, in the unit of small sizes. */
export function formatSize(candidate: Candidate, units: UnitSystem): string {
  const { face_mm: face, face_diameter_mm, length_m: length } = candidate;
  const section = formatSection(
    { width_mm: face?.[0], height_mm: face?.[1], diameter_mm: face_diameter_mm },
    units,
  );
  return [section, length && `L${formatValue(length * 1000, "mm", units).replace(",", "")}`]
    .filter(Boolean)
    .join(" ");
}

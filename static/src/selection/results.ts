// What the selection API returns, and how its figures are shown.
import { caseName } from "../state/cases";
import type { RankedCandidate, SlotSpecification } from "../generated/api";
import { t } from "../lib/i18n";
import { formatNumber, formatQuantity, formatSection, formatValue, type UnitSystem } from "../lib/units";

export type {
  RankedCandidate as Ranked,
  SelectionPlan as Plan,
  SelectionJobResult as Selection,
  SelectionRemark as Remark,
  SlotSpecification as Specification,
} from "../generated/api";
export type CostBasis = SlotSpecification["cost_basis"];

/** A name or a figure, with the case that governs it if the design has cases. */
export const inCase = (subject: string, id: string | null) =>
  id === null ? subject : t("{subject} ({case})", { subject, case: caseName(id) });

export const costLabel = (basis: CostBasis) => (basis === "price" ? t("Price") : t("Volume"));

export function formatCost(cost: number | null, basis: CostBasis, units: UnitSystem): string {
  if (cost === null) return "–";
  return basis === "price" ? formatNumber(cost, cost < 100 ? 2 : 0) : formatQuantity(cost, "m³", units);
}

export const formatOr = (value: number | null, unit: string, units: UnitSystem) =>
  value === null ? "–" : formatValue(value, unit, units);

export const formatDrop = (drop: number | null, units: UnitSystem, figures = 2) =>
  drop === null ? t("Unknown") : formatValue(drop, "Pa", units, figures);

/** Face and length, in the unit of small sizes. */
export function formatSize(
  candidate: Pick<RankedCandidate, "face_mm" | "face_diameter_mm" | "length_m">,
  units: UnitSystem,
): string {
  const { face_mm: face, face_diameter_mm, length_m: length } = candidate;
  const section = formatSection(
    { width_mm: face?.[0], height_mm: face?.[1], diameter_mm: face_diameter_mm },
    units,
  );
  return [section, length && `L${formatValue(length * 1000, "mm", units).replace(",", "")}`]
    .filter(Boolean)
    .join(" ");
}

import type { Field, Spectrum } from "../lib/analysis";
import { t } from "../lib/i18n";
import { formatQuantity, formatValue, type UnitSystem } from "../lib/units";

/** Any field's value as text, with a line for each field within it. */
export function written(value: unknown, field: Field | undefined, units: UnitSystem): string {
  const inner = (name: string) => field?.fields.find((each) => each.name === name);
  if (value == null || value === "") return "–";
  if (typeof value === "number")
    return (field?.type === "number" ? formatQuantity : formatValue)(value, field?.unit ?? "", units);
  if (typeof value === "boolean") return value ? t("Yes") : t("No");
  if (Array.isArray(value))
    return (value as Spectrum)
      .map((item) => written(item, field, units))
      .join(field?.item === "object" ? "\n\n" : ", ");
  if (typeof value !== "object")
    return field?.choices.find((choice) => choice.value === value)?.label ?? String(value);
  return Object.entries(value)
    .map(([name, item]) => `${inner(name)?.label ?? name}: ${written(item, inner(name), units)}`)
    .join("\n");
}

import type { Field } from "../lib/analysis";
import { BAND_LABELS } from "../lib/design";
import { t } from "../lib/i18n";

/** What a design holds that no form offers. */
const undeclared = () =>
  [
    { name: "kind", label: t("Kind") },
    { name: "catalog", label: t("Catalog") },
    { name: "drawing", label: t("Drawing") },
  ] as Field[];

function placeLabel(field: Field | undefined, place: number): string {
  const isSpectrum = field?.type === "spectrum" || field?.type === "number_or_spectrum";
  if (isSpectrum && BAND_LABELS[place]) return `${BAND_LABELS[place]} Hz`;
  return (field?.type === "vector" && field.components[place]) || String(place + 1);
}

/**
 * The labels along a dotted path, such as "Panels 1 › Area". `fields` are those of one form.
 * A key that the form does not declare is the user's own, and stays as they wrote it.
 */
export function fieldLabel(fields: Field[], path: string | null): string {
  const labels: string[] = [];
  let field: Field | undefined;
  for (const key of path?.split(".") ?? []) {
    if (labels.length && /^\d+$/.test(key)) {
      labels.push(`${labels.pop()} ${placeLabel(field, Number(key))}`);
      continue;
    }
    if (labels.length && !field?.fields?.length) break;
    field = [...(field?.fields ?? fields), ...undeclared()].find(({ name }) => name === key);
    labels.push(field?.label ?? key);
  }
  return labels.join(" › ");
}

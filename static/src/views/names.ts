import { fieldLabel } from "../forms/labels";
import { design, formOf, forms } from "../state/store";
import type { Fault, Field } from "../lib/analysis";
import { locate, nameOf, OUTSIDE } from "../lib/design";
import { t } from "../lib/i18n";

/** What the user calls the part with this id. */
export function partName(id: unknown): string {
  if (id === OUTSIDE) return t("Outdoors");
  const found = locate(design.value, typeof id === "string" ? id : null);
  return found ? nameOf(found.part) : String(id ?? "");
}

export function kindLabel(id: string): string {
  const found = locate(design.value, id);
  return (found && formOf(found)?.label) ?? "";
}

export function airLabel(airflow: unknown): string {
  const choices = forms.value.parts.system?.fields.find(({ name }) => name === "airflow")?.choices;
  return choices?.find(({ value }) => value === airflow)?.label ?? String(airflow);
}

/** The fields from which a fault's path starts. The design's own are its settings and its site. */
function fieldsAt(id: string | null): Field[] {
  const found = locate(design.value, id);
  const measurements = { ...forms.value.parts.measurement, name: "measurements" } as unknown as Field;
  if (found) return [...(formOf(found)?.fields ?? []), measurements];
  const groups = Object.entries(forms.value.parts).map(([name, form]) => ({ ...form, name }));
  const acknowledgement = [
    { name: "code", label: t("Finding") },
    { name: "at", label: t("Part") },
    { name: "reason", label: t("Reason") },
  ];
  const own = [
    { name: "name", label: t("Project name") },
    { name: "note", label: t("Note") },
    { name: "acknowledgements", label: t("Acknowledgements"), fields: acknowledgement },
  ];
  return [...groups, ...own, ...(id === "site" ? (forms.value.parts.site?.fields ?? []) : [])] as Field[];
}

export function faultText({ at, field, message }: Fault): string {
  return [fieldLabel(fieldsAt(at), field), message].filter(Boolean).join(": ");
}

/** For a fault shown away from its part. One that is in no part of the design, as a calculator's is, has only its message. */
export function placedFaultText(fault: Fault): string {
  return locate(design.value, fault.at) ? `${partName(fault.at)}: ${faultText(fault)}` : fault.message;
}

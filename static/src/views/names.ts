import { design, formOf } from "../state/store";
import type { Fault } from "../lib/analysis";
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

/** The labels along a fault's dotted field, such as "Panels 1 › Area". */
function fieldLabel({ at, field }: Fault): string {
  const found = locate(design.value, at);
  let fields = (found && formOf(found)?.fields) ?? [];
  const labels: string[] = [];
  for (const key of field?.split(".") ?? []) {
    const named = fields.find(({ name }) => name === key);
    if (/^\d+$/.test(key)) labels.push(`${labels.pop() ?? ""} ${Number(key) + 1}`);
    else labels.push(named?.label ?? key);
    fields = named?.fields ?? fields;
  }
  return labels.join(" › ");
}

export function faultText(fault: Fault): string {
  return [fieldLabel(fault), fault.message].filter(Boolean).join(": ");
}

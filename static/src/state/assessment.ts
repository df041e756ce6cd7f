import type { Fields } from "../lib/design";
import { forms } from "./boot";

/** An assessment without the fields that only other methods read. */
export function forItsMethod(assessment: Fields): Fields {
  const fields = forms.value.parts.receiver?.fields.find(({ name }) => name === "assessment")?.fields ?? [];
  const isRead = (name: string) => {
    const methods: unknown[] | undefined = fields.find((field) => field.name === name)?.when?.values;
    return !methods || assessment.method == null || methods.includes(assessment.method);
  };
  return Object.fromEntries(Object.entries(assessment).filter(([name]) => isRead(name)));
}

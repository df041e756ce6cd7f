// What the server put into the page: the project, the user's rights and the forms of every kind of part.
import { computed, signal } from "@preact/signals";
import type { Form, Forms } from "../lib/analysis";
import type { Design, Located } from "../lib/design";
import type { UnitSystem } from "../lib/units";

export interface Boot {
  project: { id: number | string; name: string };
  design: Design;
  etag: string;
  forms: Forms;
  can_edit: boolean;
  language: string;
  units: UnitSystem;
  csrf_token: string;
  /** For a page that is not signed in, such as a review link. */
  analyse_url?: string;
  level_map_url?: string;
}

export const boot = signal<Boot | null>(null);
export const project = computed(() => boot.value?.project ?? { id: "", name: "" });
export const forms = computed<Forms>(
  () => boot.value?.forms ?? { elements: {}, paths: {}, machines: {}, parts: {} },
);
export const canEdit = computed(() => boot.value?.can_edit ?? false);

export function formOf({ type, part }: Pick<Located, "type" | "part">): Form | undefined {
  if (type === "element") return forms.value.elements[String(part.kind)];
  if (type === "source" && part.kind) return forms.value.machines[String(part.kind)];
  return type === "path" ? forms.value.paths[String(part.kind)] : forms.value.parts[type];
}

// How other features join the editor: each is one entry in registry.ts.
import { signal } from "@preact/signals";
import type { ComponentChild, ComponentType } from "preact";
import type { Form } from "../lib/analysis";
import type { Located } from "../lib/design";

/** `main` is the large view, `lower` lies under it, `side` is under the outline. */
export type Area = "main" | "lower" | "side";

export interface Tab {
  area: Area;
  /** Kept in the URL. */
  key: string;
  label: string;
  view: ComponentType;
  /** A count beside the label. */
  badge?: () => number;
  when?: () => boolean;
}

export interface Command {
  key: string;
  label: string;
  run: () => unknown;
  /** Such as "Mod+K", where Mod is Ctrl or ⌘. Those without Mod are ignored while typing. */
  keys?: string[];
  /** Every command is in the palette; this also puts it on the toolbar or in one of its menus. */
  place?: "toolbar" | "project" | "edit";
  enabled?: () => boolean;
}

export interface InspectorProps {
  located: Located;
  form: Form;
}

export interface Extension {
  tabs?: Tab[];
  commands?: Command[];
  /** Shown above the fields of the selected part; returns null where it has nothing to say. */
  inspector?: ComponentType<InspectorProps>;
  /** Shown under the toolbar; returns null when it has nothing to say. */
  banner?: ComponentType;
}

/** What stands in the one modal dialog. */
export const dialog = signal<{ title: string; body: ComponentChild; wide: boolean } | null>(null);

export function openDialog(title: string, body: ComponentChild, { wide = false } = {}): void {
  dialog.value = { title, body, wide };
}

export function closeDialog(): void {
  dialog.value = null;
}

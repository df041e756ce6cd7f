import type { Choice } from "../forms/values";
import { type Design, nameOf, type Part } from "../lib/design";
import { t } from "../lib/i18n";
import { change } from "./state";

export interface Offer {
  text: string;
  /** The label of its button or list. */
  action: string;
  take?: () => void;
  /** In place of `take`, where something must be chosen. */
  choices?: Choice[];
  choose?: (value: string) => void;
  isWarning?: boolean;
}

export const edit = (part: Part, make: (file: Design) => Design) =>
  change(t("Change {name}", { name: nameOf(part) }), make);

export function listed(names: string[]): string {
  return names.length > 4
    ? t("{names} and {count} more", { names: names.slice(0, 3).join(", "), count: names.length - 3 })
    : names.join(", ");
}

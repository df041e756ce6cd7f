// Where in a part a catalog entry can go.
import { formOf } from "../state/boot";
import type { Fields, Located } from "../lib/design";
import { t } from "../lib/i18n";

export interface Target {
  label: string;
  /** "" for the part itself; otherwise "passes", an item such as "panels.0", or a list to add to. */
  within: string;
  kinds: string[];
}

function listTargets(part: Fields, list: string, adding: string, kinds: string[]): Target[] {
  const items = Array.isArray(part[list]) ? (part[list] as (Fields | null)[]) : [];
  const each = items.map((item, index) => ({
    label: t("Replace {name}", { name: String(item?.name || `#${index + 1}`) }),
    within: `${list}.${index}`,
    kinds,
  }));
  return [{ label: adding, within: list, kinds }, ...each];
}

export function targetsOf({ type, part }: Located): Target[] {
  // A machine's opening has no data of its own.
  const kinds = (!part.machine && formOf({ type, part })?.catalog) || [];
  if (!kinds.length) return [];
  if (type === "room") return listTargets(part, "surfaces", t("Add a surface"), kinds);
  if (part.kind === "partition") return listTargets(part, "panels", t("Add a panel"), kinds);
  const isSlot = Array.isArray(part.options) && part.options.length > 0;
  const label = kinds[0] === "lining" ? t("Lining") : t("Its own data");
  return [
    ...(isSlot ? [{ label: t("Add an option"), within: "options", kinds: ["silencer"] }] : []),
    ...(isSlot ? [] : [{ label, within: "", kinds }]),
    ...(part.passes ? [{ label: t("Duct wall"), within: "passes", kinds: ["duct_tl", "lagging"] }] : []),
  ];
}

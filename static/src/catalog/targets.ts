// Where in a part a catalog entry can go.
import type { Fields, Located } from "../lib/design";
import { t } from "../lib/i18n";

export interface Target {
  label: string;
  /** "" for the part itself; otherwise "passes", an item such as "panels.0", or a list to add to. */
  within: string;
  kinds: string[];
}

const OWN_KINDS: Record<string, string[]> = {
  fan: ["fan", "fan_type", "source"],
  source: ["source", "fan"],
  terminal: ["terminal"],
  silencer: ["silencer", "box"],
  louvre: ["louvre"],
  vav: ["box"],
  custom: ["box"],
  duct: ["lining"],
  chamber: ["lining"],
  ...Object.fromEntries(
    ["fan_coil", "air_handler", "rooftop_unit", "heat_recovery_unit"].map((kind) => [kind, ["machine"]]),
  ),
};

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
  const kind = String(part.kind ?? type);
  if (part.machine) return []; // a machine's opening has no data of its own
  if (kind === "room") return listTargets(part, "surfaces", t("Add a surface"), ["finish", "lining"]);
  if (kind === "partition") return listTargets(part, "panels", t("Add a panel"), ["partition", "louvre"]);
  const isSlot = Array.isArray(part.options) && part.options.length > 0;
  const own = OWN_KINDS[kind];
  const label = own?.[0] === "lining" ? t("Lining") : t("Its own data");
  return [
    ...(isSlot ? [{ label: t("Add an option"), within: "options", kinds: ["silencer"] }] : []),
    ...(own && !isSlot ? [{ label, within: "", kinds: own }] : []),
    ...(own && part.passes
      ? [{ label: t("Duct wall"), within: "passes", kinds: ["duct_tl", "lagging"] }]
      : []),
  ];
}

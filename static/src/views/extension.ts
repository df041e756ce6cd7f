import { computed } from "@preact/signals";
import type { Extension } from "../state/extensions";
import { design } from "../state/store";
import { t } from "../lib/i18n";
import { RoomPaths } from "./paths/RoomPaths";
import { Assessment, assessedPeriods } from "./results/Assessment";
import { signedIn } from "./signedIn";
import { itemsOf } from "./site/items";
import { SitePlan } from "./site/SitePlan";
import { SiteSection } from "./site/SiteSection";

const hasPaths = () => signedIn.value && !!design.value.paths?.length;
const isAssessed = computed(() => assessedPeriods().length > 0);
const hasSite = () => signedIn.value && itemsOf(design.value).length > 0;

/** The views of sound that arrives through walls and the open air. */
export const otherPaths: Extension = {
  tabs: [
    { area: "main", key: "site", label: t("Site plan"), view: SitePlan },
    { area: "lower", key: "paths", label: t("Between rooms"), view: RoomPaths, when: hasPaths },
    { area: "lower", key: "section", label: t("Site section"), view: SiteSection, when: hasSite },
    {
      area: "lower",
      key: "assessment",
      label: t("Assessment"),
      view: Assessment,
      when: () => isAssessed.value,
    },
  ],
};

// How sure the results are, in the editor.
import { useEffect } from "preact/hooks";
import { t } from "../lib/i18n";
import type { Extension } from "../state/extensions";
import { HowSure } from "./HowSure";
import { startSampling } from "./sampler";

/** It shows nothing, but lives as long as the editor does. */
function Sampler() {
  useEffect(startSampling, []);
  return null;
}

export const uncertainty: Extension = {
  tabs: [{ area: "lower", key: "sure", label: t("How sure"), view: HowSure }],
  banner: Sampler,
};

import { computed } from "@preact/signals";
import { t } from "../lib/i18n";
import { analysisProblem } from "../state/analyser";
import "./editor.css";
import { Inspector } from "./inspector/Inspector";
import { Outline } from "./outline/Outline";
import { extensions } from "./registry";
import { Banners, Toast } from "./shell/Banners";
import { DialogHost } from "./shell/dialogs";
import { Guarded } from "./shell/Guarded";
import { ReceiverChoice } from "./shell/ReceiverChoice";
import { Splitter } from "./shell/Splitter";
import { TabbedPane } from "./shell/tabs";
import { Toolbar } from "./shell/Toolbar";
import { isCurrent } from "../state/store";

const results = computed(() =>
  isCurrent.value ? "current" : analysisProblem.value ? "outdated" : "pending",
);

/** The one screen. It reads no signal itself, so an edit redraws only the panes that it concerns. */
export function Editor() {
  return (
    <>
      <Toolbar />
      <Banners />
      {extensions.map(
        ({ banner: Banner }, place) =>
          Banner && (
            <Guarded key={place}>
              <Banner />
            </Guarded>
          ),
      )}
      <div class="ed-screen" data-results={results}>
        <div class="ed-left">
          <Guarded>
            <Outline />
          </Guarded>
          <Splitter name="outline" axis="y" label={t("Height of the outline")} />
          <Guarded>
            <Inspector />
          </Guarded>
        </div>
        <Splitter name="left" axis="x" label={t("Width of the left column")} />
        <div class="ed-centre">
          <TabbedPane area="main" label={t("Design")} />
          <Splitter name="main" axis="y" label={t("Height of the upper view")} />
          <TabbedPane area="lower" label={t("Calculation")} />
        </div>
        <Splitter name="right" axis="x" isReversed label={t("Width of the right column")} />
        <TabbedPane area="side" label={t("Result")}>
          <ReceiverChoice />
        </TabbedPane>
      </div>
      <DialogHost />
      <Toast />
    </>
  );
}

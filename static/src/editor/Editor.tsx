import { computed } from "@preact/signals";
import { t } from "../lib/i18n";
import { analysisProblem } from "../state/analyser";
import type { Area } from "../state/extensions";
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
import { isFolded, keepsInspector } from "./shell/panes";
import { filling, isCurrent } from "../state/store";

const results = computed(() =>
  isCurrent.value ? "current" : analysisProblem.value ? "outdated" : "pending",
);

/** Each pane keeps its place among its siblings, so a view that comes to fill the window keeps its state. */
function Panes() {
  const filled = filling.value;
  const shows = (area: Area) => !filled || filled === area;
  const hasInspector = !filled || keepsInspector.value;
  return (
    <div class="ed-screen" data-results={results} data-filled={filled ?? undefined}>
      {shows("side") && (
        <div class="ed-left">
          {!filled && (
            <Guarded>
              <Outline />
            </Guarded>
          )}
          {!filled && !isFolded("side") && (
            <Splitter name="outline" axis="y" label={t("Height of the outline")} />
          )}
          <TabbedPane area="side" label={t("Result")}>
            <ReceiverChoice />
          </TabbedPane>
        </div>
      )}
      {!filled && <Splitter name="left" axis="x" label={t("Width of the left column")} />}
      {filled !== "side" && (
        <div class="ed-centre">
          {shows("main") && <TabbedPane area="main" label={t("Design")} />}
          {!filled && !isFolded("lower") && (
            <Splitter name="main" axis="y" label={t("Height of the upper view")} />
          )}
          {shows("lower") && <TabbedPane area="lower" label={t("Calculation")} />}
        </div>
      )}
      {hasInspector && <Splitter name="right" axis="x" isReversed label={t("Width of the right column")} />}
      {hasInspector && (
        <Guarded>
          <Inspector />
        </Guarded>
      )}
    </div>
  );
}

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
      <Panes />
      <DialogHost />
      <Toast />
    </>
  );
}

// The settings that several tools share.
import { computed, type Signal, signal } from "@preact/signals";
import type { Choice } from "../../forms/values";
import { METRES_PER_FOOT } from "../../generated/units";
import { t } from "../../lib/i18n";
import { parseQuantity } from "../../lib/quantity";
import { displayUnit, editableText } from "../../lib/units";
import { design, units } from "../../state/store";
import { SAME_M, tidy } from "../routes";
import { scene, storey } from "../state";
import { elevationOf, spanOf, type Storey } from "../storeys";
import { fieldOf } from "./series";
import type { Setting } from "./tool";

const chosenHeight = signal<number | null>(null);
/** How far under the next floor a duct runs in a storey that is too low for the height in hand. */
const UNDER_SLAB_M = 0.3;

/** Above a storey's floor. A plan does not show it, so it starts as a round guess, which stays in view. */
export function ductHeightOn(own: Storey | undefined): number {
  const wanted = chosenHeight.value ?? (units.value === "us" ? 10 * METRES_PER_FOOT : 3);
  const clear = own ? spanOf(design.value, own)[1] - elevationOf(own) : Infinity;
  return wanted < clear - SAME_M ? wanted : tidy(Math.max(clear - UNDER_SLAB_M, clear / 2));
}

export const ductHeight = computed(() => ductHeightOn(storey.value));
export const setDuctHeight = (metres: number) => void (chosenHeight.value = metres);
/** The elbow that earns the least, until the user says otherwise. */
export const elbowStyle = signal("radiused");
export const airflow = signal("supply");

export const ductLevel = () => elevationOf(storey.value) + ductHeight.value;

export function choice(label: string, held: Signal<string>, choices: Choice[]): Setting {
  return { label, choices, text: held.value, take: (text) => void (held.value = text) };
}

export const airSetting = () => choice(t("Air"), airflow, fieldOf("system", "airflow").choices);

export function heightSetting(): Setting {
  return {
    label: t("Above the floor"),
    unit: displayUnit("m", units.value).label,
    text: editableText(ductHeight.value, "m", units.value),
    take(text) {
      const height = parseQuantity(text, "m", units.value);
      if (height === null || height < 0 || height > 300) return false;
      // Any higher, and it would be drawn on the storey above.
      if (elevationOf(storey.value) + height >= scene.value!.span[1]) return false;
      setDuctHeight(height);
    },
  };
}

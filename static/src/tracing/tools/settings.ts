// The settings that several tools share.
import { computed, type Signal, signal } from "@preact/signals";
import type { Choice } from "../../forms/values";
import { METRES_PER_FOOT } from "../../generated/units";
import { t } from "../../lib/i18n";
import { parseQuantity } from "../../lib/quantity";
import { displayUnit, editableText } from "../../lib/units";
import { units } from "../../state/store";
import { scene, storey } from "../state";
import { elevationOf } from "../storeys";
import { fieldOf } from "./series";
import type { Setting } from "./tool";

const chosenHeight = signal<number | null>(null);
/** Above the floor. A plan does not show it, so it starts as a round guess, which stays in view. */
export const ductHeight = computed(
  () => chosenHeight.value ?? (units.value === "us" ? 10 * METRES_PER_FOOT : 3),
);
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

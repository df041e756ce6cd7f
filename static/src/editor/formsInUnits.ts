import { effect } from "@preact/signals";
import type { Forms } from "../lib/analysis";
import { api, messageOf } from "../lib/api";
import { inUnits } from "../state/inUnits";
import { boot, notify, units } from "../state/store";

/** Pick lists and help hold figures, so the forms are fetched again when the units change. */
export function followUnits(): void {
  let wanted = units.value;
  effect(() => {
    if (units.value === wanted) return;
    const asked = (wanted = units.value);
    api<Forms>(inUnits("/api/v1/forms/")).then(
      (forms) => asked === wanted && (boot.value = { ...boot.value!, forms }),
      (error) => notify(messageOf(error), "error"),
    );
  });
}

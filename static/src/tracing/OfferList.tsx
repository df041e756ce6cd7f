import { useState } from "preact/hooks";
import { t } from "../lib/i18n";
import { classes } from "../views/format";
import { offers } from "./offers";
import { focusPlan } from "./state";

export function OfferList() {
  const all = offers.value;
  const first = all.find(({ take }) => take);
  const [hidden, hide] = useState("");
  const said = all.map(({ text }) => text).join();
  if (!said || said === hidden) return null;
  return (
    <section class="floor-card floor-offers" aria-label={t("Offers")}>
      <ul aria-live="polite">
        {all.map((offer) => (
          <li key={offer.text} class={classes(offer.isWarning && "text-warn")}>
            <span>{(offer.isWarning ? "▲ " : "") + offer.text}</span>
            {offer.choices ? (
              <select
                aria-label={offer.action}
                onChange={({ currentTarget }) => (offer.choose!(currentTarget.value), focusPlan())}
              >
                <option value="">{offer.action}</option>
                {offer.choices.map(({ value, label }) => (
                  <option key={value} value={value}>
                    {label}
                  </option>
                ))}
              </select>
            ) : (
              <button type="button" class="button small" onClick={() => (focusPlan(), offer.take!())}>
                {offer.action}
                {offer === first && <kbd aria-hidden="true">T</kbd>}
              </button>
            )}
          </li>
        ))}
      </ul>
      <button
        type="button"
        class="button quiet small icon"
        aria-label={t("Close")}
        onClick={() => (hide(said), focusPlan())}
      >
        ✕
      </button>
    </section>
  );
}

import type { ComponentChildren } from "preact";
import { t } from "../lib/i18n";
import { classes } from "./format";
import { placedFaultText } from "./names";
import type { Reply } from "./useReply";

interface Props<Value> {
  reply: Reply<Value>;
  children: (value: Value) => ComponentChildren;
}

/** A reply's content, or why there is none. It is marked busy while it describes earlier inputs. */
export function Awaited<Value>({ reply: { value, error, faults, waiting }, children }: Props<Value>) {
  if (value !== null)
    return (
      <div class={classes("awaited", waiting && "stale")} aria-busy={waiting}>
        {children(value)}
      </div>
    );
  if (!waiting && !error) return null;
  if (waiting) return <p class="empty">{t("Calculating…")}</p>;
  return (
    <p class="message warning">{faults.length ? faults.slice(0, 3).map(placedFaultText).join(" ") : error}</p>
  );
}

// A group of fields within a form, which can be folded, added and removed.
import type { ComponentChild } from "preact";
import { useEffect, useState } from "preact/hooks";
import type { Field } from "../lib/analysis";
import { t } from "../lib/i18n";

interface NestedProps {
  title: string;
  /** What tells it from its neighbours while it is folded. */
  summary?: string;
  startsFolded?: boolean;
  onRemove?: () => void;
  children: ComponentChild;
}

export function Nested({ title, summary, startsFolded = false, onRemove, children }: NestedProps) {
  const [isFolded, setFolded] = useState(startsFolded);
  useEffect(() => void (startsFolded || setFolded(false)), [startsFolded]);
  return (
    <div class="fm-nested" role="group" aria-label={title}>
      <div class="fm-nested-title">
        <button
          type="button"
          class="link fm-fold truncate"
          aria-expanded={!isFolded}
          onClick={() => setFolded(!isFolded)}
        >
          <b>{title}</b> {summary}
        </button>
        {onRemove && (
          <button
            type="button"
            class="link"
            aria-label={t("Remove {field}", { field: title })}
            onClick={keepingFocus(onRemove)}
          >
            {t("Remove")}
          </button>
        )}
      </div>
      {!isFolded && children}
    </div>
  );
}

/** A button that adds or removes fields may vanish; the focus then moves to what took its place. */
function keepingFocus(action: () => void) {
  return (event: Event) => {
    const holder = (event.currentTarget as HTMLElement).closest(".fm-holder");
    action();
    setTimeout(() => {
      const newest = [...(holder?.querySelectorAll(":scope > .fm-nested") ?? [])].at(-1);
      (newest?.querySelector<HTMLElement>("input, select") ?? holder?.querySelector("button"))?.focus();
    });
  };
}

export function AddButton({ field, onAdd }: { field: Field; onAdd: () => void }) {
  return (
    <button
      type="button"
      class="link fm-add"
      title={field.help || undefined}
      aria-label={t("Add: {field}", { field: field.label })}
      onClick={keepingFocus(onAdd)}
    >
      + {field.label}
    </button>
  );
}

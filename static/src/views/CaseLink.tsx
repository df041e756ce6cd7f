import { batch } from "@preact/signals";
import type { ComponentChildren } from "preact";
import { caseName } from "../state/cases";
import { select, showCase } from "../state/store";

/** Opens a case, and in it the part `at`. */
export function CaseLink({
  id,
  at,
  children,
}: {
  id: string;
  at?: string | null;
  children?: ComponentChildren;
}) {
  function open(event: Event) {
    event.stopPropagation();
    batch(() => {
      showCase(id);
      if (at) select(at);
    });
  }
  return (
    <button type="button" class="link" onClick={open}>
      {children ?? caseName(id)}
    </button>
  );
}

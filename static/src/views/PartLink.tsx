import { design, select } from "../state/store";
import { locate, SITE } from "../lib/design";
import { partName } from "./names";

/** A part's name, which selects it. */
export function PartLink({ id, name }: { id: string | null; name?: string }) {
  const found = !!locate(design.value, id);
  // The engine reports the site's own air and ground at "site".
  if (!id || !(found || id === "site")) return <span>{name ?? (partName(id) || "–")}</span>;
  const choose = (event: Event) => {
    event.stopPropagation();
    select(found ? id : SITE);
  };
  return (
    <button type="button" class="link" onClick={choose}>
      {name ?? partName(id)}
    </button>
  );
}

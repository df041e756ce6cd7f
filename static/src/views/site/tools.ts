import { design, edit, select, shownDesign } from "../../state/store";
import { nameOf, setIn } from "../../lib/design";
import { t } from "../../lib/i18n";
import type { Point } from "../plan/geometry";
import { type Item, itemsOf, type NewKind, START_HEIGHT_M, withNew } from "./items";

/** Something done by picking one or two points on the plan, each with its prompt. */
export interface Tool {
  key: string;
  prompts: string[];
  /** Points are not rounded to the grid. */
  exact?: boolean;
  finish: (first: Point, last: Point) => void;
}

export function addingTool(kind: NewKind): Tool {
  return {
    key: kind,
    prompts:
      kind === "barrier"
        ? [t("Click one end of the barrier."), t("Click its other end.")]
        : [t("Click where it stands.")],
    finish(first, last) {
      const [next, id] = withNew(design.value, kind, first, last);
      edit(t("Place {name}", { name: id }), () => next);
      select(id);
    },
  };
}

export function placingTool({ part }: Item): Tool {
  return {
    key: `place ${part.id}`,
    prompts: [t("Click where it stands.")],
    finish(point) {
      const item = itemsOf(shownDesign.value).find((other) => other.part.id === part.id);
      if (!item) return;
      edit(t("Place {name}", { name: nameOf(part) }), (now) =>
        setIn(now, item.field, [...point, item.height ?? START_HEIGHT_M]),
      );
      select(part.id);
    },
  };
}

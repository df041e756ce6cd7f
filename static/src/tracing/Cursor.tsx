// What a click would do, drawn at the pointer. Only this follows the pointer's every move.
import { locate, nameOf } from "../lib/design";
import { formatQuantity } from "../lib/units";
import { t } from "../lib/i18n";
import { design, units } from "../state/store";
import { pathOf, type Point } from "../views/plan/geometry";
import type { Plan } from "../views/plan/PlanCanvas";
import { KindSymbol } from "../views/symbols";
import { flat } from "./routes";
import { aim } from "./tools";
import { type Aim, pointer, tool } from "./tools/tool";

const SNAP_MARKS = {
  corner: "M-5-5h10v10h-10z",
  line: "M-5-5l10 10m0-10l-10 10",
  middle: "M0-7l7 7l-7 7l-7-7z",
  square: "M-5-6v11h11M-5-1h6v6",
};

/** The words at the pointer. */
export function captionOf({ label, id, width }: Aim): string {
  const part = locate(design.value, id)?.part;
  const wide = width && t("drawn {width} wide", { width: formatQuantity(width * 1000, "mm", units.value) });
  return [part && !part.outline_m && nameOf(part), label, wide].filter(Boolean).join(" · ");
}

export function Cursor({ plan, isKeyboard }: { plan: Plan; isKeyboard: boolean }) {
  const aimed = aim.value;
  const path = (points: readonly Point[]) => pathOf(points.map(plan.toScreen));
  const move = (point: Point) => `translate(${plan.toScreen(point).join(" ")})`;
  const pending = tool.value?.pending?.() ?? [];
  const line = aimed?.line ?? pending;
  const isAtRight = !!aimed && plan.toScreen(aimed.at)[0] > plan.size.width - 220;
  return (
    <svg class="floor-cursor" aria-hidden="true" width={plan.size.width} height={plan.size.height}>
      {!!aimed?.guides?.length && <path class="guide" d={aimed.guides.map(path).join("")} />}
      {line.length > 2 && aimed?.isClosed && <path class="enclosed" d={path(line)} />}
      {line.length > 1 && <path class="draft" d={path(line)} />}
      {pending.map((point, place) => (
        <circle key={place} class="clicked" r="3.5" transform={move(point)} />
      ))}
      {aimed?.tap && <circle class="clicked" r="5" transform={move(flat(aimed.tap.at))} />}
      {aimed && (
        <g transform={move(aimed.at)}>
          {aimed.symbol && (
            <g class="ghost" transform="scale(0.65)">
              <KindSymbol kind={aimed.symbol} />
            </g>
          )}
          {aimed.to && <path class="snap" data-to={aimed.to} d={SNAP_MARKS[aimed.to]} />}
          <text x={isAtRight ? -16 : 16} y="-32" text-anchor={isAtRight ? "end" : "start"}>
            {captionOf(aimed)}
          </text>
        </g>
      )}
      {isKeyboard && pointer.value && (
        <path class="cross" transform={move(pointer.value.point)} d="M-16 0h12m8 0h12M0-16v12m0 8v12" />
      )}
    </svg>
  );
}

/** The same for a screen reader, with the place. */
export function CursorStatus() {
  const aimed = aim.value;
  const place = aimed?.at.map((metres) => formatQuantity(metres, "m", units.value)).join(", ");
  return (
    <span class="visually-hidden" role="status">
      {aimed && `${captionOf(aimed)} ${place}`}
    </span>
  );
}

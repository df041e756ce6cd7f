// The direction in which something on the site plan faces, and the handle that turns it.
import { useState } from "preact/hooks";
import { getIn, locate, nameOf, numberOr, setIn } from "../../lib/design";
import { t } from "../../lib/i18n";
import { canEdit, edit, formOf, selection, shownDesign } from "../../state/store";
import { followDrag } from "../canvas/drag";
import { classes } from "../format";
import type { Plan } from "../plan/PlanCanvas";
import type { Item } from "./items";

const REACH_PX = 40;
const STEP_DEG = 5;
const TURNS: Record<string, number> = { ArrowLeft: 1, ArrowUp: 1, ArrowRight: -1, ArrowDown: -1 };

const onCircle = (degrees: number) => ((degrees % 360) + 360) % 360;

export function Facing({ plan, item: { part, at, emits } }: { plan: Plan; item: Item }) {
  const [dragged, setDragged] = useState<number | null>(null);
  const found = locate(shownDesign.value, part.id);
  const stated = part.facing ? numberOr(getIn(part, ["facing", "angle_deg"]), 0) : null;
  const canFace = emits && !!found && !!formOf(found)?.fields.some(({ name }) => name === "facing");
  const canTurn = canEdit.value && selection.value === part.id;
  if (!at || !canFace || (stated === null && !canTurn)) return null;
  const name = nameOf(part);
  const angle = dragged ?? stated ?? 0;
  const isVertical = Math.abs(numberOr(getIn(part, ["facing", "tilt_deg"]), 0)) === 90;
  const [x, y] = plan.toScreen(at);
  if (isVertical) return <circle class="facing-upward" r="18" cx={x} cy={y} />;

  const turn = (degrees: number) =>
    edit(t("Turn {name}", { name }), (now) =>
      setIn(now, [...found.path, "facing", "angle_deg"], onCircle(degrees)),
    );

  function onPointerDown(event: PointerEvent) {
    if (event.button) return;
    event.stopPropagation();
    const radians = (angle * Math.PI) / 180;
    const towards = (dx: number, dy: number) => {
      const exact = Math.atan2(REACH_PX * Math.sin(radians) - dy, REACH_PX * Math.cos(radians) + dx);
      return onCircle(Math.round((exact * 180) / Math.PI / STEP_DEG) * STEP_DEG);
    };
    followDrag(event, {
      move: (dx, dy) => setDragged(towards(dx, dy)),
      cancel: () => setDragged(null),
      drop: (dx, dy) => {
        setDragged(null);
        turn(towards(dx, dy));
      },
    });
  }

  function onKeyDown(event: KeyboardEvent) {
    const sense = TURNS[event.key];
    if (!sense || event.altKey || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    turn(angle + sense * (event.shiftKey ? 45 : STEP_DEG));
  }

  const isUnset = stated === null && dragged === null;
  const label = isUnset ? t("Drag to give {name} a direction", { name }) : t("Direction of {name}", { name });
  return (
    <g class={classes("facing", isUnset && "unset")} transform={`translate(${x} ${y})`}>
      <g transform={`rotate(${-angle})`}>
        <path d="M14 0H32M27 -4.5L33 0L27 4.5" />
        {canTurn && (
          <g
            class="facing-handle"
            role="slider"
            tabindex={0}
            aria-label={label}
            aria-valuemin={0}
            aria-valuemax={360}
            aria-valuenow={onCircle(angle)}
            onPointerDown={onPointerDown}
            onKeyDown={onKeyDown}
          >
            <title>{label}</title>
            <circle class="marker-halo" cx={REACH_PX} r="12" />
            <circle class="grip" cx={REACH_PX} r="4.5" />
          </g>
        )}
      </g>
      {dragged !== null && <text y={-20}>{dragged}°</text>}
    </g>
  );
}

import type { ComponentChildren } from "preact";
import { useState } from "preact/hooks";
import { canEdit, units } from "../../state/store";
import { displayUnit, formatValue } from "../../lib/units";
import { followDrag } from "../canvas/drag";
import { classes, clip } from "../format";
import { type Point, roundLength, snap } from "./geometry";
import { BELOW, LONGEST_LABEL, type Shift } from "./labels";
import { ARROWS, type Plan } from "./PlanCanvas";

const SNAP_PX = 3;

interface Props {
  plan: Plan;
  at: Point;
  name: string;
  /** What is written beside it, if not its name. */
  label?: string;
  caption?: string;
  /** From `labelShifts`. */
  shift?: Shift;
  tone?: string;
  selected?: boolean;
  /** Metres for one press of an arrow key; with Shift, ten times that. */
  step: number;
  confine?: (point: Point) => Point;
  onSelect?: () => void;
  /** While it is dragged, and with null when that ends. */
  onPreview?: (point: Point | null) => void;
  onMove: (point: Point) => void;
  onDelete?: () => void;
  children: ComponentChildren;
}

/** Something on a plan that the pointer drags and the arrow keys move. A drag is one edit. */
export function Marker(props: Props) {
  const {
    plan,
    at,
    name,
    label = name,
    step,
    confine = (point) => point,
    onSelect,
    onMove,
    onDelete,
  } = props;
  const [dragged, setDragged] = useState<Point | null>(null);
  const preview = (point: Point | null) => {
    setDragged(point);
    props.onPreview?.(point);
  };
  const move = (point: Point) => {
    plan.hold();
    if (point[0] !== at[0] || point[1] !== at[1]) onMove(point);
  };

  const onPointerDown = (event: PointerEvent) => {
    if (event.button) return;
    onSelect?.();
    if (!canEdit.value) return;
    event.stopPropagation();
    const { scale } = plan.view;
    const grain = roundLength(SNAP_PX / scale, units.value);
    const target = (dx: number, dy: number) =>
      confine([snap(at[0] + dx / scale, grain), snap(at[1] - dy / scale, grain)]);
    followDrag(event, {
      move: (dx, dy) => preview(target(dx, dy)),
      cancel: () => preview(null),
      drop: (dx, dy) => {
        preview(null);
        move(target(dx, dy));
      },
    });
  };

  const onKeyDown = (event: KeyboardEvent) => {
    if (event.altKey || event.ctrlKey || event.metaKey) return;
    const arrow = ARROWS[event.key];
    const length = roundLength(step, units.value) * (event.shiftKey ? 10 : 1);
    if (arrow && canEdit.value)
      move(confine([snap(at[0] + arrow[0] * length, 1e-4), snap(at[1] + arrow[1] * length, 1e-4)]));
    else if (event.key === "Enter" || event.key === " ") onSelect?.();
    else if (event.key === "Delete" && onDelete) onDelete();
    // The editor's Delete acts on the selection, which must then be what has the focus.
    else return void (event.key === "Delete" && onSelect?.());
    event.preventDefault();
  };

  const point = dragged ?? at;
  const shift = props.shift ?? BELOW;
  const place = `${point.map((metres) => formatValue(metres, "m", units.value)).join(", ")} ${displayUnit("m", units.value).label}`;
  return (
    <g
      class={classes("marker", props.tone, props.selected && "selected")}
      transform={`translate(${plan.toScreen(point).join(" ")})`}
      tabindex={0}
      role="button"

      aria-pressed={!!props.selected}
      onPointerDown={onPointerDown}
      onKeyDown={onKeyDown}
    >
      <title>{[name, props.caption, place].filter(Boolean).join(", ")}</title>
      {shift.leader && <path class="leader" d={`M0 0L${shift.leader}`} />}
      <circle class="marker-halo" r="14" />
      <g transform="scale(0.72)">{props.children}</g>
      <text class="marker-name" x={shift.x} y={shift.y - 2}>
        {clip(label, LONGEST_LABEL)}
      </text>
      <text x={shift.x} y={shift.y + 10}>
        {dragged ? place : props.caption}
      </text>
    </g>
  );
}

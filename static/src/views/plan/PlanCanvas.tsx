import { ticks } from "d3-array";
import type { ComponentChildren } from "preact";
import { units } from "../../state/store";
import { displayUnit, formatNumber } from "../../lib/units";
import { fitted, useViewport } from "../canvas/useViewport";
import { classes } from "../format";
import type { Bounds, Point } from "./geometry";
import "./plan.css";

const MARGIN_PX = 34;
const GRID_PX = 60;
const PAN_PX = 40;
export const ARROWS: Record<string, Point> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, 1],
  ArrowDown: [0, -1],
};

/** A viewport on a plan in metres, which opens on `bounds`. */
export function usePlan({ min, max }: Bounds, margin = MARGIN_PX) {
  const viewport = useViewport({
    home: (size) => fitted({ left: min[0], right: max[0], top: -max[1], bottom: -min[1] }, size, margin),
    scales: [0.02, 1500],
    wheel: "zoom",
  });
  const { x, y, scale } = viewport.view;
  return {
    ...viewport,
    toScreen: (point: Point): Point => [point[0] * scale + x, y - point[1] * scale],
    toWorld: (pixel: Point): Point => [(pixel[0] - x) / scale, (y - pixel[1]) / scale],
    /** For a group drawn in metres. */
    worldTransform: `matrix(${scale} 0 0 ${-scale} ${x} ${y})`,
    /** Keep this view, which would otherwise follow the bounds as an edit changes them. */
    hold: () => viewport.setView(viewport.view),
    focus: () => viewport.box?.focus(),
  };
}

export type Plan = ReturnType<typeof usePlan>;

export function Rulers({ plan }: { plan: Plan }) {
  const { width, height } = plan.size;
  const { factor, label } = displayUnit("m", units.value);
  const [low, high] = [plan.toWorld([30, height - 22]), plan.toWorld([width - 10, 8])];
  const marks = (axis: 0 | 1, pixels: number) =>
    ticks(low[axis] / factor, high[axis] / factor, pixels / GRID_PX).map((value) => ({
      text: formatNumber(value, 2),
      at: plan.toScreen([value * factor, value * factor])[axis],
    }));
  const [across, up] = [marks(0, width), marks(1, height)];
  return (
    <g class="rulers" aria-hidden="true">
      <path
        d={[...across.map(({ at }) => `M${at} 0V${height}`), ...up.map(({ at }) => `M0 ${at}H${width}`)].join(
          "",
        )}
      />
      {across.map(({ text, at }) => (
        <text key={`x${text}`} x={at + 2} y={height - 4}>
          {text}
        </text>
      ))}
      {up.map(({ text, at }) => (
        <text key={`y${text}`} x="3" y={at - 2}>
          {text}
        </text>
      ))}
      <text x="3" y={height - 4}>
        {label}
      </text>
    </g>
  );
}

interface Props {
  plan: Plan;
  label: string;
  /** Drawn in metres, under the grid. */
  ground: ComponentChildren;
  /** Drawn in pixels. */
  children: ComponentChildren;
  /** While set, a click picks a point, and Enter picks the centre of the view. */
  onPick?: (point: Point) => void;
}

export function PlanCanvas({ plan, label, ground, children, onPick }: Props) {
  const { width, height } = plan.size;
  const onKeyDown = (event: KeyboardEvent) => {
    if (event.defaultPrevented || event.altKey || event.ctrlKey || event.metaKey) return;
    const arrow = ARROWS[event.key];
    if (arrow) plan.pan(-arrow[0] * PAN_PX, arrow[1] * PAN_PX);
    else if (event.key === "Enter" && onPick) onPick(plan.toWorld([width / 2, height / 2]));
    else if (!plan.zoomByKey(event.key)) return;
    event.preventDefault();
  };
  return (
    <div
      class={classes("canvas plan", onPick && "picking")}
      ref={plan.attach}
      {...plan.handlers}
      tabIndex={0}
      role="group"
      aria-label={label}
      onKeyDown={onKeyDown}
      onClick={(event) => onPick?.(plan.toWorld(plan.pointAt(event)))}
    >
      {width > 0 && (
        <svg role="none" width={width} height={height}>
          <g transform={plan.worldTransform}>{ground}</g>
          <Rulers plan={plan} />
          {children}
          {onPick && <path class="crosshair" d={`M${width / 2 - 8} ${height / 2}h16m-8-8v16`} />}
        </svg>
      )}
    </div>
  );
}

import { useState } from "preact/hooks";
import { editPart, select, selection, units } from "../../state/store";
import { nameOf, numberOr, type Part } from "../../lib/design";
import { t } from "../../lib/i18n";
import { formatQuantity } from "../../lib/units";
import { classes } from "../format";
import { type Point, pointOf, snap } from "../plan/geometry";
import type { Shift } from "../plan/labels";
import { Marker } from "../plan/Marker";
import type { Plan } from "../plan/PlanCanvas";

export const SITE_STEP_M = 0.5;
const THINNEST_PX = 5;

type Ends = { start_m: Point; end_m: Point };

export function heightCaption(height: unknown): string {
  return `h ${typeof height === "number" ? formatQuantity(height, "m", units.value) : "?"}`;
}

export function middleOf(barrier: Part): Point | null {
  const [start, end] = [pointOf(barrier.start_m), pointOf(barrier.end_m)];
  return start && end && [(start[0] + end[0]) / 2, (start[1] + end[1]) / 2];
}

/** A wall or a block, with a handle at each end and one in the middle that moves it whole. */
export function Barrier({ plan, barrier, shift }: { plan: Plan; barrier: Part; shift?: Shift }) {
  const [dragged, setDragged] = useState<Ends | null>(null);
  const [start, end] = [pointOf(barrier.start_m), pointOf(barrier.end_m)];
  const middle = middleOf(barrier);
  if (!start || !end || !middle) return null;
  const name = nameOf(barrier);
  const selected = selection.value === barrier.id;

  const carried = ([x, y]: Point, to: Point): Point => [
    snap(x + to[0] - middle[0], 1e-4),
    snap(y + to[1] - middle[1], 1e-4),
  ];
  const handle = (at: Point, endsWith: (point: Point) => Ends) => ({
    plan,
    at,
    step: SITE_STEP_M,
    onSelect: () => select(barrier.id),
    onPreview: (point: Point | null) => setDragged(point && endsWith(point)),
    onMove: (point: Point) => editPart(t("Move {name}", { name }), barrier.id, endsWith(point)),
  });
  const grip = <rect class="grip" x="-6" y="-6" width="12" height="12" />;
  return (
    <>
      <path
        class={classes("barrier", !!barrier.thickness_m && "block", selected && "selected")}
        d={`M${plan.toScreen(dragged?.start_m ?? start)}L${plan.toScreen(dragged?.end_m ?? end)}`}
        stroke-width={Math.max(THINNEST_PX, numberOr(barrier.thickness_m, 0) * plan.view.scale)}
        onClick={() => select(barrier.id)}
      />
      <Marker
        {...handle(middle, (to) => ({ start_m: carried(start, to), end_m: carried(end, to) }))}
        name={name}
        caption={heightCaption(barrier.height_m)}
        shift={shift}
        selected={selected}
      >
        <circle class="grip" r="6" />
      </Marker>
      {selected && (
        <>
          <Marker
            {...handle(start, (to) => ({ start_m: to, end_m: end }))}
            name={t("Start of {name}", { name })}
            label=""
          >
            {grip}
          </Marker>
          <Marker
            {...handle(end, (to) => ({ start_m: start, end_m: to }))}
            name={t("End of {name}", { name })}
            label=""
          >
            {grip}
          </Marker>
        </>
      )}
    </>
  );
}

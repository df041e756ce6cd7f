// The surface that is traced on: pan and zoom, and the pointer and keys that work the tool in hand.
import { useEffect, useLayoutEffect, useMemo, useState } from "preact/hooks";
import { commitTyping } from "../forms/typing";
import { t } from "../lib/i18n";
import { selection } from "../state/store";
import { followDrag } from "../views/canvas/drag";
import { clamp, fitted, type View, ZOOM_STEP } from "../views/canvas/useViewport";
import { ZoomButtons } from "../views/canvas/ZoomButtons";
import { classes } from "../views/format";
import { type Bounds, boundsOf, minus, plus, type Point } from "../views/plan/geometry";
import { ARROWS, type Plan, Rulers, usePlan } from "../views/plan/PlanCanvas";
import { Cursor, CursorStatus } from "./Cursor";
import { click, handleAt, nextPoint, pickUp, press } from "./keys";
import { Picture, RoomResults } from "./Picture";
import { handlesOf } from "./scene";
import { placement, reading, scene, sought } from "./state";
import { pointer, tool } from "./tools/tool";

const REACH_PX = 10;
const STEP_PX = 10;
const EDGE_PX = 30;
/** Where each sheet was last looked at. */
const views = new Map<string, View>();

const tracedPoints = () => handlesOf(scene.value!).map(({ at }) => at);

function pageCorners(): Point[] {
  const [page, placed] = [reading.value, placement.value];
  if (!page || !placed) return [];
  return [0, page.width].flatMap((u) => [0, page.height].map((v) => placed.toStorey([u, v])));
}

function homeOf(isWhole: boolean): Bounds {
  const [page, traced] = [pageCorners(), tracedPoints()];
  if (page.length && (isWhole || !traced.length)) return boundsOf([...page, ...traced], 1);
  const { min, max } = boundsOf(traced, traced.length ? 10 : 20);
  return { min: plus(min, [-1, -1]), max: plus(max, [1, 1]) };
}

function frame(plan: Plan, points: Point[], least: number): void {
  const { min, max } = boundsOf(points, least);
  plan.setView(fitted({ left: min[0], right: max[0], top: -max[1], bottom: -min[1] }, plan.size, 60));
}

/** Opens where it was left, and follows a selection made elsewhere. */
function useFraming(plan: Plan, name: string): void {
  const isSized = plan.size.width > 0;
  useLayoutEffect(() => {
    // A duct that has risen to this storey goes on from the same place on screen.
    if (!tool.value?.pending?.().length) plan.setView(views.get(name) ?? null);
  }, [name]);
  useEffect(() => void (plan.isMoved ? views.set(name, plan.view) : views.delete(name)), [plan.view]);
  useEffect(() => {
    const own = handlesOf(scene.value!).filter(({ id }) => id === selection.value);
    const { min, max } = boundsOf(
      own.map(({ at }) => plan.toScreen(at)),
      0,
    );
    const isAway = max[0] < 0 || max[1] < 0 || min[0] > plan.size.width || min[1] > plan.size.height;
    if (isSized && own.length && isAway)
      plan.pan((plan.size.width - min[0] - max[0]) / 2, (plan.size.height - min[1] - max[1]) / 2);
  }, [selection.value]);
  useEffect(() => {
    if (sought.value) frame(plan, sought.value, 8);
    sought.value = null;
  }, [sought.value]);
}

/** `name` stands for the sheet as it is placed. */
export function Board({ name }: { name: string }) {
  // It opens on the tracing, and "Fit" takes in the whole sheet. Neither follows what is traced afterwards.
  const [fits, setFits] = useState(0);
  const bounds = useMemo(() => homeOf(fits > 0), [reading.value, name, fits]);
  const plan = usePlan(bounds, 12);
  const [isKeyboard, setKeyboard] = useState(false);
  const { width, height } = plan.size;
  useFraming(plan, name);

  const pointTo = (point: Point, isFree = false) =>
    (pointer.value = { point, reach: REACH_PX / plan.view.scale, isFree });
  const follow = (event: MouseEvent) => pointTo(plan.toWorld(plan.pointAt(event)), event.altKey);
  useEffect(() => void (pointer.peek() && pointTo(pointer.peek()!.point)), [plan.view.scale]);
  const cross = () => pointer.value?.point ?? plan.toWorld([width / 2, height / 2]);

  function moveCross(point: Point, isFree = false): void {
    const [x, y] = plan.toScreen(point);
    const [dx, dy] = minus([clamp(x, EDGE_PX, width - EDGE_PX), clamp(y, EDGE_PX, height - EDGE_PX)], [x, y]);
    if (dx || dy) plan.pan(dx, dy);
    setKeyboard(true);
    pointTo(point, isFree);
  }

  function onPointerDown(event: PointerEvent): void {
    commitTyping();
    const handle = event.button === 0 && handleAt(follow(event));
    if (!handle) return plan.handlers.onPointerDown(event);
    const grabbed = minus(handle.at, pointer.value!.point);
    const carry = (dx: number, dy: number) => {
      if (!tool.value) pickUp(handle);
      pointTo(plus(grabbed, plan.toWorld(plus(plan.pointAt(event), [dx, dy]))), pointer.value?.isFree);
    };
    followDrag(event, {
      move: carry,
      drop: (dx, dy) => (carry(dx, dy), click()),
      cancel: () => (tool.value = null),
    });
  }

  function onPointerMove(event: PointerEvent): void {
    setKeyboard(false);
    if (!event.buttons) follow(event);
    else if (tool.value?.key === "move") pointTo(cross(), event.altKey);
  }

  function onClick(event: MouseEvent): void {
    follow(event);
    // A value that was refused must not be passed over for the one before it.
    const refused = document.querySelector<HTMLElement>(".floor-settings [aria-invalid=true]");
    if (refused) refused.focus();
    else if (event.detail > 1) tool.value?.finish?.();
    else clickHere();
  }

  /** Once tracing has begun, the view stays as it is. */
  function clickHere(): void {
    if (tool.value) plan.hold();
    click();
  }

  function onKeyDown(event: KeyboardEvent): void {
    const { key, altKey, shiftKey } = event;

    const arrow = ARROWS[key];
    const zoom = { "+": ZOOM_STEP, "=": ZOOM_STEP, "-": 1 / ZOOM_STEP }[key];
    const firstField = document.querySelector<HTMLInputElement>(".floor-settings input");
    if (event.ctrlKey || event.metaKey) return void (press(event) && event.preventDefault());
    if (/^[1-9.]$/.test(key) && firstField) {
      // The key goes on into the field, and Enter or the next click comes back.
      firstField.focus();
      return firstField.select();
    }
    if (arrow)
      moveCross(
        plus(cross(), arrow, (altKey ? 1 : shiftKey ? 6 * STEP_PX : STEP_PX) / plan.view.scale),
        altKey,
      );
    else if (key === "Enter" || key === " ") void (pointer.value ? clickHere() : moveCross(cross()));
    else if (key.toUpperCase() === "N") moveCross(nextPoint(shiftKey ? -1 : 1) ?? cross());
    else if (zoom) plan.zoom(zoom, ...plan.toScreen(cross()));
    else if (key === "0") fit();
    else if (!press(event)) return;
    event.preventDefault();
  }

  function fit(): void {
    setFits(fits + 1);
    plan.setView(null);
  }

  return (
    <>
      <div
        class={classes("canvas floor-board", tool.value && "picking")}
        ref={plan.attach}
        tabIndex={0}
        role="application"
        aria-label={t("Floor plan. Arrow keys move the cross, and Enter clicks.")}
        aria-describedby="floor-prompt"
        data-view={`${plan.view.x} ${plan.view.y} ${plan.view.scale}`}
        onWheel={plan.handlers.onWheel}
        onPointerDown={onPointerDown}
        onPointerMove={onPointerMove}
        onPointerLeave={({ buttons }) => void (buttons || isKeyboard || (pointer.value = null))}
        onClick={onClick}
        onContextMenu={(event) => tool.value?.finish?.() && event.preventDefault()}
        onKeyDown={onKeyDown}
      >
        {width > 0 && (
          <>
            <Picture plan={plan} />
            {!placement.value && (
              <svg>
                <Rulers plan={plan} />
              </svg>
            )}
            <RoomResults plan={plan} />
            <Cursor plan={plan} isKeyboard={isKeyboard} />
          </>
        )}
      </div>
      {isKeyboard && <CursorStatus />}
      <div class="floor-zoom">
        <ZoomButtons viewport={plan} onFit={fit} />
      </div>
    </>
  );
}

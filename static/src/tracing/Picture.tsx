// The sheet, the tracing on it, and each room's result.
import { useLayoutEffect, useRef } from "preact/hooks";
import { nameOf } from "../lib/design";
import { analysis, canEdit, isOverdue, selection } from "../state/store";
import { classes, formatSigned, ratingOf } from "../views/format";
import { boundsOf, type Point } from "../views/plan/geometry";
import type { Plan } from "../views/plan/PlanCanvas";
import { STATUS_GLYPHS, statusLabel } from "../views/StatusBadge";
import { marks, roomLabels } from "./marks";
import { Painter } from "./paint";
import { handlesOf } from "./scene";
import { differences } from "./sheet/Replacing";
import { Tiles } from "./sheet/tiles";
import { placement, reading, scene, sheetUrl } from "./state";
import { tool } from "./tools/tool";

const tiles = new Tiles();
/** A view that changes again within this time is in motion. It is painted roughly, and well once it rests. */
const REST_MS = 120;
const MANY_PARTS = 200;

function paintSheet(context: CanvasRenderingContext2D, plan: Plan, density: number): void {
  const [page, placed] = [reading.value, placement.value];
  if (!page || !placed) return;
  const { width, height } = plan.size;
  const onScreen = (point: Point) => plan.toScreen(placed.toStorey(point));
  const [origin, across, up] = [onScreen([0, 0]), onScreen([1, 0]), onScreen([0, 1])];
  const corners: Point[] = [
    [0, 0],
    [width, 0],
    [0, height],
    [width, height],
  ];
  const seen = boundsOf(
    corners.map((corner) => placed.toSheet(plan.toWorld(corner))),
    0,
  );
  const pixels = plan.view.scale * placed.scale;
  context.save();
  context.transform(
    across[0] - origin[0],
    across[1] - origin[1],
    up[0] - origin[0],
    up[1] - origin[1],
    ...origin,
  );
  tiles.draw(context, sheetUrl.value!, page, seen, pixels * density);
  const changed = differences.value;
  if (changed) {
    context.fillStyle = "rgb(255 255 255 / 40%)";
    context.fillRect(0, 0, page.width, page.height);
    Object.assign(context, { strokeStyle: "#c2571a", lineWidth: 2 / pixels });
    const margin = 5 / pixels;
    for (const {
      box: [u0, v0, u1, v1],
    } of changed.regions)
      context.strokeRect(u0 - margin, v0 - margin, u1 - u0 + 2 * margin, v1 - v0 + 2 * margin);
    context.scale(1, -1);
    context.drawImage(changed.picture, 0, -page.height, page.width, page.height);
  }
  context.restore();
}

export function Picture({ plan }: { plan: Plan }) {
  const canvas = useRef<HTMLCanvasElement>(null);
  const lastMove = useRef({ view: "", at: -Infinity });
  const density = devicePixelRatio;
  const [shown, receivers, id] = [scene.value!, analysis.value?.receivers, selection.value];
  const isMovable = canEdit.value && !tool.value && !shown.items.some(({ found }) => found.part.id === id);
  const picture = {
    ...marks.value,
    scene: shown,
    tags: tagsOf(plan),
    selection: id,
    statusOf: (roomId: string) => receivers?.[roomId]?.status,
    handles:
      isMovable && id ? handlesOf(shown).flatMap((handle) => (handle.id === id ? [handle.at] : [])) : [],
  };
  const inputs = [picture, placement.value, differences.value];
  useLayoutEffect(() => {
    const element = canvas.current!;
    const context = element.getContext("2d", { alpha: false })!;
    const font = getComputedStyle(document.body).fontFamily;
    const [view, now] = [JSON.stringify(plan.view), performance.now()];
    let isMoving = view !== lastMove.current.view && now - lastMove.current.at < REST_MS;
    if (view !== lastMove.current.view) lastMove.current = { view, at: now };
    const rest = setTimeout(() => isMoving && ((isMoving = false), paint()), REST_MS);
    let frame = 0;
    function paint(): void {
      frame = 0;
      context.setTransform(density, 0, 0, density, 0, 0);
      Object.assign(context, { fillStyle: "#fff", globalAlpha: 1, imageSmoothingEnabled: !isMoving });
      context.fillRect(0, 0, plan.size.width, plan.size.height);
      context.setLineDash([]);
      paintSheet(context, plan, density);
      new Painter(
        context,
        plan,
        isMoving && picture.ducts.length + picture.symbols.length > MANY_PARTS,
      ).paint(picture, font);
      element.dataset.sheet = !placement.value ? "none" : tiles.isBusy || isMoving ? "painting" : "sharp";
    }
    paint();
    tiles.onArrival = () => void (frame ||= requestAnimationFrame(paint));
    return () => {
      tiles.onArrival = () => {};
      cancelAnimationFrame(frame);
      clearTimeout(rest);
    };
  }, inputs);
  return (
    <canvas
      ref={canvas}
      width={Math.round(plan.size.width * density)}
      height={Math.round(plan.size.height * density)}
    />
  );
}

/** The pixels that a room must measure for each form of its label, and about how large that form is. */
const TAGS = [
  { form: "full", needs: [160, 130], size: [90, 50] },
  { form: "rating", needs: [68, 24], size: [64, 20] },
  { form: "verdict", needs: [20, 16], size: [22, 20] },
] as const;

/** The labels of the rooms in view. There are none while drawings are compared, as they would hide the differences. */
function tagsOf(plan: Plan) {
  return (differences.value ? [] : roomLabels.value).flatMap(({ part, at: point, size_m }) => {
    const at = plan.toScreen(point);
    const tag = TAGS.find(({ needs }) =>
      needs.every((pixels, axis) => size_m[axis]! * plan.view.scale >= pixels),
    );
    const isSeen = at[0] > 0 && at[0] < plan.size.width && at[1] > 0 && at[1] < plan.size.height;
    return tag && isSeen ? { ...tag, part, at } : [];
  });
}

export function RoomResults({ plan }: { plan: Plan }) {
  return (
    <div class={classes("floor-rooms", isOverdue.value && "stale")}>
      {tagsOf(plan).map(({ part, at: [x, y], form }) => {
        const result = analysis.value?.receivers[part.id];
        const rating = result && form !== "verdict" ? ratingOf(result).replace(/^–$/, "") : "";
        const verdict = `${result ? STATUS_GLYPHS[result.status] : ""} ${rating}`.trim();
        const margin = rating && result?.margin_db != null ? ` ${formatSigned(result.margin_db)} dB` : "";
        const transform = `translate(${Math.round(x)}px, ${Math.round(y)}px) translate(-50%, -50%)`;
        if (!verdict && form !== "full") return null;
        return (
          <div key={part.id} class={classes("floor-room", result?.status)} style={{ transform }}>
            <span class={form === "full" ? "floor-room-name" : "visually-hidden"}>{nameOf(part)}</span>
            <strong>{verdict}</strong>
            {form === "full" && result && <span>{statusLabel(result.status) + margin}</span>}
          </div>
        );
      })}
    </div>
  );
}

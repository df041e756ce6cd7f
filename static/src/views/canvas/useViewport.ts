import { useState } from "preact/hooks";
import { followDrag } from "./drag";
import { type Size, useSize } from "./useSize";

/** screen = world × scale + (x, y) */
export interface View {
  x: number;
  y: number;
  scale: number;
}

export interface Box {
  left: number;
  top: number;
  right: number;
  bottom: number;
}

interface Options {
  /** The view until the user moves it. */
  home: (size: Size) => View;
  scales: readonly [number, number];
  /** What the wheel does without Ctrl. */
  wheel: "pan" | "zoom";
  /** Keeps the drawing from being lost off screen. */
  confine?: (view: View, size: Size) => View;
}

export const ZOOM_STEP = 1.25;
const WHEEL_LINE_PX = 20;

export const clamp = (value: number, low: number, high: number) => Math.min(high, Math.max(low, value));

/** The view that centres a box with a margin in pixels. */
export function fitted(box: Box, size: Size, margin: number): View {
  const across = Math.max(size.width - 2 * margin, 1) / (box.right - box.left);
  const scale = Math.min(across, Math.max(size.height - 2 * margin, 1) / (box.bottom - box.top));
  return {
    scale,
    x: (size.width - (box.left + box.right) * scale) / 2,
    y: (size.height - (box.top + box.bottom) * scale) / 2,
  };
}

/** Pan and zoom. Spread `handlers` on the element that `attach` measures. */
export function useViewport({ home, scales, wheel, confine = (view) => view }: Options) {
  const { box, attach, size } = useSize();
  const [moved, setView] = useState<View | null>(null);
  const view = moved ? confine(moved, size) : home(size);
  const update = (change: (view: View) => View) =>
    setView((old) => confine(change(old ? confine(old, size) : view), size));

  const zoom = (factor: number, x = size.width / 2, y = size.height / 2) =>
    update((old) => {
      const ratio = clamp(old.scale * factor, ...scales) / old.scale;
      return { scale: old.scale * ratio, x: x - (x - old.x) * ratio, y: y - (y - old.y) * ratio };
    });
  const pan = (dx: number, dy: number) => update((old) => ({ ...old, x: old.x + dx, y: old.y + dy }));

  /** Where a pointer is within the element. */
  const pointAt = ({ clientX, clientY }: MouseEvent): [number, number] => {
    const bounds = box?.getBoundingClientRect();
    return [clientX - (bounds?.left ?? 0), clientY - (bounds?.top ?? 0)];
  };

  const handlers = {
    onPointerDown(event: PointerEvent) {
      if (event.button === 2) return;
      followDrag(event, { move: (dx, dy) => update(() => ({ ...view, x: view.x + dx, y: view.y + dy })) });
    },
    onWheel(event: WheelEvent) {
      event.preventDefault();
      const unit = event.deltaMode ? WHEEL_LINE_PX : 1;
      const [dx, dy] = [event.deltaX * unit, event.deltaY * unit];
      if (wheel === "zoom" || event.ctrlKey || event.metaKey)
        zoom(Math.exp(-clamp(dy, -40, 40) / 200), ...pointAt(event));
      else if (event.shiftKey) pan(-(dx || dy), 0);
      else pan(-dx, -dy);
    },
  };

  /** Handles +, − and 0; tells whether the key was one of them. */
  const zoomByKey = (key: string): boolean => {
    if (key === "+" || key === "=") zoom(ZOOM_STEP);
    else if (key === "-") zoom(1 / ZOOM_STEP);
    else if (key === "0") setView(null);
    else return false;
    return true;
  };

  return { box, attach, size, view, isMoved: !!moved, setView, zoom, zoomByKey, pan, pointAt, handlers };
}

export type Viewport = ReturnType<typeof useViewport>;

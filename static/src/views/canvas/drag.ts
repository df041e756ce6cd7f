const CLICK_SLOP_PX = 4;

export interface DragHandlers {
  /** Pixels from where the pointer went down. */
  move: (dx: number, dy: number) => void;
  drop?: (dx: number, dy: number) => void;
  cancel?: () => void;
}

/** Follow a pointer that has just gone down. One that barely moves is left to be a click; Escape cancels. */
export function followDrag(down: PointerEvent, { move, drop, cancel }: DragHandlers): void {
  const listening = new AbortController();
  const options = { signal: listening.signal, capture: true };
  const offset = (event: PointerEvent) =>
    [event.clientX - down.clientX, event.clientY - down.clientY] as const;
  let moved = false;
  const onMove = (event: PointerEvent) => {
    moved ||= Math.hypot(...offset(event)) > CLICK_SLOP_PX;
    if (moved) move(...offset(event));
  };
  const onUp = (event: PointerEvent) => {
    listening.abort();
    if (!moved) return;
    drop?.(...offset(event));
    const swallow = (click: Event) => click.stopPropagation();
    window.addEventListener("click", swallow, true);
    setTimeout(() => window.removeEventListener("click", swallow, true));
  };
  const onCancel = () => {
    listening.abort();
    cancel?.();
  };
  window.addEventListener("pointermove", onMove, options);
  window.addEventListener("pointerup", onUp, options);
  window.addEventListener("pointercancel", onCancel, options);
  window.addEventListener("keydown", ({ key }) => key === "Escape" && onCancel(), options);
}

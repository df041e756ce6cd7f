import type { DrawingPage } from "../../generated/api";

type Page = Pick<DrawingPage, "width" | "height" | "scales" | "metres_per_unit_at_full_size">;

const isAlike = (a: number, b: number) => Math.abs(a - b) <= 0.005 * Math.max(a, b);
const unitsOf = ({ scales }: Page) => scales.find(({ source }) => source === "units")?.metres_per_unit;

/** Whether nothing says that a new issue of a sheet is at another scale: its paper, its size and what it states. */
export function keepsScale(old: Page, next: Page): boolean {
  // A DXF's size is that of whatever is drawn in it, so only its units tell.
  if (unitsOf(old) || unitsOf(next)) return isAlike(unitsOf(old) ?? 0, unitsOf(next) ?? 0);
  const [was, is] = [old.scales[0], next.scales[0]];
  return (
    isAlike(old.metres_per_unit_at_full_size ?? 0, next.metres_per_unit_at_full_size ?? 0) &&
    isAlike(old.width, next.width) &&
    isAlike(old.height, next.height) &&
    (!was || !is || isAlike(was.metres_per_unit, is.metres_per_unit))
  );
}

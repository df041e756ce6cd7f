// The picture of a sheet: square tiles that the server paints from its lines, twice as fine at each level.
import { clamp } from "../../views/canvas/useViewport";
import { type Bounds, distance, type Point } from "../../views/plan/geometry";
import type { PageSize } from "./drawings";

const TILE_PX = 512;
const FINEST = 12;
/** One painter serves everyone, so more requests would only queue behind tiles that have left the screen. */
const MOST_IN_FLIGHT = 2;
const MOST_KEPT = 160;
const RETRY_MS = 700;
const MOST_TRIES = 6;

export const tileUrl = (page: string, level: number, column: number, row: number) =>
  `${page}tiles/${level}/${column}/${row}.png`;

/** How much of the drawing's ink is washed out, so that the tracing stands clear of it. */
const WASH = 0.35;

function washed(picture: ImageBitmap): ImageBitmap {
  const canvas = new OffscreenCanvas(TILE_PX, TILE_PX);
  const context = canvas.getContext("2d", { alpha: false })!;
  context.drawImage(picture, 0, 0);
  context.fillStyle = `rgb(255 255 255 / ${WASH})`;
  context.fillRect(0, 0, TILE_PX, TILE_PX);
  picture.close();
  return canvas.transferToImageBitmap();
}

export class Tiles {
  /** The least recently drawn come first. */
  private readonly kept = new Map<string, ImageBitmap>();
  private readonly inFlight = new Set<string>();
  private readonly failures = new Map<string, number>();
  private wanted: string[] = [];
  onArrival = () => {};

  get isBusy(): boolean {
    return this.inFlight.size > 0;
  }

  /** `context` must draw in the sheet's coordinates; `seen` is the part on screen, at so many device pixels to a unit. */
  draw(
    context: CanvasRenderingContext2D,
    page: string,
    { width, height }: PageSize,
    seen: Bounds,
    pixels: number,
  ): void {
    const whole = Math.max(width, height);
    const level = clamp(Math.ceil(Math.log2((whole * pixels) / TILE_PX) - 0.15), 0, FINEST);
    const side = whole / 2 ** level;
    const range = (axis: 0 | 1, size: number) => {
      const [first, last] = [Math.max(seen.min[axis], 0), Math.min(seen.max[axis], size * (1 - 1e-9))].map(
        (edge) => Math.floor(edge / side),
      );
      return Array.from({ length: Math.max(0, last! - first! + 1) }, (_, step) => first! + step);
    };
    const middle: Point = [
      (seen.min[0] + seen.max[0]) / 2 / side - 0.5,
      (seen.min[1] + seen.max[1]) / 2 / side - 0.5,
    ];
    const cells = range(0, width)
      .flatMap((column) => range(1, height).map((row): Point => [column, row]))
      .sort((a, b) => distance(a, middle) - distance(b, middle));
    context.save();
    context.scale(1, -1);
    for (const [column, row] of cells) {
      // Until a tile arrives, its part of a coarser one stands in.
      for (let up = 0; up <= level; up += 1) {
        const picture = this.use(tileUrl(page, level - up, column >> up, row >> up));
        if (!picture) continue;
        const [parts, part] = [2 ** up, TILE_PX / 2 ** up];
        const source = [(column % parts) * part, (parts - 1 - (row % parts)) * part, part, part] as const;
        const overlap = 0.5 / pixels;
        context.drawImage(
          picture,
          ...source,
          column * side,
          -(row + 1) * side,
          side + overlap,
          side + overlap,
        );
        break;
      }
    }
    context.restore();
    this.wanted = [tileUrl(page, 0, 0, 0), ...cells.map((cell) => tileUrl(page, level, ...cell))];
    this.fetchMore();
  }

  private use(url: string): ImageBitmap | undefined {
    const picture = this.kept.get(url);
    if (picture && this.kept.delete(url)) this.kept.set(url, picture);
    return picture;
  }

  private fetchMore(): void {
    for (const url of this.wanted) {
      if (this.inFlight.size >= MOST_IN_FLIGHT) return;
      const isHopeless = (this.failures.get(url) ?? 0) >= MOST_TRIES;
      if (!this.kept.has(url) && !this.inFlight.has(url) && !isHopeless) void this.fetch(url);
    }
  }

  private async fetch(url: string): Promise<void> {
    this.inFlight.add(url);
    try {
      this.kept.set(url, washed(await createImageBitmap(await (await fetch(url)).blob())));
      for (const [oldest, picture] of this.kept) {
        if (this.kept.size <= Math.max(MOST_KEPT, 2 * this.wanted.length)) break;
        this.kept.delete(oldest);
        picture.close();
      }
    } catch {
      const tries = (this.failures.get(url) ?? 0) + 1;
      this.failures.set(url, tries);
      await new Promise((resume) => setTimeout(resume, RETRY_MS * tries));
    }
    this.inFlight.delete(url);
    this.fetchMore();
    this.onArrival();
  }
}

// Painting the tracing on a canvas, in pixels. A plan holds too many parts to move as elements of the page.
import type { Status } from "../lib/analysis";
import { columnsOf } from "../views/format";
import type { Point } from "../views/plan/geometry";
import type { Plan } from "../views/plan/PlanCanvas";
import { strokesOf } from "../views/symbols";
import type { DuctMark, SymbolMark } from "./marks";
import { flat } from "./routes";
import { isFitting, type Scene } from "./scene";

type Context = CanvasRenderingContext2D;

export interface Picture {
  scene: Scene;
  ducts: DuctMark[];
  symbols: SymbolMark[];
  statusOf: (roomId: string) => Status | undefined;
  selection: string | null;
  /** The points of the selected part that can be dragged. */
  handles: Point[];
  /** The rooms' labels, which lie over the canvas, in pixels. */
  tags: { at: Point; size: Point }[];
}

const [INK, WARN, SELECTED, SELECTED_LINE] = ["#16242b", "#7d5200", "#ffd866", "#a86a00"];
const ROOM_COLOURS: Partial<Record<Status, string>> = { pass: "#1a6b3c", fail: "#b3261e", incomplete: WARN };
const SYMBOL_SIZES: Record<string, number> = { silencer: 1.2, terminal: 0.7 };

const FADED = 0.25;
const LETTER_PX = 6.2;
const LINE_PX = 14;
const CELL_PX = 5;
const MARGIN_PX = 40;

const paths = new Map<string, Path2D>();
function pathFor(strokes: string): Path2D {
  if (!paths.has(strokes)) paths.set(strokes, new Path2D(strokes));
  return paths.get(strokes)!;
}

export class Painter {
  /** The cells of a coarse grid that a label already covers. */
  private readonly taken = new Set<number>();

  constructor(
    private readonly context: Context,
    private readonly plan: Plan,
    /** Dashes, rounded joins and washes of colour are slow to paint, and are left out of a large plan in motion. */
    private readonly isRough: boolean,
  ) {}

  private isSeen(points: Point[]): boolean {
    const { width, height } = this.plan.size;
    const reaches = (axis: 0 | 1, size: number) =>
      points.some((point) => point[axis] > -MARGIN_PX) &&
      points.some((point) => point[axis] < size + MARGIN_PX);
    return reaches(0, width) && reaches(1, height);
  }

  /** Makes the path, and tells whether any of it is on screen. */
  private trace(points: Point[]): boolean {
    const pixels = points.map(this.plan.toScreen);
    if (!this.isSeen(pixels)) return false;
    this.context.beginPath();
    for (const pixel of pixels) this.context.lineTo(...pixel);
    return true;
  }

  private stroke(colour: string, width: number, alpha = 1, dashes: number[] = []): void {
    Object.assign(this.context, { strokeStyle: colour, lineWidth: width, globalAlpha: alpha });
    this.context.setLineDash(this.isRough ? [] : dashes);
    this.context.stroke();
  }

  private fill(colour: string, alpha = 1): void {
    Object.assign(this.context, { fillStyle: colour, globalAlpha: alpha });
    this.context.fill();
  }

  private disc([x, y]: Point, radius: number): void {
    this.context.beginPath();
    this.context.arc(x, y, radius, 0, 2 * Math.PI);
  }

  private rooms({ scene, statusOf, selection }: Picture): void {
    for (const { part, outline } of scene.rooms) {
      if (!this.trace(outline)) continue;
      const status = statusOf(part.id);
      const colour = (status && ROOM_COLOURS[status]) ?? "#52636b";
      this.context.closePath();
      if (!this.isRough) this.fill(colour, status === "fail" ? 0.11 : 0.06);
      if (part.id === selection) this.stroke(SELECTED, 7, 0.8);
      this.stroke(colour, 2, 1, status === "pass" ? [] : status === "fail" ? [10, 4] : [3, 3]);
    }
  }

  private duct(duct: DuctMark): void {
    const alpha = duct.isFaded ? FADED : 1;
    const width = duct.width_m * this.plan.view.scale;
    if (this.trace(duct.points)) {
      if (duct.isSelected) this.stroke(SELECTED, Math.max(width, 3) + 8, 0.8);
      if (width > 5) this.stroke(duct.colour, width, (duct.isLined ? 0.5 : 0.28) * alpha);
      this.stroke(duct.colour, 2.5, alpha, duct.isFlexible ? [3, 3] : []);
    }
    for (const { at, isUp } of duct.risers) {
      const [x, y] = this.plan.toScreen(at);
      this.disc([x, y], 9);
      this.fill(duct.isSelected ? SELECTED : "#fff");
      this.stroke(duct.colour, 2, alpha);
      this.context.fillStyle = duct.colour;
      this.context.fillText(isUp ? "↑" : "↓", x, y - 0.5);
    }
  }

  private symbol(mark: SymbolMark): void {
    const { context } = this;
    const at = this.plan.toScreen(mark.labelAt);
    if (!this.isSeen([at])) return;
    const alpha = mark.isFaded ? FADED : 1;
    const isDot = isFitting({ kind: mark.kind });
    // About 0.8 m across, within what can be read and what does not hide the drawing.
    const size = Math.min(0.8, Math.max(0.3, this.plan.view.scale / 50)) * (SYMBOL_SIZES[mark.kind] ?? 1);
    if (mark.isSelected) {
      this.disc(at, isDot ? 9 : 22 * size + 3);
      this.fill(SELECTED, 0.85);
    }
    if (isDot) {
      this.disc(at, 2 + 2 * size);
      return this.fill(mark.colour, alpha);
    }
    const { outline, detail } = strokesOf(mark.kind, mark.variant);
    context.save();
    context.translate(...at);
    context.rotate(-mark.angle);
    context.scale(size, size);
    context.setLineDash(mark.isImplied ? [4, 3] : []);
    const fillStyle = mark.kind === "silencer" ? "#ddd6f7" : "#fff";
    const strokeStyle = mark.kind === "silencer" ? "#43339c" : mark.colour;
    Object.assign(context, { fillStyle, strokeStyle, globalAlpha: alpha, lineWidth: 1.4 / size });
    context.fill(pathFor(outline));
    context.stroke(pathFor(outline + (detail ?? "")));
    context.restore();
  }

  /** The cells that a box about a point covers. */
  private cells([x, y]: Point, halfWidth: number, halfHeight: number): number[] {
    const cells = [];
    for (let column = Math.floor((x - halfWidth) / CELL_PX); column <= (x + halfWidth) / CELL_PX; column += 1)
      for (let row = Math.floor((y - halfHeight) / CELL_PX); row <= (y + halfHeight) / CELL_PX; row += 1)
        cells.push(column * 4096 + row);
    return cells;
  }

  private reserve(at: Point, halfWidth: number, halfHeight: number): void {
    if (this.isSeen([at])) for (const cell of this.cells(at, halfWidth, halfHeight)) this.taken.add(cell);
  }

  /** At the first of these heights from its point where it covers no label or symbol.  */
  private label(mark: DuctMark | SymbolMark, offsets: number[]): void {
    const [x, y] = this.plan.toScreen(mark.labelAt);
    if (!mark.label || mark.isFaded || !this.isSeen([[x, y]])) return;
    const half = (columnsOf(mark.label) * LETTER_PX) / 2 + 2;
    const isFree = (each: number) =>
      !this.cells([x, y + each], half - 2, 4).some((cell) => this.taken.has(cell));
    const offset = offsets.find(isFree) ?? (mark.isSelected ? offsets[0] : undefined);
    if (offset === undefined) return;
    this.reserve([x, y + offset], half, 5);
    Object.assign(this.context, { fillStyle: mark.isFlagged ? "#fff3d6" : "#fff", globalAlpha: 0.88 });
    this.context.fillRect(x - half, y + offset - LINE_PX / 2, 2 * half, LINE_PX);
    Object.assign(this.context, { fillStyle: mark.isFlagged ? WARN : INK, globalAlpha: 1 });
    this.context.fillText(mark.label, x, y + offset + 0.5);
  }

  private labels({ ducts, symbols, tags }: Picture): void {
    const { scale } = this.plan.view;
    for (const { at, size } of tags) this.reserve(at, size[0] / 2, size[1] / 2);
    for (const { label, labelAt } of symbols) if (label) this.reserve(this.plan.toScreen(labelAt), 8, 5);
    const isUrgent = (mark: SymbolMark) => mark.isSelected || mark.isFlagged || mark.kind === "silencer";
    // A label goes on the side away from the duct that feeds its outlet.
    const sides = (mark: SymbolMark) => (mark.isAbove ? [-18, 18] : [18, -18]);
    for (const mark of symbols.filter(isUrgent)) this.label(mark, sides(mark));
    if (scale > 20)
      for (const mark of symbols.filter((each) => !isUrgent(each))) this.label(mark, sides(mark));
    for (const duct of ducts) {
      const fits = duct.longest_m * scale > columnsOf(duct.label) * LETTER_PX + 30;
      if (fits || duct.isFlagged || duct.isSelected) this.label(duct, duct.isFlagged ? [0, -16, 16] : [0]);
    }
  }

  paint(picture: Picture, font: string): void {
    const { context, plan } = this;
    Object.assign(context, {
      font: `600 11px ${font}`,
      textAlign: "center",
      textBaseline: "middle",
      lineJoin: this.isRough ? "bevel" : "round",
    });
    this.rooms(picture);
    for (const { from, to } of picture.scene.tethers)
      if (this.trace([from, to])) this.stroke(INK, 1.2, 0.7, [3, 2]);
    for (const duct of picture.ducts) this.duct(duct);
    for (const symbol of picture.symbols) this.symbol(symbol);
    for (const { at } of picture.scene.openEnds) {
      this.disc(plan.toScreen(flat(at)), 7);
      this.stroke(WARN, 2, 1, [3, 2]);
    }
    this.labels(picture);
    for (const [x, y] of picture.handles.map(plan.toScreen)) {
      context.beginPath();
      context.rect(x - 4, y - 4, 8, 8);
      this.fill("#fff");
      this.stroke(SELECTED_LINE, 1.5);
    }
  }
}

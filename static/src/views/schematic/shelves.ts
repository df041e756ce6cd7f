/** Finds room for blocks on a page of whole columns, each as high up as it fits and then as far left. */
export class Shelves {
  /** The first free row of each column. */
  private readonly free: number[];

  constructor(columns: number) {
    this.free = new Array<number>(Number.isFinite(columns) ? columns : 1).fill(0);
  }

  get height(): number {
    return Math.max(...this.free);
  }

  /** A block wider than the page goes under everything. */
  spotFor(width: number): { column: number; row: number } {
    const starts = Math.max(1, this.free.length - width + 1);
    const rows = Array.from({ length: starts }, (_, at) => Math.max(...this.free.slice(at, at + width)));
    const row = Math.min(...rows);
    return { column: rows.indexOf(row), row };
  }

  take(width: number, height: number): { column: number; row: number } {
    const spot = this.spotFor(width);
    this.free.fill(spot.row + height, spot.column, spot.column + width);
    return spot;
  }
}

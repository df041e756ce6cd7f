// Where the elements of one tree go. A main is drawn down the page with its junctions under each other, and a
// run that is too long for the page carries on at the start of the next row, as a line of text does.
import type { HierarchyNode } from "d3-hierarchy";
import type { Element } from "../../lib/design";

export const CARD_COLUMNS = 2;
/** A new row that gains fewer columns than this is not worth its height. */
const LEAST_GAIN = 2;
const LONGEST_TAIL = 3;

type Branch = HierarchyNode<Element>;

interface Shape {
  /** The most junctions on any route from here. */
  junctions: number;
  /** The elements from this one to the next junction or the end, both included. */
  run: number;
  /** The columns that it and all after it need in unbroken rows, the main's later rows apart. */
  reach: number;
  /** How many elements of its run go with the junction to a new row, so that later junctions line up under it. */
  tail: number;
  isMain: boolean;
}

export interface Place {
  column: number;
  /** It follows an element that has nothing else after it, yet starts a row. */
  isWrapped: boolean;
  /** Left of this column run the lines to legs that are still to come. */
  margin: number;
}

/** Also makes the leg that carries the main on the last of its junction. */
function shapesOf(root: Branch): Map<Branch, Shape> {
  const shapes = new Map<Branch, Shape>();
  root.eachAfter((branch) => {
    const legs = (branch.children ?? []).map((child) => shapes.get(child)!);
    const deepest = legs.reduce((most, leg) => Math.max(most, leg.junctions), 0);
    const rivals = legs.filter((leg) => leg.junctions === deepest);
    const main = legs.length > 1 && rivals.length === 1 ? rivals[0] : undefined;
    if (main) {
      main.isMain = true;
      branch.children!.push(...branch.children!.splice(legs.indexOf(main), 1));
    }
    const isJunction = legs.length > 1 || branch.data.kind === "branch";
    const next = isJunction ? undefined : legs[0];
    shapes.set(branch, {
      junctions: deepest + Number(isJunction),
      run: 1 + (next?.run ?? 0),
      reach: 1 + legs.reduce((most, leg) => (leg === main ? most : Math.max(most, leg.reach)), CARD_COLUMNS),
      tail: next?.tail ?? (isJunction ? Math.min(main?.run ?? 1, LONGEST_TAIL) : 2),
      isMain: false,
    });
  });
  return shapes;
}

/** The column of every element, on a page that is `columns` wide and starts at `left`. */
export function placesOf(root: Branch, left: number, columns: number): Map<Branch, Place> {
  const shapes = shapesOf(root);
  const places = new Map<Branch, Place>([[root, { column: left, isWrapped: false, margin: left }]]);
  root.eachBefore((parent) => {
    const before = places.get(parent)!;
    const legs = parent.children ?? [];
    for (const leg of legs) {
      const { run, reach, tail, isMain } = shapes.get(leg)!;
      const beside = before.column + 1;
      const margin = leg === legs.at(-1) ? before.margin : beside;
      const overflows = beside + (run === tail ? reach : 1) > columns;
      const isWrapped = legs.length === 1 && overflows && beside - margin >= LEAST_GAIN;
      const column = isMain ? Math.max(margin, beside - run) : isWrapped ? margin : beside;
      places.set(leg, { column, isWrapped, margin });
    }
  });
  return places;
}

// Places a design on a grid of columns and rows. Sound runs left to right; a junction's first leg carries
// straight on, so a fan stays at the top left of its system however large that grows. Systems stand side
// by side where the page is wide enough.
import { hierarchy, type HierarchyNode } from "d3-hierarchy";
import {
  type Design,
  type Element,
  listOf,
  type LISTS,
  OUTSIDE,
  type Part,
  type Path,
  type System,
  treeOf,
} from "../../lib/design";
import { machineOf, systemsOf } from "../../lib/machines";
import { CARD_COLUMNS, placesOf } from "./runs";
import { Shelves } from "./shelves";

export const COLUMN = 72;
export const ROW = 80;
export const CARD_WIDTH = 120;
const HEADING_ROWS = 0.4;
/** A card, a symbol and another card. */
const LANE_COLUMNS = 2 * CARD_COLUMNS + 1;
export const OTHER_PATHS = "@paths";

export interface Node {
  /** Unique; a room has a card wherever a route ends in it, all with one `id`. */
  key: string;
  id: string;
  shape: "heading" | "symbol" | "card";
  kind: string;
  part: Part | null;
  column: number;
  /** The top of its first row. A card spans the rows of the outlets beside it. */
  row: number;
  rows: number;
  /** The nodes that lead to it. */
  inputs: Node[];
  heading: Node | null;
  /** Numbers the stacks of rows, in reading order: a system is one, and the other paths may be several. */
  stack: number;
  foldable: boolean;
  /** The parts that its fold hides. */
  hidden: Part[];
}

export interface Layout {
  nodes: Node[];
  width: number;
  height: number;
}

class Grid {
  nodes: Node[] = [];
  row = 0;
  heading: Node | null = null;
  stack = 0;
  readonly shelves: Shelves;
  private shelved = 0;

  constructor(
    readonly folded: ReadonlySet<string>,
    readonly shows: (part: Part) => boolean,
    readonly columns: number,
  ) {
    this.shelves = new Shelves(columns);
  }

  /** Move the section that was just drawn from the corner to its place on the page. */
  shelve(): void {
    const section = this.nodes.slice(this.shelved);
    if (!section.length) return;
    const spot = this.shelves.take(Math.max(LANE_COLUMNS, Math.ceil(widthOf(section) / COLUMN)), this.row);
    for (const node of section) {
      node.column += spot.column;
      node.row += spot.row;
    }
    this.shelved = this.nodes.length;
    this.stack += 1;
    this.row = 0;
  }

  add(shape: Node["shape"], id: string, fields: Partial<Node>): Node {
    // A machine has both a heading and a symbol.
    const key = shape === "card" ? `${id}@${this.nodes.length}` : shape === "heading" ? `${id}@heading` : id;
    const { row, heading, stack } = this;
    const blank = { kind: "room", part: null, column: 0, rows: 1, inputs: [], foldable: false, hidden: [] };
    const node: Node = { key, id, shape, row, heading, stack, ...blank, ...fields };
    this.nodes.push(node);
    return node;
  }

  startSection(id: string, part: Part | null, hidden: Part[]): void {
    this.heading = null;
    this.heading = this.add("heading", id, {
      kind: "system",
      part,
      rows: HEADING_ROWS,
      foldable: true,
      hidden,
    });
    this.row += HEADING_ROWS;
  }

  addCard(room: unknown, input: Node): Node | null {
    if (typeof room !== "string" || !room) return null;
    return this.add("card", room, { column: input.column + 1, inputs: [input] });
  }
}

function placeSystem(grid: Grid, system: System): void {
  const { folded, shows } = grid;
  const elements = (system.elements ?? []).filter(shows);
  if (!elements.length && !shows(system)) return;
  grid.startSection(system.id, system, folded.has(system.id) ? elements : []);
  if (!folded.has(system.id)) placeTree(grid, system);
}

/** One section for the whole machine: its symbol leads to each of its ducts, and to the room that it stands in. */
function placeMachine(grid: Grid, machine: Part, systems: System[]): void {
  const elements = systems.flatMap((system) => system.elements ?? []).filter(grid.shows);
  if (!elements.length && !grid.shows(machine)) return;
  const isFolded = grid.folded.has(machine.id);
  grid.startSection(machine.id, machine, isFolded ? elements : []);
  if (isFolded) return;
  const node = grid.add("symbol", machine.id, { kind: String(machine.kind), part: machine });
  for (const system of systems) placeTree(grid, system, node);
  if (!elements.length || machine.room) {
    grid.addCard(machine.above ?? machine.room, node);
    grid.row += 1;
  }
}

function placeTree(grid: Grid, system: System, machine?: Node): void {
  const { folded, shows } = grid;
  const elements = (system.elements ?? []).filter(shows);
  const { roots, children } = treeOf(system);
  const reached = new Set<Element>();
  const followers = (element: Element) => {
    reached.add(element);
    return children.get(element.id)?.filter((child) => shows(child) && !reached.has(child));
  };
  let card: Node | null = null;
  // Elements in a loop hang from no root; they are drawn too, so that they can be mended.
  for (const root of [...roots.filter(shows), ...elements]) {
    if (reached.has(root)) continue;
    const placed = new Map<HierarchyNode<Element> | null, Node>();
    const tree = hierarchy(root, followers);
    const places = placesOf(tree, machine ? 1 : 0, grid.columns);
    tree.eachBefore((branch) => {
      const part = branch.data;
      const { column, isWrapped } = places.get(branch)!;
      const input = branch.parent ? placed.get(branch.parent) : machine;
      if (branch.parent && (!input || input.hidden.length)) return;
      if (isWrapped) {
        grid.row += 1;
        card = null;
      }
      const foldable = part.kind === "branch" && !!branch.children;
      const below = foldable && folded.has(part.id) ? branch.descendants().slice(1) : [];
      const hidden = below.map(({ data }) => data);
      const inputs = input ? [input] : [];
      const node = grid.add("symbol", part.id, { kind: part.kind, part, column, inputs, foldable, hidden });
      placed.set(branch, node);
      if (branch.children && !hidden.length) return;
      if (card && card.id === part.room) {
        card.rows += 1;
        card.column = Math.max(card.column, column + 1);
        card.inputs.push(node);
      } else card = grid.addCard(part.room, node);
      grid.row += 1;
    });
  }
}

function placeOtherPaths(grid: Grid, design: Design): void {
  const { folded, shows } = grid;
  const list = (type: keyof typeof LISTS) => listOf(design, type).filter(shows);
  const sources = list("source").filter(({ id }) => !systemsOf(design, id).length);
  const [paths, receivers] = [list("path") as Path[], list("receiver")];
  const outlets = (design.systems ?? []).flatMap((system) => system.elements ?? []);
  const ends = [...outlets, ...listOf(design, "source")].map((part) => part.room);
  const shown = new Set([...ends, ...paths.flatMap((path) => [path.from, path.to])]);
  const apart = list("room").filter((room) => !shown.has(room.id));
  const all = [...sources, ...paths, ...receivers, ...apart];
  if (!all.length) return;
  grid.startSection(OTHER_PATHS, null, folded.has(OTHER_PATHS) ? all : []);
  if (folded.has(OTHER_PATHS)) return;
  const lines = [
    ...sources.map((part) => (left: number) => {
      const kind = String(part.kind ?? "source");
      grid.addCard(part.room, grid.add("symbol", part.id, { kind, part, column: left + CARD_COLUMNS }));
    }),
    ...paths.map((part) => (left: number) => {
      const inputs = part.from ? [startCard(grid, part.from, left, part.kind === "ceiling")] : [];
      const column = left + CARD_COLUMNS;
      grid.addCard(part.to, grid.add("symbol", part.id, { kind: part.kind, part, column, inputs }));
    }),
    ...receivers.map(({ id }) => (left: number) => {
      const inputs = [startCard(grid, OUTSIDE, left, true)];
      grid.add("card", id, { kind: "receiver", column: left + CARD_COLUMNS + 1, inputs });
    }),
    ...apart.map(({ id }) => (left: number) => {
      grid.add("card", id, { column: left + CARD_COLUMNS + 1 });
    }),
  ];
  const rows = rowsToALane(grid, lines.length);
  const firstStack = grid.stack;
  lines.forEach((place, index) => {
    const lane = Math.floor(index / rows);
    grid.stack = firstStack + lane;
    grid.row = HEADING_ROWS + (index % rows);
    place(lane * LANE_COLUMNS);
  });
  grid.row = HEADING_ROWS + rows;
}

/** The card at the start of a line. A void over many rooms, or the open air, is drawn once in a lane. */
function startCard(grid: Grid, id: string, left: number, isShared: boolean): Node {
  const last = grid.nodes.findLast(({ stack, column }) => stack !== grid.stack || column === left);
  const isSame = last?.stack === grid.stack && last.shape === "card" && last.id === id;
  return isShared && isSame ? last : grid.add("card", id, { column: left });
}

/** As few lanes side by side as keep the page shortest. */
function rowsToALane({ columns, shelves }: Grid, lines: number): number {
  const most = Number.isFinite(columns) ? Math.max(1, Math.floor(columns / LANE_COLUMNS)) : 1;
  const rows = Array.from({ length: most }, (_, index) => Math.ceil(lines / (index + 1)));
  const heights = rows.map((count, index) =>
    Math.max(shelves.height, shelves.spotFor((index + 1) * LANE_COLUMNS).row + HEADING_ROWS + count),
  );
  return rows[heights.indexOf(Math.min(...heights))]!;
}

const widthOf = (nodes: Node[]) => nodes.reduce((most, node) => Math.max(most, boxOf(node).right), 0);

/** With `only`, just those parts are placed. `columns` is the width that it tries to stay within. */
export function layOut(
  design: Design,
  folded: ReadonlySet<string>,
  only?: ReadonlySet<string>,
  columns = Infinity,
): Layout {
  const grid = new Grid(folded, ({ id }) => only?.has(id) ?? true, columns);
  for (const system of design.systems ?? []) {
    const machine = machineOf(design, system);
    const systems = machine ? systemsOf(design, machine.id) : [];
    if (!machine) placeSystem(grid, system);
    else if (system === systems[0]) placeMachine(grid, machine, systems);
    grid.shelve();
  }
  placeOtherPaths(grid, design);
  grid.shelve();
  return { nodes: grid.nodes, width: widthOf(grid.nodes), height: grid.shelves.height * ROW };
}

export function boxOf({ shape, column, row, rows, hidden }: Node) {
  const wide = shape === "heading" ? 4 * COLUMN : hidden.length ? COLUMN + CARD_WIDTH : COLUMN;
  const left = column * COLUMN;
  const right = left + (shape === "card" ? CARD_WIDTH + 12 : wide);
  return { left, right, top: row * ROW, bottom: (row + rows) * ROW };
}

/** The node that an arrow key leads to. */
export function neighbour({ nodes }: Layout, from: Node, key: string): Node | undefined {
  if (key === "ArrowLeft") return from.inputs[0] ?? from.heading ?? undefined;
  if (key === "ArrowRight")
    return nodes.find((node) =>
      from.shape === "heading" ? node.heading === from : node.inputs.includes(from),
    );
  const sign = key === "ArrowDown" ? 1 : -1;
  const gap = (node: Node) => (sign > 0 ? node.row - from.row - from.rows : from.row - node.row - node.rows);
  const distance = (node: Node) => Math.round(gap(node) * 100) * 1000 + Math.abs(node.column - from.column);
  const nearest = nodes
    .filter((node) => node.stack === from.stack && gap(node) > -0.01)
    .reduce<Node | undefined>(
      (best, node) => (!best || distance(node) < distance(best) ? node : best),
      undefined,
    );
  const nextStack = nodes.filter((node) => node.stack === from.stack + sign);
  return nearest ?? (sign > 0 ? nextStack[0] : nextStack.at(-1));
}

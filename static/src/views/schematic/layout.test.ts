import { expect, test } from "vitest";
import type { Design, Element } from "../../lib/design";
import { seededRandom } from "../../lib/seededRandom";
import { boxOf, COLUMN, type Layout, layOut, neighbour, ROW } from "./layout";

const designOf = (elements: Element[], more = {}): Design => ({
  format: "ductnoise/1",
  name: "",
  systems: [{ id: "SA", elements }],
  ...more,
});
const TREE = designOf([
  { id: "fan", kind: "fan" },
  { id: "tee", kind: "branch" },
  { id: "a", kind: "terminal", room: "office" },
  { id: "run", kind: "duct", after: "tee" },
  { id: "b", kind: "terminal", room: "office" },
  { id: "c", kind: "terminal", room: "store", after: "tee" },
]);
const NONE = new Set<string>();

function overlapsIn({ nodes }: Layout) {
  const boxes = nodes.map(boxOf);
  return boxes.flatMap((a, index) =>
    boxes
      .slice(index + 1)
      .filter(
        (b) => a.left < b.right && b.left < a.right && a.top < b.bottom - 1e-6 && b.top < a.bottom - 1e-6,
      ),
  );
}

test("neighbouring outlets of one room share a card beyond the farther of them", () => {
  const cards = layOut(TREE, NONE).nodes.filter(({ shape }) => shape === "card");
  expect(cards.map(({ id, column, rows }) => [id, column, rows])).toEqual([
    ["office", 4, 2],
    ["store", 3, 1],
  ]);
});

test("no two nodes overlap", () => {
  const more = {
    rooms: [{ id: "apart" }],
    sources: [{ id: "pump", room: "store" }],
    paths: [{ id: "wall", kind: "partition", from: "store", to: "office" }],
  };
  expect(overlapsIn(layOut({ ...TREE, ...more }, NONE))).toEqual([]);
});

test("a folded branch hides everything downstream and remembers it", () => {
  const { nodes } = layOut(TREE, new Set(["tee"]));
  expect(nodes.map(({ id }) => id)).toEqual(["SA", "fan", "tee"]);
  expect(nodes[2]?.hidden.map(({ id }) => id).sort()).toEqual(["a", "b", "c", "run"]);
});

test("elements in a loop are still drawn, once each", () => {
  const loop = designOf([
    { id: "x", kind: "duct", after: "y" },
    { id: "y", kind: "duct" },
  ]);
  expect(layOut(loop, NONE).nodes.map(({ id }) => id)).toEqual(["SA", "x", "y"]);
});

test("a run of 5,000 elements does not exhaust the stack", () => {
  const run = Array.from({ length: 5_000 }, (_, index) => ({ id: `d${index}`, kind: "duct" }));
  expect(layOut(designOf(run), NONE).nodes.at(-1)?.column).toBe(4_999);
});

test("arrow keys follow the duct across and the rows down", () => {
  const layout = layOut(TREE, NONE);
  const step = (id: string, key: string) =>
    neighbour(
      layout,
      layout.nodes.find((node) => node.id === id)!,
      key,
    )?.id;
  expect([
    step("tee", "ArrowRight"),
    step("a", "ArrowDown"),
    step("run", "ArrowLeft"),
    step("b", "ArrowRight"),
    step("c", "ArrowDown"),
  ]).toEqual(["a", "run", "tee", "office", undefined]);
});

/** A fan and five more elements, then a main that passes a zone at each of its junctions. */
function floorOf(zones: number): Design {
  const lead = ["fan", "duct", "elbow", "silencer", "duct"].map((kind, at) => ({ id: `lead${at}`, kind }));
  const taps = Array.from({ length: zones }, (_, zone) => [
    { id: `main${zone}`, kind: "duct", after: zone ? `tee${zone - 1}` : "lead4" },
    { id: `tee${zone}`, kind: "branch" },
    ...["duct", "vav", "duct", "flex"].map((kind, at) => ({ id: `leg${zone}.${at}`, kind })),
    { id: `outlet${zone}`, kind: "terminal", room: `room${zone}` },
  ]);
  return designOf([...lead, ...taps.flat()]);
}

test("six zones along a main stand under each other within twelve columns", () => {
  const { nodes, width, height } = layOut(floorOf(6), NONE, undefined, 12);
  const outlets = nodes.filter(({ kind }) => kind === "terminal");
  expect(new Set(outlets.map(({ column }) => column)).size).toBe(1);
  expect(width).toBeLessThanOrEqual(12 * COLUMN);
  // A heading, the plant's row and a row for each zone.
  expect(height).toBeLessThan(8 * ROW);
});

function randomDesign({ next: random, below }: ReturnType<typeof seededRandom>): Design {
  const systems = Array.from({ length: 1 + below(4) }, (_, system) => ({
    id: `S${system}`,
    elements: Array.from({ length: 1 + below(40) }, (_, at) => ({
      id: `${system}.${at}`,
      kind: random() < 0.2 ? "branch" : "duct",
      room: `room${below(2)}`,
      ...(at && random() < 0.25 ? { after: `${system}.${below(at)}` } : {}),
    })),
  }));
  const paths = Array.from({ length: below(12) }, (_, at) => ({
    id: `path${at}`,
    kind: random() < 0.7 ? "ceiling" : "partition",
    from: `room${below(2)}`,
    to: "room2",
  }));
  return { format: "ductnoise/1", name: "", systems, paths };
}

test("at any width every part is drawn once, nothing overlaps, and the arrow keys reach every symbol", () => {
  const random = seededRandom(17);
  for (let trial = 0; trial < 60; trial++) {
    const design = randomDesign(random);
    const layout = layOut(design, NONE, undefined, 10 + (trial % 20));
    const symbols = layout.nodes.filter(({ shape }) => shape === "symbol");
    const parts = [...design.systems!.flatMap(({ elements }) => elements!), ...design.paths!];
    expect(symbols.map(({ id }) => id).sort()).toEqual(parts.map(({ id }) => id).sort());
    expect(overlapsIn(layout)).toEqual([]);
    const reached = new Set(layout.nodes.slice(0, 1));
    for (const node of reached)
      for (const side of ["Down", "Up", "Left", "Right"])
        reached.add(neighbour(layout, node, `Arrow${side}`) ?? node);
    expect(symbols.filter((node) => !reached.has(node)).map(({ id }) => id)).toEqual([]);
  }
});

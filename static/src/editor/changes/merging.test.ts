// Two people make the editor's own changes to one design, and the two results are merged.
import { describe, expect, test } from "vitest";
import type { Forms } from "../../lib/analysis";
import { type Design, listOf, locate, partsOf, patchPart, setIn, treeOf, upstreamOf } from "../../lib/design";
import { seededRandom } from "../../lib/seededRandom";
import { IdSource, referencesOf } from "../../state/ids";
import { endsRoute } from "../../state/kinds";
import { merge, renameParts, transplant } from "../../state/merge";
import { type Boot, design as shown, edit, load, receive, redo, undo } from "../../state/store";
import { addPart, insertElement, moveAfter, moveLeg, movePart, removePart } from "./structure";

const refer = (name: string) => ({ name, type: "reference", refers: "room", fields: [] });
const FORMS = {
  elements: {
    terminal: { id_prefix: "D", ends_route: true, fields: [refer("room")] },
    branch: { id_prefix: "BR", fields: [refer("through")] },
    silencer: { id_prefix: "SIL", fields: [] },
  },
  paths: {},
  machines: {},
  parts: { room: { id_prefix: "R", fields: [] }, source: { fields: [refer("room")] } },
} as unknown as Forms;

const BASE: Design = {
  format: "ductnoise/1",
  name: "Two rooms",
  systems: [
    {
      id: "SA",
      elements: [
        { id: "fan", kind: "fan", width_mm: 600, height_mm: 400, lw_db: [80, 80, 78, 75, 72, 68, 64, 60] },
        { id: "main", kind: "duct", length_m: 5 },
        { id: "damper", kind: "damper" },
        { id: "tee", kind: "branch", through: "run" },
        { id: "run", kind: "duct", diameter_mm: 250 },
        { id: "bend", kind: "elbow" },
        { id: "east", kind: "terminal", room: "a" },
        { id: "west", kind: "terminal", after: "tee", room: "b" },
      ],
    },
    {
      id: "RA",
      elements: [
        { id: "extract", kind: "fan", diameter_mm: 300 },
        { id: "riser", kind: "duct" },
        { id: "grille", kind: "terminal", room: "a" },
      ],
    },
  ],
  rooms: [{ id: "a", name: "Office" }, { id: "b" }],
  sources: [{ id: "unit", room: "a" }],
};
const open = () => load({ forms: FORMS, design: BASE, can_edit: true } as Boot);
open();

type Change = (design: Design) => Design;
const set =
  (id: string, fields: object): Change =>
  (design) =>
    patchPart(design, id, { ...fields });
const remove =
  (id: string, downstream = false): Change =>
  (design) =>
    removePart(design, id, { downstream });
const rename =
  (from: string, to: string): Change =>
  (design) =>
    renameParts(design, new Map([[from, to]]));
const insert =
  (kind: string, after: string, fields = {}): Change =>
  (design) =>
    insertElement(design, after, { id: new IdSource(design).fresh(kind), kind, ...fields });
const inTurn =
  (...changes: Change[]): Change =>
  (design) =>
    changes.reduce((next, change) => change(next), design);

const sidesOf = (mine: Change, theirs: Change) => ({ base: BASE, mine: mine(BASE), theirs: theirs(BASE) });
const part = (design: Design, id: string) => locate(design, id)!.part;
const route = (design: Design, id: string) =>
  upstreamOf(locate(design, id)!.system!, id).toReversed().join(" ");

function combined(mine: Change, theirs: Change): Design {
  const { design, clashes } = merge(sidesOf(mine, theirs));
  expect(clashes).toEqual([]);
  return design;
}

describe("changes that do not clash", () => {
  test("two silencers at one joint get distinct ids and follow one another", () => {
    const design = combined(insert("silencer", "tee"), insert("silencer", "fan"));
    expect(route(design, "SIL-2")).toBe("fan SIL-1 main damper tee SIL-2");
    const alike = combined(insert("silencer", "fan"), insert("silencer", "fan"));
    expect(route(alike, "west")).toBe("fan SIL-2 SIL-1 main damper tee west");
  });

  test("references and acknowledgements follow a part that makes way", () => {
    const addRoom = (name: string, outlet: string) =>
      inTurn(
        (design) => addPart(design, "room", { id: "R-1", name }),
        set(outlet, { room: "R-1" }),
        (design) => ({ ...design, acknowledgements: [{ code: "loud", at: "R-1", reason: name }] }),
      );
    const design = combined(addRoom("Mine", "east"), addRoom("Theirs", "west"));
    expect(listOf(design, "room").slice(2)).toEqual([
      { id: "R-1", name: "Theirs" },
      { id: "R-2", name: "Mine" },
    ]);
    expect([part(design, "east").room, part(design, "west").room]).toEqual(["R-2", "R-1"]);
    expect(design.acknowledgements!.map(({ at, reason }) => at + reason)).toEqual(["R-1Theirs", "R-2Mine"]);
  });

  test.each([0, 1])(
    "an insertion fits in with what happened around it, whoever saved first (%i)",
    (first) => {
      const both = (...pair: [Change, Change]) => combined(pair[first]!, pair[1 - first]!);
      const silencer = insert("silencer", "main");
      expect(route(both(silencer, remove("main")), "west")).toBe("fan SIL-1 damper tee west");
      expect(route(both(silencer, remove("damper")), "west")).toBe("fan main SIL-1 tee west");
      const outlets = both(insert("silencer", "riser"), insert("terminal", "grille"));
      expect(route(outlets, "D-1")).toBe("extract riser SIL-1 BR-1 D-1");
      expect(part(both(insert("silencer", "run"), remove("run")), "SIL-1").diameter_mm).toBe(250);
      const moves = both(
        (d) => movePart(d, "damper", -1),
        (d) => movePart(d, "bend", -1),
      );
      expect(route(moves, "east")).toBe("fan damper main tee bend run east");
    },
  );

  test("the straight leg stays the straight leg", () => {
    const atHead: Change = (design) =>
      insertElement(design, "run", { id: "SIL-1", kind: "silencer" }, "before");
    expect(part(combined(atHead, atHead), "tee").through).toBe("SIL-2");
    expect(part(combined(set("tee", { through: "west" }), atHead), "tee").through).toBe("west");
  });

  test("a renamed room keeps the other's edit and the other's new outlet", () => {
    const design = combined(
      inTurn(set("a", { height_m: 3 }), insert("terminal", "tee", { room: "a" })),
      rename("a", "101"),
    );
    expect(part(design, "101")).toEqual({ id: "101", name: "Office", height_m: 3 });
    expect(part(design, "D-1").room).toBe("101");
  });

  test("different bands, and the first two things on a site", () => {
    const band =
      (index: number): Change =>
      (design) =>
        setIn(design, ["systems", 0, "elements", 0, "lw_db", index], 90);
    expect(part(combined(band(0), band(7)), "fan").lw_db).toEqual([90, 80, 78, 75, 72, 68, 64, 90]);
    const site = combined(
      (d) => addPart(d, "barrier", { id: "wall" }),
      (d) => addPart(d, "receiver", { id: "house" }),
    ).site;
    expect(site).toEqual({ barriers: [{ id: "wall" }], receivers: [{ id: "house" }] });
  });
});

describe("a clash", () => {
  /** The design as merged, and as it is once my side of the only clash is chosen. */
  function outcomes(mine: Change, theirs: Change, expected: object): [Design, Design] {
    const sides = sidesOf(inTurn(mine, set("b", { name: "Store" })), theirs);
    const { design, clashes } = merge(sides);
    expect(clashes).toMatchObject([expected]);
    expect(part(design, "b").name).toBe("Store");
    return [design, merge(sides, { conceded: clashes[0] }).design];
  }

  test("costs only its field", () => {
    const clash = { id: "main", field: ["length_m"], mine: 6, theirs: 7 };
    const both = outcomes(set("main", { length_m: 6, lining_mm: 25 }), set("main", { length_m: 7 }), clash);
    expect(both.map((design) => part(design, "main"))).toMatchObject([
      { length_m: 7, lining_mm: 25 },
      { length_m: 6 },
    ]);
  });

  test("never blends two products, two shapes or two spectra", () => {
    const pick = (id: number, fields: object) => set("damper", { catalog: { id }, ...fields });
    const [product] = outcomes(pick(1, { price: 9 }), pick(2, { length_m: 1 }), { id: "damper", field: [] });
    expect(part(product, "damper")).toEqual({
      id: "damper",
      kind: "damper",
      catalog: { id: 2 },
      length_m: 1,
    });
    const [shape] = outcomes(set("main", { diameter_mm: 300 }), set("main", { width_mm: 5, height_mm: 4 }), {
      id: "main",
    });
    expect(part(shape, "main").diameter_mm).toBeUndefined();
    const theirs = [81, 80, 78, 75, 72, 68, 64, 60];
    const [fan] = outcomes(set("fan", { lw_db: Array(8).fill(70) }), set("fan", { lw_db: theirs }), {
      field: ["lw_db"],
    });
    expect(part(fan, "fan").lw_db).toEqual(theirs);
  });

  test("between a deletion and a change can be settled either way", () => {
    const [gone, back] = outcomes(insert("silencer", "run"), remove("run", true), {
      kind: "deleted_by_them",
    });
    expect(locate(gone, "SIL-1")).toBeUndefined();
    expect(route(back, "east")).toBe("fan main damper tee run SIL-1 bend east");
    const [kept, deleted] = outcomes(remove("RA"), set("riser", { length_m: 2 }), {
      kind: "deleted_by_me",
      id: "riser",
    });
    expect(route(kept, "grille")).toBe("extract riser grille");
    expect(deleted.systems).toHaveLength(1);
  });

  test("between two arrangements keeps one of them whole", () => {
    const both = outcomes(
      (d) => moveAfter(d, "damper", "run", { downstream: false }),
      (d) => movePart(d, "damper", -1),
      { kind: "arrangement", id: "SA" },
    );
    expect(both.map((design) => route(design, "east"))).toEqual([
      "fan damper main tee run bend east",
      "fan main tee run damper bend east",
    ]);
  });

  test("in a file with repeated ids drops none of the parts", () => {
    const base = addPart(BASE, "room", { id: "a", name: "Twin" });
    const { design } = merge({
      base,
      mine: set("main", { length_m: 1 })(base),
      theirs: set("run", { length_m: 2 })(base),
    });
    expect([design.rooms!.length, part(design, "main").length_m, part(design, "run").length_m]).toEqual([
      3, 1, 2,
    ]);
  });
});

test("undo and redo pass over other people's changes, even after a part has made way", () => {
  open();
  edit("insert", insert("silencer", "main"));
  edit("price", set("SIL-1", { price: 5 }));
  edit("length", set("main", { length_m: 6 }));
  const theirs = inTurn(insert("silencer", "riser"), set("main", { lining_mm: 25 }))(BASE);
  receive(merge({ base: BASE, mine: shown.value, theirs }));
  const together = shown.value;
  expect(part(together, "SIL-2").price).toBe(5);

  expect([undo(), undo(), undo(), undo()]).toEqual(["length", "price", "insert", null]);
  expect(shown.value).toEqual(theirs);
  expect([redo(), redo(), redo()]).toEqual(["insert", "price", "length"]);
  expect(shown.value).toEqual(together);

  receive({ design: set("main", { length_m: 9 })(together), renames: new Map() });
  expect(undo()).toBe("length (except what has been changed since)");
  expect(part(shown.value, "main").length_m).toBe(9);
});

describe("for any two series of changes", () => {
  const SEEDS = Array.from({ length: 150 }, (_, index) => index + 1);
  const elementsOf = (design: Design) => design.systems!.flatMap((system) => system.elements!);

  /** Each new part and each value carries its author's mark, so that it can be found again under any id. */
  function changed(seed: number, author: string, kinds: number): Design {
    const { pick, below } = seededRandom(seed);
    let design = BASE;
    for (let step = 0; step <= below(6); step += 1) {
      const elements = elementsOf(design);
      const followers = elements.filter(({ kind }) => kind !== "fan");
      if (!followers.length) break;
      const [id, target, mark] = [pick(followers).id, pick(elements).id, `${author}${step}`];
      const changes: Change[] = [
        insert(pick(["silencer", "silencer", "terminal", "branch"]), target, { name: mark }),
        set(id, { [mark]: true }),
        (now) => {
          const room = new IdSource(now).fresh("room");
          return insert("terminal", target, { room, name: mark })(
            addPart(now, "room", { id: room, name: mark }),
          );
        },
        remove(id, pick([true, false])),
        set(id, { length_m: mark }),
        pick([rename(id, `${id}-${mark}`), rename("a", `a-${mark}`)]),
        pick<Change>([(now) => movePart(now, id, pick([-1, 1])), (now) => moveLeg(now, id, pick([-1, 1]))]),
        (now) => moveAfter(now, id, target, { downstream: pick([true, false]) }),
      ];
      design = pick(changes.slice(0, kinds))(design);
    }
    return design;
  }

  const randomSides = (seed: number, kinds = Infinity) => ({
    base: BASE,
    mine: changed(seed, "mine", kinds),
    theirs: changed(seed + 100_000, "theirs", kinds),
  });
  const marksIn = (design: Design) => new Set(JSON.stringify(design).match(/(?<=")(mine|theirs)\d(?=")/g));

  function flawsOf(design: Design): string[] {
    const flaws = [];
    const listed = elementsOf(design).length + 1 + design.rooms!.length + design.systems!.length;
    if (partsOf(design).size !== listed) flaws.push("an id is repeated");
    for (const system of design.systems!) {
      const { roots, children, byId } = treeOf(system);
      if (roots.length !== 1 || roots[0]!.kind !== "fan")
        flaws.push(`${system.id} does not start at its fan`);
      for (const [id, legs] of children) {
        const { kind, through } = byId.get(id)!;
        if (kind !== "branch" && legs.length > (endsRoute(kind) ? 0 : 1)) flaws.push(`${id} divides`);
        if (through && !legs.some((leg) => leg.id === through)) flaws.push(`${id} has lost its straight leg`);
        if (upstreamOf(system, id).at(-1) !== roots[0]?.id) flaws.push(`${id} is adrift`);
      }
    }
    return flaws;
  }

  test("the trees are sound however a clash is settled, and nothing goes without a clash to say so", () => {
    for (const seed of SEEDS) {
      const sides = randomSides(seed);
      const frozen = JSON.stringify(sides);
      const { design, clashes } = merge(sides);
      expect(flawsOf(design), `seed ${seed}`).toEqual([]);
      for (const conceded of clashes) {
        const settled = transplant(design, merge(sides, { conceded }).design, design).design;
        expect(flawsOf(settled), `seed ${seed}`).toEqual([]);
      }
      const lost = (side: Design) => [...marksIn(side)].filter((mark) => !marksIn(design).has(mark));
      expect([...lost(sides.theirs), ...(clashes.length ? [] : lost(sides.mine))], `seed ${seed}`).toEqual(
        [],
      );
      expect(JSON.stringify(sides)).toBe(frozen);
    }
  });

  test("a side that changed nothing adds nothing", () => {
    for (const seed of SEEDS) {
      const { mine, theirs } = randomSides(seed);
      expect(merge({ base: BASE, mine, theirs: BASE }).design).toEqual(mine);
      expect(merge({ base: BASE, mine: BASE, theirs }).design, `seed ${seed}`).toEqual(theirs);
    }
  });

  test("additions never clash, keep their routes and their rooms, and can be taken back", () => {
    for (const seed of SEEDS) {
      const sides = randomSides(seed, 3);
      const { design, clashes, renames } = merge(sides);
      expect(clashes, `seed ${seed}`).toEqual([]);
      const mine = renameParts(sides.mine, renames);
      for (const side of [mine, sides.theirs]) {
        for (const { id } of elementsOf(side)) {
          const itsOwn = route(design, id)
            .split(" ")
            .filter((at) => locate(side, at));
          expect(itsOwn.join(" "), `seed ${seed}`).toBe(route(side, id));
          const rooms = (of: Design) => referencesOf(locate(of, id)!).map((at) => locate(of, at)?.part.name);
          if (part(side, id).kind === "terminal") expect(rooms(design)).toEqual(rooms(side));
        }
      }
      const undone = transplant(mine, BASE, design);
      expect(flawsOf(undone.design), `seed ${seed}`).toEqual([]);
      if (!undone.clashes.length)
        expect(marksIn(undone.design), `seed ${seed}`).toEqual(marksIn(sides.theirs));
    }
  });
});

import { expect, test } from "vitest";
import { ageCaches, cached } from "./design";
import { reuse } from "./json";

test("what is equal keeps its identity, even after it has moved in its list", () => {
  const known = {
    rooms: [
      { id: "a", size: [1, 2] },
      { id: "b", size: [3, 4] },
    ],
    site: { height_m: 1 },
  };
  const fresh = {
    rooms: [
      { id: "new", size: [] },
      { id: "a", size: [1, 2] },
      { id: "b", size: [3, 5] },
    ],
    site: {},
  };
  const shared = reuse(known, fresh);
  expect(shared).toStrictEqual(fresh);
  expect(shared.rooms[1]).toBe(known.rooms[0]);
  expect(reuse(known, structuredClone(known))).toBe(known);
});

test("a cache keeps what is still asked for, and drops what only the undo history holds", () => {
  const derived = cached((key: object) => ({ key }));
  const [current, past] = [{}, {}];
  const [ofCurrent, ofPast] = [derived(current), derived(past)];
  for (let edit = 0; edit < 2; edit += 1) {
    ageCaches();
    expect(derived(current)).toBe(ofCurrent);
  }
  expect(derived(past)).not.toBe(ofPast);
});

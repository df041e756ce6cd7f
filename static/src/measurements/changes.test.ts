import { expect, test } from "vitest";
import { blank, type Measurement, withImported, withoutReading, withReading } from "./changes";

const flat = (level: number) => Array<number>(8).fill(level);

test("a position's name stays with its reading", () => {
  const three: Measurement = { id: "m", readings_db: [flat(1), flat(2), flat(3)] };
  const named = withReading(three, 1, undefined, "Desk");
  expect(named.positions).toEqual(["", "Desk"]);
  expect(withoutReading(named, 0)).toEqual({ id: "m", readings_db: [flat(2), flat(3)], positions: ["Desk"] });
  expect(withoutReading(named, 1).positions).toBeUndefined();
});

test("an import fills empty readings and keeps what was typed", () => {
  const item = {
    name: "",
    levels: flat(4),
    isBackground: false,
    origin: { date: "2025-01-02", instrument: "B" },
  };
  const typed: Measurement = {
    id: "m",
    date: "2025-03-04",
    instrument: "A",
    readings_db: [flat(1), blank(8)],
  };
  expect(withImported(typed, [item])).toEqual({ ...typed, readings_db: [flat(1), flat(4)] });
  expect(withImported({ ...typed, readings_db: [blank(8)] }, [item]).date).toBe("2025-01-02");
});

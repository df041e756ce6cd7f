import { expect, test } from "vitest";
import { idForName, readPercent } from "./changes";

test.each([
  ["60", 0.6],
  ["５７ ％", 0.57],
  ["62,5", 0.625],
  ["0", 0],
  ["", undefined],
  ["1,000", null],
  ["101", null],
  ["-5", null],
  ["half", null],
])("the percentage %s is read as %s", (text, ratio) => expect(readPercent(text, 100)).toBe(ratio));

test.each([
  ["Part load", "part-load"],
  ["夜間", "夜間"],
  ["Design", "design-2"],
  ["NIGHT", "night-2"],
  ["??", "case"],
])("a case called %s gets the id %s", (name, id) =>
  expect(idForName({ format: "", name: "", cases: [{ id: "night" }] }, name)).toBe(id),
);

import { expect, test } from "vitest";
import { gainFor, samplesOf } from "./player";

test("samples above full scale survive, whatever chunks come first", () => {
  const text = (letters: string) => [...new TextEncoder().encode(letters)];
  const data = [...new Uint8Array(new Float32Array([0.5, -20]).buffer)];
  const wav = [...text("RIFF....WAVEfact"), 2, 0, 0, 0, 9, 9, ...text("data"), 8, 0, 0, 0, ...data];
  expect([...samplesOf(new Uint8Array(wav).buffer)]).toEqual([0.5, -20]);
});

test("the volume gives way before the loudest sound would clip", () => {
  expect(gainFor(-20, 1)).toBeCloseTo(0.1);
  expect(gainFor(20, 9)).toBeCloseTo(0.1);
});

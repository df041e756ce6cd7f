// Fitting text to the schematic's cells. SVG text neither wraps nor has an ellipsis, so it is measured here.

/** The width of a text in pixels. */
export type Measure = (text: string) => number;

const MOST_CHARACTERS = 80;
let canvas: CanvasRenderingContext2D | null = null;

/** For a weight and size as schematic.css sets them, such as "600 11px". */
export function measurer(font: string): Measure {
  const known = new Map<string, number>();
  let family: string | undefined;
  return (text) => {
    if (!known.has(text)) {
      canvas ??= document.createElement("canvas").getContext("2d")!;
      canvas.font = `${font} ${(family ??= getComputedStyle(document.body).fontFamily)}`;
      // The page's digits are tabular, which a canvas cannot ask for.
      known.set(text, canvas.measureText(text.replace(/\d/g, "0")).width);
    }
    return known.get(text)!;
  };
}

/** Shortened to `width`. A number at its end is kept, since that is what tells copies apart. */
export function fitted(text: string, width: number, measure: Measure): string {
  if (text.length <= MOST_CHARACTERS && measure(text) <= width) return text;
  const ending = /\(\d{1,3}\)$|\d{1,4}$/.exec(text)?.[0] ?? "";
  const kept = [...text.slice(0, Math.min(MOST_CHARACTERS, text.length - ending.length))];
  const shortened = () => `${kept.join("").trimEnd()}…${ending}`;
  while (kept.length && measure(shortened()) > width) kept.pop();
  return shortened();
}

/** Facts on as few lines as `width` allows. */
export function packed(facts: string[], width: number, measure: Measure): string[] {
  const lines: string[] = [];
  for (const fact of facts.filter(Boolean)) {
    const joined = `${lines.at(-1)} · ${fact}`;
    if (lines.length && measure(joined) <= width) lines[lines.length - 1] = joined;
    else lines.push(fact);
  }
  return lines;
}

// A file as the preview shows it, and the ranges in it that were read or that the user marks.
import { type Answers, withAnswer } from "../exchange/reading";
import { t } from "../lib/i18n";

export interface SourceSheet {
  sheet: number;
  name: string;
  page: number | null;
  content: "tables" | "text" | "scan" | "recognised";
  hidden: boolean;
  row_count: number;
  rows: { row: number; cells: string[]; hidden: boolean }[];
}

export interface Source {
  sheets: SourceSheet[];
  /** What a marked range can be. */
  meanings: { value: string; label: string }[];
}

/** Left, top, right and bottom: fractions of a page, or the numbers of columns and rows. */
export type Area = [number, number, number, number];

export interface Origin {
  sheet: number;
  cells?: [number, number][];
  other_cells?: [number, number][];
  boxes?: Area[];
  other_boxes?: Area[];
}

export interface Highlight {
  area: Area;
  tone: "figures" | "facts" | "chosen" | "marked";
  title?: string;
}

/** What a page and a grid both take. */
export interface SurfaceProps {
  sheet: SourceSheet;
  highlights: Highlight[];
  selection: Area | null;
  /** Absent where nothing can be marked. */
  onSelect?: (area: Area, isDone: boolean) => void;
}

export function areasOf(origin: Origin, which: "bands" | "others"): Area[] {
  const [boxes, cells] =
    which === "bands" ? [origin.boxes, origin.cells] : [origin.other_boxes, origin.other_cells];
  return boxes ?? (cells ?? []).map(([row, column]) => [column, row, column, row]);
}

export function between([x1, y1]: number[], [x2, y2]: number[]): Area {
  return [Math.min(x1!, x2!), Math.min(y1!, y2!), Math.max(x1!, x2!), Math.max(y1!, y2!)];
}

export function columnLetters(column: number): string {
  const before = Math.floor((column - 1) / 26);
  return (before ? columnLetters(before) : "") + String.fromCharCode(65 + ((column - 1) % 26));
}

const columnNumber = (letters: string) =>
  [...letters].reduce((sum, letter) => sum * 26 + letter.charCodeAt(0) - 64, 0);

export function rangeText([left, top, right, bottom]: Area, isPage: boolean): string {
  if (!isPage) return `${columnLetters(left)}${top}:${columnLetters(right)}${bottom}`;
  const span = (from: number, to: number) => `${Math.round(from * 100)}–${Math.round(to * 100)}`;
  return t("{across} % across, {down} % down", { across: span(left, right), down: span(top, bottom) });
}

export function markKey({ sheet, page }: SourceSheet, area: Area): string {
  return `mark.${sheet}.${page ? area.map((edge) => edge.toFixed(4)).join() : rangeText(area, false)}`;
}

export interface Mark {
  key: string;
  sheet: number;
  area: Area;
  meaning: string;
}

export function marksIn(answers: Answers): Mark[] {
  return Object.entries(answers).flatMap(([key, meaning]) => {
    const [, sheet, range] = /^mark\.(\d+)\.(.+)$/.exec(key) ?? [];
    if (!range) return [];
    const cells = /^([A-Z]+)(\d+):([A-Z]+)(\d+)$/.exec(range)?.slice(1);
    const area = cells?.map((each, index) => (index % 2 ? Number(each) : columnNumber(each)));
    return { key, sheet: Number(sheet), area: (area ?? range.split(",").map(Number)) as Area, meaning };
  });
}

const ABOUT_THE_FILE = /^(mark\.|(encoding|separator|header_row|layout|hidden)$)/;

/** Tables are numbered, and a mark that goes or changes renumbers them: an answer must not pass to another table. */
export function withAnswerOrMark(answers: Answers, key: string, value: string): Answers {
  const renumbers = key.startsWith("mark.") && key in answers;
  const kept = Object.entries(answers).filter(([other]) => !renumbers || ABOUT_THE_FILE.test(other));
  return withAnswer(Object.fromEntries(kept), key, value);
}

const ARROWS: Record<string, [number, number]> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
  PageUp: [0, -10],
  PageDown: [0, 10],
};

/** The area after an arrow key, which moves it or, with Shift, its lower right corner. Null for another key. */
export function nudged(area: Area, key: string, resizes: boolean, step: number, within: Area): Area | null {
  const direction = ARROWS[key];
  if (!direction) return null;
  const [[left, right], [top, bottom]] = [0, 1].map((axis) => {
    const [from, to, lowest, highest] = [area[axis]!, area[axis + 2]!, within[axis]!, within[axis + 2]!];
    const least = resizes ? from - to + (step < 1 ? step : 0) : lowest - from;
    const shift = Math.min(Math.max(direction[axis]! * step, Math.min(least, 0)), highest - to);
    return [resizes ? from : from + shift, to + shift].map((edge) => Math.round(edge * 1e4) / 1e4);
  }) as [[number, number], [number, number]];
  return [left, top, right, bottom];
}

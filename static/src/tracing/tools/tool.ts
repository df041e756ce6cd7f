// What a tool is: it says what a click would do at the pointer, and then does it.
import { signal } from "@preact/signals";
import type { Choice } from "../../forms/values";
import { METRES_PER_FOOT } from "../../generated/units";
import { formatQuantity } from "../../lib/units";
import { units } from "../../state/store";
import { distance, type Point } from "../../views/plan/geometry";
import { handlesOf, type Tap } from "../scene";
import { type Snapped, snapToCentre, snapToCorner, snapToMiddle } from "../snapping";
import { linesNear, scene } from "../state";

export interface Pointer {
  point: Point;
  /** How far it may be pulled, in metres at the present zoom. */
  reach: number;
  /** Alt is held, which turns snapping off. */
  isFree: boolean;
}

export interface Aim extends Partial<Snapped> {
  at: Point;
  tap?: Tap | null;
  /** The part that a click would select. */
  id?: string | null;
  /** What would be drawn: a line through these points, and a kind's symbol at the last. */
  line?: Point[];
  isClosed?: boolean;
  symbol?: string;
  label?: string;
}

/** One control beside the tool's button. It holds for the next click. */
export interface Setting {
  label: string;
  text: string;
  unit?: string;
  placeholder?: string;
  choices?: Choice[];
  /** False if the text cannot be read. */
  take: (text: string) => boolean | void;
}

export interface Tool {
  key: string;
  prompt: () => string;
  aim: (pointer: Pointer) => Aim;
  click: (aim: Aim, pointer: Pointer) => void;
  /** Each tells whether anything was under way. `finish` keeps it, `cancel` is Escape, and `back` takes back a point. */
  finish?: () => boolean;
  cancel?: () => boolean;
  back?: () => boolean;
  /** Drawn while the pointer is away. */
  pending?: () => Point[];
  settings?: () => Setting[];
  /** Given a storey, it goes on there and says so; otherwise the tool starts afresh. */
  riseTo?: (storeyId: string) => boolean;
}

/** Null is selecting and moving. */
export const tool = signal<Tool | null>(null);
export const pointer = signal<Pointer | null>(null);

const unsnapped = (at: Point): Snapped => ({ at, to: null, guides: [] });

export function cornerAt({ point, reach, isFree }: Pointer, before: Point[] = [], except?: Point): Snapped {
  const traced = handlesOf(scene.value!).flatMap(({ at }) =>
    except && distance(at, except) === 0 ? [] : [at],
  );
  return isFree
    ? unsnapped(point)
    : snapToCorner(point, { linesNear, reach, before }, [...before, ...traced]);
}

export function middleAt({ point, reach, isFree }: Pointer, before: Point[] = [], width?: number): Snapped {
  return isFree ? unsnapped(point) : snapToMiddle(point, { linesNear, reach, before }, width);
}

export function centreAt({ point, reach, isFree }: Pointer): Snapped {
  return isFree ? unsnapped(point) : snapToCentre(point, { linesNear, reach });
}

/** In US units as a drawing writes it, to the inch: 12′-6″. */
export function formatLength(metres: number): string {
  if (units.value !== "us") return `${metres.toFixed(2)} m`;
  const inches = Math.round((metres / METRES_PER_FOOT) * 12);
  return `${Math.floor(inches / 12)}′-${inches % 12}″`;
}

export const formatArea = (area: number) => formatQuantity(area, "m²", units.value);
export const formatFlow = (flow: number) => formatQuantity(flow, "m³/h", units.value);

/** The points clicked so far by a tool that acts only when it has them all. */
export function collecting() {
  const points = signal<Point[]>([]);
  const replace = (next: Point[]) => {
    const hadAny = points.value.length > 0;
    points.value = next;
    return hadAny;
  };
  return {
    points,
    add: (point: Point) => replace([...points.value, point]),
    /** Whether a click would be on the point at this place in the list. */
    isOn: (place: number, { point, reach }: Pointer) =>
      !!points.value.at(place) && distance(points.value.at(place)!, point) < reach * 0.6,
    keys: {
      cancel: () => replace([]),
      back: () => replace(points.value.slice(0, -1)),
      pending: () => points.value,
    },
  };
}

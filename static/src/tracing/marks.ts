// How each traced part looks, worked out once for a design and its results, and not at every frame.
import { computed } from "@preact/signals";
import { pairs } from "d3-array";
import { locate, nameOf, numberOr, type Part } from "../lib/design";
import { t } from "../lib/i18n";
import { formatSection } from "../lib/units";
import { isSlot } from "../selection/slots";
import { analysis, design, detail, faultsAt, openCase, selected, selection, units } from "../state/store";
import { clip } from "../views/format";
import { boundsOf, minus, distance, least, type Point } from "../views/plan/geometry";
import { variantOf } from "../views/symbols";
import { sectionAt } from "./changes/ducts";
import { flat, isSamePlace, routeOf, type Spot } from "./routes";
import { endOf, followers, isFitting, type Item, labelPointOf, type Run, upstream } from "./scene";
import { AIR_COLOURS, scaleOf, UNKNOWN_COLOUR } from "./shades";
import { differences } from "./sheet/Replacing";
import { scene, shading } from "./state";
import { formatFlow, formatLength } from "./tools/tool";

interface Mark {
  colour: string;
  isSelected: boolean;
  /** Attention is on other parts. */
  isFaded: boolean;
  /** It is unfinished, or its typed length disagrees with the plan. */
  isFlagged: boolean;
  label: string;
  labelAt: Point;
}

export interface DuctMark extends Mark {
  points: Point[];
  width_m: number;
  /** Of the piece that carries the label. */
  longest_m: number;
  isFlexible: boolean;
  isLined: boolean;
  /** Where it goes straight up or down. */
  risers: { at: Point; isUp: boolean }[];
}

export interface SymbolMark extends Mark {
  kind: string;
  variant: string;
  /** Of the duct that it sits in, anticlockwise. */
  angle: number;
  isImplied: boolean;
  /** It lies up the screen from the duct that feeds it. */
  isAbove: boolean;
}

/** The ducts whose typed length the engine finds to differ from their route's. */
export const disputedLengths = computed(() => {
  const finding = analysis.value?.findings.find(({ code }) => code === "length_differs_from_plan");
  return new Set(finding?.places.map(({ at }) => at));
});

/** While two drawings are compared, the parts that their differences touch; else the routes to the selected room. */
const lit = computed(() => {
  if (differences.value) return new Set(differences.value.parts.map(({ id }) => id));
  const room = selected.value?.type === "room" && detail.value?.id === selection.value ? detail.value : null;
  return room?.route_ids.length
    ? new Set([...room.route_ids, ...room.shares.map(({ source }) => source)])
    : null;
});

export const scale = computed(() => scaleOf(shading.value, units.value));

function markOf({ id }: Part, label: string, labelAt: Point): Mark {
  const isFlagged = faultsAt.value.has(id) || disputedLengths.value.has(id);
  return {
    colour: AIR_COLOURS[locate(design.value, id)!.system?.airflow ?? ""] ?? "#16242b",
    isSelected: selection.value === id,
    isFaded: !!lit.value && !lit.value.has(id),
    isFlagged,
    label: isFlagged ? `▲ ${label || id}` : label,
    labelAt,
  };
}

function ductMark({ part, route }: Run): DuctMark {
  const section = sectionAt(design.value, part.id);
  const value = scale.value?.valueOf(analysis.value?.elements[part.id]) ?? null;
  const [a, b] = least(pairs(route.map(flat)), (piece) => -distance(...piece))!;
  const typed =
    disputedLengths.value.has(part.id) &&
    t("typed {length}", { length: formatLength(numberOr(part.length_m, 0)) });
  const label =
    typed ||
    (scale.value ? (value === null ? "" : scale.value.format(value)) : formatSection(section, units.value));
  const [low, high] = scene.value!.span;
  const isHere = (spot: Spot) => spot[2] >= low && spot[2] < high;
  const pieces = pairs(route).filter(([from, to]) => isHere(from) || isHere(to));
  return {
    ...markOf(part, label, [(a[0] + b[0]) / 2, (a[1] + b[1]) / 2]),
    ...(scale.value && { colour: value === null ? UNKNOWN_COLOUR : scale.value.colourOf(value) }),
    points: pieces.flat().map(flat),
    width_m: numberOr(section.diameter_mm ?? section.width_mm, 0) / 1000,
    longest_m: distance(a, b),
    isFlexible: part.kind === "flex",
    isLined: variantOf(part) === "lined",
    risers: pairs(route).flatMap(([from, to]) =>
      isSamePlace(flat(from), flat(to)) ? { at: flat(from), isUp: to[2] > from[2] } : [],
    ),
  };
}

function angleAt(id: string): number {
  const [before, after] = [upstream(design.value, id), followers(design.value, id)[0]];
  const [a, b] = (before && routeOf(before)?.slice(-2)) ?? (after && routeOf(after)) ?? [];
  return a && b ? Math.atan2(b[1] - a[1], b[0] - a[0]) : 0;
}

function captionOf(part: Part): string {
  const name = clip(nameOf(part), 24);
  if (isFitting(part)) return "";
  if (part.kind === "silencer" && isSlot(part) && !part.chosen) return t("{name}: to be chosen", { name });
  if (part.kind !== "terminal" && part.kind !== "offtake") return name;
  const flow = openCase.value && !part.count ? analysis.value?.elements[part.id]?.flow_m3h : part.flow_m3h;
  return typeof flow === "number" ? `${part.count ? `${part.count} × ` : ""}${formatFlow(flow)}` : name;
}

function symbolMark({ found: { part }, at, isImplied }: Item): SymbolMark {
  const kind = String(part.kind ?? "source");
  const angle = ["silencer", "damper", "vav"].includes(kind) ? angleAt(part.id) : 0;
  const before = upstream(design.value, part.id);
  const from = (before && routeOf(before)?.at(-2)) ?? endOf(design.value, before?.id);
  const joint = endOf(design.value, before?.id);
  const isAbove = !!joint && at[1] > (isSamePlace(flat(joint), flat(at)) ? from! : joint)[1] + 0.01;
  return {
    ...markOf(part, captionOf(part), flat(at)),
    kind,
    variant: variantOf(part),
    angle,
    isImplied,
    isAbove,
  };
}

export const roomLabels = computed(() =>
  (scene.value?.rooms ?? []).map((room) => {
    const { min, max } = boundsOf(room.outline, 0);
    return { part: room.part, at: labelPointOf(scene.value!, room), size_m: minus(max, min) };
  }),
);

export const marks = computed(() => ({
  ducts: scene.value?.runs.map(ductMark) ?? [],
  symbols: scene.value?.items.map(symbolMark).toReversed() ?? [],
}));

// Given noise belongs to a duty. These keep a part's record of that duty, and of assumed bands, true as it is edited.
import { type Fields, numberOr, setIn } from "../../lib/design";

const isWhole = (spectrum: unknown) =>
  Array.isArray(spectrum) && spectrum.every((level) => typeof level === "number");
const figureOf = ({ rating }: Fields) => {
  const { nc, dba } = (rating ?? {}) as Fields;
  return nc != null ? `NC ${nc}` : dba != null ? `dBA ${dba}` : undefined;
};
const hasNoise = (part: Fields) => part.generated_lw_db != null || figureOf(part) !== undefined;
// A box and a control damper keep their pressure at any airflow.
const hasDrop = (part: Fields) => part.pressure_drop_pa != null && part.kind !== "vav" && !part.control;
const hasGiven = (part: Fields) => hasNoise(part) || hasDrop(part);

function ratedFlow(before: Fields, after: Fields, flow: number | undefined): unknown {
  const stated = after.rated_flow_m3h;
  if (stated !== before.rated_flow_m3h) return stated;
  if (!hasGiven(after)) return hasGiven(before) ? undefined : stated;
  const isNewNoise =
    (after.generated_lw_db != null && after.generated_lw_db !== before.generated_lw_db) ||
    (figureOf(after) !== undefined && figureOf(after) !== figureOf(before));
  const isNewDrop = hasDrop(after) && after.pressure_drop_pa !== before.pressure_drop_pa;
  if (stated == null) {
    if (isNewNoise || isNewDrop) return flow;
    // Figures that came without a duty were for the airflow that the terminal had, or else for its first.
    return after.flow_m3h === before.flow_m3h ? undefined : numberOr(before.flow_m3h, 0) || flow;
  }
  // An airflow stated ahead of the figures is theirs, and a pressure drop must not move the duty of the noise.
  const isEnteredAgain = isNewNoise
    ? isWhole(before.generated_lw_db) || figureOf(before) !== undefined
    : isNewDrop && hasDrop(before) && !hasNoise(after);
  return isEnteredAgain ? (flow ?? stated) : stated;
}

/** An element after an edit, with the airflow at which its figures hold. `flow` is that through it, if known. */
export function withRatedFlow<Element extends Fields>(
  before: Fields,
  after: Element,
  flow: unknown,
): Element {
  if (after.kind === "fan") return after;
  const known = numberOr(flow, 0) >= 1 ? (flow as number) : undefined;
  let next = setIn(after, ["rated_flow_m3h"], ratedFlow(before, after, known));
  const [old, options] = [before.options, after.options];
  if (options === old || !Array.isArray(options) || !Array.isArray(old) || options.length !== old.length)
    return next;
  options.forEach((option, place) => {
    if (option && old[place]) next = setIn(next, ["options", place], withRatedFlow(old[place], option, flow));
  });
  return next;
}

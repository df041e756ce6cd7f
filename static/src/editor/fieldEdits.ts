// What follows from an edit of a part's fields, in the inspector or the grid, within the same undo step.
import { askAboutOneBand } from "../cases/OneBand";
import { withRecordKept } from "../forms/assumedBands";
import {
  type Design,
  type Fields,
  getIn,
  locate,
  type Located,
  patched,
  type Part,
  setIn,
} from "../lib/design";
import { t } from "../lib/i18n";
import { isObject } from "../lib/json";
import { isMachine } from "../lib/machines";
import { formatQuantity } from "../lib/units";
import { roomsUnder, voidsOf } from "../lib/voids";
import { forItsMethod } from "../state/assessment";
import type { Entered } from "../state/overrides";
import { analysis, design, edit, formOf, notify, openCase, units } from "../state/store";
import { withOutletsFitted } from "./changes/ceilings";
import { withUsualDucts } from "./changes/machines";
import { withRatedFlow } from "./changes/rated";
import {
  placeField,
  sharedVoid,
  USUAL_VOID,
  withoutEmptiedVoids,
  withVoidOver,
  withVoidsFitted,
} from "./changes/voids";

/** Keeps `above` and the void that holds the part in agreement, whichever of the two was edited. */
function placed(start: Design, before: Fields, after: Fields): [Design, Fields] {
  const place = placeField(after);
  const nowhere = { above: undefined, void_distances_m: undefined };
  if (after.above !== before.above && locate(start, after.above as string)?.type === "room") {
    const isUnder = roomsUnder(start, after[place]).includes(after.above as string);
    const wanted = isUnder ? (after[place] as string) : sharedVoid(start, after[place]);
    const [next, voidId] = withVoidOver(start, after.above as string, wanted);
    return [next, patched(after, { [place]: voidId, void_distances_m: undefined })];
  }
  const hasLeft =
    after[place] !== before[place] && !roomsUnder(start, after[place]).includes(after.above as string);
  return [start, hasLeft ? patched(after, nowhere) : after];
}

/** The chosen speed follows its row through a change of name. */
function withSpeedKept(before: Part, after: Part): Part {
  const speeds = ({ ratings }: Part) => (Array.isArray(ratings) ? ratings.map((row) => row?.speed) : []);
  const [was, is] = [speeds(before), speeds(after)];
  const changed = is.filter((speed, place) => speed !== was[place]);
  const isRenamed = after.speed != null && was.length === is.length && changed.length === 1;
  return isRenamed && was[is.indexOf(changed[0])] === after.speed
    ? setIn(after, ["speed"], changed[0])
    : after;
}

/** The design with these fields of one part replaced. The part is found by its path, since a paste writes thousands. */
export function withFields(start: Design, located: Located, patch: Fields): Design {
  const found = { ...located, part: getIn(start, located.path) as Part };
  const before = found.part;
  let [next, after] = placed(start, before, patched(before, patch)) as [Design, Part];
  if (after.passes && after.passes !== before.passes) {
    const [withVoid, passes] = placed(next, (before.passes ?? {}) as Fields, after.passes as Fields);
    [next, after] = [withVoid, { ...after, passes }];
  }
  after = withRecordKept(before, withSpeedKept(before, after));
  if (isObject(after.assessment) && after.assessment.method !== getIn(before, ["assessment", "method"]))
    after = { ...after, assessment: forItsMethod(after.assessment) };
  // What a case sets holds as it stands, whatever the airflow.
  if (found.system && !openCase.value) {
    const flow = formOf(found)?.ends_route ? after.flow_m3h : analysis.value?.elements[after.id]?.flow_m3h;
    after = withRatedFlow(before, after, flow);
    const [was, is] = [before.rated_flow_m3h, after.rated_flow_m3h];
    if (!("rated_flow_m3h" in patch) && was != null && typeof is === "number" && is !== was) {
      const airflow = formatQuantity(is, "m³/h", units.value);
      notify(
        t("The noise and pressure drop given for {name} now hold at {airflow}.", { name: after.id, airflow }),
      );
    }
  }
  next = setIn(next, found.path, after);
  const isRemounted = isMachine(found) && after.mounting !== before.mounting && !openCase.value;
  return isRemounted ? withUsualDucts(next, after.id) : next;
}

/** An edit after which the voids fit their rooms and none is left empty. What is assumed for a new one is said. */
export function editSettled(label: string, change: (design: Design) => Design, entered?: Entered[]): void {
  if (askAboutOneBand(label, change)) return;
  const before = design.value;
  function settled(current: Design): Design {
    const next = withoutEmptiedVoids(current, withVoidsFitted(current, change(current)));
    // A position that a case held would no longer follow the plan.
    return openCase.value ? next : withOutletsFitted(current, next);
  }
  edit(label, settled, entered);
  const made = voidsOf(design.value).find(
    ({ id, height_m }) => !locate(before, id) && height_m === USUAL_VOID.height_m,
  );
  if (made && voidsOf(design.value).length > voidsOf(before).length)
    notify(t("Added the ceiling void {id}. Check what was assumed for it.", { id: made.id }));
}

export function editFields(label: string, id: string, patch: Fields): void {
  editSettled(label, (current) => {
    const found = locate(current, id);
    return found ? withFields(current, found, patch) : current;
  });
}

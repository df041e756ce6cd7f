// A design as it stands in one operating case, and the way back from a change made there to the case's overrides.
import type { Fault } from "../lib/analysis";
import {
  type Case,
  type Design,
  type Fields,
  getIn,
  type KeyPath,
  LISTS,
  locate,
  type Located,
  type Part,
  partsOf,
  SECTION_FIELDS,
  setIn,
} from "../lib/design";
import { isObject, isSame } from "../lib/json";
import { PLAN_FIELDS } from "../lib/storeys";
import { isNoise, isScaled } from "./scaling";

/** The id of the case that every design has. */
export const AS_DRAWN = "design";

const STRUCTURE = ["id", "kind", "after", "through", "elements"];
/** What a part is called, and where it is drawn, is the same at night. */
const ALWAYS = ["name", "note", ...PLAN_FIELDS];
/** A silencer is bought once, so all that comes with its choice holds in every case. */
const CHOICE = ["options", "chosen"];

/** A draft may hold anything where its cases belong. */
export function casesOf({ cases }: Design): Case[] {
  return Array.isArray(cases) ? cases.filter((each) => typeof each?.id === "string") : [];
}

export function entriesOf(value: unknown): [string, unknown][] {
  return isObject(value) ? Object.entries(value) : [];
}

export function overridesOf(each: Case | undefined, id: string): Fields {
  const fields = getIn(each, ["set", id]);
  return isObject(fields) ? fields : {};
}

export function switchedOff(each: Case | undefined): string[] {
  return Array.isArray(each?.off) ? each.off : [];
}

/** The design with one value of a case replaced. Whatever that leaves empty is removed. */
export function setInCase(design: Design, caseId: string, keys: KeyPath, value: unknown): Design {
  const place = design.cases?.findIndex((each) => each?.id === caseId) ?? -1;
  if (place < 0) return design;
  let next = setIn(design, ["cases", place, ...keys], value);
  for (let depth = keys.length; depth > 0; depth -= 1) {
    const path = ["cases", place, ...keys.slice(0, depth)];
    const held = getIn(next, path);
    if (held && typeof held === "object" && !Object.keys(held).length) next = setIn(next, path, undefined);
  }
  return next;
}

// Unchanged parts must keep their identity from one edit to the next, or every cache would miss.
const overridden = new WeakMap<Fields, { drawn: Part; part: Part }>();

function withOverrides(drawn: Part, fields: Fields): Part {
  const known = overridden.get(fields);
  if (known?.drawn === drawn) return known.part;
  const part = Object.entries(fields)
    .filter(([name]) => !["id", "kind", "elements"].includes(name))
    .reduce((next, [name, value]) => setIn(next, [name], value ?? undefined), drawn);
  overridden.set(fields, { drawn, part });
  return part;
}

/** The design with a case's overrides in place. It has no `cases`, and its airflows are not scaled. */
export function inCase(design: Design, each: Case): Design {
  let next = setIn(design, ["cases"], undefined);
  for (const [id, fields] of entriesOf(each.set)) {
    const path = locate(design, id)?.path;
    if (path && isObject(fields)) next = setIn(next, path, withOverrides(getIn(next, path) as Part, fields));
  }
  return next;
}

/** The engine reports a bad override at the case, as `cases.0.set.room.criterion`. This moves it to the part's field. */
export function placedFault(design: Design, fault: Fault): Fault {
  const [, number, rest] = (fault.at === null && /^cases\.(\d+)\.set\.(.*)$/s.exec(fault.field ?? "")) || [];
  if (rest === undefined) return fault;
  // An id may hold dots itself.
  const [at] = entriesOf(design.cases?.[Number(number)]?.set)
    .map(([id]) => id)
    .filter((id) => `${rest}.`.startsWith(`${id}.`) && locate(design, id))
    .sort((one, other) => other.length - one.length);
  return at === undefined ? fault : { ...fault, at, field: rest.slice(at.length + 1) || null };
}

export function changedFields(before: Fields, after: Fields): string[] {
  if (before === after) return [];
  return Object.keys({ ...before, ...after }).filter(
    (name) => name !== "elements" && !isSame(before[name], after[name]),
  );
}

/** Whether parts were added, deleted, moved or given other ids. */
export function isRearranged(before: Design, after: Design): boolean {
  const [old, now] = [[...partsOf(before).values()], [...partsOf(after).values()]];
  const differs = ({ part, system }: Located, other: Located) =>
    system?.id !== other.system?.id ||
    changedFields(part, other.part).some((name) => STRUCTURE.includes(name));
  return old.length !== now.length || old.some((located, place) => differs(located, now[place]!));
}

/** Whether a rearrangement also gives figures of existing parts new values, as a pasted table may. */
export function changesFigures(before: Design, after: Design): boolean {
  const old = [...partsOf(before).values()];
  const isFigure = (value: unknown) => [value].flat().some((item) => typeof item === "number");
  return [...partsOf(after).values()].some(({ part }, place) => {
    const renamed = old.length === partsOf(after).size ? old[place] : undefined;
    const was = (locate(before, part.id) ?? renamed)?.part;
    const changed = was ? changedFields(was, part) : [];
    const names = changed.filter((name) => !SECTION_FIELDS.includes(name) && !PLAN_FIELDS.includes(name));
    return names.some((name) => name === "criterion" || isFigure(part[name]));
  });
}

/** The design with its parts as they are in `source`, and all else as it is in `design`. */
function withPartsOf(source: Design, design: Design): Design {
  return Object.values(LISTS).reduce((next, path) => setIn(next, path, getIn(source, path)), design);
}

export interface Folded {
  design: Design;
  /** Whether some of the change is no override, and so holds in every case. */
  isShared: boolean;
  /** Whether noise that the case used to scale now holds as it stands. */
  isUnscaled: boolean;
}

/** Record in a case the change of fields that turned `before` into `after`, which have the parts of `design`. */
export function asOverrides(design: Design, each: Case, before: Design, after: Design): Folded {
  const whole = withPartsOf(before, after);
  const own = changedFields(before, whole).filter((key) => key !== "cases");
  let next = own.reduce((result, key) => setIn(result, [key], after[key]), design);
  next = withPartsOf(design, next);
  let isShared = own.length > 0;
  let isUnscaled = false;
  for (const [id, { part }] of partsOf(after)) {
    const names = changedFields(locate(before, id)!.part, part);
    const drawn = locate(design, id)!;
    const isChoice = names.some((name) => CHOICE.includes(name));
    for (const name of names) {
      const isCommon = (isChoice || ALWAYS.includes(name)) && !(name in overridesOf(each, id));
      // Where the case scales a figure, one equal to the drawn one still says something.
      const isHeld = part[name] != null && isScaled(design, each, drawn, name);
      const isAsDrawn = isSame(part[name] ?? null, drawn.part[name] ?? null) && !isHeld;
      isUnscaled ||= isHeld && isNoise(name) && !(name in overridesOf(each, id));
      next = isCommon
        ? setIn(next, [...drawn.path, name], part[name])
        : setInCase(next, each.id, ["set", id, name], isAsDrawn ? undefined : (part[name] ?? null));
      isShared ||= isCommon;
    }
  }
  return { design: next, isShared, isUnscaled };
}

/** A part's id and one of its fields. */
export type Entered = readonly [id: string, name: string];

/** The design with a figure that was typed just as it is drawn kept at that, if the case would scale it. */
export function withFigureHeld(design: Design, caseId: string, [id, name]: Entered): Design {
  const [each, drawn] = [casesOf(design).find((other) => other.id === caseId), locate(design, id)];
  if (!each || typeof drawn?.part[name] !== "number" || name in overridesOf(each, id)) return design;
  return isScaled(design, each, drawn, name)
    ? setInCase(design, caseId, ["set", id, name], drawn.part[name])
    : design;
}

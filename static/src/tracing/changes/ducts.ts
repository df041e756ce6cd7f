// Tracing ductwork. Each function is pure, and gives the design with the id of what it made last.
import { newNode } from "../../editor/changes/network";
import { setDucted } from "../../editor/changes/machines";
import { addPart, removePart, reshape } from "../../editor/changes/structure";
import {
  type Design,
  type Element,
  type Fields,
  locate,
  type Part,
  patched,
  patchPart,
  SECTION_FIELDS,
  upstreamOf,
} from "../../lib/design";
import { isSame } from "../../lib/json";
import { isMachine, systemsOf } from "../../lib/machines";
import { passOnInCases } from "../../state/caseReferences";
import { IdSource } from "../../state/ids";
import {
  cutAt,
  flat,
  gap,
  isSamePlace,
  lengthOf,
  routeOf,
  SAME_M,
  type Spot,
  spotAt,
  tidy,
  turnAt,
} from "../routes";
import { endOf, followers, isRun, type Tap, upstream } from "../scene";

export type Made = [design: Design, id: string];

/** The engine's elbow is a right angle. A gentler turn stays in the route and earns nothing. */
export const ELBOW_DEG = 60;

export function only(fields: Fields, names: string[]): Fields {
  return Object.fromEntries(names.flatMap((name) => (fields[name] == null ? [] : [[name, fields[name]]])));
}

/** The section that an element has, stated or inherited; empty if there is none yet. */
export function sectionAt(design: Design, id: string): Fields {
  const system = locate(design, id)?.system;
  const sections = (system ? upstreamOf(system, id) : []).map((each) =>
    only(locate(design, each)!.part, SECTION_FIELDS),
  );
  return sections.find((section) => Object.keys(section).length) ?? {};
}

export function newElement(design: Design, kind: string, fields: Fields): Element {
  const ids = new IdSource(design);
  return patched({ id: fields.damper_type === "fire" ? ids.numbered("FD") : ids.fresh(kind), kind }, fields);
}

/** Put an element between another, which is no branch, and its follower. */
function insertInLine(design: Design, afterId: string, element: Element): Design {
  return reshape(design, afterId, (network) => {
    const anchor = network.node(afterId);
    const next = anchor.followers[0];
    if (next) network.insertBefore(next, newNode(element));
    else network.append(anchor, newNode(element));
  });
}

/** What holds for a duct's whole length, and what belongs to it alone. */
const BY_LENGTH = ["length_m", "attenuation_db", "pressure_drop_pa"];
const UNSHARED = ["id", "name", "note", "tag", "after", "generated_lw_db"];

export function without(fields: Fields, names: string[]): Fields {
  return Object.fromEntries(Object.entries(fields).filter(([name]) => !names.includes(name)));
}

function shareOf(fields: Fields, fraction: number): Fields {
  const scaled = (value: unknown): unknown =>
    Array.isArray(value) ? value.map(scaled) : typeof value === "number" ? tidy(value * fraction) : value;
  return Object.fromEntries(
    Object.entries(fields).map(([name, value]) => [name, BY_LENGTH.includes(name) ? scaled(value) : value]),
  );
}

/** A duct as two, cut so far from its start. What was typed for its whole length is shared between them, in every case. */
export function splitDuct(design: Design, id: string, metres: number): Made {
  const duct = locate(design, id)!.part;
  const [first, second] = cutAt(routeOf(duct)!, metres);
  const fraction = lengthOf(first) / lengthOf(routeOf(duct)!);
  const ofRest = (fields: Fields) => shareOf(without(fields, [...UNSHARED, ...SECTION_FIELDS]), 1 - fraction);
  const rest = newElement(design, String(duct.kind), { ...ofRest(duct), route_m: second });
  const next = insertInLine(patchPart(design, id, { ...shareOf(duct, fraction), route_m: first }), id, rest);
  const shared = passOnInCases(
    next,
    (each) => (each === id ? [id, rest.id] : [each]),
    (override, each, heir) =>
      each !== id ? override : heir === id ? shareOf(override, fraction) : ofRest(override),
  );
  return [shared, rest.id];
}

/** The element that ends at a tap, cutting the duct there if need be. A machine gives the fan at its `airflow` opening. */
export function openAt(design: Design, { id, along }: Tap, airflow = "supply"): Made {
  const found = locate(design, id)!;
  if (isMachine(found)) {
    const next = setDucted(design, id, airflow, true);
    return [next, systemsOf(next, id).find((system) => system.airflow === airflow)!.elements![0]!.id];
  }
  const route = routeOf(found.part);
  if (!route || along === undefined || along > lengthOf(route) - SAME_M) return [design, id];
  if (along > SAME_M) return [splitDuct(design, id, along)[0], id];
  const before = upstream(design, id);
  return before ? [design, before.id] : [splitDuct(design, id, 2 * SAME_M)[0], id];
}

/** The element after which a new leg can hang there: the open end itself, or a branch, made if there is none. */
function legRoot(design: Design, id: string): Made {
  const [part, next] = [locate(design, id)!.part, followers(design, id)[0]];
  if (!next || part.kind === "branch") return [design, id];
  const [at, nextAt] = [endOf(design, id), endOf(design, next.id)];
  if (next.kind === "branch" && at && nextAt && gap(at, nextAt) < SAME_M) return [design, next.id];
  const branch = newElement(design, "branch", { point_m: at ?? undefined });
  const through = isRun(part) && isRun(next) ? next.id : undefined;
  return [patchPart(insertInLine(design, id, branch), branch.id, { through }), branch.id];
}

/** Hang an element after another, as a new leg if that has a follower already. It states no section that it would inherit. */
export function addAfter(design: Design, afterId: string, kind: string, fields: Fields): Made {
  const [start, root] = legRoot(design, afterId);
  const isInherited = kind !== "terminal" && isSame(only(fields, SECTION_FIELDS), sectionAt(start, root));
  const element = newElement(start, kind, without(fields, isInherited ? SECTION_FIELDS : []));
  return [
    reshape(start, root, (network) => network.append(network.node(root), newNode(element))),
    element.id,
  ];
}

/** The point from which the ductwork arrives at the end of an element, unless a fitting there turns it. */
function arrivingFrom(design: Design, id: string): Spot | undefined {
  let part: Part | undefined = locate(design, id)!.part;
  while (part && ["damper", "silencer", "transition"].includes(String(part.kind)))
    part = upstream(design, part.id);
  return part?.kind === "duct" ? routeOf(part)?.at(-2) : undefined;
}

export interface DuctStyle {
  kind: "duct" | "flex";
  /** Its section and lining. */
  fields: Fields;
  elbow: string;
}

/** Whether more route can be added to a duct without changing what is said of it. */
function canGrow(design: Design, part: Part, { kind, fields }: DuctStyle): boolean {
  const section = only(fields, SECTION_FIELDS);
  const said = without(part, ["id", "kind", "name", "after", "route_m", ...SECTION_FIELDS]);
  return (
    part.kind === kind &&
    isSame(said, only(fields, ["lining_mm"])) &&
    (!Object.keys(section).length || isSame(section, sectionAt(design, part.id)))
  );
}

function addStretch(design: Design, id: string, to: Spot, style: DuctStyle): Made {
  const [part, from] = [locate(design, id)!.part, endOf(design, id)!];
  if (gap(from, to) < SAME_M) return [design, id];
  const isOpen = !followers(design, id).length;
  const earlier = isOpen && style.kind === "duct" ? arrivingFrom(design, id) : undefined;
  const isElbow = !!earlier && turnAt(earlier, from, to) >= ELBOW_DEG;
  const route = routeOf(part);
  if (route && isOpen && !isElbow && canGrow(design, part, style))
    return [patchPart(design, id, { route_m: [...route, to] }), id];
  const [next, after] = isElbow
    ? addAfter(design, id, "elbow", { style: style.elbow, point_m: from })
    : [design, id];
  const fields = style.kind === "flex" ? only(style.fields, SECTION_FIELDS) : style.fields;
  return addAfter(next, after, style.kind, { ...fields, route_m: [from, to] });
}

/** Carry the ductwork on from the end of an element. A change of height is made first, straight up or down. */
export function traceTo(design: Design, id: string, to: Spot, style: DuctStyle): Made {
  const from = endOf(design, id)!;
  const [risen, top] = addStretch(design, id, spotAt(flat(from), to[2]), style);
  return isSamePlace(flat(from), flat(to)) ? [risen, top] : addStretch(risen, top, to, style);
}

/** A new system, which starts with a fan at this point. */
export function addFan(design: Design, at: Spot, airflow: string): Made {
  const fan = newElement(design, "fan", { point_m: at });
  const system = { id: new IdSource(design).fresh("system"), airflow, elements: [fan] };
  return [addPart(design, "system", system), fan.id];
}

/** Put a damper, box or silencer into the ductwork. At a branch or an elbow it goes just upstream. */
export function dropInLine(design: Design, tap: Tap, kind: string, fields: Fields): Made {
  const [next, id] = openAt(design, tap);
  const element = newElement(next, kind, { ...fields, point_m: tap.at });
  const { type, part } = locate(next, tap.id)!;
  const goesBefore = type === "element" && (id !== tap.id || part.kind === "branch" || part.kind === "elbow");
  const placed = goesBefore
    ? reshape(next, tap.id, (network) => network.insertBefore(network.node(tap.id), newNode(element)))
    : insertInLine(next, id, element);
  return [placed, element.id];
}

/** The head of the stub that ends at `id`: plain duct that goes on past the last take-off and leads nowhere. */
function stubHead(design: Design, id: string): string | null {
  if (followers(design, id).length) return null;
  for (let part = locate(design, id)?.part; part && (isRun(part) || part.kind === "elbow");) {
    const before = upstream(design, part.id);
    if (before?.kind === "branch") return followers(design, before.id).length > 1 ? part.id : null;
    part = before;
  }
  return null;
}

export const isStub = (design: Design, id: string) => stubHead(design, id) !== null;

/** Remove a stub, and its branch if only one leg is left. */
export function withoutStub(design: Design, id: string): Design {
  const head = stubHead(design, id);
  if (!head) return design;
  const branch = upstream(design, head)!.id;
  const next = removePart(design, head, { downstream: true });
  return followers(next, branch).length === 1 ? removePart(next, branch) : next;
}

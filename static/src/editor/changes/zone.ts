// A VAV zone: a box above a room, a lined duct, and a flexible duct to each diffuser.
import {
  type Design,
  type Element,
  type Fields,
  locate,
  patched,
  type System,
  upstreamOf,
} from "../../lib/design";
import { IdSource } from "../../state/ids";
import { newNode, type Node } from "./network";
import { withRatedFlow } from "./rated";
import { attach } from "./structure";
import { withVoidOver } from "./voids";

export interface Zone {
  room: string;
  /** The void to extend if the room has none. */
  voidId?: string;
  /** The element or system that it takes off after. */
  after: string;
  box: Fields;
  duct: Fields;
  flex: Fields;
  diffuser: Fields;
  count: number;
}

/** Where a zone leaves a supply system: beside the zone that holds `id`, or beside the last; else there, or at its end. */
export function takeOffNear(design: Design, id: string): string {
  const found = locate(design, id)!;
  const system: System = found.system ?? found.part;
  const isBox = (other: string) => locate(design, other)!.part.kind === "vav";
  const box = found.system
    ? upstreamOf(system, id).find(isBox)
    : system.elements?.findLast((each) => isBox(each.id))?.id;
  return (box && upstreamOf(system, box)[1]) ?? (found.system ? id : (system.elements?.at(-1)?.id ?? id));
}

/** The design with the zone, and the id of its box. */
export function addZone(design: Design, zone: Zone): [Design, string] {
  const { room, count, diffuser } = zone;
  const [start, voidId] = withVoidOver(design, room, zone.voidId);
  const ids = new IdSource(start);
  const element = (kind: string, fields: Fields) => patched({ id: ids.fresh(kind), kind } as Element, fields);
  function follow(parent: Node, next: Element): Node {
    const node = { ...newNode(next), parent };
    parent.followers.push(node);
    return node;
  }
  const box = newNode(element("vav", { ...zone.box, casing_room: voidId, above: room }));
  const duct = follow(box, element("duct", zone.duct));
  const junction = count > 1 ? follow(duct, element("branch", {})) : duct;
  for (let made = 0; made < count; made += 1) {
    const flex = follow(junction, element("flex", zone.flex));
    follow(flex, withRatedFlow({}, element("terminal", { ...diffuser, room }), diffuser.flow_m3h));
  }
  return [attach(start, zone.after, box, ids), box.element.id];
}

// Putting parts that were made earlier on the plan, and moving points.
import { batch } from "@preact/signals";
import { type Design, type Fields, locate, type Located, nameOf, partsOf } from "../../lib/design";
import { t } from "../../lib/i18n";
import { design, notify, select } from "../../state/store";
import { distance, type Point } from "../../views/plan/geometry";
import { movePoint, placeDuct, placePart } from "../changes/placing";
import { placeRoom } from "../changes/rooms";
import { listed } from "../offer";
import { flat, lengthOf, routeOf, spotAt } from "../routes";
import { endOf, type Handle, isRun, storeyOfPart, unplaced, upstream } from "../scene";
import { change, storey } from "../state";
import { outlining } from "./rooms";
import { ductLevel, heightSetting } from "./settings";
import {
  type Aim,
  collecting,
  cornerAt,
  formatLength,
  middleAt,
  type Pointer,
  tool,
  type Tool,
} from "./tool";

/** A place on the plan takes over from a distance or a room effect that was typed, which the user must hear of. */
function changePlace(label: string, make: (file: Design) => Design): void {
  const isByHand = ({ distance_m, room_effect_db }: Fields = {}) => (distance_m ?? room_effect_db) != null;
  const typed = [...partsOf(design.value).values()].map(({ part }) => part).filter(isByHand);
  change(label, make);
  const names = typed.filter(({ id }) => !isByHand(locate(design.value, id)?.part)).map(nameOf);
  if (names.length)
    notify(
      t("The place on the plan now stands in for the distance or room effect typed for {names}.", {
        names: listed(names),
      }),
    );
}

/** Place it, and go on to the next of its system that is not on the plan. */
function place({ part, system }: Located, make: (file: Design) => Design): void {
  batch(() => {
    changePlace(t("Place {name}", { name: nameOf(part) }), make);
    const next = system && unplaced(design.value).find((other) => other.system?.id === system.id);
    tool.value = next ? placingTool(next.part.id) : null;
  });
}

/** Where the ductwork before an element ends, if that is on this storey. */
function joint(id: string) {
  const before = upstream(design.value, id);
  const end = endOf(design.value, before?.id);
  const isHere = before && (storeyOfPart(design.value, before) ?? storey.value) === storey.value;
  return end && isHere ? end : null;
}

function routeTool(found: Located): Tool {
  const route = collecting();
  const { id } = found.part;
  const all = () => [...(joint(id) ? [flat(joint(id)!)] : []), ...route.points.value];
  function finish(): boolean {
    const points = all();
    if (points.length > 1) place(found, (file) => placeDuct(file, id, points, joint(id)?.[2] ?? ductLevel()));
    return points.length > 1;
  }
  return {
    key: "place",
    ...route.keys,
    finish,
    pending: all,
    prompt: () => t("Click along {name}, and double-click at its end.", { name: nameOf(found.part) }),
    aim(pointer) {
      const snapped = middleAt(pointer, all());
      const line = [...all(), snapped.at];
      return { ...snapped, line, label: formatLength(lengthOf(line.map((point) => spotAt(point, 0)))) };
    },
    click: ({ at }, pointer) => void (route.isOn(-1, pointer) ? finish() : route.add(at)),
    settings: () => (joint(id) ? [] : [heightSetting()]),
  };
}

export function placingTool(id: string): Tool {
  const found = locate(design.value, id)!;
  const name = nameOf(found.part);
  select(id);
  if (found.type === "room")
    return outlining("place", (outline) =>
      place(found, (file) => placeRoom(file, storey.value!, id, outline)),
    );
  if (isRun(found.part)) return routeTool(found);
  return {
    key: "place",
    prompt: () => t("Click where {name} is.", { name }),
    aim({ point, reach }) {
      const end = joint(id);
      const at = end && distance(flat(end), point) < reach ? flat(end) : point;
      return {
        at,
        line: end ? [flat(end), at] : [],
        symbol: String(found.part.kind ?? "source"),
        label: name,
      };
    },
    click: ({ at }) =>
      place(found, (file) => placePart(file, storey.value!, id, at, joint(id)?.[2] ?? ductLevel())),
    settings: () => (joint(id) ? [] : [heightSetting()]),
  };
}

/** Where a handle would go, with the lines to the points on either side of it. */
function aimHandle({ id, index, at }: Handle, pointer: Pointer): Aim {
  const { part } = locate(design.value, id)!;
  const corners = part.outline_m as Point[] | undefined;
  const route = routeOf(part)?.map(flat);
  const sides = (
    corners
      ? [corners.at(index - 1), corners[(index + 1) % corners.length]]
      : [route?.[index - 1], route?.[index + 1]]
  ).filter((side) => !!side);
  const before = sides.slice(0, 1);
  const snapped = corners
    ? cornerAt(pointer, before, at)
    : route
      ? middleAt(pointer, before)
      : { at: pointer.point };
  return {
    ...snapped,
    line: [...before, snapped.at, ...sides.slice(1)],
    symbol: corners || route ? undefined : String(part.kind ?? "source"),
    label: sides.map((side) => formatLength(distance(side, snapped.at))).join(" · "),
  };
}

function moveHandle(handle: Handle, to: Point): void {
  changePlace(t("Move {name}", { name: handle.id }), (file) => movePoint(file, storey.value!, handle, to));
}

/** Holds a point until the next click. A drag and the keyboard both use it. */
export function movingTool(handle: Handle): Tool {
  return {
    key: "move",
    prompt: () => t("Move the point, and drop it. Esc leaves it where it was."),
    aim: (pointer) => (locate(design.value, handle.id) ? aimHandle(handle, pointer) : { at: pointer.point }),
    click({ at }) {
      tool.value = null;
      moveHandle(handle, at);
    },
  };
}

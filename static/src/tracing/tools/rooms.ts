import { t } from "../../lib/i18n";
import { design, notify } from "../../state/store";
import { areaOf, distance, type Point } from "../../views/plan/geometry";
import { only } from "../changes/ducts";
import { addRoom, isRoomShaped, outlineFrom } from "../changes/rooms";
import { isSamePlace } from "../routes";
import { add, storey, words } from "../state";
import { nameInside } from "../writing";
import { Series } from "./series";
import { collecting, cornerAt, formatArea, formatLength, type Tool } from "./tool";

export const rooms = new Series("room", (part) =>
  only(part, ["height_m", "criterion", "use", "absorption", "absorption_preset"]),
);

/** Clicking round a room, for whatever wants its outline. */
export function outlining(key: string, take: (outline: Point[]) => void): Tool {
  const corners = collecting();
  const { points } = corners;
  function finish(): boolean {
    if (points.value.length < 2) return corners.keys.cancel();
    const outline = outlineFrom(points.value);
    if (!isRoomShaped(outline)) {
      notify(t("These corners enclose no room, or its sides cross. Backspace takes back a corner."), "error");
      return true;
    }
    corners.keys.cancel();
    take(outline);
    return true;
  }
  return {
    key,
    ...corners.keys,
    finish,
    prompt: () =>
      [
        t("Click a corner of the room."),
        t("Click the next corner, or double-click the opposite corner of a rectangle."),
      ][points.value.length] ?? t("Click the next corner, or the first one to close the room."),
    aim(pointer) {
      const snapped = cornerAt(pointer, points.value);
      const line = [...points.value, snapped.at];
      const last = points.value.at(-1);
      const sizes = [
        last && formatLength(distance(last, snapped.at)),
        line.length > 2 && formatArea(areaOf(line)),
      ];
      return { ...snapped, line, isClosed: true, label: sizes.filter(Boolean).join(" · ") };
    },
    click({ at }, pointer) {
      const isRepeated = points.value.some((corner) => isSamePlace(corner, at));
      if (isRepeated || corners.isOn(0, pointer) || corners.isOn(-1, pointer)) finish();
      else corners.add(at);
    },
  };
}

export function roomTool(): Tool {
  rooms.start();
  return {
    ...outlining("room", (outline) => {
      const { absorption, ...fields } = rooms.next;
      const own = {
        name: nameInside(words.value, outline),
        absorption: fields.absorption_preset ? undefined : absorption,
      };
      rooms.note(add(addRoom(design.value, storey.value!, outline, { ...fields, ...own })));
    }),
    settings: () => [
      rooms.setting("height_m"),
      rooms.setting("criterion", { placeholder: "NC-35" }),
      rooms.setting("absorption_preset"),
    ],
  };
}

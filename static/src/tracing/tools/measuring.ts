// Measuring, and the tools that scale and align a sheet.
import { batch, signal } from "@preact/signals";
import { nameOf } from "../../lib/design";
import { t } from "../../lib/i18n";
import { areaOf, distance, type Point } from "../../views/plan/geometry";
import { patchStorey, withSheetPlaced } from "../changes/sheets";
import { isSamePlace, lengthOf, spotAt } from "../routes";
import { change, chosenStorey, placement, storey } from "../state";
import { slid, type Storey } from "../storeys";
import { collecting, cornerAt, formatArea, formatLength, tool, type Tool } from "./tool";

function measured(line: Point[], isClosed: boolean): string {
  const length = formatLength(lengthOf(line.map((point) => spotAt(point, 0))));
  return isClosed ? t("{length} around {area}", { length, area: formatArea(areaOf(line)) }) : length;
}

export function measureTool(): Tool {
  const line = collecting();
  const { points } = line;
  const isClosed = (all: Point[]) => all.length > 3 && isSamePlace(all[0]!, all.at(-1)!);
  const isDone = signal(false);
  const finish = () => (isDone.value = points.value.length > 0);
  return {
    key: "measure",
    ...line.keys,
    finish,
    prompt: () =>
      points.value.length > 1
        ? t("Measured: {figure}. Esc clears it.", { figure: measured(points.value, isClosed(points.value)) })
        : t("Click along what you want to measure. Close the line for an area."),
    aim(pointer) {
      const isHeld = isDone.value && points.value.length > 0;
      const snapped = cornerAt(pointer, isHeld ? [] : points.value);
      const all = isHeld ? points.value : [...points.value, snapped.at];
      return {
        ...snapped,
        line: all,
        isClosed: isClosed(all),
        label: all.length > 1 ? measured(all, isClosed(all)) : "",
      };
    },
    click({ at }, pointer) {
      if (isDone.value) line.keys.cancel();
      const isAgain = line.isOn(-1, pointer);
      if (!isAgain) line.add(at);
      isDone.value = isAgain || isClosed(points.value);
    },
  };
}

/** Two snapped clicks, each with its prompt. */
function twoPoints(
  key: string,
  prompts: [string, string],
  take: (first: Point, second: Point) => void,
): Tool {
  const line = collecting();
  return {
    key,
    ...line.keys,
    prompt: () => prompts[line.points.value.length]!,
    aim(pointer) {
      const snapped = cornerAt(pointer, line.points.value);
      return { ...snapped, line: [...line.points.value, snapped.at] };
    },
    click({ at }) {
      const [first] = line.points.value;
      if (!first) return void line.add(at);
      if (isSamePlace(first, at)) return;
      batch(() => {
        tool.value = null;
        take(first, at);
      });
    },
  };
}

/** `take` gets the distance in the sheet's own units. */
export function knownLengthTool(take: (apart: number) => void): Tool {
  return twoPoints(
    "scale",
    [t("Click one end of a known length."), t("Click its other end.")],
    (first, second) => take(distance(first, second) / placement.value!.scale),
  );
}

/** For a drawing that has moved on its page, or parts that came with a model's coordinates. */
export function slideTool(): Tool {
  const { id, sheet } = storey.value!;
  return twoPoints(
    "slide",
    [t("Click a point of the drawing."), t("Click where that point belongs in the tracing.")],
    (from, to) =>
      change(t("Slide the drawing"), (file) => patchStorey(file, id, { sheet: slid(sheet!, from, to) })),
  );
}

/** A point on this storey, then the same on the other. The sheet moves, and its tracing with it. */
export function alignTool(other: Storey): Tool {
  const own = storey.value!;
  const first = signal<Point | null>(null);
  const leave = () =>
    batch(() => {
      tool.value = null;
      chosenStorey.value = own.id;
      return true;
    });
  return {
    key: "align",
    cancel: leave,
    prompt: () =>
      first.value
        ? t("Click the same point on {name}.", { name: nameOf(other) })
        : t("Click a point that {name} has too, such as a crossing of grid lines.", { name: nameOf(other) }),
    aim: (pointer) => cornerAt(pointer),
    click({ at }) {
      const from = first.value;
      if (!from) {
        first.value = at;
        chosenStorey.value = other.id;
        return;
      }
      change(t("Align {name}", { name: nameOf(own) }), (file) =>
        withSheetPlaced(file, own, slid(own.sheet!, from, at)),
      );
      leave();
    },
  };
}

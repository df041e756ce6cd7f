// The tools that put one part down with each click.
import { signal } from "@preact/signals";
import { addMachine } from "../../editor/changes/machines";
import { blankPart } from "../../editor/newParts";
import { type Fields, nameOf, type Part, patched } from "../../lib/design";
import { t } from "../../lib/i18n";
import { design, forms, notify, selected } from "../../state/store";
import type { Point } from "../../views/plan/geometry";
import { addFan, dropInLine, type DuctStyle, only, without } from "../changes/ducts";
import { dropOfftake, dropOutlet, housing } from "../changes/placing";
import { flat, spotAt } from "../routes";
import { tapNear } from "../scene";
import { add, scene, storey } from "../state";
import { Series } from "./series";
import { airflow, airSetting, choice, ductLevel, elbowStyle, heightSetting } from "./settings";
import { centreAt, formatFlow, middleAt, type Pointer, type Tool } from "./tool";

/** How far from the ductwork an outlet may be dropped. */
const LONGEST_RUN_OUT_M = 6;
/** Outlets whose places along a duct are this near share a branch. */
const SHARED_BRANCH_M = 0.25;
/** What belongs to one part and its place, and is not repeated. */
const OWN =
  "id kind name note tag after room above casing_room passes void_distances_m point_m position_m distance_m room_effect_db".split(
    " ",
  );

const repeatable = (part: Part) => without(part, OWN);

export const outlets = new Series("terminal", repeatable);
const offtakes = new Series("offtake", (part) => only(part, ["flow_m3h"]));
const boxes = new Series("vav", repeatable);
const dampers = new Series("damper", repeatable, { damper_type: "volume" });
const runOut = signal("duct");
const plant = signal("fan");

const selectedIf = (kind: string) =>
  selected.value?.part.kind === kind ? selected.value.part.id : undefined;
const flowLabel = ({ flow_m3h }: Fields) => (typeof flow_m3h === "number" ? formatFlow(flow_m3h) : "");
const missed = () => notify(t("No duct is near. Trace one first."), "error");

export function outletTool(): Tool {
  outlets.start(selectedIf("terminal"));
  function tapFor(point: Point) {
    // Another outlet's flexible duct feeds nothing else.
    const runs = scene.value!.runs.filter(({ part, isCapped }) => !(isCapped && part.kind === "flex"));
    return tapNear({ ...scene.value!, runs }, point, LONGEST_RUN_OUT_M, SHARED_BRANCH_M, ductLevel());
  }
  return {
    key: "outlet",
    prompt: () => t("Click each outlet. Type an airflow at any time: it holds until you type another."),
    aim(pointer) {
      const snapped = centreAt(pointer);
      const point = snapped.at;
      const tap = tapFor(point);
      const room = housing(design.value, storey.value!, point)?.room.part;
      return {
        ...snapped,
        tap,
        line: tap ? [flat(tap.at), point] : [],
        symbol: "terminal",
        label: [flowLabel(outlets.next), room && nameOf(room)].filter(Boolean).join(" · "),
      };
    },
    click({ at, tap }) {
      if (!tap) return missed();
      const style = { kind: runOut.value, elbow: elbowStyle.value } as DuctStyle;
      outlets.note(add(dropOutlet(design.value, storey.value!, tap, at, outlets.next, style)));
    },
    settings: () => [
      outlets.setting("flow_m3h"),
      outlets.size(t("Neck or face"), t("as its duct")),
      outlets.setting("rating", { label: t("Rating"), placeholder: "NC-22" }),
      outlets.setting("terminal_type", { label: t("Type") }),
      choice(t("Run-out"), runOut, [
        { value: "duct", label: t("Rigid") },
        { value: "flex", label: t("Flexible") },
      ]),
    ],
  };
}

const onDuct = (symbol: string, label = () => "") => ({
  prompt: () => t("Click the duct where it goes."),
  aim({ point, reach }: Pointer) {
    const tap = tapNear(scene.value!, point, 3 * reach, reach / 2, ductLevel());
    return { at: tap ? flat(tap.at) : point, tap, symbol: tap ? symbol : undefined, label: label() };
  },
});

function inLineTool(key: string, series: Series, names: string[]): Tool {
  series.start(selectedIf(series.kind));
  return {
    key,
    ...onDuct(series.kind),
    click: ({ tap }) =>
      tap ? series.note(add(dropInLine(design.value, tap, series.kind, series.next))) : missed(),
    settings: () => names.map((name) => series.setting(name)),
  };
}

export const boxTool = () => inLineTool("box", boxes, ["pressure_drop_pa", "box_type"]);
export const damperTool = () => inLineTool("damper", dampers, ["damper_type"]);

/** It starts as an empty slot, which changes no level until a product is chosen for it. */
export const silencerTool = (): Tool => ({
  key: "silencer",
  ...onDuct("silencer"),
  click: ({ tap }) =>
    tap ? void add(dropInLine(design.value, tap, "silencer", { space_mm: {} })) : missed(),
});

export function offtakeTool(): Tool {
  offtakes.start();
  return {
    key: "offtake",
    ...onDuct("offtake", () => flowLabel(offtakes.next)),
    prompt: () => t("Click where air leaves for parts that you do not trace, and type its airflow."),
    click: ({ tap }) => (tap ? offtakes.note(add(dropOfftake(design.value, tap, offtakes.next))) : missed()),
    settings: () => [offtakes.setting("flow_m3h")],
  };
}

export function fanTool(): Tool {
  return {
    key: "fan",
    prompt: () => t("Click where it stands. Its ducts start from there."),
    aim: (pointer) => ({ ...middleAt(pointer), symbol: plant.value }),
    click({ at }) {
      const point_m = spotAt(at, ductLevel());
      if (plant.value === "fan") return void add(addFan(design.value, point_m, airflow.value));
      const machine = patched(blankPart("source", plant.value, design.value), { point_m });
      add([addMachine(design.value, machine), machine.id]);
    },
    settings() {
      const kinds = [forms.value.elements.fan!, ...Object.values(forms.value.machines)];
      const choices = kinds.map(({ kind, label }) => ({ value: kind, label }));
      return [
        choice(t("Kind"), plant, choices),
        heightSetting(),
        ...(plant.value === "fan" ? [airSetting()] : []),
      ];
    },
  };
}

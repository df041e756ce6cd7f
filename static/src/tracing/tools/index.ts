// The tools of the toolbar, and what choosing one or changing storey does.
import { batch, computed } from "@preact/signals";
import { t } from "../../lib/i18n";
import { canEdit } from "../../state/store";
import { partAt } from "../scene";
import { chosenStorey, lacksScale, scene } from "../state";
import { boxTool, damperTool, fanTool, offtakeTool, outletTool, silencerTool } from "./dropping";
import { ductTool } from "./ducts";
import { measureTool } from "./measuring";
import { roomTool } from "./rooms";
import { leftBehind } from "./series";
import { type Aim, pointer, tool, type Tool } from "./tool";

export interface Listed {
  key: string;
  label: string;
  letter: string;
  /** The kind whose symbol stands for it. */
  icon?: string;
  make: (() => Tool) | null;
}

export const TOOLS: Listed[] = [
  { key: "select", label: t("Select"), letter: "V", make: null },
  { key: "room", label: t("Room"), letter: "R", icon: "room", make: roomTool },
  { key: "duct", label: t("Duct"), letter: "D", icon: "duct", make: ductTool },
  { key: "outlet", label: t("Outlet"), letter: "O", icon: "terminal", make: outletTool },
  { key: "fan", label: t("Fan"), letter: "F", icon: "fan", make: fanTool },
  { key: "box", label: t("VAV unit"), letter: "B", icon: "vav", make: boxTool },
  { key: "damper", label: t("Damper"), letter: "A", icon: "damper", make: damperTool },
  { key: "silencer", label: t("Silencer"), letter: "S", icon: "silencer", make: silencerTool },
  { key: "offtake", label: t("Offtake"), letter: "E", icon: "offtake", make: offtakeTool },
  { key: "measure", label: t("Measure"), letter: "M", make: measureTool },
];

export const isOffered = ({ icon }: Listed) => !icon || canEdit.value;
export const isUsable = (listed: Listed) =>
  isOffered(listed) && !!scene.value && (!listed.make || !lacksScale.value);

export function chooseTool(key: string): void {
  const listed = TOOLS.find((each) => each.key === key) ?? TOOLS[0]!;
  batch(() => {
    leftBehind.value = null;
    tool.value = (isUsable(listed) && listed.make?.()) || null;
  });
}

/** The tool in hand starts afresh there. */
export function showStorey(id: string): void {
  batch(() => {
    chosenStorey.value = id;
    chooseTool(tool.value?.key ?? "select");
  });
}

/** What a click would do now. */
export const aim = computed((): Aim | null => {
  const at = pointer.value;
  if (!at || !scene.value) return null;
  return tool.value?.aim(at) ?? { at: at.point, id: partAt(scene.value, at.point, at.reach) };
});

import { batch, signal } from "@preact/signals";
import { type Design, locate, nameOf, numberOr } from "../../lib/design";
import { t } from "../../lib/i18n";
import { formatSection } from "../../lib/units";
import { design, undo, units } from "../../state/store";
import { distance, type Point } from "../../views/plan/geometry";
import { addFan, type DuctStyle, type Made, only, openAt, sectionAt, traceTo } from "../changes/ducts";
import { flat, routeOf, type Spot, spotAt, tidy } from "../routes";
import { endOf, followers, type Tap, tapNear } from "../scene";
import { add, chosenStorey, scene, storey } from "../state";
import { elevationOf, fromLowest, storeyNamed } from "../storeys";
import { fieldOf, Series } from "./series";
import {
  airflow,
  airSetting,
  choice,
  ductHeightOn,
  ductLevel,
  elbowStyle,
  heightSetting,
  setDuctHeight,
} from "./settings";
import { formatLength, middleAt, type Tool } from "./tool";

export const ducts = new Series("duct", (part, current) => ({
  ...sectionAt(current, part.id),
  ...only(part, ["lining_mm"]),
}));
const kind = signal("duct");

/** In metres, if the next duct has a size. */
function expectedWidth(): number | undefined {
  const { width_mm, diameter_mm } = ducts.next;
  return numberOr(diameter_mm ?? width_mm, 0) / 1000 || undefined;
}

export function ductTool(): Tool {
  ducts.start();
  /** Where the run began: on the ductwork, or on nothing. */
  const start = signal<{ at: Spot; tap?: Tap | null } | null>(null);
  const made = signal<string[]>([]);

  /** The duct from which it goes on. After an undo that is an earlier one, or the start again. */
  const head = () => made.value.findLast((id) => locate(design.value, id));
  const isStarted = () => !!start.value && (!start.value.tap || !!locate(design.value, start.value.tap.id));
  const from = () => (isStarted() ? (endOf(design.value, head()) ?? start.value!.at) : null);

  function opened(file: Design): Made {
    const [id, { at, tap }] = [head(), start.value!];
    return id ? [file, id] : tap ? openAt(file, tap, airflow.value) : addFan(file, at, airflow.value);
  }

  function goTo(to: Spot): void {
    const style = { kind: kind.value, fields: ducts.next, elbow: elbowStyle.value } as DuctStyle;
    batch(() => {
      const id = add(traceTo(...opened(design.value), to, style));
      made.value = [...made.value, id];
      ducts.note(id);
    });
  }

  function finish(): boolean {
    const wasStarted = isStarted();
    start.value = null;
    made.value = [];
    return wasStarted;
  }

  function riseTo(storeyId: string): boolean {
    const end = from();
    if (!end) return false;
    batch(() => {
      const reached = storeyNamed(design.value, storeyId);
      goTo(spotAt(flat(end), elevationOf(reached) + ductHeightOn(reached)));
      chosenStorey.value = storeyId;
    });
    return true;
  }

  function before(): Point[] {
    const [route, end] = [routeOf(locate(design.value, head())?.part ?? {}), from()];
    return (route?.slice(-2) ?? (end ? [end] : [])).map(flat);
  }

  return {
    key: "duct",
    finish,
    cancel: finish,
    back: () => (head() ? !!undo() : finish()),
    riseTo,
    pending: () => before().slice(-1),
    prompt: () =>
      from()
        ? t("Click at each bend, and double-click at the end. Type a size at any time.")
        : t(
            "Click a fan or an open end to go on from it, a duct to branch off, or elsewhere to start at a new fan.",
          ),
    aim(pointer) {
      const snapped = middleAt(pointer, before(), expectedWidth());
      const end = from();
      if (end) {
        const label = [formatLength(distance(flat(end), snapped.at)), formatSection(ducts.next, units.value)];
        return { ...snapped, line: [flat(end), snapped.at], label: label.filter(Boolean).join(" · ") };
      }
      const near = (point: Point) => tapNear(scene.value!, point, pointer.reach, pointer.reach, ductLevel());
      // The middle of the branch's own two lines says where along the main it leaves.
      const tap = pointer.isFree || !near(pointer.point) ? null : (near(snapped.at) ?? near(pointer.point));
      if (!tap) return { ...snapped, symbol: "fan", label: t("New system") };
      const name = nameOf(locate(design.value, tap.id)!.part);
      const isBranch = tap.along !== undefined || followers(design.value, tap.id).length > 0;
      return {
        at: flat(tap.at),
        tap,
        label: isBranch ? t("Branch off {name}", { name }) : t("Go on from {name}", { name }),
      };
    },
    click({ at, tap }, { point, reach }) {
      const end = from();
      if (end)
        return distance(flat(end), point) < reach * 0.6 ? void finish() : goTo(spotAt(at, ductLevel()));
      if (tap && locate(design.value, tap.id)!.type === "element")
        setDuctHeight(tidy(tap.at[2] - elevationOf(storey.value)));
      if (tap && !followers(design.value, tap.id).length) ducts.follow(tap.id);
      made.value = [];
      start.value = { at: tap?.at ?? spotAt(at, ductLevel()), tap };
    },
    settings() {
      const others = fromLowest(design.value).filter((other) => other !== storey.value);
      const riser = {
        label: t("Riser to"),
        text: "",
        choices: [
          { value: "", label: "–" },
          ...others.map((other) => ({ value: other.id, label: nameOf(other) })),
        ],
        take: (id: string) => void (id && riseTo(id)),
      };
      return [
        ducts.size(t("Size"), t("as upstream")),
        ducts.setting("lining_mm", { label: t("Lining") }),
        heightSetting(),
        choice(t("Duct"), kind, [
          { value: "duct", label: t("Rigid") },
          { value: "flex", label: t("Flexible") },
        ]),
        choice(t("Elbows"), elbowStyle, fieldOf("elbow", "style").choices),
        ...(from() && others.length ? [riser] : [airSetting()]),
      ];
    },
  };
}

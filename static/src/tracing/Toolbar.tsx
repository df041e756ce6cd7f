import { useRef, useState } from "preact/hooks";
import { TextInput } from "../forms/TextInput";
import { commitTyping, isComposing } from "../forms/typing";
import { nameOf } from "../lib/design";
import { t } from "../lib/i18n";
import { formOfKind } from "../state/kinds";
import { canEdit, design, notify, selection } from "../state/store";
import { KindIcon } from "../views/symbols";
import { unplaced } from "./scene";
import { openReplacing, SheetMenu } from "./sheet/SheetMenu";
import { focusPlan, lacksScale, scene, type Shading, shading, storey } from "./state";
import { fromLowest } from "./storeys";
import { chooseTool, isOffered, isUsable, showStorey, TOOLS } from "./tools";
import { placingTool } from "./tools/placing";
import { type Setting, tool } from "./tools/tool";

const OWN_ICONS: Record<string, string> = {
  select: "M6 1v11l3-2.5l2 4.5l2-1l-2-4.2h4z",
  measure: "M1 4.5h18v6h-18zM5 4.5v3M10 4.5v3M15 4.5v3",
};

export function Toolbar() {
  const inHand = tool.value?.key ?? "select";
  return (
    <div class="toolbar floor-toolbar">
      <select
        aria-label={t("Storey")}
        value={storey.value!.id}
        onChange={(event) => showStorey(event.currentTarget.value)}
      >
        {fromLowest(design.value).map((each) => (
          <option key={each.id} value={each.id}>
            {nameOf(each)}
          </option>
        ))}
      </select>
      <SheetMenu />
      <span class="button-group" role="group" aria-label={t("Tools")}>
        {TOOLS.filter(isOffered).map((listed, place) => (
          <button
            key={listed.key}
            type="button"
            class={`button small ${place > 0 && place < 4 ? "main" : "minor"}`}
            aria-label={listed.label}
            aria-pressed={inHand === listed.key}
            aria-keyshortcuts={listed.letter}
            title={`${listed.label} (${listed.letter})`}
            disabled={!isUsable(listed)}
            onClick={() => (chooseTool(listed.key), focusPlan())}
          >
            {listed.icon ? (
              <KindIcon kind={listed.icon} />
            ) : (
              <svg class="kind-icon own" width="20" height="15" aria-hidden="true">
                <path d={OWN_ICONS[listed.key]} />
              </svg>
            )}
            <span>{listed.label}</span>
          </button>
        ))}
      </span>
    </div>
  );
}

function Control({ label, text, unit, placeholder, choices, take }: Setting) {
  const [isRefused, setRefused] = useState(false);
  // The arrow keys change a list at every step, so only a choice by pointer hands the keys back to the plan.
  const isByPointer = useRef(false);
  function onCommit(typed: string): boolean {
    const isTaken = take(typed) !== false;
    setRefused(!isTaken);
    if (!isTaken) notify(t("{label}: “{text}” cannot be used.", { label, text: typed }), "error");
    return isTaken;
  }
  function onKeyDown(event: KeyboardEvent): void {
    if (isComposing(event) || (event.key !== "Enter" && event.key !== "Escape") || choices) return;
    commitTyping();
    event.preventDefault();
    // After the field has drawn itself again, and shows whether it was refused.
    const field = event.target as HTMLElement;
    queueMicrotask(() => queueMicrotask(() => field.ariaInvalid === "true" || focusPlan()));
  }
  return (
    <label onKeyDown={onKeyDown}>
      {label}
      {choices ? (
        <select
          value={text}
          onPointerDown={() => (isByPointer.current = true)}
          onKeyDown={() => (isByPointer.current = false)}
          onChange={({ currentTarget }) => (take(currentTarget.value), isByPointer.current && focusPlan())}
        >
          {choices.map((choice) => (
            <option key={choice.value} value={choice.value}>
              {choice.label}
            </option>
          ))}
        </select>
      ) : (
        <TextInput
          text={text}
          placeholder={placeholder}
          aria-invalid={isRefused}
          onCommit={onCommit}
          onRevert={() => setRefused(false)}
        />
      )}
      {unit && <span class="unit">{unit}</span>}
    </label>
  );
}

function startPlacing(id: string): void {
  tool.value = placingTool(id);
  focusPlan();
}

function PlaceChoice() {
  const waiting = canEdit.value && !lacksScale.value ? unplaced(design.value) : [];

  const [chosen, setChosen] = useState("");
  const id =
    [chosen, selection.value].find((each) => waiting.some(({ part }) => part.id === each)) ??
    waiting[0]?.part.id;
  if (!id) return null;
  return (
    <>
      <label>
        {t("Not on the plan ({count})", { count: waiting.length })}
        <select value={id} onChange={(event) => setChosen(event.currentTarget.value)}>
          {waiting.map(({ part, type }) => (
            <option key={part.id} value={part.id}>
              {`${nameOf(part)} · ${formOfKind(String(part.kind ?? type))?.label}`}
            </option>
          ))}
        </select>
      </label>
      <button type="button" class="button small" onClick={() => startPlacing(id)}>
        {t("Place it")}
      </button>
    </>
  );
}

/** The settings of the tool in hand; without one, how the plan is shown. */
export function Settings() {
  const inHand = tool.value;
  const shades = [
    { value: "air", label: t("Kind of air") },
    { value: "power", label: t("Sound power") },
    { value: "velocity", label: t("Velocity") },
  ];
  const shade = (value: string) => void (shading.value = value as Shading);
  return (
    <div class="floor-settings">
      <div class="toolbar">
        {inHand && inHand.key !== "move" ? (
          inHand.settings?.().map((setting) => <Control key={inHand.key + setting.label} {...setting} />)
        ) : (
          <>
            <Control label={t("Shade ducts by")} text={shading.value} choices={shades} take={shade} />
            {canEdit.value && scene.value!.rooms.some(({ part }) => part.id === selection.value) && (
              <button type="button" class="button small" onClick={() => startPlacing(selection.value!)}>
                {t("Trace this room again")}
              </button>
            )}
            {canEdit.value && !storey.value!.sheet && (
              <button type="button" class="button small" onClick={openReplacing}>
                {t("Add a drawing…")}
              </button>
            )}
            <PlaceChoice />
          </>
        )}
      </div>
    </div>
  );
}

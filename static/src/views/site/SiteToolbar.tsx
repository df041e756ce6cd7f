import { useRef } from "preact/hooks";
import { canEdit, select } from "../../state/store";
import { SITE } from "../../lib/design";
import { t } from "../../lib/i18n";
import { ZoomButtons } from "../canvas/ZoomButtons";
import type { Plan } from "../plan/PlanCanvas";
import { KindIcon } from "../symbols";
import { calibrate, changeDrawing, moveOriginTo, uploadDrawing } from "./drawing";
import type { Drawing, NewKind } from "./items";
import { addingTool, type Tool } from "./tools";

interface Props {
  plan: Plan;
  drawing: Drawing | null;
  tool: Tool | null;
  onTool: (tool: Tool | null) => void;
  /** Null where the map cannot be had. */
  mapped: boolean | null;
  onMapped: (mapped: boolean) => void;
}

export function SiteToolbar({ plan, drawing, tool, onTool, mapped, onMapped }: Props) {
  const picker = useRef<HTMLInputElement>(null);
  const kinds: [NewKind, string][] = [
    ["source", t("Sound source")],
    ["louvre", t("Louvre")],
    ["barrier", t("Barrier")],
    ["receiver", t("Receiver")],
  ];
  const upload = ({ currentTarget: input }: { currentTarget: HTMLInputElement }) => {
    const file = input.files?.[0];
    if (file) void uploadDrawing(file, () => plan.setView(null));
    input.value = "";
  };
  return (
    <div class="toolbar">
      {canEdit.value && (
        <>
          <span class="button-group" role="group" aria-label={t("Add to the site")}>
            {kinds.map(([kind, label]) => (
              <button
                key={kind}
                type="button"
                class="button small"
                aria-pressed={tool?.key === kind}
                onClick={() => onTool(tool?.key === kind ? null : addingTool(kind))}
              >
                <KindIcon kind={kind} />
                {label}
              </button>
            ))}
          </span>
          <details class="menu">
            <summary class="button small">{t("Site")}</summary>
            <div class="menu-items left">
              <button type="button" onClick={() => select(SITE)}>
                {t("Air, ground and allowances")}
              </button>
              <hr />
              <button type="button" onClick={() => picker.current?.click()}>
                {t("Upload a drawing (PNG or JPEG)…")}
              </button>
              {drawing && (
                <>
                  <button
                    type="button"
                    onClick={() =>
                      onTool({
                        key: "scale",
                        exact: true,
                        prompts: [t("Click one end of a known length."), t("Click its other end.")],
                        finish: (first, second) => calibrate(drawing, first, second),
                      })
                    }
                  >
                    {t("Set the scale from two points")}
                  </button>
                  <button
                    type="button"
                    onClick={() =>
                      onTool({
                        key: "origin",
                        exact: true,
                        prompts: [t("Click the point of the drawing that is 0, 0.")],
                        finish: (point) => moveOriginTo(drawing, point),
                      })
                    }
                  >
                    {t("Set the origin")}
                  </button>
                  <label class="drawing-opacity">
                    {t("Opacity")}
                    <input
                      type="range"
                      min="0.1"
                      max="1"
                      step="0.1"
                      value={drawing.opacity}
                      onChange={(event) =>
                        changeDrawing(t("Opacity"), { opacity: event.currentTarget.valueAsNumber })
                      }
                    />
                  </label>
                  <button type="button" onClick={() => changeDrawing(t("Remove the drawing"), undefined)}>
                    {t("Remove the drawing")}
                  </button>
                </>
              )}
            </div>
          </details>
          <input ref={picker} type="file" accept="image/png,image/jpeg" hidden onChange={upload} />
        </>
      )}
      <span class="spacer" />
      {mapped !== null && (
        <button type="button" class="button small" aria-pressed={mapped} onClick={() => onMapped(!mapped)}>
          {t("Contours")}
        </button>
      )}
      <ZoomButtons viewport={plan} />
    </div>
  );
}

import { useState } from "preact/hooks";
import { isComposing } from "../../forms/typing";
import { inUnits } from "../../state/inUnits";
import {
  analysis,
  canEdit,
  caseId,
  design,
  edit,
  select,
  selection,
  shownDesign,
  units,
} from "../../state/store";
import type { LevelMap } from "../../lib/analysis";
import { type Fields, getIn, listOf, nameOf, numberOr, setIn } from "../../lib/design";
import { t } from "../../lib/i18n";
import { formatQuantity } from "../../lib/units";
import { ratingOf } from "../format";
import { distance, movedTo, type Point, pointOf, roundLength, snap } from "../plan/geometry";
import { labelShifts, type Shift } from "../plan/labels";
import { LevelLayer, LevelLegend } from "../plan/LevelLayer";
import { Marker } from "../plan/Marker";
import { type Plan, PlanCanvas, usePlan } from "../plan/PlanCanvas";
import { signedIn } from "../signedIn";
import { STATUS_GLYPHS, statusLabel } from "../StatusBadge";
import { KindSymbol } from "../symbols";
import { useReply } from "../useReply";
import { Barrier, heightCaption, middleOf, SITE_STEP_M } from "./Barrier";
import { DrawingLayer } from "./drawing";
import { Facing } from "./Facing";
import { drawingOf, type Item, itemsOf, siteBounds, START_HEIGHT_M } from "./items";
import { sectionEnds } from "./SiteSection";
import { SiteToolbar } from "./SiteToolbar";
import { placingTool, type Tool } from "./tools";
import "./site.css";

const PICK_SNAP_PX = 4;
const LABEL_ROOM_PX = 52;

function captionOf({ part, height }: Item): string {
  const result = analysis.value?.receivers[part.id];
  const rating = result && (result.status === "incomplete" ? statusLabel(result.status) : ratingOf(result));
  const heard = result ? `${STATUS_GLYPHS[result.status]} ${rating} · ` : "";
  return `${heard}${heightCaption(height)}`.trim();
}

function ItemMarker({ plan, item, shift }: { plan: Plan; item: Item; shift?: Shift }) {
  const { part, at, field } = item;
  if (!at) return null;
  const name = nameOf(part);
  const result = analysis.value?.receivers[part.id];

  const move = (point: Point) =>
    edit(t("Move {name}", { name }), (now) => setIn(now, field, movedTo(getIn(now, field), point)));
  return (
    <Marker
      plan={plan}
      at={at}
      name={name}
      caption={captionOf(item)}
      shift={shift}
      tone={result?.status}
      selected={selection.value === part.id}
      step={SITE_STEP_M}
      onSelect={() => select(part.id)}
      onMove={move}
    >
      <KindSymbol kind={item.symbol} />
    </Marker>
  );
}

/** The footprint of a line or plane source, in metres. */
function Extent({ item: { part, at } }: { item: Item }) {
  const extent = part.extent as Fields | undefined;
  if (!at || !extent) return null;
  const [length, depth] = [
    numberOr(extent.length_m, 0),
    extent.shape === "roof" ? numberOr(extent.width_m, 0) : 0,
  ];
  const transform = `translate(${at.join(" ")}) rotate(${numberOr(extent.angle_deg, 0)})`;
  return (
    <path
      class="extent"
      transform={transform}
      d={`M${-length / 2} ${-depth / 2}h${length}v${depth}h${-length}Z`}
    />
  );
}

function GroundAreas() {
  const areas = getIn(design.value, ["site", "ground", "areas"]);
  const outlines = (Array.isArray(areas) ? areas : []).map((area) => getIn(area, ["outline_m"]));
  return (
    <>
      {outlines.filter(Array.isArray).map((outline, index) => (
        <polygon key={index} class="ground-area" points={outline.map(pointOf).filter(Boolean).join(" ")} />
      ))}
    </>
  );
}

export function SitePlan() {
  const plan = usePlan(siteBounds(shownDesign.value), LABEL_ROOM_PX);
  const [tool, setTool] = useState<Tool | null>(null);
  const [first, setFirst] = useState<Point | null>(null);
  const [mapped, setMapped] = useState(true);
  const [chosenHeight, setHeight] = useState(START_HEIGHT_M);
  const items = itemsOf(shownDesign.value);
  const drawing = drawingOf(design.value);
  const receiverHeights = items.flatMap(({ emits, height }) => (emits || height === null ? [] : [height]));
  const heights = [...new Set([START_HEIGHT_M, ...receiverHeights])].sort((a, b) => a - b);
  const height_m = heights.includes(chosenHeight) ? chosenHeight : START_HEIGHT_M;

  // The map covers what is on screen, so zooming in refines it.
  const bounds_m = [...plan.toWorld([0, plan.size.height]), ...plan.toWorld([plan.size.width, 0])].map(
    (edge) => snap(edge, 0.01),
  );
  const wanted =
    signedIn.value && mapped && plan.size.width > 0 && items.some(({ emits, at }) => emits && at);
  const levels = useReply<LevelMap & { note: string }>(
    inUnits("/api/v1/site-map/"),
    wanted ? { design: design.value, case: caseId.value, height_m, bounds_m } : null,
    [design.value, caseId.value, height_m, bounds_m.join()],
  );

  const take = (next: Tool | null) => {
    setTool(next);
    setFirst(null);
    if (next) plan.focus();
  };
  const pick = (picked: Point) => {
    if (!tool) return;
    const grain = tool.exact ? 1e-4 : roundLength(PICK_SNAP_PX / plan.view.scale, units.value);
    const point: Point = [snap(picked[0], grain), snap(picked[1], grain)];
    if (tool.prompts.length > 1 && !first) return setFirst(point);
    if (first && !distance(first, point)) return;
    plan.hold();
    tool.finish(first ?? point, point);
    take(null);
  };
  const cancel = (event: KeyboardEvent) => {
    if (event.key !== "Escape" || isComposing(event) || !tool) return;
    event.preventDefault();
    take(null);
  };

  const [source, receiver] = sectionEnds.value;
  const barriers = listOf(shownDesign.value, "barrier");
  const shifts = labelShifts(
    [
      ...items.map((item) => ({ part: item.part, at: item.at, caption: captionOf(item) })),
      ...barriers.map((part) => ({ part, at: middleOf(part), caption: heightCaption(part.height_m) })),
    ].flatMap(({ part, at, caption }) =>
      at ? [{ id: part.id, at: plan.toScreen(at), texts: [nameOf(part), caption] }] : [],
    ),
  );
  const unplaced = items.filter(({ at }) => !at);
  const hint = tool
    ? `${tool.prompts[first ? 1 : 0]} ${t("Enter takes the centre; Esc cancels.")}`
    : !items.length &&
      !drawing &&
      canEdit.value &&
      t("Choose a source, louvre, barrier or receiver above, then click the plan.");
  return (
    <div class="view site-plan" onKeyDown={cancel}>
      <SiteToolbar
        plan={plan}
        drawing={drawing}
        tool={tool}
        onTool={take}
        mapped={signedIn.value ? mapped : null}
        onMapped={setMapped}
      />
      <PlanCanvas
        plan={plan}
        label={t("Site plan, north up. Arrow keys move the focused item.")}
        onPick={tool ? pick : undefined}
        ground={
          <>
            <LevelLayer reply={levels} />
            {drawing && signedIn.value && <DrawingLayer drawing={drawing} />}
            <GroundAreas />
            {items.map((item) => (
              <Extent key={item.part.id} item={item} />
            ))}
            {source?.at && receiver?.at && <path class="section-line" d={`M${source.at}L${receiver.at}`} />}
          </>
        }
      >
        {barriers.map((barrier) => (
          <Barrier key={barrier.id} plan={plan} barrier={barrier} shift={shifts.get(barrier.id)} />
        ))}
        {items.map((item) => (
          <ItemMarker key={item.part.id} plan={plan} item={item} shift={shifts.get(item.part.id)} />
        ))}
        {items.map((item) => (
          <Facing key={item.part.id} plan={plan} item={item} />
        ))}
        {first && <circle class="grip" r="4" transform={`translate(${plan.toScreen(first)})`} />}
      </PlanCanvas>
      <div class="plan-footer">
        {hint ? <strong role="status">{hint}</strong> : <LevelLegend reply={levels} />}
        {!hint && wanted && heights.length > 1 && (
          <select
            aria-label={t("Height of the contours")}
            value={height_m}
            onChange={(event) => setHeight(Number(event.currentTarget.value))}
          >
            {heights.map((height) => (
              <option key={height} value={height}>
                {formatQuantity(height, "m", units.value)}
              </option>
            ))}
          </select>
        )}
        {!hint && levels.value?.note && <span class="muted">{levels.value.note}</span>}
        {canEdit.value && unplaced.length > 0 && (
          <span class="cluster">
            <span class="muted">{t("Not on the plan:")}</span>
            {unplaced.map((item) => (
              <button
                key={item.part.id}
                type="button"
                class="button small"
                onClick={() => take(placingTool(item))}
              >
                {t("Place {name}", { name: nameOf(item.part) })}
              </button>
            ))}
          </span>
        )}
      </div>
    </div>
  );
}

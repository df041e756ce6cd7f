import { caseNote } from "../../state/cases";
import { analysis, design, faultsAt, units } from "../../state/store";
import { getIn, locate, numberOr, OUTSIDE, type Part } from "../../lib/design";
import { t } from "../../lib/i18n";
import { lengthOf } from "../../lib/storeys";
import { formatQuantity, formatSection } from "../../lib/units";
import { ceilingsByVoid } from "../../lib/voids";
import { clamp } from "../canvas/useViewport";
import { classes, clip, formatSigned, ratingOf } from "../format";
import { airLabel, faultText, kindLabel, partName } from "../names";
import { STATUS_GLYPHS, statusLabel } from "../StatusBadge";
import { KindSymbol, variantOf } from "../symbols";
import { fitted, measurer, packed } from "./captions";
import { toggleFold } from "./folds";
import { boxOf, CARD_WIDTH, COLUMN, type Node, ROW } from "./layout";

/** The duct's centre line, below the top of its row. */
const AXIS = 30;
const CARD_INSET = 8;
const TEXT_WIDTH = COLUMN - 4;
const CAPTION_LINES = 3;
const [asName, asCaption, asRating] = [measurer("600 11px"), measurer("400 10px"), measurer("700 13px")];

export function linkPath(from: Node, to: Node): string {
  const startX = from.column * COLUMN + (from.shape === "card" ? CARD_INSET + CARD_WIDTH : COLUMN / 2);
  const endX = to.column * COLUMN + (to.shape === "card" ? CARD_INSET : COLUMN / 2);
  const start = `M${startX} ${from.row * ROW + AXIS}`;
  if (to.row <= from.row) return `${start}H${endX}`;
  if (to.column <= from.column) {
    // Back to the start of a later row, along the gap above it and clear of the captions.
    const clear = from.kind === "branch" || to.row > from.row + 1.5 ? "" : `h${COLUMN / 2 - 6}q6 0 6 6`;
    const back = `V${to.row * ROW - 8}q0 6-6 6H${to.column * COLUMN + 6}q-6 0-6 6`;
    return `${start}${clear}${back}V${to.row * ROW + AXIS - 6}q0 6 6 6H${endX}`;
  }
  return `${start}${from.shape === "card" ? "h14" : ""}V${to.row * ROW + AXIS - 6}q0 6 6 6H${endX}`;
}

const quantity = (value: unknown, unit: string) =>
  typeof value === "number" && value > 0 ? formatQuantity(value, unit, units.value) : "";

const speedOf = ({ part }: Node) => String(part?.speed ?? "");

/** A size or flow is written where it starts or changes, as on a drawing. */
function factsOf(node: Node): string[] {
  const states = analysis.value?.elements ?? {};
  const [state, before] = [states[node.id], states[node.inputs[0]?.id ?? ""]];
  // A machine's heading says what it is, and its ducts leave downward.
  if (node.heading?.id === node.id) return [];
  if (!state)
    return [formatSection((node.part ?? {}) as object, units.value) || kindLabel(node.id), speedOf(node)];
  const size = formatSection(state, units.value);
  const resized = !before || size !== formatSection(before, units.value);
  const newFlow = state.flow_m3h !== before?.flow_m3h || node.kind === "terminal";
  const flow = newFlow ? quantity(state.flow_m3h, "m³/h") : "";
  return [resized ? size : "", quantity(node.part && lengthOf(node.part), "m"), flow];
}

function FoldButton({ node, x, y }: { node: Node; x: number; y: number }) {
  const toggle = (event: Event) => {
    event.stopPropagation();
    toggleFold(node.id);
  };
  return (
    <g class="fold" transform={`translate(${x} ${y})`} onClick={toggle}>
      <title>{node.hidden.length ? t("Unfold") : t("Fold")}</title>
      <rect x="-6" y="-6" width="12" height="12" rx="2" />
      <path d={node.hidden.length ? "M-3 0h6M0-3v6" : "M-3 0h6"} />
    </g>
  );
}

/** What a fold hides must not hide a failure. */
function foldSummary(hidden: Part[]): string {
  const rooms = new Set(hidden.map((part) => String(part.room ?? part.to ?? part.id)));
  const statuses = [...rooms].map((room) => analysis.value?.receivers[room]?.status);
  const count = (status: "fail" | "incomplete") => {
    const found = statuses.filter((other) => other === status).length;
    return found ? ` · ${STATUS_GLYPHS[status]} ${statusLabel(status)} ${found}` : "";
  };
  return `${t("{count} hidden", { count: hidden.length })}${count("fail")}${count("incomplete")}`;
}

function FaultMark({ x, y }: { x: number; y: number }) {
  return (
    <g class="fault-mark" transform={`translate(${x} ${y})`}>
      <circle r="6.5" />
      <path d="M0-3.5v4M0 3v.5" />
    </g>
  );
}

function Heading({ node }: { node: Node }) {
  const state = analysis.value?.systems[node.id];
  const airflow = node.part?.airflow ? airLabel(node.part.airflow) : kindLabel(node.id);
  const facts = [
    airflow !== partName(node.id) && airflow,
    quantity(state?.flow_m3h, "m³/h"),
    speedOf(node),
    !!node.part && caseNote(node.id),
    node.hidden.length > 0 && foldSummary(node.hidden),
  ];
  return (
    <>
      <rect class="node-ground" x="2" y="6" width={4 * COLUMN} height="22" rx="4" />
      <FoldButton node={node} x={14} y={17} />
      <text class="heading-name" x="28" y="21">
        {node.part ? clip(partName(node.id), 40) : t("Other sources and paths")}
        <tspan class="caption" dx="8">
          {[...new Set(facts)].filter(Boolean).join(" · ")}
        </tspan>
      </text>
      {faultsAt.value.has(node.id) && <FaultMark x={2} y={8} />}
    </>
  );
}

function SymbolNode({ node, labelled }: { node: Node; labelled: boolean }) {
  const through = getIn(node.part, ["passes", "above"]) ?? getIn(node.part, ["passes", "room"]);
  const system = node.part?.machine ? locate(design.value, node.id)?.system : null;
  const count = numberOr(node.part?.count, 1);
  const lines = [
    ...packed(factsOf(node), TEXT_WIDTH, asCaption),
    ...(through ? [`⇅ ${partName(through)}`] : []),
    ...(node.kind === "vav" && node.part?.above ? [`↓ ${partName(node.part.above)}`] : []),
  ]
    .slice(0, CAPTION_LINES)
    .map((line) => fitted(line, TEXT_WIDTH, asCaption));
  return (
    <g transform={`translate(${COLUMN / 2} ${AXIS})`}>
      <rect class="node-ground" x={1 - COLUMN / 2} y={1 - AXIS} width={COLUMN - 2} height={ROW - 2} rx="4" />
      {!!through && <rect class="passes" x="-24" y="-13" width="48" height="26" rx="3" />}
      <KindSymbol kind={node.kind} variant={variantOf(node.part ?? {})} />
      {labelled && (
        <text class="node-name" y="-17">
          {fitted(system ? airLabel(system.airflow) : partName(node.id), TEXT_WIDTH, asName)}
        </text>
      )}
      {labelled &&
        !node.foldable &&
        lines.map((line, index) => (
          <text key={index} class="caption" y={24 + index * 11.5}>
            {line}
          </text>
        ))}
      {count > 1 && <text class="node-count" x="15" y="-5">{`×${count}`}</text>}
      {node.foldable && <FoldButton node={node} x={24} y={15} />}
      {node.hidden.length > 0 && (
        <text class="fold-summary" x="42" y="4">
          {foldSummary(node.hidden)}
        </text>
      )}
      {faultsAt.value.has(node.id) && <FaultMark x={-21} y={-9} />}
    </g>
  );
}

/** The text of a tall card slides down to stay in view. */
function Card({ node, hiddenAbove }: { node: Node; hiddenAbove: number }) {
  const isVoid = ceilingsByVoid(design.value).has(node.id) && !analysis.value?.receivers[node.id]?.criterion;
  const result = isVoid ? undefined : analysis.value?.receivers[node.id];
  const criterion = result?.criterion ? ` / ${result.criterion}` : "";
  const known = node.id === OUTSIDE || !!locate(design.value, node.id);
  const judged = result?.status === "pass" || result?.status === "fail";
  return (
    <g class={classes("room-card", result?.status)} transform={`translate(${CARD_INSET} 6)`}>
      <rect class="card-ground" width={CARD_WIDTH} height={node.rows * ROW - 14} rx="4" />
      <g transform={`translate(0 ${clamp(hiddenAbove, 0, (node.rows - 1) * ROW)})`}>
        <text class="card-name" x="8" y="15">
          {fitted(partName(node.id), CARD_WIDTH - 14, asName)}
        </text>
        {isVoid && (
          <text class="card-status" x="8" y="31">
            {t("Ceiling void")}
          </text>
        )}
        {result && (
          <>
            <text class="card-rating" x="8" y="33">
              {ratingOf(result)}
              {asRating(ratingOf(result)) + asCaption(criterion) < CARD_WIDTH - 10 && (
                <tspan class="caption">{criterion}</tspan>
              )}
            </text>
            <text class="card-status" x="8" y="48">
              {`${STATUS_GLYPHS[result.status]} ${statusLabel(result.status)}`}
              {judged && result.margin_db !== null && ` ${formatSigned(result.margin_db)} dB`}
            </text>
          </>
        )}
      </g>
      {(!known || faultsAt.value.has(node.id)) && <FaultMark x={CARD_WIDTH} y={2} />}
    </g>
  );
}

function describe(node: Node): string {
  if (node.shape === "heading" && !node.part) return t("Other sources and paths");
  const [state, result] = [analysis.value?.elements[node.id], analysis.value?.receivers[node.id]];
  const through = getIn(node.part, ["passes", "room"]);
  return [
    partName(node.id),
    kindLabel(node.id),
    state && formatSection(state, units.value),
    !!through && `⇅ ${partName(through)}`,
    quantity(state?.flow_m3h, "m³/h"),
    quantity(state?.velocity_m_s, "m/s"),
    result && `${ratingOf(result)} ${statusLabel(result.status)}`,
    ...(faultsAt.value.get(node.id) ?? []).map(faultText),
  ]
    .filter(Boolean)
    .join(", ");
}

interface Props {
  node: Node;
  domId: string | undefined;
  selected: boolean;
  lit: boolean;
  found: boolean;
  labelled: boolean;
  viewTop: number;
  onChoose: (node: Node) => void;
}

export function NodeView({ node, domId, selected, lit, found, labelled, viewTop, onChoose }: Props) {
  const { left, top } = boxOf(node);
  return (
    <g
      id={domId}
      class={classes("node", `node-${node.shape}`, lit && "lit", found && "found")}
      data-part={node.id}
      transform={`translate(${left} ${top})`}
      role="treeitem"
      aria-level={node.shape === "heading" ? 1 : node.column + 2}
      aria-selected={selected}
      aria-expanded={node.foldable ? !node.hidden.length : undefined}
      onClick={() => onChoose(node)}
    >
      <title>{describe(node)}</title>
      {node.shape === "heading" && <Heading node={node} />}
      {node.shape === "symbol" && <SymbolNode node={node} labelled={labelled} />}
      {node.shape === "card" && <Card node={node} hiddenAbove={viewTop - top} />}
    </g>
  );
}

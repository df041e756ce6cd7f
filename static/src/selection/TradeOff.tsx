import { ticks } from "d3-array";
import { units } from "../state/store";
import { t } from "../lib/i18n";
import { displayUnit, formatNumber, toDisplay } from "../lib/units";
import "../views/charts/charts.css";
import { type CostBasis, costLabel, type Plan } from "./results";

const [WIDTH, HEIGHT] = [380, 210];
const [LEFT, RIGHT, TOP, BOTTOM] = [66, WIDTH - 14, 10, HEIGHT - 36];

export const letterOf = (index: number) => String.fromCharCode(65 + index);

function scale(values: number[], from: number, to: number) {
  const [least, most] = [Math.min(...values), Math.max(...values)];
  const pad = (most - least || most || 1) * 0.15;
  const [low, high] = [Math.max(least - pad, 0), most + pad];
  return {
    at: (value: number) => from + ((value - low) / (high - low)) * (to - from),
    marks: ticks(low, high, 4),
  };
}

interface Props {
  plans: Plan[];
  basis: CostBasis;
  shown: number;
  onShow: (index: number) => void;
}

/** Cost against pressure drop. The table beside it offers the same choice to the keyboard. */
export function TradeOff({ plans, basis, shown, onShow }: Props) {
  const costUnit = basis === "price" ? "" : "m³";
  const points = plans.flatMap(({ cost, pressure_drop_pa: drop }, index) =>
    cost === null || drop === null
      ? []
      : { index, drop: toDisplay(drop, "Pa", units.value), cost: toDisplay(cost, costUnit, units.value) },
  );
  const x = scale(
    points.map(({ drop }) => drop),
    LEFT,
    RIGHT,
  );
  const y = scale(
    points.map(({ cost }) => cost),
    BOTTOM,
    TOP,
  );
  const line = points
    .toSorted((a, b) => a.drop - b.drop)
    .map(({ drop, cost }) => `${x.at(drop)},${y.at(cost)}`);
  return (
    <svg
      class="chart sl-plot"
      viewBox={`0 0 ${WIDTH} ${HEIGHT}`}
      role="img"
      aria-label={t("Cost against pressure drop")}
    >
      {x.marks.map((mark) => (
        <g key={mark}>
          <line class="grid" x1={x.at(mark)} x2={x.at(mark)} y1={TOP} y2={BOTTOM} />
          <text class="middle" x={x.at(mark)} y={BOTTOM + 14}>
            {formatNumber(mark, 6)}
          </text>
        </g>
      ))}
      {y.marks.map((mark) => (
        <g key={mark}>
          <line class="grid" x1={LEFT} x2={RIGHT} y1={y.at(mark)} y2={y.at(mark)} />
          <text class="end" x={LEFT - 5} y={y.at(mark) + 3}>
            {formatNumber(mark, 6)}
          </text>
        </g>
      ))}
      <rect class="frame" x={LEFT} y={TOP} width={RIGHT - LEFT} height={BOTTOM - TOP} />
      <text class="middle" x={(LEFT + RIGHT) / 2} y={HEIGHT - 5}>
        {t("Pressure drop")} ({displayUnit("Pa", units.value).label})
      </text>
      <text class="middle" transform={`translate(10 ${(TOP + BOTTOM) / 2}) rotate(-90)`}>
        {costLabel(basis)} {costUnit && `(${displayUnit(costUnit, units.value).label})`}
      </text>
      <polyline class="family" points={line.join(" ")} />
      {points.map(({ index, drop, cost }) => (
        <g
          key={index}
          class={index === shown ? "sl-point shown" : "sl-point"}
          transform={`translate(${x.at(drop)} ${y.at(cost)})`}
          onClick={() => onShow(index)}
        >
          <circle r={9} />
          <text class="middle" y={3.5}>
            {letterOf(index)}
          </text>
        </g>
      ))}
    </svg>
  );
}

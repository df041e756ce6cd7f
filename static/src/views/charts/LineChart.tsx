import { ticks } from "d3-array";
import type { Spectrum } from "../../lib/analysis";
import { formatDb } from "../../lib/units";
import { useSize } from "../canvas/useSize";
import { classes } from "../format";
import "./charts.css";

export interface Curve {
  label: string;
  values: Spectrum;
}

export interface Series extends Curve {
  dashed?: boolean;
  /** A grey line for comparison, such as an earlier result. */
  faint?: boolean;
}

/** A shaded span behind the series, such as that of their uncertainty. */
export interface Band {
  label: string;
  low: Spectrum;
  high: Spectrum;
  /** It is not drawn, but the axis and the legend keep room for it. */
  isHidden?: boolean;
}

export interface ChartProps {
  title: string;
  series: Series[];
  /** A family of rating curves behind the series. */
  curves?: Curve[];
  limit?: Curve | null;
  band?: Band;
  axisLabel?: string;
  height?: number;
}

interface Props extends ChartProps {
  /** Where each value stands, rising. */
  positions: number[];
  marks: { at: number; label: string }[];
  positionLabel: string;
  /** A position to point out. */
  pointer?: { at: number; label: string };
}

const MARKERS = [
  "M-3 0a3 3 0 1 0 6 0a3 3 0 1 0-6 0",
  "M-2.8-2.8h5.6v5.6h-5.6Z",
  "M0-3.8l3.6 6.4h-7.2Z",
  "M0-4l4 4-4 4-4-4Z",
  "M0 3.8l3.6-6.4h-7.2Z",
  "M-3.5-1h2.5v-2.5h2v2.5h2.5v2h-2.5v2.5h-2v-2.5h-2.5Z",
];
/** On rating curves, levels this far below the limit would only squeeze the part that matters. */
const DEPTH_BELOW_LIMIT_DB = 30;
const numbersOf = (curves: Curve[]) =>
  curves.flatMap(({ values }) => values.filter((value) => value !== null));

function rangeOf(series: Series[], limit: Curve | null | undefined, onCurves: boolean): [number, number] {
  const values = numbersOf(limit ? [...series, limit] : series);
  if (!values.length) return [0, 60];
  const [least, most] = [Math.min(...values), Math.max(...values)];
  if (!onCurves && least >= 0 && most <= 2) return [0, Math.max(1, Math.ceil(most * 5) / 5)];
  const floor = limit ? Math.min(...numbersOf([limit])) - DEPTH_BELOW_LIMIT_DB : Math.min(0, most - 40);
  const low = Math.floor((onCurves ? Math.max(least, floor) : least) / 10) * 10;
  return [low, Math.max(low + 10, Math.ceil((most + 1) / 10) * 10)];
}

const styleOf = ({ dashed, faint }: Series, index: number) =>
  classes("series", `series-${(index % MARKERS.length) + 1}`, dashed && "dashed", faint && "faint");

export function LineChart(props: Props) {
  const { title, series, curves = [], limit, band, axisLabel = "dB", height = 220, positions, marks } = props;
  const { attach, size } = useSize();
  const plot = { left: 30, top: 18, right: size.width - (curves.length ? 42 : 10), bottom: height - 30 };
  const [plotWidth, plotHeight] = [plot.right - plot.left, plot.bottom - plot.top];
  const [low, high] = rangeOf(
    band ? [...series, { label: band.label, values: band.high }] : series,
    limit,
    curves.length > 0,
  );
  const [first, last] = [positions[0] ?? 0, positions.at(-1) ?? 1];
  const x = (at: number) => plot.left + 8 + ((at - first) / (last - first || 1)) * (plotWidth - 16);
  const y = (value: number) => plot.bottom - ((value - low) / (high - low)) * plotHeight;
  const point = (value: number, index: number) => `${x(positions[index] ?? 0)} ${y(value)}`;
  const line = (values: Spectrum) =>
    values
      .map((value, i) => (value === null ? "" : `${values[i - 1] == null ? "M" : "L"}${point(value, i)}`))
      .join("");

  const outline = (edges: Band) => {
    const spans = edges.high.flatMap((top, i) => {
      const bottom = edges.low[i] ?? null;
      return top === null || bottom === null ? [] : [[point(top, i), point(bottom, i)]];
    });
    const corners = [...spans.map(([top]) => top), ...spans.map(([, bottom]) => bottom).reverse()];
    return corners.length ? `M${corners.join("L")}Z` : "";
  };

  let lastLabelY = Infinity;
  const curveLabels = curves.flatMap(({ label, values }) => {
    const at = y(values.findLast((value) => value !== null) ?? NaN);
    if (!(at >= plot.top && at <= plot.bottom && Math.abs(lastLabelY - at) >= 10)) return [];
    lastLabelY = at;
    return [{ label, at }];
  });
  const spoken = series.map(({ label, values }) => `${label}: ${values.map((v) => formatDb(v)).join(", ")}`);

  return (
    <figure class="chart">
      <div ref={attach} class="chart-plot" style={{ height: `${height}px` }}>
        {plotWidth > 0 && (
          <svg width={size.width} height={height} role="img" aria-label={[title, ...spoken].join(". ")}>
            <text x="0" y="10">
              {axisLabel}
            </text>
            {ticks(low, high, Math.max(3, plotHeight / 28)).map((value) => (
              <g key={value}>
                <path class="grid" d={`M${plot.left} ${y(value)}H${plot.right}`} />
                <text class="end" x={plot.left - 5} y={y(value) + 3}>
                  {value}
                </text>
              </g>
            ))}
            {marks.map(({ at, label }) => (
              <g key={at}>
                <path class="grid" d={`M${x(at)} ${plot.top}V${plot.bottom}`} />
                <text class="middle" x={x(at)} y={plot.bottom + 13}>
                  {label}
                </text>
              </g>
            ))}
            <text class="middle" x={plot.left + plotWidth / 2} y={height - 3}>
              {props.positionLabel}
            </text>
            {curveLabels.map(({ label, at }) => (
              <text key={label} x={plot.right + 4} y={at + 3}>
                {label}
              </text>
            ))}
            {props.pointer && (
              <g transform={`translate(${x(props.pointer.at)} 0)`}>
                <path class="pointer" d={`M0 ${plot.top - 4}V${plot.bottom}`} />
                <text x="2" y="10" class={classes(x(props.pointer.at) > size.width / 2 && "end")}>
                  {props.pointer.label}
                </text>
              </g>
            )}
            <rect class="frame" x={plot.left} y={plot.top} width={plotWidth} height={plotHeight} />
            {/* An inner svg clips the lines to the plot. */}
            <svg
              x={plot.left}
              y={plot.top - 4}
              width={plotWidth}
              height={plotHeight + 8}
              viewBox={`${plot.left} ${plot.top - 4} ${plotWidth} ${plotHeight + 8}`}
            >
              {band && !band.isHidden && <path class="band" d={outline(band)} />}
              <path class="family" d={curves.map(({ values }) => line(values)).join("")} />
              {limit && <path class="limit" d={line(limit.values)} />}
              {series
                .map((one, index) => (
                  <g key={index} class={styleOf(one, index)}>
                    <path class="trace" d={line(one.values)} />
                    {one.values.map(
                      (value, i) =>
                        value !== null && (
                          <path
                            key={i}
                            d={MARKERS[index % MARKERS.length]}
                            transform={`translate(${point(value, i)})`}
                          >
                            <title>{`${one.label}: ${formatDb(value, high <= 2 ? 2 : 1)}`}</title>
                          </path>
                        ),
                    )}
                  </g>
                ))
                .reverse()}
            </svg>
          </svg>
        )}
      </div>
      <figcaption class="legend">
        {series.map((one, index) => (
          <span key={index}>
            <svg width="24" height="10" viewBox="-12 -5 24 10" class={styleOf(one, index)} aria-hidden="true">
              <path class="trace" d="M-12 0h24" />
              <path d={MARKERS[index % MARKERS.length]} />
            </svg>
            {one.label}
          </span>
        ))}
        {band && (
          <span style={{ visibility: band.isHidden ? "hidden" : undefined }}>
            <svg width="24" height="10" aria-hidden="true">
              <path class="band" d="M0 0h24v10H0Z" />
            </svg>
            {band.label}
          </span>
        )}
        {limit && (
          <span>
            <svg width="24" height="10" aria-hidden="true">
              <path class="limit" d="M0 5h24" />
            </svg>
            {limit.label}
          </span>
        )}
      </figcaption>
    </figure>
  );
}

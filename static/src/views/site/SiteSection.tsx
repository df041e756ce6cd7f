import { computed, signal } from "@preact/signals";
import { ticks } from "d3-array";
import { inUnits } from "../../state/inUnits";
import {
  analysedCase,
  analysedDesign,
  analysis,
  shownDesign,
  detail,
  receiverId,
  select,
  selection,
  units,
} from "../../state/store";
import type { Spectrum } from "../../lib/analysis";
import { nameOf } from "../../lib/design";
import { t } from "../../lib/i18n";
import { displayUnit, formatDb, formatNumber, formatQuantity } from "../../lib/units";
import { Awaited } from "../Awaited";
import { BandTable } from "../BandTable";
import { useSize } from "../canvas/useSize";
import { classes, clip } from "../format";
import { KindSymbol } from "../symbols";
import { useReply } from "../useReply";
import { type Item, itemsOf } from "./items";

interface Cut {
  source: { name: string; height_m: number };
  receiver: { name: string; height_m: number };
  distance_m: number;
  barriers: {
    id: string;
    name: string;
    from_m: number;
    to_m: number;
    height_m: number;
    path_difference_m: number;
    governs: boolean;
  }[];
  ground: { from_m: number; to_m: number; flow_resistivity_kpa_s_m2: number }[];
  ray_m: [number, number][];
  rows: { role: string; label: string; values: Spectrum; dba: number | null }[];
}

const HEIGHT_PX = 170;
const chosenSource = signal<string | null>(null);
const placed = computed(() => itemsOf(shownDesign.value).filter(({ at }) => at));
const sources = computed(() => placed.value.filter(({ emits }) => emits));
const receivers = computed(() => placed.value.filter(({ symbol }) => symbol === "receiver"));

/** The source and receiver that the section runs through: those selected, else the governing source. */
export const sectionEnds = computed(() => {
  const among = (items: Item[], ...ids: (string | null | undefined)[]) =>
    ids.map((id) => items.find(({ part }) => part.id === id)).find(Boolean) ?? items[0];
  return [
    among(sources.value, selection.value, chosenSource.value, detail.value?.arrivals[0]?.id),
    among(receivers.value, receiverId.value),
  ] as const;
});

function SectionDrawing({ cut, symbol }: { cut: Cut; symbol: string }) {
  const { attach, size } = useSize();
  const { source, receiver, barriers } = cut;
  const top =
    1.15 * Math.max(1, source.height_m, receiver.height_m, ...barriers.map(({ height_m }) => height_m));
  const [across, up] = [(size.width - 90) / Math.max(cut.distance_m, 1), (HEIGHT_PX - 62) / top];
  const x = (metres: number) => 50 + metres * across;
  const y = (metres: number) => HEIGHT_PX - 34 - metres * up;
  const { factor, label } = displayUnit("m", units.value);
  const length = (metres: number) => formatQuantity(metres, "m", units.value);
  const end = (at: number, { name, height_m }: Cut["source"], kind: string) => (
    <g transform={`translate(${x(at)} ${y(height_m)})`}>
      <path class="section-line" d={`M0 0V${height_m * up}`} />
      <g transform="scale(0.6)">
        <KindSymbol kind={kind} />
      </g>
      <text class="middle" y="-13">
        {clip(name, 14)}
      </text>
    </g>
  );
  return (
    <div class="chart chart-plot section-drawing" ref={attach} style={{ height: `${HEIGHT_PX}px` }}>
      {across > 0 && (
        <svg
          width={size.width}
          height={HEIGHT_PX}
          role="img"
          aria-label={t("Section from {source} to {receiver}", {
            source: source.name,
            receiver: receiver.name,
          })}
        >
          {ticks(0, top / factor, 4).map((value) => (
            <g key={value}>
              <path class="grid" d={`M24 ${y(value * factor)}H${size.width}`} />
              <text class="end" x="20" y={y(value * factor) + 3}>
                {value}
              </text>
            </g>
          ))}
          <path class="earth" d={`M24 ${y(0) + 1}H${size.width}`} />
          {cut.ground.map(({ from_m, to_m, flow_resistivity_kpa_s_m2: resistivity }, index) => (
            <rect
              key={index}
              class="ground-strip"
              x={x(from_m)}
              y={y(0)}
              width={(to_m - from_m) * across}
              height="5"
            >
              <title>{formatQuantity(resistivity, "kPa·s/m²", units.value)}</title>
            </rect>
          ))}
          {ticks(0, cut.distance_m / factor, 6).map((value) => (
            <text key={value} class="middle" x={x(value * factor)} y={y(0) + 16}>
              {value}
            </text>
          ))}
          <text class="middle" x={size.width / 2} y={HEIGHT_PX - 3}>
            {t("Distance and height in {unit}; heights drawn ×{ratio}", {
              unit: label,
              ratio: formatNumber(up / across, 1),
            })}
          </text>
          {barriers.map((barrier) => (
            <g key={barrier.id} class={classes("section-barrier", barrier.governs && "governs")}>
              <rect
                x={x(barrier.from_m) - 2}
                y={y(barrier.height_m)}
                width={(barrier.to_m - barrier.from_m) * across + 4}
                height={barrier.height_m * up}
              />
              <text x={x(barrier.to_m) + 6} y={y(0) - 16}>
                {clip(barrier.name, 16)}
              </text>
              <text x={x(barrier.to_m) + 6} y={y(0) - 5}>
                δ {length(barrier.path_difference_m)}
              </text>
            </g>
          ))}
          <path
            class="section-line"
            d={`M${x(0)} ${y(source.height_m)}L${x(cut.distance_m)} ${y(receiver.height_m)}`}
          />
          <polyline
            class="ray"
            points={cut.ray_m.map(([along, height]) => `${x(along)},${y(height)}`).join(" ")}
          />
          {end(0, source, symbol)}
          {end(cut.distance_m, receiver, "receiver")}
        </svg>
      )}
    </div>
  );
}

export function SiteSection() {
  const [source, receiver] = sectionEnds.value;
  const ids = { source: source?.part.id, receiver: receiver?.part.id };
  const status = analysis.value?.receivers[ids.receiver ?? ""]?.status;
  const ready = source && status && status !== "incomplete";
  const asked = { design: analysedDesign.value, case: analysedCase.value, ...ids };
  const reply = useReply<Cut>(inUnits("/api/v1/site-section/"), ready ? asked : null, Object.values(asked));
  if (!source || !receiver)
    return <p class="empty">{t("Place a source and a receiver on the site plan to see a section.")}</p>;
  const choice = (label: string, items: Item[], chosen: Item, choose: (id: string) => void) => (
    <label class="cluster small">
      {label}
      <select value={chosen.part.id} onChange={(event) => choose(event.currentTarget.value)}>
        {items.map(({ part }) => (
          <option key={part.id} value={part.id}>
            {nameOf(part)}
          </option>
        ))}
      </select>
    </label>
  );
  const chooseSource = (id: string) => {
    chosenSource.value = id;
    select(receiver.part.id);
  };
  return (
    <div class="view">
      <div class="toolbar">
        {choice(t("Sound source"), sources.value, source, chooseSource)}
        {choice(t("Receiver"), receivers.value, receiver, select)}
      </div>
      <div class="view-body" tabIndex={0}>
        {!ready && (
          <p class="empty">{t("No section yet: something that this receiver hears is unfinished.")}</p>
        )}
        <Awaited reply={reply}>
          {(cut) => (
            <div class="view-section chart-beside">
              <SectionDrawing cut={cut} symbol={source.symbol} />
              <BandTable
                corner="dB"
                rows={cut.rows.map(({ role, label, values, dba }) => ({
                  label: `${role === "loss" ? "− " : ""}${label}${dba === null ? "" : ` (${formatDb(dba)} dBA)`}`,
                  aside: role === "info",
                  values,
                  strong: dba !== null,
                }))}
              />
            </div>
          )}
        </Awaited>
      </div>
    </div>
  );
}

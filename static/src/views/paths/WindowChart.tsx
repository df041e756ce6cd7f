import { ticks } from "d3-array";
import { inUnits } from "../../state/inUnits";
import { analysedCase, analysedDesign } from "../../state/store";
import type { Spectrum } from "../../lib/analysis";
import { t } from "../../lib/i18n";
import { displayUnit, formatQuantity, toDisplay, type UnitSystem } from "../../lib/units";
import { Awaited } from "../Awaited";
import { LineChart } from "../charts/LineChart";
import { formatBand } from "../format";
import { useReply } from "../useReply";

interface Curves {
  distances_m: number[];
  actual_distance_m: number;
  bands_hz: number[];
  level_difference_db: Spectrum[];
  extrapolated: number[];
}

/** How the level difference through two open windows grows as they are moved apart. */
export function WindowChart({ id, system }: { id: string; system: UnitSystem }) {
  const reply = useReply<Curves>(
    inUnits("/api/v1/window-chart/"),
    { design: analysedDesign.value, path: id, case: analysedCase.value },
    [analysedDesign.value, analysedCase.value, id],
  );
  const chart = (curves: Curves) => {
    const positions = curves.distances_m.map((metres) => toDisplay(metres, "m", system));
    const actual = t("As designed: {distance}", {
      distance: formatQuantity(curves.actual_distance_m, "m", system),
    });
    return (
      <LineChart
        title={t("Level difference against the distance between the windows")}
        axisLabel="D (dB)"
        height={240}
        positions={positions}
        marks={ticks(positions[0] ?? 0, positions.at(-1) ?? 1, 8).map((at) => ({ at, label: String(at) }))}
        positionLabel={`${t("Distance between window centres")} (${displayUnit("m", system).label})`}
        pointer={{ at: toDisplay(curves.actual_distance_m, "m", system), label: actual }}
        series={curves.bands_hz.map((hertz, band) => {
          const dashed = curves.extrapolated.includes(band);
          const label = dashed ? t("{band} (extrapolated)", { band: formatBand(hertz) }) : formatBand(hertz);
          return {
            label,
            dashed,
            values: curves.level_difference_db.map((spectrum) => spectrum[band] ?? null),
          };
        })}
      />
    );
  };
  return <Awaited reply={reply}>{chart}</Awaited>;
}

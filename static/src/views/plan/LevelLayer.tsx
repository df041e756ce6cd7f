import { units } from "../../state/store";
import type { LevelMap } from "../../lib/analysis";
import { cached } from "../../lib/design";
import { t } from "../../lib/i18n";
import { formatQuantity } from "../../lib/units";
import { classes } from "../format";
import type { Reply } from "../useReply";
import { bandsOf, gridTransform } from "./contours";

const bands = cached(bandsOf);

/** Drawn in metres. It fades while it describes an earlier design. */
export function LevelLayer({ reply: { value: map, waiting } }: { reply: Reply<LevelMap> }) {
  if (!map) return null;
  return (
    <g class={classes("level-map", waiting && "stale")} transform={gridTransform(map)}>
      {bands(map).map(({ from, colour, path, isLimit }) => (
        <path key={from} d={path} fill={colour} class={classes(isLimit && "limit-line")} />
      ))}
    </g>
  );
}

export function LevelLegend({ reply: { value: map, error, faults, waiting } }: { reply: Reply<LevelMap> }) {
  if (error && !waiting) return <span class="text-warn">{faults[0]?.message ?? error}</span>;
  if (!map || !bands(map).length) return <span class="muted">{waiting && t("Calculating…")}</span>;
  const height = formatQuantity(map.height_m, "m", units.value);
  return (
    <span class="level-legend">
      {t("{quantity} at height {height}", { quantity: map.quantity, height })}
      <span class="level-steps">
        {bands(map).map(({ from, to, colour, isLimit }, index) => (
          <span key={from} class={classes(isLimit && "at-limit")} style={{ borderBottomColor: colour }}>
            {index ? `>${from}` : `≤${to}`}
          </span>
        ))}
      </span>
      {map.limit !== null && t("Limit {limit}", { limit: map.limit })}
    </span>
  );
}

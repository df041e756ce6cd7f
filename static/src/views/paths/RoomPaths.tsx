import { useState } from "preact/hooks";
import { inUnits } from "../../state/inUnits";
import { analysedCase, analysedDesign, detail, units } from "../../state/store";
import type { Spectrum } from "../../lib/analysis";
import { BANDS_HZ } from "../../lib/design";
import { t } from "../../lib/i18n";
import { Awaited } from "../Awaited";
import { BandTable } from "../BandTable";
import { partName } from "../names";
import { PartLink } from "../PartLink";
import { SpectrumChart } from "../SpectrumChart";
import { KindIcon } from "../symbols";
import { useReply } from "../useReply";
import { WindowChart } from "./WindowChart";

interface Way {
  id: string;
  name: string;
  kind: string;
  kind_label: string;
  level_difference_db: Spectrum;
  grade: string | null;
  route_ids: string[];
}

/** All the ways from one room to another. */
interface Pair {
  from: { id: string; name: string };
  to: { id: string; name: string };
  paths: Way[];
  level_difference_db: Spectrum;
  grade: string | null;
  governing_band_hz: number | null;
  curve_db: Spectrum | null;
}

function PairView({ pair }: { pair: Pair }) {
  const [charted, setCharted] = useState<string | null>(null);
  const { paths, grade } = pair;
  const together =
    paths.length > 1 ? [{ label: t("All paths together"), values: pair.level_difference_db }] : [];
  const wayLabel = (way: Way) => (
    <>
      <KindIcon kind={way.kind} /> <PartLink id={way.id} name={way.name} />{" "}
      <span class="muted nowrap">{way.grade}</span>
    </>
  );
  return (
    <section class="view-section">
      <h2 class="cluster pair-title">
        {pair.from.name} → {pair.to.name}
        {grade && <span class="badge info">{grade}</span>}
      </h2>
      <div class="chart-beside">
        <div class="stack">
          <BandTable
            corner={t("Level difference (dB)")}
            marked={BANDS_HZ.indexOf(pair.governing_band_hz ?? 0)}
            rows={[
              ...paths.map((way) => ({ label: wayLabel(way), values: way.level_difference_db })),
              ...together.map((row) => ({ ...row, strong: true })),
            ]}
          />
          {paths.map((way) => (
            <>
              {way.kind === "crosstalk" && way.route_ids.length > 0 && (
                <p class="small muted">
                  {t("Route of {name}: {route}", {
                    name: way.name,
                    route: way.route_ids
                      .filter((id) => id !== way.id)
                      .map(partName)
                      .join(", "),
                  })}
                </p>
              )}
              {way.kind === "open_windows" && (
                <button
                  type="button"
                  class="button small"
                  aria-pressed={charted === way.id}
                  onClick={() => setCharted(charted === way.id ? null : way.id)}
                >
                  {t("Chart {name} against distance", { name: way.name })}
                </button>
              )}
            </>
          ))}
        </div>
        <SpectrumChart
          title={t("Level difference (dB)")}
          axisLabel="D (dB)"
          height={170}
          series={[
            ...together,
            ...paths.map((way) => ({
              label: way.name,
              values: way.level_difference_db,
              dashed: paths.length > 1,
            })),
          ]}
          limit={grade && pair.curve_db ? { label: grade.replace(/^[<>]/, ""), values: pair.curve_db } : null}
        />
      </div>
      {charted && paths.some(({ id }) => id === charted) && <WindowChart id={charted} system={units.value} />}
    </section>
  );
}

/** The level difference from each neighbour to the selected room, path beside path. */
export function RoomPaths() {
  const room = detail.value?.kind === "room" ? detail.value.id : null;
  const ready = room && detail.value?.status !== "incomplete";
  const asked = { design: analysedDesign.value, room, case: analysedCase.value };
  const reply = useReply<Pair[]>(inUnits("/api/v1/room-paths/"), ready ? asked : null, Object.values(asked));
  if (!room) return <p class="empty">{t("Select a room to see its result.")}</p>;
  return (
    <div class="view">
      <div class="view-body" tabIndex={0}>
        {!ready && <p class="empty">{detail.value?.sentence}</p>}
        <Awaited reply={reply}>
          {(pairs) =>
            pairs.length ? (
              pairs.map((pair) => <PairView key={`${pair.from.id} ${pair.to.id}`} pair={pair} />)
            ) : (
              <p class="empty">
                {t("No wall, ceiling, crosstalk or window path leads from another room into {room}.", {
                  room: partName(room),
                })}
              </p>
            )
          }
        </Awaited>
      </div>
    </div>
  );
}

import { useState } from "preact/hooks";
import { inUnits } from "../../state/inUnits";
import { analysedCase, analysedDesign, detail, shownDesign, units } from "../../state/store";
import type { RoomPair, RoomPath } from "../../generated/api";
import { BANDS_HZ } from "../../lib/design";
import { locate } from "../../lib/design";
import { t } from "../../lib/i18n";
import { Awaited } from "../Awaited";
import { BandTable } from "../BandTable";
import { partName } from "../names";
import { PartLink } from "../PartLink";
import { SpectrumChart } from "../SpectrumChart";
import { KindIcon } from "../symbols";
import { useReply } from "../useReply";
import { WindowChart } from "./WindowChart";

function PairView({ pair }: { pair: RoomPair }) {
  const [charted, setCharted] = useState<string | null>(null);
  const { paths, grade } = pair;
  const together =
    paths.length > 1 ? [{ label: t("All paths together"), values: pair.level_difference_db }] : [];
  const wayLabel = (way: RoomPath) => (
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
  const { id, kind } = detail.value ?? {};
  const room =
    kind === "crosstalk"
      ? (locate(shownDesign.value, id)?.part.to as string | undefined)
      : kind === "room" && id;
  const ready = room && detail.value?.status !== "incomplete";
  const asked = { design: analysedDesign.value, room, case: analysedCase.value };
  const reply = useReply<RoomPair[]>(
    inUnits("/api/v1/room-paths/"),
    ready ? asked : null,
    Object.values(asked),
  );
  // The grade into or out of a ceiling void matters only to someone who has selected that void.
  const isWanted = (pair: RoomPair) => !pair.is_helper || detail.value?.is_helper;
  if (!room) return <p class="empty">{t("Select a room to see its result.")}</p>;
  return (
    <div class="view">
      <div class="view-body" tabIndex={0}>
        {!ready && <p class="empty">{detail.value?.sentence}</p>}
        <Awaited reply={reply}>
          {(pairs) =>
            pairs.some(isWanted) ? (
              pairs
                .filter(isWanted)
                .map((pair) => <PairView key={`${pair.from.id} ${pair.to.id}`} pair={pair} />)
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

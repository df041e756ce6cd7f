import type { ComponentChild } from "preact";
import { useState } from "preact/hooks";
import { detail, selection, units } from "../../state/store";
import type { Detail, Share } from "../../lib/analysis";
import { BANDS_HZ } from "../../lib/design";
import { t } from "../../lib/i18n";
import { displayUnit, formatDb, formatValue } from "../../lib/units";
import { BandTable } from "../BandTable";
import { classes, formatBand, formatShare, formatSigned } from "../format";
import { partName } from "../names";
import { PartLink } from "../PartLink";
import { KindIcon } from "../symbols";
import "./results.css";

const SHOWN_AT_FIRST = 6;

type Entry = Pick<Share, "name" | "kind" | "kind_label" | "share"> & {
  /** Empty for the rest: the sources too faint to list, summed. */
  id: string;
  note: string;
  /** The largest cut, in any band, that it needs to meet the criterion alone. */
  needs_db?: number;
  more: ComponentChild;
};

function Ranking({ entries }: { entries: Entry[] }) {
  const [all, setAll] = useState(false);
  const [open, setOpen] = useState<number | null>(null);
  return (
    <>
      <ol class="ranking">
        {(all ? entries : entries.slice(0, SHOWN_AT_FIRST)).map((entry, index) => (
          <li key={index} class={classes(entry.id === selection.value && "selected")}>
            {entry.id ? <KindIcon kind={entry.kind} /> : <span />}
            <span class="truncate" title={`${entry.name}, ${entry.kind_label} ${entry.note}`}>
              <PartLink id={entry.id} name={entry.name} /> <span class="muted">{entry.note}</span>
            </span>
            <span class="text-fail nowrap" title={t("Loss needed by this source alone")}>
              {!!entry.needs_db && `↓${formatDb(entry.needs_db)} dB`}
            </span>
            <span class="share-bar" aria-hidden="true">
              <span style={{ width: `${entry.share * 100}%` }} />
            </span>
            <span class="share">{formatShare(entry.share)}</span>
            <button
              type="button"
              class="button quiet small icon"
              aria-label={t("Bands of {name}", { name: entry.name })}
              aria-expanded={open === index}
              onClick={() => setOpen(open === index ? null : index)}
            >
              {open === index ? "▴" : "▾"}
            </button>
            {open === index && <div class="ranking-more">{entry.more}</div>}
          </li>
        ))}
      </ol>
      {entries.length > SHOWN_AT_FIRST && (
        <button type="button" class="link small" onClick={() => setAll(!all)}>
          {all ? t("Show fewer") : t("Show all {count}", { count: entries.length })}
        </button>
      )}
    </>
  );
}

function noteOf({ kind, kind_label, via, source, through, through_alone }: Share): string {
  if (kind === "rest") return kind_label;
  // Revisions issued by 0.1.0 hold the route, but not its wording.
  if (via !== undefined || !through || through === source) return via ?? "";
  const name = partName(through);
  return through_alone ? t("via {name}", { name }) : t("via {name} and others", { name });
}

function sourceEntry(share: Share, marked: number): Entry {
  const rows = [
    { label: "Lp (dB)", values: share.lp_db, decimals: 0 },
    { label: t("Share (%)"), values: share.band_shares.map((part) => part * 100), decimals: 0 },
    ...(share.required_loss_db
      ? [{ label: t("Loss needed"), values: share.required_loss_db, decimals: 0 }]
      : []),
  ];
  return {
    ...share,
    id: share.source,
    note: noteOf(share),
    needs_db: Math.max(0, ...(share.required_loss_db ?? []).map((loss) => loss ?? 0)),
    more: <BandTable corner="Hz" rows={rows} marked={marked} />,
  };
}

function Listeners({ room }: { room: Detail }) {
  const place = (position: number[]) =>
    `${position.map((metres) => formatValue(metres, "m", units.value)).join(", ")} ${displayUnit("m", units.value).label}`;
  return (
    <>
      {room.listener && (
        <>
          <dt>{room.listener.searched ? t("Worst point") : t("Listener")}</dt>
          <dd>{place(room.listener.position_m)}</dd>
        </>
      )}
      {room.listeners.length > 1 &&
        room.listeners.map(({ rating_label, margin_db }, index) => (
          <>
            <dt>{t("Listener {number}", { number: index + 1 })}</dt>
            <dd>
              {rating_label} {margin_db !== null && <span class="muted">{formatSigned(margin_db)} dB</span>}
            </dd>
          </>
        ))}
    </>
  );
}

function Section({ title, children }: { title: string; children: ComponentChild }) {
  return (
    <section class="view-section">
      <h2 class="eyebrow">{title}</h2>
      {children}
    </section>
  );
}

export function RankedSources() {
  const room = detail.value;
  if (!room) return null;
  const marked = BANDS_HZ.indexOf(room.governing_band_hz ?? 0);
  const band = formatBand(room.governing_band_hz);
  const arrivals = room.arrivals.map((arrival) => ({
    ...arrival,
    note: arrival.kind_label,
    more: (
      <BandTable
        corner="Hz"
        rows={[{ label: "Lp (dB)", values: arrival.lp_db, decimals: 0 }]}
        marked={marked}
      />
    ),
  }));
  return (
    <div class="ranked-sources" key={room.id}>
      {room.shares.length > 0 && (
        <Section title={marked < 0 ? t("Sources") : t("Sources, by share at {band}", { band })}>
          <Ranking entries={room.shares.map((share) => sourceEntry(share, marked))} />
          {room.machines.length > 0 && (
            <p class="small muted">
              {t("By machine:")}{" "}
              {room.machines.map(({ equipment, share }) => `${equipment} ${formatShare(share)}`).join(", ")}
            </p>
          )}
        </Section>
      )}
      {arrivals.length > 0 && (
        <Section title={t("Arrives by")}>
          <Ranking entries={arrivals} />
        </Section>
      )}
      {room.status !== "incomplete" && room.ratings.length > 0 && (
        <Section title={t("Ratings")}>
          <dl class="facts small">
            {room.ratings.map(({ label, value, note }) => (
              <>
                <dt>{label}</dt>
                <dd>
                  <strong>{value}</strong> <span class="muted">{note}</span>
                </dd>
              </>
            ))}
            <Listeners room={room} />
          </dl>
        </Section>
      )}
      {room.reverberation.length > 0 && (
        <Section title={t("Reverberation time (s)")}>
          <BandTable
            corner="Hz"
            rows={room.reverberation.map(({ label, seconds }) => ({ label, values: seconds, decimals: 2 }))}
          />
        </Section>
      )}
    </div>
  );
}

// Plays a room. The editor and the review pages open the same dialog.
import { signal } from "@preact/signals";
import { useEffect, useRef, useState } from "preact/hooks";
import type { Programme, Sound } from "../generated/api";
import { messageOf } from "../lib/api";
import { t } from "../lib/i18n";
import { formatDb } from "../lib/units";
import { openDialog } from "../state/extensions";
import { detail } from "../state/store";
import { Player } from "./player";
import "./listening.css";

// In dB of full scale for a pascal. At the start, a voice is about 40 dB below full scale.
const [QUIETEST_DB, START_DB, LOUDEST_DB] = [-30, -8, 26];
const REFERENCE = -1;

/** It outlasts the dialog, so that one setting holds from room to room. */
const volumeDb = signal(START_DB);

function Choice({ sound, isChosen, choose }: { sound: Sound; isChosen: boolean; choose: () => void }) {
  const { label, rating_label, dba, tones } = sound;
  const frequencies = tones.map(({ fan, frequency_hz }) => `${Math.round(frequency_hz)} Hz (${fan})`);
  return (
    <label class="listen-choice">
      <input type="radio" name="sound" checked={isChosen} onChange={choose} />
      <span>
        {label}
        {tones.length > 0 && (
          <small class="muted">{t("Blade tone: {tones}", { tones: frequencies.join(", ") })}</small>
        )}
      </span>
      <b class="nowrap">{/dBA|LAeq/.test(rating_label ?? "") ? "" : rating_label}</b>
      <span class="nowrap muted">{dba === null ? t("No source") : `${formatDb(dba)} dBA`}</span>
    </label>
  );
}

function Controls({ programme, firstCase }: { programme: Programme; firstCase: string | null }) {
  const { cases, reference, wav_url } = programme;
  const [shown, setShown] = useState(cases.find((each) => each.case === firstCase) ?? cases[0]!);
  const [chosen, setChosen] = useState(0);
  const [isPlaying, setPlaying] = useState(false);
  const [problem, setProblem] = useState("");
  const player = useRef<Player | null>(null);
  const sound = chosen === REFERENCE ? reference : shown.sounds[chosen]!;

  useEffect(() => () => player.current?.close(), []);
  useEffect(() => player.current?.setVolume(volumeDb.value), [volumeDb.value, isPlaying]);
  useEffect(() => {
    const playing = player.current;
    if (!playing || !isPlaying) return playing?.stop();
    const loadOthers = async () => {
      for (const other of shown.sounds) await playing.load(other);
    };
    playing
      .play(sound)
      .then(loadOthers)
      .catch((error) => {
        setProblem(messageOf(error));
        setPlaying(false);
      });
  }, [sound, isPlaying]);

  function toggle(): void {
    player.current ??= new Player(wav_url);
    setProblem("");
    setPlaying(!isPlaying);
  }

  function showCase(id: string): void {
    const next = cases.find((each) => each.case === id)!;
    const alike = ({ kind, label }: Sound) =>
      kind === sound.kind && (kind !== "option" || label === sound.label);
    if (chosen !== REFERENCE) setChosen(Math.max(next.sounds.findIndex(alike), 0));
    setShown(next);
  }

  return (
    <>
      <div class="toolbar">
        <button type="button" class="button primary listen-play" onClick={toggle}>
          {isPlaying ? t("Stop playing") : t("Play")}
        </button>
        <label class="listen-volume">
          {t("Playback volume")}
          <input
            type="range"
            min={QUIETEST_DB}
            max={LOUDEST_DB}
            value={volumeDb.value}
            onInput={({ currentTarget }) => (volumeDb.value = currentTarget.valueAsNumber)}
          />
        </label>
        {cases.length > 1 && (
          <select
            aria-label={t("Case")}
            value={shown.case}
            onChange={(event) => showCase(event.currentTarget.value)}
          >
            {cases.map((each) => (
              <option key={each.case} value={each.case}>
                {each.name}
              </option>
            ))}
          </select>
        )}
      </div>
      {problem && <p class="message warning">{problem}</p>}
      <div role="radiogroup" aria-label={t("What to play")}>
        {shown.sounds.map((each, index) => (
          <Choice key={index} sound={each} isChosen={index === chosen} choose={() => setChosen(index)} />
        ))}
        <p class="small listen-reference">
          {t(
            "It starts quietly. To hear the true loudness, play this reference and turn the volume until it matches a real voice.",
          )}
        </p>
        <Choice sound={reference} isChosen={chosen === REFERENCE} choose={() => setChosen(REFERENCE)} />
      </div>
    </>
  );
}

function Listen({ load, firstCase }: { load: () => Promise<Programme>; firstCase: string | null }) {
  const [found, setFound] = useState<Programme | string | null>(null);
  useEffect(() => void load().then(setFound, (error) => setFound(messageOf(error))), []);
  return (
    <div class="stack listen">
      {found === null ? (
        <p class="empty">{t("Calculating…")}</p>
      ) : typeof found === "string" || !found.cases.length ? (
        <p class="message warning">{typeof found === "string" ? found : t("No result yet.")}</p>
      ) : (
        <Controls programme={found} firstCase={firstCase} />
      )}
      <p class="muted small">
        {t(
          "This is an illustration, not a recording: steady noise with the predicted octave bands, at true levels relative to each other. A tone's strength is an estimate. Use headphones in a quiet place, since small speakers leave out the low bands.",
        )}
      </p>
    </div>
  );
}

export function canListen(): boolean {
  const now = detail.value;
  return !!now && now.kind !== "crosstalk" && now.status !== "incomplete";
}

/** Of the receiver on screen. */
export function openListening(load: (receiver: string) => Promise<Programme>): void {
  const { id, name, case: firstCase } = detail.value!;
  openDialog(t("Listen to {name}", { name }), <Listen load={() => load(id)} firstCase={firstCase ?? null} />);
}

export function ListenButton({ load }: { load: (receiver: string) => Promise<Programme> }) {
  return canListen() ? (
    <button type="button" class="button small listen-open" onClick={() => openListening(load)}>
      {t("Listen…")}
    </button>
  ) : null;
}

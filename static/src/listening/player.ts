// Loops one sound at a time. The server makes them all from the same phases, so a cross-fade in step has no seam.
import type { Sound } from "../generated/api";
import { send } from "../lib/api";

const SAMPLE_RATE_HZ = 44_100;
const SWITCH_S = 0.05;
const FADE_IN_S = 0.8;
const HEADROOM = 0.9;

/** The samples of a WAV file of floats. The browser's own decoder might clip those above one pascal. */
export function samplesOf(wav: ArrayBuffer): Float32Array<ArrayBuffer> {
  const view = new DataView(wav);
  const DATA = 0x64617461;
  let at = 12;
  while (view.getUint32(at) !== DATA) at += 8 + view.getUint32(at + 4, true);
  return new Float32Array(wav.slice(at + 8));
}

/** Full scale for each pascal. It is one gain for all sounds, held down so that the loudest does not clip. */
export function gainFor(volumeDb: number, loudestPeakPa: number): number {
  return Math.min(10 ** (volumeDb / 20), HEADROOM / loudestPeakPa);
}

interface Voice {
  source: AudioBufferSourceNode;
  fader: GainNode;
}

/** Make it in answer to a click: browsers let no page start a sound by itself. */
export class Player {
  private context = new AudioContext({ sampleRate: SAMPLE_RATE_HZ });
  private master = new GainNode(this.context, { gain: 0 });
  private buffers = new Map<string, Promise<AudioBuffer>>();
  private voice: Voice | null = null;
  private wanted: Sound | null = null;
  private peakPa = 0;
  private volumeDb = -Infinity;

  constructor(private wavUrl: string) {
    this.master.connect(this.context.destination);
  }

  load({ lp_db, tones }: Sound): Promise<AudioBuffer> {
    const body = { lp_db, tones };
    const key = JSON.stringify(body);
    const loading = this.buffers.get(key) ?? this.fetch(body);
    this.buffers.set(key, loading);
    loading.catch(() => this.buffers.delete(key));
    return loading;
  }

  /** What was playing goes on until this one has arrived. */
  async play(sound: Sound): Promise<void> {
    this.wanted = sound;
    const [buffer] = await Promise.all([this.load(sound), this.context.resume()]);
    if (this.wanted !== sound) return;
    const at = this.context.currentTime + SWITCH_S;
    const source = new AudioBufferSourceNode(this.context, { buffer, loop: true });
    const fader = new GainNode(this.context, { gain: 0 });
    source.connect(fader).connect(this.master);
    fader.gain.setValueAtTime(0, at).linearRampToValueAtTime(1, at + (this.voice ? SWITCH_S : FADE_IN_S));
    source.start(at, at % buffer.duration);
    this.fadeOut(at);
    this.voice = { source, fader };
  }

  stop(): void {
    this.wanted = null;
    this.fadeOut(this.context.currentTime);
  }

  setVolume(volumeDb: number): void {
    this.volumeDb = volumeDb;
    this.master.gain.setTargetAtTime(gainFor(volumeDb, this.peakPa), this.context.currentTime, SWITCH_S / 5);
  }

  close(): void {
    this.wanted = null;
    void this.context.close();
  }

  private async fetch(body: object): Promise<AudioBuffer> {
    const samples = samplesOf(await (await send(this.wavUrl, { body })).arrayBuffer());
    const buffer = new AudioBuffer({ length: samples.length, sampleRate: SAMPLE_RATE_HZ });
    buffer.copyToChannel(samples, 0);
    this.peakPa = samples.reduce((peak, sample) => Math.max(peak, Math.abs(sample)), this.peakPa);
    this.setVolume(this.volumeDb);
    return buffer;
  }

  private fadeOut(at: number): void {
    if (!this.voice) return;
    const { source, fader } = this.voice;
    fader.gain.cancelScheduledValues(at).setValueAtTime(fader.gain.value, at);
    fader.gain.linearRampToValueAtTime(0, at + SWITCH_S);
    source.stop(at + SWITCH_S);
    this.voice = null;
  }
}

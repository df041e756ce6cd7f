// Samples the design beside editing: only once the rating is on screen and the typing has paused.
import { computed, effect, signal } from "@preact/signals";
import type { Uncertainty } from "../generated/api";
import { api, messageOf } from "../lib/api";
import { type Design, getIn } from "../lib/design";
import { finished, type Job } from "../selection/run";
import { inUnits } from "../state/inUnits";
import { urlOf } from "../state/remote";
import { design, isCurrent } from "../state/store";
import { sampled } from "../state/uncertainty";

const PAUSE_MS = 500;
// A job holds a worker for seconds, which others may be waiting for.
const PAUSE_BEFORE_A_JOB_MS = 3000;

/** Whether the tab has been opened. From then on the chart keeps its band. */
export const isWatched = signal(false);
export const isReported = computed(() => getIn(design.value, ["settings", "report_uncertainty"]) === true);
export const runningJob = signal<Job<Uncertainty> | null>(null);
/** Why sampling has stopped until it is asked for again; empty if the user stopped it. */
export const halted = signal<{ reason: string; design: Design } | null>(null);

let needsAJob = false;

async function sample(from: Design, isWanted: () => boolean): Promise<void> {
  try {
    const reply = await api<Uncertainty | Job<Uncertainty>>(inUnits(urlOf("uncertainty")), {
      body: { design: from },
    });
    needsAJob = "state" in reply;
    if (!("state" in reply)) return void (sampled.value = { uncertainty: reply, design: from });
    const job = await finished(reply, (waiting) => {
      runningJob.value = waiting;
      return isWanted();
    });
    if (job?.state === "done" && job.result) sampled.value = { uncertainty: job.result, design: from };
    else if (job) halted.value = { reason: job.state === "failed" ? job.message : "", design: from };
  } catch (error) {
    halted.value = { reason: messageOf(error), design: from };
  } finally {
    runningJob.value = null;
  }
}

/** A failure holds for one design, and the user's stop until they resume. */
export const isHalted = computed(
  () => !!halted.value && (!halted.value.reason || halted.value.design === design.value),
);

/** Returns a function that stops it. */
export function startSampling(): () => void {
  let queue = Promise.resolve();
  const isOwed = (from: Design) =>
    design.peek() === from && sampled.peek()?.design !== from && !isHalted.peek();
  return effect(() => {
    const from = design.value;
    if (isHalted.value || !(isWatched.value || isReported.value) || !isCurrent.value) return;
    // One at a time: the server would go on with an aborted request.
    const ask = () =>
      (queue = queue.then(() => (isOwed(from) ? sample(from, () => isOwed(from)) : undefined)));
    const timer = setTimeout(ask, needsAJob ? PAUSE_BEFORE_A_JOB_MS : sampled.peek() ? PAUSE_MS : 0);
    return () => clearTimeout(timer);
  });
}

// The selection in hand. It outlives its dialog, so that work can go on while it runs.
import { signal } from "@preact/signals";
import { inUnits } from "../state/inUnits";
import { saveNow } from "../state/saver";
import { design, editEveryCase, editFrom, project, units } from "../state/store";
import type { Fault } from "../lib/analysis";
import { api, ApiError, messageOf } from "../lib/api";
import type { Design, Fields } from "../lib/design";
import { t } from "../lib/i18n";
import { fromDisplay, toDisplay } from "../lib/units";
import type { Plan, Selection } from "./results";

export interface Job<Result = Selection> {
  id: number;
  url: string;
  state: "queued" | "running" | "done" | "failed" | "cancelled";
  progress: number;
  message: string;
  /** If the job failed, only `faults`. */
  result: (Result & { faults?: Fault[] }) | null;
}

export type Run =
  | { state: "running"; job?: Job }
  | { state: "failed"; message: string; faults: Fault[] }
  | { state: "done"; from: Design; selection: Selection };

const POLL_MS = 400;
const LOST_POLLS_BORNE = 25;

export const run = signal<Run | null>(null);
/** About 100 Pa, as a round figure in the units that the editor was opened in. */
const usualBudget = () => {
  const shown = Number(toDisplay(100, "Pa", units.value).toPrecision(1));
  return fromDisplay(shown, "Pa", units.value);
};

export const request = signal<Fields>({ alternatives: true, time_limit_s: 30 });
let isPrepared = false;

/** Called when a dialog opens, since the units are not known until the editor has started. */
export function prepareRequest(): void {
  if (!isPrepared) request.value = { ...request.value, default_budget_pa: usualBudget() };
  isPrepared = true;
}

export const catalogChoice = signal("auto");
let latest = 0;

/** Follows a job to its end. Once `isWanted` says no, the job is stopped and there is nothing to give. */
export async function finished<Result>(
  started: Job<Result>,
  isWanted: (job: Job<Result>) => boolean,
): Promise<Job<Result> | undefined> {
  let job = started;
  let lost = 0;
  while (job.state === "queued" || job.state === "running") {
    if (!isWanted(job)) return void api(`${job.url}cancel/`, { method: "POST" }).catch(() => {});
    await new Promise((resume) => setTimeout(resume, POLL_MS));
    job = await api<Job<Result>>(job.url).catch((error) => {
      if (error instanceof ApiError && error.status === 0 && ++lost < LOST_POLLS_BORNE) return job;
      throw error;
    });
  }
  return job;
}

export async function start(): Promise<void> {
  const ticket = ++latest;
  const show = (next: Run | null) => void (ticket === latest && (run.value = next));
  show({ state: "running" });
  try {
    if (!(await saveNow())) throw new Error(t("The design must be saved first."));
    const from = design.value;
    const energy = request.value.objective === "life_cycle" ? (request.value.energy ?? {}) : undefined;
    const body = { request: { ...request.value, energy }, catalog: catalogChoice.value };
    const started = await api<Job>(inUnits(`/api/v1/projects/${project.value.id}/selection/`), { body });
    const job = await finished(started, (waiting) => {
      show({ state: "running", job: waiting });
      return ticket === latest;
    });
    if (!job) return;
    if (job.state === "failed")
      return show({ state: "failed", message: job.message, faults: job.result?.faults ?? [] });
    show(job.state === "done" && job.result ? { state: "done", from, selection: job.result } : null);
  } catch (error) {
    show({
      state: "failed",
      message: messageOf(error),
      faults: error instanceof ApiError ? error.faults : [],
    });
  }
}

/** `finished` notices, and stops the job. */
export function cancel(): void {
  latest += 1;
  run.value = null;
}

export function apply(plan: Plan, from: Design): void {
  editFrom(t("Select silencers"), from, { ...from, systems: (plan.design as Design).systems }, editEveryCase);
  run.value = null;
}

// The selection in hand. It outlives its dialog, so that work can go on while it runs.
import { signal } from "@preact/signals";
import { inUnits } from "../state/inUnits";
import { saveNow } from "../state/saver";
import { design, editEveryCase, editFrom, project } from "../state/store";
import type { Fault } from "../lib/analysis";
import { api, ApiError, messageOf } from "../lib/api";
import type { Design, Fields } from "../lib/design";
import { t } from "../lib/i18n";
import type { Plan, Selection } from "./results";

interface Job {
  url: string;
  state: "queued" | "running" | "done" | "failed" | "cancelled";
  progress: number;
  message: string;
  /** If the job failed, only `faults`. */
  result: (Selection & { faults?: Fault[] }) | null;
}

export type Run =
  | { state: "running"; job?: Job }
  | { state: "failed"; message: string; faults: Fault[] }
  | { state: "done"; from: Design; selection: Selection };

const POLL_MS = 400;
const LOST_POLLS_BORNE = 25;

export const run = signal<Run | null>(null);
export const request = signal<Fields>({ alternatives: true, default_budget_pa: 100, time_limit_s: 30 });
export const catalogChoice = signal("auto");
let latest = 0;

const stop = (job: Job) => api(`${job.url}cancel/`, { method: "POST" }).catch(() => {});

export async function start(): Promise<void> {
  const ticket = ++latest;
  const show = (next: Run | null) => void (ticket === latest && (run.value = next));
  show({ state: "running" });
  try {
    if (!(await saveNow())) throw new Error(t("The design must be saved first."));
    const from = design.value;
    const energy = request.value.objective === "life_cycle" ? (request.value.energy ?? {}) : undefined;
    const body = { request: { ...request.value, energy }, catalog: catalogChoice.value };
    let job = await api<Job>(inUnits(`/api/v1/projects/${project.value.id}/selection/`), { body });
    let lost = 0;
    while (job.state === "queued" || job.state === "running") {
      if (ticket !== latest) return void stop(job);
      show({ state: "running", job });
      await new Promise((resume) => setTimeout(resume, POLL_MS));
      job = await api<Job>(job.url).catch((error) => {
        if (error instanceof ApiError && error.status === 0 && ++lost < LOST_POLLS_BORNE) return job;
        throw error;
      });
    }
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

/** The loop in `start` notices, and stops the job. */
export function cancel(): void {
  latest += 1;
  run.value = null;
}

export function apply(plan: Plan, from: Design): void {
  editFrom(t("Select silencers"), from, { ...from, systems: (plan.design as Design).systems }, editEveryCase);
  run.value = null;
}

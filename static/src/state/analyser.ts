// Keeps the store's analysis in step with its design.
import { batch, effect, signal, untracked } from "@preact/signals";
import type { Analysis } from "../lib/analysis";
import { api, ApiError, messageOf } from "../lib/api";
import { type Design, listOf, locate } from "../lib/design";
import { isSame } from "./merge";
import { analysedDesign, analysis, boot, design, previousDetail, receiverId } from "./store";

/** Why the results on screen are out of date, or null. */
export const analysisProblem = signal<string | null>(null);

// Two, so that one slow reply does not hold up the next edit, and holding a key down does not flood the server.
const MOST_IN_FLIGHT = 2;
const TIMEOUT_MS = 30_000;
const RETRY_MS = 3000;

function show(reply: Analysis, described: Design): void {
  const before = analysis.value?.detail ?? null;
  batch(() => {
    if (before?.id !== reply.detail?.id) previousDetail.value = null;
    else if (before?.status !== "incomplete" && !isSame(before?.lp_db, reply.detail?.lp_db))
      previousDetail.value = before;
    analysis.value = reply;
    analysedDesign.value = described;
    analysisProblem.value = null;
  });
}

/** The receiver asked for, if it exists; else the first. */
function validReceiver(current: Design, id: string | null): string | null {
  const type = locate(current, id)?.type;
  if (type === "room" || type === "receiver") return id;
  const rooms = listOf(current, "room");
  return (rooms.find((room) => room.criterion) ?? rooms[0] ?? listOf(current, "receiver")[0])?.id ?? null;
}

/** Returns a function that stops it. */
export function startAnalysing(): () => void {
  let asked = 0;
  let shown = 0;
  let inFlight = 0;
  let isOwed = false;
  let retry: ReturnType<typeof setTimeout> | undefined;

  async function ask(): Promise<void> {
    isOwed = inFlight >= MOST_IN_FLIGHT;
    if (isOwed) return;
    clearTimeout(retry);
    const number = (asked += 1);
    const body = { design: design.value, receiver: receiverId.value };
    inFlight += 1;
    try {
      const url = boot.value?.analyse_url ?? "/api/v1/analyse/";
      const reply = await api<Analysis>(url, { body, signal: AbortSignal.timeout(TIMEOUT_MS) });
      if (number < shown) return;
      shown = number;
      show(reply, body.design);
    } catch (error) {
      if (number < asked) return;
      const faults = error instanceof ApiError ? error.faults.map(({ message }) => message) : [];
      analysisProblem.value = [messageOf(error), ...faults.slice(0, 3)].join(" ");
      if (!(error instanceof ApiError && error.status === 400)) retry = setTimeout(ask, RETRY_MS);
    } finally {
      inFlight -= 1;
      if (isOwed) void ask();
    }
  }

  let last: [Design?, (string | null)?] = [];
  const stop = effect(() => {
    const receiver = validReceiver(design.value, receiverId.value);
    receiverId.value = receiver;
    if (last[0] === design.value && last[1] === receiver) return;
    last = [design.value, receiver];
    untracked(ask);
  });
  return () => {
    stop();
    clearTimeout(retry);
  };
}

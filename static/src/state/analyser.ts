// Keeps the store's analysis in step with its design.
import { batch, effect, signal, untracked } from "@preact/signals";
import type { Analysis } from "../lib/analysis";
import { api, ApiError, messageOf } from "../lib/api";
import { type Design, listOf, locate } from "../lib/design";
import { isSame } from "../lib/json";
import { inUnits } from "./inUnits";
import {
  analysedDesign,
  analysedReceiver,
  analysis,
  boot,
  design,
  isOverdue,
  previousDetail,
  receiverId,
} from "./store";

/** Why the results on screen are out of date, or null. */
export const analysisProblem = signal<string | null>(null);

// Two, so that one slow reply does not hold up the next edit, and holding a key down does not flood the server.
const MOST_IN_FLIGHT = 2;
const TIMEOUT_MS = 30_000;
const RETRY_MS = 3000;
const OVERDUE_MS = 1000;
// A busy server is waited for in silence this many times; after that the results are marked as out of date.
const QUIET_REFUSALS = 3;

interface Question {
  design: Design;
  receiver: string | null;
}

function show(reply: Analysis, question: Question): void {
  const before = analysis.value?.detail ?? null;
  batch(() => {
    if (before?.id !== reply.detail?.id) previousDetail.value = null;
    else if (before?.status !== "incomplete" && !isSame(before?.lp_db, reply.detail?.lp_db))
      previousDetail.value = before;
    analysis.value = reply;
    analysedDesign.value = question.design;
    analysedReceiver.value = question.receiver;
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
  let refusals = 0;
  let retry: ReturnType<typeof setTimeout> | undefined;
  let overdue: ReturnType<typeof setTimeout> | undefined;
  const address = () => inUnits(boot.value?.analyse_url ?? "/api/v1/analyse/");

  function fail(error: unknown): void {
    const { status = 0, faults = [], retryAfterMs = null } = error instanceof ApiError ? error : {};
    // A design that is refused would be refused again.
    if (status !== 400 && status !== 413) retry = setTimeout(ask, retryAfterMs ?? RETRY_MS);
    if (retryAfterMs !== null && (refusals += 1) <= QUIET_REFUSALS) return;
    analysisProblem.value = [messageOf(error), ...faults.slice(0, 3).map(({ message }) => message)].join(" ");
    isOverdue.value = true;
  }

  async function ask(): Promise<void> {
    overdue ??= setTimeout(() => (isOverdue.value = true), OVERDUE_MS);
    isOwed = inFlight >= MOST_IN_FLIGHT;
    if (isOwed) return;
    clearTimeout(retry);
    const number = (asked += 1);
    const body = { design: design.value, receiver: receiverId.value };
    inFlight += 1;
    try {
      // Not repeated as it stands: by the time the server has room, there may be a newer design to ask about.
      const options = { body, retries: 0, signal: AbortSignal.timeout(TIMEOUT_MS) };
      const reply = await api<Analysis>(address(), options);
      if (number < shown) return;
      shown = number;
      refusals = 0;
      show(reply, body);
      if (body.receiver !== receiverId.value) return;
      clearTimeout(overdue);
      overdue = undefined;
      isOverdue.value = false;
    } catch (error) {
      if (number === asked) fail(error);
    } finally {
      inFlight -= 1;
      if (isOwed) void ask();
    }
  }

  let last: unknown[] = [];
  const stop = effect(() => {
    const receiver = validReceiver(design.value, receiverId.value);
    receiverId.value = receiver;
    const inputs = [design.value, receiver, address()];
    if (inputs.every((input, index) => input === last[index])) return;
    last = inputs;
    untracked(ask);
  });
  return () => {
    stop();
    clearTimeout(retry);
    clearTimeout(overdue);
  };
}

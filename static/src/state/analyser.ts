// Keeps the store's analysis in step with its design.
import { batch, effect, signal, untracked } from "@preact/signals";
import type { Analysis } from "../lib/analysis";
import { api, ApiError, messageOf } from "../lib/api";
import { type Design, listOf, locate } from "../lib/design";
import { isSame } from "../lib/json";
import { allCases, hasCases } from "./cases";
import { inUnits } from "./inUnits";
import { AS_DRAWN } from "./overrides";
import {
  analysedCase,
  caseId,
  analysedDesign,
  analysedReceiver,
  analysis,
  boot,
  design,
  isCurrent,
  isOverdue,
  isTargeted,
  previousDetail,
  receiverId,
  shownDesign,
} from "./store";

/** Why the results on screen are out of date, or null. */
export const analysisProblem = signal<string | null>(null);

// Two, so that one slow reply does not hold up the next edit, and holding a key down does not flood the server.
const MOST_IN_FLIGHT = 2;
const TIMEOUT_MS = 30_000;
const RETRY_MS = 3000;
const OVERDUE_MS = 1000;
const OTHER_CASES_MS = 200;
// A busy server is waited for in silence this many times; after that the results are marked as out of date.
const QUIET_REFUSALS = 3;

interface Question {
  design: Design;
  receiver: string | null;
  /** Only where the design has cases. */
  case?: string;
}

function show(reply: Analysis, question: Question): void {
  const before = analysis.value?.detail ?? null;
  const solvedCase = question.case ?? AS_DRAWN;
  batch(() => {
    if (before?.id !== reply.detail?.id || solvedCase !== analysedCase.value) previousDetail.value = null;
    else if (before?.status !== "incomplete" && !isSame(before?.lp_db, reply.detail?.lp_db))
      previousDetail.value = before;
    analysis.value = reply;
    analysedDesign.value = question.design;
    analysedReceiver.value = question.receiver;
    analysedCase.value = solvedCase;
    analysisProblem.value = null;
  });
}

/** The receiver asked for, if it exists; else the first. */
function validReceiver(current: Design, id: string | null): string | null {
  const type = locate(current, id)?.type;
  if (type === "room" || type === "receiver" || (id && isTargeted(current, id))) return id;
  const rooms = listOf(current, "room");
  return (rooms.find((room) => room.criterion) ?? rooms[0] ?? listOf(current, "receiver")[0])?.id ?? null;
}

const address = () => inUnits(boot.value?.analyse_url ?? "/api/v1/analyse/");

/** Ask for every case once the open one is on screen and the typing has paused. Returns a function that stops it. */
function followAllCases(): () => void {
  let answered: unknown[] = [];
  let queue = Promise.resolve();
  return effect(() => {
    if (!hasCases.value) allCases.value = null;
    const [body, url] = [{ design: design.value, receiver: receiverId.value }, address()];
    const inputs = [body.design, body.receiver, url];
    const isAnswered = allCases.peek() && inputs.every((input, index) => input === answered[index]);
    if (!hasCases.value || !isCurrent.value || isAnswered) return;
    let isOvertaken = false;
    let timer: ReturnType<typeof setTimeout>;
    // One at a time, so that they never crowd out the open case.
    const askAfter = (pauseMs: number) => (timer = setTimeout(() => (queue = queue.then(ask)), pauseMs));
    async function ask(): Promise<void> {
      if (isOvertaken) return;
      const options = { body, retries: 0, signal: AbortSignal.timeout(TIMEOUT_MS) };
      const reply = await api<Analysis>(url, options).catch(() => null);
      if (isOvertaken) return;
      if (!reply) return void askAfter(RETRY_MS);
      answered = inputs;
      allCases.value = { ...body, analysis: reply };
    }
    askAfter(OTHER_CASES_MS);
    return () => {
      isOvertaken = true;
      clearTimeout(timer);
    };
  });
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
    const body = {
      design: design.value,
      receiver: receiverId.value,
      case: hasCases.value ? caseId.value : undefined,
    };
    inFlight += 1;
    try {
      // Not repeated as it stands: by the time the server has room, there may be a newer design to ask about.
      const options = { body, retries: 0, signal: AbortSignal.timeout(TIMEOUT_MS) };
      const reply = await api<Analysis>(address(), options);
      if (number < shown) return;
      shown = number;
      refusals = 0;
      show(reply, body);
      if (body.receiver !== receiverId.value || analysedCase.value !== caseId.value) return;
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
    const receiver = validReceiver(shownDesign.value, receiverId.value);
    receiverId.value = receiver;
    const inputs = [design.value, receiver, caseId.value, address()];
    if (inputs.every((input, index) => input === last[index])) return;
    last = inputs;
    untracked(ask);
  });
  const stopFollowing = followAllCases();
  return () => {
    stop();
    stopFollowing();
    clearTimeout(retry);
    clearTimeout(overdue);
  };
}

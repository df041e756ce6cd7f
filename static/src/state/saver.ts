// Autosave, and other people's saves. Every write names the version that it replaces. When the server has moved on,
// its design is merged with ours and the result is written, so nobody's work is overwritten.
import { batch, computed, effect, signal, untracked } from "@preact/signals";
import { commitTyping } from "../forms/typing";
import { api, ApiError, messageOf } from "../lib/api";
import type { Design } from "../lib/design";
import { t } from "../lib/i18n";
import { disputes } from "./disputes";
import { randomName } from "./drafts";
import { keepLocally, openShelf, recallReplacement, restoreDrafts, setClosed } from "./recovery";
import {
  absorb,
  fetchLatest,
  inTime,
  isDeleted,
  isSaved,
  type Latest,
  saved,
  unconfirmed,
  urlOf,
} from "./remote";
import { boot, canEdit, design, notify, project } from "./store";

const PAUSE_MS = 600;
const POLL_MS = 2000;
const POLL_AFTER_FAILURE_MS = 10_000;
const RETRY_MS = 3000;

export const saveProblem = signal<{ kind: "offline" | "signed_out" | "refused"; message: string } | null>(
  null,
);

export const saveState = computed(() => {
  if (isDeleted.value) return "deleted";
  return isSaved.value ? "saved" : (saveProblem.value?.kind ?? "saving");
});

const WRITER = randomName();
let running: Promise<void> | null = null;
let retry: ReturnType<typeof setTimeout> | undefined;

/** Whether the server has refused the design itself, and would do so again. */
const isFinal = (status: number) => status === 400 || status === 413;

/** False if there is no point in writing again just now. */
async function writeOnce(): Promise<boolean> {
  // An unanswered write is repeated as it was, so that at most one is ever in doubt.
  const sent = (unconfirmed.value ??= { design: design.value, writer: WRITER });
  const replaced = saved.value.etag;
  keepLocally();
  try {
    const headers = { "If-Match": replaced, "Ductnoise-Writer": sent.writer };
    // The tag comes from the body, since a proxy may alter or drop the header.
    const options = { method: "PUT" as const, body: sent.design, headers, signal: inTime() };
    const { etag } = await api<{ etag: string }>(urlOf("design"), options);
    batch(() => {
      saved.value = { design: sent.design, etag };
      unconfirmed.value = saveProblem.value = null;
    });
    return true;
  } catch (error) {
    const status = error instanceof ApiError ? error.status : 0;
    // After any other failure, even a 412, an earlier copy of the request may have arrived.
    if (isFinal(status)) unconfirmed.value = null;
    if (status !== 412 && status !== 404) throw error;
    if (!absorb(await fetchLatest()) || isDeleted.value) return false;
    // Refused with the very version that the server reports: asking again at once would never end.
    if (saved.value.etag === replaced) throw error;
    return true;
  }
}

async function writeAll(): Promise<void> {
  clearTimeout(retry);
  try {
    while (!isSaved.value && !isDeleted.value) if (!(await writeOnce())) break;
    saveProblem.value = null;
  } catch (error) {
    const { status, faults } = error instanceof ApiError ? error : { status: 0, faults: [] };
    const isOffline = status === 0 || (status >= 502 && status <= 504);
    const kind = isOffline ? "offline" : status === 401 || status === 403 ? "signed_out" : "refused";
    const message = [messageOf(error), ...faults.slice(0, 3).map((fault) => fault.message)].join(" ");
    saveProblem.value = { kind, message };
    if (!isFinal(status)) retry = setTimeout(save, RETRY_MS);
  }
  keepLocally();
}

function save(): Promise<void> {
  return (running ??= writeAll().finally(() => (running = null)));
}

/** Save at once; true if the server then holds the design on screen. */
export async function saveNow(): Promise<boolean> {
  if (!canEdit.value) return true;
  commitTyping();
  await running;
  await save();
  return saveState.value === "saved";
}

/** Go to another page of the project, such as "options", once the design is saved. */
export async function leaveFor(page: string): Promise<void> {
  if (await saveNow()) location.assign(`/projects/${project.value.id}/${page}/`);
  else notify(t("The design must be saved first."), "error");
}

/** Bring the project back after it was deleted elsewhere, and save what was edited meanwhile. */
export async function recoverProject(): Promise<void> {
  try {
    await api(urlOf("recover"), { method: "POST" });
    isDeleted.value = false;
    await saveNow();
  } catch (error) {
    notify(messageOf(error), "error");
  }
}

/** Ask what others have saved. A save never waits for this, so an answer that a save has overtaken is dropped. */
async function poll(): Promise<Latest | null> {
  if (running) return null;
  const [known, sent] = [saved.value, unconfirmed.value];
  const latest = await fetchLatest();
  if (running || saved.value !== known || unconfirmed.value !== sent) return null;
  const isNews = !!latest.design || latest.deleted !== isDeleted.value;
  if (absorb(latest) && isNews && canEdit.value) void save();
  return latest;
}

/** Returns a function that polls at once. A tab that is out of sight asks nothing. */
function keepUp(stopped: AbortSignal): () => Promise<void> {
  let opened: Design | null = canEdit.value ? design.value : null;
  let timer: ReturnType<typeof setTimeout> | undefined;
  let isAsking = false;
  async function ask(): Promise<void> {
    if (isAsking || stopped.aborted) return;
    isAsking = true;
    clearTimeout(timer);
    let wait = POLL_MS;
    try {
      await restoreDrafts();
      const latest = document.hidden ? null : await poll();
      if (opened && latest?.replaced && latest.etag === boot.value?.etag) await recallReplacement(opened);
      if (latest) opened = null;
    } catch {
      // Nothing is lost: the next save checks the version anyway, and reports its own failure.
      wait = POLL_AFTER_FAILURE_MS;
    }
    isAsking = false;
    timer = setTimeout(ask, wait);
  }
  void ask();
  return ask;
}

function onLeaving(event: Event): void {
  commitTyping();
  keepLocally();
  if (isSaved.value) return;
  void save();
  event.preventDefault();
}

/** A link in the page's header, clicked just after an edit, waits for the save and so draws no warning. */
function onHeaderClick(event: Event): void {
  const control = (event.target as HTMLElement).closest?.<HTMLElement>(".site-header :is(a, button)");
  const { ctrlKey, metaKey, isTrusted } = event as MouseEvent;
  if (!control || !isTrusted || ctrlKey || metaKey || saveState.value !== "saving") return;
  event.preventDefault();
  void saveNow().then(() => control.click());
}

/** Returns a function that stops it. */
export function startSaving(): () => void {
  saved.value = { design: design.value, etag: boot.value?.etag ?? "" };
  saveProblem.value = unconfirmed.value = null;
  if (canEdit.value) openShelf();

  const listening = new AbortController();
  const pollNow = keepUp(listening.signal);
  const stop = effect(() => {
    void [design.value, disputes.value];
    const timer = setTimeout(() => untracked(() => (running ? keepLocally() : save())), PAUSE_MS);
    return () => clearTimeout(timer);
  });
  const on = (name: string, listener: (event: Event) => void) =>
    addEventListener(name, listener, { signal: listening.signal });
  on("beforeunload", onLeaving);
  on("click", onHeaderClick);
  on("pagehide", () => setClosed(true));
  on("pageshow", () => setClosed(false));
  on("online", () => void save().then(pollNow));
  on("visibilitychange", () => {
    if (document.hidden) keepLocally();
    void save().then(pollNow);
  });
  return () => {
    stop();
    listening.abort();
    clearTimeout(retry);
  };
}

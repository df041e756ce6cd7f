// Autosave, and other people's saves. Every write names the version that it replaces. When the server has moved on,
// its design is merged with ours and the result is written, so nobody's work is overwritten.
import { batch, computed, effect, signal, untracked } from "@preact/signals";
import { commitTyping } from "../forms/typing";
import { api, ApiError, messageOf } from "../lib/api";
import { type Design, getIn, locate, SECTION_FIELDS } from "../lib/design";
import { t } from "../lib/i18n";
import { isSame, reuse } from "../lib/json";
import { disputes, noteClashes } from "./disputes";
import { type Draft, DraftShelf, randomName } from "./drafts";
import { merge, type Merged } from "./merge";
import { boot, canEdit, design, edit, notify, project, recallEdit, receive, selected } from "./store";

interface Version {
  design: Design;
  etag: string;
}

/** The server's answer to "what has happened since this version?" */
interface Latest {
  etag: string;
  deleted: boolean;
  design?: Design;
  written: boolean;
  replaced: boolean;
}

const PAUSE_MS = 600;
const POLL_MS = 2000;
const POLL_AFTER_FAILURE_MS = 10_000;
const RETRY_MS = 3000;
const TIMEOUT_MS = 30_000;

/** What the server holds, as far as this tab knows. */
const saved = signal<Version>({ design: design.value, etag: "" });
/** Sent, but not answered: the server may hold it. */
const unconfirmed = signal<{ design: Design; writer: string } | null>(null);
export const saveProblem = signal<{ kind: "offline" | "signed_out" | "refused"; message: string } | null>(
  null,
);
export const isDeleted = signal(false);
export const isKeptLocally = signal(true);

export const isSaved = computed(() => design.value === saved.value.design && !unconfirmed.value);
export const saveState = computed(() => {
  if (isDeleted.value) return "deleted";
  return isSaved.value ? "saved" : (saveProblem.value?.kind ?? "saving");
});

const WRITER = randomName();
let shelf: DraftShelf | undefined;
let running: Promise<void> | null = null;
let retry: ReturnType<typeof setTimeout> | undefined;

const urlOf = (route: string) => `/api/v1/projects/${project.value.id}/${route}/`;
const inTime = () => AbortSignal.timeout(TIMEOUT_MS);

function fetchLatest(since = saved.value.etag, writer = unconfirmed.value?.writer ?? ""): Promise<Latest> {
  return api(`${urlOf("latest")}?${new URLSearchParams({ since, writer })}`, { signal: inTime() });
}

function keepLocally(): void {
  const { design: base, etag } = saved.value;
  const { design: sent = null, writer } = unconfirmed.value ?? {};
  const draft = { design: design.value, base, etag, unconfirmed: sent, writer, disputes: disputes.value };
  isKeptLocally.value = shelf?.keep(isSaved.value && !disputes.value.length ? null : draft) ?? false;
}

/** Whether a merge would change, rename or remove what is being typed in. It then waits until that is committed. */
function disturbsTyping(merged: Merged): boolean {
  const input = document.activeElement;
  const isTyping =
    input instanceof HTMLInputElement && input.type === "text" && !("committed" in input.dataset);
  const field = isTyping ? input.closest<HTMLElement>("[data-field]")?.dataset.field : undefined;
  const part = selected.value?.part;
  if (field === undefined || !part) return false;
  const next = merged.renames.has(part.id) ? undefined : locate(merged.design, part.id)?.part;
  const paths = (SECTION_FIELDS.includes(field) ? SECTION_FIELDS : [field]).map((name) => name.split("."));
  return !next || paths.some((path) => !isSame(getIn(part, path), getIn(next, path)));
}

/** Take in what the server holds. False if that has to wait. */
function absorb(latest: Latest): boolean {
  isDeleted.value = latest.deleted;
  if (!latest.design) return true;
  const base = (latest.written && unconfirmed.value?.design) || saved.value.design;
  const sides = { base, mine: design.value, theirs: reuse(base, latest.design) };
  const merged = merge(sides);
  if (disturbsTyping(merged)) return false;
  batch(() => {
    const isAllSaved = isSame(merged.design, sides.theirs);
    saved.value = { design: isAllSaved ? merged.design : sides.theirs, etag: latest.etag };
    unconfirmed.value = null;
    receive(merged);
    noteClashes(sides, merged);
  });
  return true;
}

/** False if there is no point in writing again just now. */
async function writeOnce(): Promise<boolean> {
  // An unanswered write is repeated as it was, so that at most one is ever in doubt.
  const wasInDoubt = !!unconfirmed.value;
  const sent = (unconfirmed.value ??= { design: design.value, writer: WRITER });
  const replaced = saved.value.etag;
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
    const isRefused = status >= 400 && status < 500;
    if (isRefused && (!wasInDoubt || status === 400 || status === 413)) unconfirmed.value = null;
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
    if (status !== 400 && status !== 413) retry = setTimeout(save, RETRY_MS);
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

/** The page has opened on the user's own import or restore: make that the first step of the history. */
async function recallReplacement(opened: Design): Promise<void> {
  const { design: before, cause } = await api<{ design: Design; cause: string }>(urlOf("replaced"));
  const label = cause === "import" ? t("Import a design") : t("Restore a revision");
  recallEdit(label, reuse(opened, before), opened);
  notify(t("The design has been replaced. Undo brings back the one before."));
}

/** The saved design that a draft's edits build on, which depends on whether its last write arrived. */
async function baseOf({ base, etag, unconfirmed: sent, writer = "" }: Draft): Promise<Design> {
  if (!sent) return base;
  if (etag === saved.value.etag) {
    // It may yet arrive, so this tab takes it over.
    unconfirmed.value ??= { design: sent, writer: writer || WRITER };
    return base;
  }
  return isSame(sent, saved.value.design) || (await fetchLatest(etag, writer)).written ? sent : base;
}

async function restoreDrafts(): Promise<void> {
  await shelf?.takeAbandoned(async (draft) => {
    const sides = { base: await baseOf(draft), mine: draft.design, theirs: design.value };
    const merged = merge(sides);
    const restored = reuse(design.value, merged.design);
    if (restored !== design.value) notify(t("Your unsaved edits have been restored."));
    batch(() => {
      edit(t("Restore unsaved edits"), () => restored);
      disputes.value = [...disputes.value, ...(draft.disputes ?? [])];
      noteClashes(sides, merged);
    });
    return keepLocally;
  });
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
  shelf = canEdit.value ? new DraftShelf(project.value.id) : undefined;

  const listening = new AbortController();
  const pollNow = keepUp(listening.signal);
  const stop = effect(() => {
    void [design.value, disputes.value];
    const timer = setTimeout(() => untracked(() => (keepLocally(), save())), PAUSE_MS);
    return () => clearTimeout(timer);
  });
  const on = (name: string, listener: (event: Event) => void) =>
    addEventListener(name, listener, { signal: listening.signal });
  on("beforeunload", onLeaving);
  on("click", onHeaderClick);
  for (const name of ["pagehide", "pageshow"]) {
    on(name, () => {
      if (shelf) shelf.isClosed = name === "pagehide";
      keepLocally();
    });
  }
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

// Autosave. Every write names the version it replaces, so the server refuses one that would overwrite other work.
import { batch, computed, effect, signal, untracked } from "@preact/signals";
import { commitTyping } from "../forms/typing";
import { ApiError, messageOf, send } from "../lib/api";
import type { Design } from "../lib/design";
import { t } from "../lib/i18n";
import { isSame } from "./merge";
import { DraftShelf } from "./drafts";
import { boot, canEdit, design, edit, notify, project, redoSteps, undoSteps } from "./store";

interface Version {
  design: Design;
  etag: string;
}

const PAUSE_MS = 600;
const RETRY_MS = 3000;
const TIMEOUT_MS = 30_000;

/** What the server holds, as far as this tab knows. */
export const saved = signal<Version>({ design: design.value, etag: "" });
/** A newer version by someone else; nothing is saved until the user decides. */
export const conflict = signal<Version | null>(null);
export const saveProblem = signal<{ kind: "offline" | "signed_out" | "refused"; message: string } | null>(
  null,
);
export const isKeptLocally = signal(true);

export const saveState = computed(() => {
  if (conflict.value) return "conflict";
  if (design.value === saved.value.design && !unconfirmed.value) return "saved";
  return saveProblem.value?.kind ?? "saving";
});

const unconfirmed = signal<Design | null>(null);
let shelf: DraftShelf | undefined;
let running: Promise<void> | null = null;
let retry: ReturnType<typeof setTimeout> | undefined;

const designUrl = () => `/api/v1/projects/${project.value.id}/design/`;

async function fetchVersion(): Promise<Version> {
  const response = await send(designUrl(), { signal: AbortSignal.timeout(TIMEOUT_MS) });
  return { design: await response.json(), etag: response.headers.get("ETag") ?? "" };
}

function keepLocally(): void {
  const { design: base, etag } = saved.value;
  const draft = { design: design.value, base, etag, unconfirmed: unconfirmed.value };
  isKeptLocally.value = shelf?.keep(saveState.value === "saved" ? null : draft) ?? false;
}

/** The server has moved on. It is a conflict only if it holds something that this tab did not write. */
function reconcile(theirs: Version): void {
  const ours = [design.value, unconfirmed.value, saved.value.design].find((known) =>
    isSame(known, theirs.design),
  );
  batch(() => {
    unconfirmed.value = null;
    if (ours) saved.value = { design: ours, etag: theirs.etag };
    else conflict.value = theirs;
  });
}

async function writeOnce(): Promise<void> {
  // A write that was never answered may have arrived; find out before sending another.
  if (unconfirmed.value) return reconcile(await fetchVersion());
  const sent = (unconfirmed.value = design.value);
  try {
    const headers = { "If-Match": saved.value.etag };
    const response = await send(designUrl(), {
      method: "PUT",
      body: sent,
      headers,
      signal: AbortSignal.timeout(TIMEOUT_MS),
    });
    batch(() => {
      saved.value = { design: sent, etag: response.headers.get("ETag") ?? "" };
      unconfirmed.value = saveProblem.value = null;
    });
  } catch (error) {
    const status = error instanceof ApiError ? error.status : 0;
    if (status >= 400 && status < 500) unconfirmed.value = null;
    if (status !== 412) throw error;
    const refused = saved.value.etag;
    reconcile(await fetchVersion());
    // Refused with the very version that the server reports: asking again at once would never end.
    if (!conflict.value && saved.value.etag === refused) throw error;
  }
}

async function writeAll(): Promise<void> {
  clearTimeout(retry);
  try {
    while (saveState.value !== "saved" && !conflict.value) await writeOnce();
    saveProblem.value = null;
  } catch (error) {
    const { status, faults } = error instanceof ApiError ? error : { status: 0, faults: [] };
    const isOffline = status === 0 || (status >= 502 && status <= 504);
    const kind = isOffline ? "offline" : status === 401 || status === 403 ? "signed_out" : "refused";
    const message = [messageOf(error), ...faults.slice(0, 3).map((fault) => fault.message)].join(" ");
    saveProblem.value = { kind, message };
    if (status !== 400) retry = setTimeout(save, RETRY_MS);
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

/** End a conflict by choosing the design that follows the other version. */
export function resolveConflict(label: string, chosen: Design): void {
  const theirs = conflict.value;
  if (!theirs) return;
  batch(() => {
    saved.value = theirs;
    conflict.value = null;
    edit(label, () => chosen);
  });
  void save();
}

/** Show what the server now holds: as an undoable edit if `label` names one, else as a fresh start. */
export async function pullFromServer(label?: string): Promise<void> {
  const known = saved.value;
  const theirs = await fetchVersion();
  if (theirs.etag === known.etag || saved.value !== known || running) return;
  if (saveState.value !== "saved") return reconcile(theirs);
  batch(() => {
    saved.value = theirs;
    if (label) return edit(label, () => theirs.design);
    // Undoing past this point would silently take back the other person's work.
    undoSteps.value = redoSteps.value = [];
    design.value = theirs.design;
    notify(t("Showing the latest version, saved elsewhere."));
  });
}

function restoreDraft(current: Version): void {
  const draft = shelf?.take();
  if (!draft || isSame(draft.design, current.design)) return;
  batch(() => {
    design.value = draft.base;
    saved.value = { design: draft.base, etag: draft.etag };
    edit(t("Restore unsaved edits"), () => draft.design);
    unconfirmed.value = draft.unconfirmed;
    reconcile(current);
  });
  notify(t("Your unsaved edits have been restored."));
}

function onLeaving(event: Event): void {
  commitTyping();
  keepLocally();
  if (saveState.value === "saved") return;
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
  const current = { design: design.value, etag: boot.value?.etag ?? "" };
  saved.value = current;
  conflict.value = saveProblem.value = unconfirmed.value = null;
  if (!canEdit.value) return () => undefined;
  shelf = new DraftShelf(project.value.id);
  restoreDraft(current);

  const stop = effect(() => {
    void design.value;
    const timer = setTimeout(() => untracked(() => (keepLocally(), save())), PAUSE_MS);
    return () => clearTimeout(timer);
  });
  const listening = new AbortController();
  const on = (name: string, listener: (event: Event) => void) =>
    addEventListener(name, listener, { signal: listening.signal });
  on("beforeunload", onLeaving);
  on("click", onHeaderClick);
  on("pagehide", keepLocally);
  on("online", save);
  on("visibilitychange", () => {
    if (document.hidden) keepLocally();
    if (saveState.value !== "saved") void save();
    // A failure here loses nothing: the next save checks the version anyway.
    else if (!document.hidden) pullFromServer().catch(() => undefined);
  });
  return () => {
    stop();
    listening.abort();
    clearTimeout(retry);
  };
}

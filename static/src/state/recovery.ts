// What outlasts a page: unsaved edits, open clashes, and the way back from an import or a restore.
import { batch, signal } from "@preact/signals";
import { api } from "../lib/api";
import type { Design } from "../lib/design";
import { t } from "../lib/i18n";
import { isSame, reuse } from "../lib/json";
import { disputes, noteClashes } from "./disputes";
import { type Draft, DraftShelf } from "./drafts";
import { merge } from "./merge";
import { fetchLatest, isSaved, saved, unconfirmed, urlOf } from "./remote";
import { design, editEveryCase, notify, project, recallEdit } from "./store";

export const isKeptLocally = signal(true);
let shelf: DraftShelf | undefined;

export function openShelf(): void {
  shelf = new DraftShelf(project.value.id);
}

export function keepLocally(): void {
  const { design: base, etag } = saved.value;
  const { design: sent = null, writer } = unconfirmed.value ?? {};
  const draft = { design: design.value, base, etag, unconfirmed: sent, writer, disputes: disputes.value };
  isKeptLocally.value = shelf?.keep(isSaved.value && !disputes.value.length ? null : draft) ?? false;
}

/** Say whether this page has been left, and so whether another may take over its draft. */
export function setClosed(isClosed: boolean): void {
  if (shelf) shelf.isClosed = isClosed;
  keepLocally();
}

/** The page has opened on the user's own import or restore: make that the first step of the history. */
export async function recallReplacement(opened: Design): Promise<void> {
  const { design: before, cause } = await api<{ design: Design; cause: string }>(urlOf("replaced"));
  const label = cause === "import" ? t("Import a design") : t("Restore a revision");
  recallEdit(label, reuse(opened, before), opened);
  notify(t("The design has been replaced. Undo brings back the one before."));
}

/** The saved design that a draft's edits build on, which depends on whether its last write arrived. */
async function baseOf(draft: Draft): Promise<Design> {
  const { base, etag, unconfirmed: sent, writer } = draft;
  // Without a writer's name, as in a draft of an earlier release, only the design itself can tell.
  if (!sent || !writer)
    return [sent ?? base, draft.design].find((one) => isSame(one, saved.value.design)) ?? base;
  if (etag !== saved.value.etag) return (await fetchLatest(etag, writer)).written ? sent : base;
  // It may yet arrive, so this tab takes it over.
  unconfirmed.value ??= { design: sent, writer };
  return base;
}

export async function restoreDrafts(): Promise<void> {
  await shelf?.takeAbandoned(async (draft) => {
    const sides = { base: await baseOf(draft), mine: draft.design, theirs: design.value };
    const merged = merge(sides);
    const restored = reuse(design.value, merged.design);
    if (restored !== design.value) notify(t("Your unsaved edits have been restored."));
    batch(() => {
      editEveryCase(t("Restore unsaved edits"), () => restored);
      disputes.value = [...disputes.value, ...(draft.disputes ?? [])];
      noteClashes(sides, merged);
    });
    return keepLocally;
  });
}

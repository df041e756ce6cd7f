// What the server holds of the open project, and taking in what others have saved there.
import { batch, computed, signal } from "@preact/signals";
import { api } from "../lib/api";
import { type Design, getIn, locate, SECTION_FIELDS } from "../lib/design";
import { isSame, reuse } from "../lib/json";
import { noteClashes } from "./disputes";
import { merge, type Merged } from "./merge";
import { design, project, receive, selected } from "./store";

interface Version {
  design: Design;
  etag: string;
}

/** The server's answer to "what has happened since this version?" */
export interface Latest {
  etag: string;
  deleted: boolean;
  design?: Design;
  written: boolean;
  replaced: boolean;
}

const TIMEOUT_MS = 30_000;

/** What the server holds, as far as this tab knows. */
export const saved = signal<Version>({ design: design.value, etag: "" });
/** Sent, but not answered: the server may hold it. */
export const unconfirmed = signal<{ design: Design; writer: string } | null>(null);
export const isDeleted = signal(false);
export const isSaved = computed(() => design.value === saved.value.design && !unconfirmed.value);

export const urlOf = (route: string) => `/api/v1/projects/${project.value.id}/${route}/`;
export const inTime = () => AbortSignal.timeout(TIMEOUT_MS);

export function fetchLatest(
  since = saved.value.etag,
  writer = unconfirmed.value?.writer ?? "",
): Promise<Latest> {
  return api(`${urlOf("latest")}?${new URLSearchParams({ since, writer })}`, { signal: inTime() });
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
export function absorb(latest: Latest): boolean {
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

// The project's review threads, as the editor holds them.
import { computed, signal } from "@preact/signals";
import { project } from "../state/store";
import { api } from "../lib/api";

export interface Thread {
  id: number;
  /** The id of the part; empty for the whole design. */
  subject: string;
  subject_name: string;
  letter: string;
  resolved_at: string | null;
  resolved_by: string;
  comments: { id: number; author: string; from_firm: boolean; text: string; at: string }[];
}

export const threads = signal<Thread[]>([]);
export const openThreads = computed(() => threads.value.filter((thread) => !thread.resolved_at));

const address = (rest = "") => `/api/v1/projects/${project.value.id}/threads/${rest}`;

export async function loadThreads(): Promise<void> {
  threads.value = await api<Thread[]>(address());
}

export async function answer(thread: Thread, text: string): Promise<void> {
  await api(address(`${thread.id}/comments/`), { body: { text } });
  await loadThreads();
}

export async function deleteComment(thread: Thread, id: number): Promise<void> {
  await api(address(`${thread.id}/comments/${id}/`), { method: "DELETE" });
  await loadThreads();
}

export async function setResolved(thread: Thread, resolved: boolean): Promise<void> {
  await api(address(`${thread.id}/resolution/`), { method: "PUT", body: { resolved } });
  await loadThreads();
}

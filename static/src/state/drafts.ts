// Unsaved edits, kept in the browser until the server has them. Each tab keeps its own.
import type { Design } from "../lib/design";
import type { Dispute } from "./disputes";

/** What is optional is missing from a draft that an earlier release left. */
export interface Draft {
  design: Design;
  /** The saved design that the edits started from, and its ETag. */
  base: Design;
  etag: string;
  /** Sent under the name `writer`, but never answered: the server may hold it. */
  unconfirmed: Design | null;
  writer?: string;
  disputes?: Dispute[];
}

interface Shelved extends Draft {
  isClosed?: boolean;
  keptAt?: number;
  /** In place of an `unconfirmed` that is `design` over again: storage is scarce. */
  isAllSent?: boolean;
}

// An open tab rewrites its draft whenever it tries to save, which is at least once a minute even out of sight.
const SILENCE_MS = 3 * 60_000;

/** Names sort by the time at which they were made. */
export const randomName = () => Date.now().toString(36) + Math.random().toString(36).slice(2, 10);

function read(key: string): Shelved | null {
  try {
    const draft: Shelved | null = JSON.parse(localStorage.getItem(key) ?? "null");
    if (!draft?.design || !draft.base) return null;
    return draft.isAllSent ? { ...draft, unconfirmed: draft.design } : draft;
  } catch {
    return null;
  }
}

function keysFrom(prefix: string): string[] {
  try {
    return Object.keys(localStorage).filter((key) => key.startsWith(prefix));
  } catch {
    return [];
  }
}

/** Run `work` if the draft's tab is gone. Browsers give locks only to HTTPS and localhost; elsewhere time tells. */
async function ifAbandoned(key: string, draft: Shelved, work: () => Promise<void>): Promise<void> {
  if (navigator.locks) {
    const options = draft.isClosed ? { signal: AbortSignal.timeout(1000) } : { ifAvailable: true };
    await navigator.locks.request(key, options, (lock) => lock && work());
  } else if (draft.isClosed || Date.now() - (draft.keptAt ?? 0) > SILENCE_MS) await work();
}

export class DraftShelf {
  /** The page is being left. */
  isClosed = false;
  private readonly key: string;
  /** The drafts that were there when this tab opened, oldest first. */
  private readonly others: Set<string>;

  constructor(projectId: string | number) {
    const prefix = `ductnoise:draft:${projectId}:`;
    this.key = prefix + randomName();
    this.others = new Set(keysFrom(prefix).sort());
    // Held until the tab goes, however it goes.
    navigator.locks?.request(this.key, () => new Promise(() => undefined)).catch(() => undefined);
  }

  /**
   * Hand over each draft whose tab has gone. `restore` gives a function that keeps the result, which is called once
   * the draft has made room for it. If `restore` fails, the draft stays for the next call.
   */
  async takeAbandoned(restore: (draft: Draft) => Promise<() => void>): Promise<void> {
    for (const key of this.others) {
      const found = read(key);
      if (!found) this.others.delete(key);
      const take = async () => {
        // Read again: another tab may have taken it while this one waited for the lock.
        const draft = read(key);
        const keepResult = draft && (await restore(draft));
        localStorage.removeItem(key);
        keepResult?.();
      };
      if (found) await ifAbandoned(key, found, take).catch(() => undefined);
    }
  }

  /** False if the browser has no room for it, or allows no storage. */
  keep(draft: Draft | null): boolean {
    try {
      const shelved: Shelved | null = draft && { ...draft, isClosed: this.isClosed, keptAt: Date.now() };
      if (shelved && shelved.unconfirmed === shelved.design)
        Object.assign(shelved, { unconfirmed: null, isAllSent: true });
      if (shelved) localStorage.setItem(this.key, JSON.stringify(shelved));
      else localStorage.removeItem(this.key);
      return true;
    } catch {
      // The edits matter more than the open clashes, each of which holds three designs.
      return !!draft?.disputes?.length && this.keep({ ...draft, disputes: [] });
    }
  }
}

// Unsaved edits, kept in the browser until the server has them. Each tab keeps its own.
import type { Design } from "../lib/design";

export interface Draft {
  design: Design;
  /** The saved design that the edits started from, and its ETag. */
  base: Design;
  etag: string;
  /** Sent, but never answered: the server may hold it. */
  unconfirmed: Design | null;
}

const TAB_KEY = "ductnoise:tab";

export class DraftShelf {
  private readonly prefix: string;
  private readonly key: string;

  constructor(projectId: string | number) {
    this.prefix = `ductnoise:draft:${projectId}:`;
    // New at every load: a duplicated tab inherits its original's session storage.
    this.key = this.prefix + Date.now().toString(36) + Math.random().toString(36).slice(2, 8);
  }

  /** Take over what this tab left before a reload, or else the newest draft of any tab. */
  take(): Draft | null {
    try {
      const keys = Object.keys(localStorage).filter((key) => key.startsWith(this.prefix));
      const key = keys.find((other) => other === sessionStorage.getItem(TAB_KEY)) ?? keys.sort().at(-1);
      sessionStorage.setItem(TAB_KEY, this.key);
      if (!key) return null;
      const draft: Draft = JSON.parse(localStorage.getItem(key)!);
      localStorage.removeItem(key);
      this.keep(draft);
      return draft.design && draft.base ? draft : null;
    } catch {
      return null;
    }
  }

  /** False if the browser has no room for it, or allows no storage. */
  keep(draft: Draft | null): boolean {
    try {
      if (draft) localStorage.setItem(this.key, JSON.stringify(draft));
      else localStorage.removeItem(this.key);
      return true;
    } catch {
      return false;
    }
  }
}

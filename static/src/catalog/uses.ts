// Whether the catalog values in the design still match their entries.
import { computed, effect, signal } from "@preact/signals";
import { design, units } from "../state/store";
import { inUnits } from "../state/inUnits";
import { api } from "../lib/api";
import { cached, type Design, locate, type Part, partsOf, setIn } from "../lib/design";
import type { DataSheet } from "../sheets/kept";
import { CATALOG_URL } from "./entries";

export interface Use {
  part: string;
  within: string;
  /** The key that holds the reference. */
  field: string;
  entry: string;
  name: string;
  kind: string | null;
  state: "current" | "edited" | "outdated" | "unavailable";
  cautions: string[];
  data_sheet: DataSheet | null;
}

const PAUSE_MS = 600;

export const uses = signal<Use[]>([]);
/** One use for each entry that has changed. */
export const outdated = computed(() => [
  ...new Map(uses.value.filter(({ state }) => state === "outdated").map((use) => [use.entry, use])).values(),
]);

/** The design without one reference; the values that came with it stay. */
export function unlinked(whole: Design, { part, within, field }: Use): Design {
  const path = locate(whole, part)?.path;
  const inner = within ? within.split(".").map((key) => (/^\d+$/.test(key) ? Number(key) : key)) : [];
  return path ? setIn(whole, [...path, ...inner, field], undefined) : whole;
}

const hasReference = cached((part: Part) => JSON.stringify(part).includes('catalog":{'));

function referringParts(whole: Design): Part[] {
  const parts = [...partsOf(whole).values()].filter(({ type }) => type !== "system");
  return parts.map(({ part }) => part).filter(hasReference);
}

/** Ask again when a part that has a reference or the units change, and on coming back from the catalog's page. */
export function watchUses(): () => void {
  let asked: Part[] = [];
  let askedIn = units.peek();
  let timer: ReturnType<typeof setTimeout>;
  let latest = 0;

  async function refresh() {
    const ticket = ++latest;
    const request = () =>
      api<{ uses: Use[] }>(inUnits(`${CATALOG_URL}uses/`), { body: { design: design.peek() } });
    // A lost connection is the saver's to report.
    const reply = asked.length ? await request().catch(() => null) : { uses: [] };
    if (reply && ticket === latest) uses.value = reply.uses;
  }

  const stop = effect(() => {
    const parts = referringParts(design.value);
    const isSame = parts.length === asked.length && parts.every((part, index) => part === asked[index]);
    if (units.value === askedIn && isSame) return;
    [asked, askedIn] = [parts, units.value];
    clearTimeout(timer);
    timer = setTimeout(refresh, latest ? PAUSE_MS : 0);
  });
  window.addEventListener("focus", refresh);
  return () => {
    stop();
    clearTimeout(timer);
    window.removeEventListener("focus", refresh);
  };
}

// The selection, the receiver, the case and the open tabs live in the URL, so that a link shows what its sender saw.
import { batch, effect } from "@preact/signals";
import { storeysOf } from "../lib/storeys";
import { AS_DRAWN } from "./overrides";
import { design, filling, openCase, receiverId, select, selection, showCase, tabs } from "./store";

const AREAS = ["main", "lower", "side"] as const;
// Browsers refuse more than about 100 history changes in 30 seconds.
const SETTLE_MS = 150;

export function followAddress(): void {
  const query = new URLSearchParams(location.search);
  batch(() => {
    select(query.get("select"));
    receiverId.value = query.get("room") ?? receiverId.value;
    showCase(query.get("case") ?? AS_DRAWN);
    tabs.value = Object.fromEntries([...query].filter(([name]) => AREAS.some((area) => area === name)));
    const hasDrawing = storeysOf(design.value).some(({ sheet }) => sheet);
    if (hasDrawing) tabs.value = { main: "floor", ...tabs.value };
    filling.value = AREAS.find((area) => area === query.get("fill")) ?? null;
  });
  effect(() => {
    const state = {
      select: selection.value,
      room: receiverId.value,
      case: openCase.value?.id,
      ...tabs.value,
      fill: filling.value,
    };
    const timer = setTimeout(() => {
      const url = new URL(location.href);
      for (const [name, value] of Object.entries(state)) {
        if (value) url.searchParams.set(name, value);
        else url.searchParams.delete(name);
      }
      history.replaceState(null, "", url);
      // Changing the language comes back to the same place.
      const next = document.querySelector<HTMLInputElement>(".language-switch [name=next]");
      if (next) next.value = url.pathname + url.search;
    }, SETTLE_MS);
    return () => clearTimeout(timer);
  });
}

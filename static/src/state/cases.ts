// What the views say about operating cases: their names, their marks on parts, and the results of all of them.
import { computed, signal } from "@preact/signals";
import type { Analysis, Fault } from "../lib/analysis";
import { type Design, getIn, locate, nameOf, numberOr } from "../lib/design";
import { t } from "../lib/i18n";
import { machineOf } from "../lib/machines";
import { AS_DRAWN, casesOf, overridesOf, placedFault, switchedOff } from "./overrides";
import { analysedCase, analysis, design, openCase, receiverId } from "./store";

export const cases = computed(() => casesOf(design.value));
export const hasCases = computed(() => cases.value.length > 0);
/** The design as drawn, then each case. */
export const caseIds = computed(() => [...new Set([AS_DRAWN, ...cases.value.map(({ id }) => id)])]);

export function caseName(id: string): string {
  return id === AS_DRAWN ? t("As drawn") : nameOf(cases.value.find((each) => each.id === id) ?? { id });
}

export function formatRatio(ratio: number): string {
  return String(Number((ratio * 100).toPrecision(6)));
}

/** How a system, machine or source runs in the open case, where that is not as drawn: "off", "60%", or a speed. */
export function caseNote(id: string): string {
  const found = openCase.value && locate(design.value, id);
  if (!found) return "";
  const machine = found.type === "system" ? machineOf(design.value, found.part) : undefined;
  if (switchedOff(openCase.value).some((off) => off === id || off === machine?.id)) return t("off");
  const ratio = numberOr(getIn(openCase.value, ["flow_ratio", id]), null);
  return ratio === null ? String(overridesOf(openCase.value, id).speed ?? "") : `${formatRatio(ratio)}%`;
}

/** The analysis of every case together. It follows the open case's a moment later. */
export const allCases = signal<{ analysis: Analysis; design: Design; receiver: string | null } | null>(null);
/** While this is false, figures from `allCases` must not look current. */
export const areAllCurrent = computed(() => allCases.value?.design === design.value);
export const isAllDetailCurrent = computed(
  () => areAllCurrent.value && allCases.value?.receiver === receiverId.value,
);

/** The open case's faults, then those that arise only in the others. */
export const allFaults = computed(() => {
  const inCases = (allCases.value?.analysis.faults ?? []).filter((fault) =>
    caseIds.value.includes(fault.case ?? ""),
  );
  const keyOf = ({ at, field, code }: Fault, id?: string) => JSON.stringify([at, field, code, id]);
  const byKey = new Map(areAllCurrent.value ? inCases.map((fault) => [keyOf(fault, fault.case), fault]) : []);
  // Only beside the design as drawn can the engine tell that a fault is the open case's own.
  const own = (analysis.value?.faults ?? []).map(
    (fault) => byKey.get(keyOf(fault, analysedCase.value)) ?? fault,
  );
  return [...own, ...inCases.filter((fault) => fault.case !== analysedCase.value)];
});

/** Where a fault of a case leads: the case, and the part if there is one. Null for a fault of the drawn design. */
export function caseFault(fault: Fault): { id: string; at: string | null; fault: Fault } | null {
  const number = fault.at === null ? /^cases\.(\d+)/.exec(fault.field ?? "")?.[1] : undefined;
  const id = fault.case ?? (number && design.value.cases?.[Number(number)]?.id);
  if (!id) return null;
  const placed = placedFault(design.value, fault);
  return { id, at: placed.at, fault: placed.at === null && number ? { ...placed, field: null } : placed };
}

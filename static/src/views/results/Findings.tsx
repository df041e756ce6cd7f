import { useState } from "preact/hooks";
import { closeDialog, openDialog } from "../../state/extensions";
import { allCases, allFaults, areAllCurrent, caseFault, caseIds, caseName } from "../../state/cases";
import { analysedCase, analysis, canEdit, editEveryCase, showTab } from "../../state/store";
import type { Fault, Finding } from "../../lib/analysis";
import { setIn } from "../../lib/design";
import { t } from "../../lib/i18n";
import { CaseLink } from "../CaseLink";
import { classes } from "../format";
import { faultText, partName } from "../names";
import { PartLink } from "../PartLink";
import "./results.css";

const SHOWN_AT_FIRST = 5;

/** Record the reason for these places, or with null withdraw it. */
function acknowledge(code: string, places: string[], reason: string | null): void {
  editEveryCase(reason === null ? t("Reopen a finding") : t("Acknowledge a finding"), (design) => {
    const others = (design.acknowledgements ?? []).filter(
      (old) => old.code !== code || !places.includes(old.at),
    );
    const all = [...others, ...(reason === null ? [] : places.map((at) => ({ code, at, reason })))];
    return setIn(design, ["acknowledgements"], all.length ? all : undefined);
  });
}

function ReasonForm({ finding, places }: { finding: Finding; places: Finding["places"] }) {
  const [reason, setReason] = useState("");
  const submit = (event: Event) => {
    event.preventDefault();
    acknowledge(
      finding.code,
      places.map(({ at }) => at),
      reason.trim(),
    );
    closeDialog();
  };
  return (
    <form class="form" onSubmit={submit}>
      <div>
        <strong>{finding.title}</strong>
        <div class="muted truncate">{places.map(({ name }) => name).join(", ")}</div>
      </div>
      <label class="field">
        <span class="field-label">{t("Reason, as the report will print it")}</span>
        <textarea
          rows={3}
          maxLength={500}
          autoFocus
          value={reason}
          onInput={(event) => setReason(event.currentTarget.value)}
        />
      </label>
      <div class="actions">
        <button class="button primary" disabled={!reason.trim()}>
          {t("Acknowledge")}
        </button>
        <button type="button" class="button" onClick={closeDialog}>
          {t("Cancel")}
        </button>
      </div>
    </form>
  );
}

function useShortList<Item>(items: Item[]) {
  const [all, setAll] = useState(false);
  const toggle = items.length > SHOWN_AT_FIRST && (
    <button type="button" class="link small" onClick={() => setAll(!all)}>
      {all ? t("Show fewer") : t("Show all {count}", { count: items.length })}
    </button>
  );
  return { shown: all ? items : items.slice(0, SHOWN_AT_FIRST), toggle };
}

/** One entry for each part, since an acknowledgement covers all that a check says of it. */
function byPart(places: Finding["places"]): Finding["places"] {
  const parts = new Map<string, Finding["places"][number]>();
  for (const place of places) {
    const earlier = parts.get(place.at);
    parts.set(place.at, earlier ? { ...earlier, message: `${earlier.message}\n${place.message}` } : place);
  }
  return [...parts.values()];
}

function FindingCard({ finding }: { finding: Finding }) {
  const parts = byPart(finding.places);
  const { shown, toggle } = useShortList(parts);
  const open = parts.filter(({ acknowledged }) => acknowledged === null);
  const ask = (places: Finding["places"]) =>
    openDialog(t("Acknowledge a finding"), <ReasonForm finding={finding} places={places} />);
  const [tone, label] = !open.length
    ? ["pass", t("Acknowledged")]
    : finding.severity === "warning"
      ? ["warning", t("Warning")]
      : ["info", t("Assumption")];
  return (
    <section class="view-section finding">
      <div class="finding-title">
        <span class={`badge ${tone}`}>{label}</span>
        <h2>{finding.title}</h2>
        {canEdit.value && open.length > 1 && (
          <button type="button" class="button small" onClick={() => ask(open)}>
            {t("Acknowledge all {count}", { count: open.length })}
          </button>
        )}
      </div>
      <p class="muted small">{finding.advice}</p>
      <ul class="finding-places">
        {shown.map((place, index) => (
          <li key={index}>
            <PartLink id={place.at} name={place.name} />
            <span>
              {place.message}
              {place.acknowledged !== null && <q class="finding-reason">{place.acknowledged}</q>}
            </span>
            {canEdit.value && (
              <button
                type="button"
                class="button quiet small"
                onClick={() =>
                  place.acknowledged === null ? ask([place]) : acknowledge(finding.code, [place.at], null)
                }
              >
                {place.acknowledged === null ? t("Acknowledge") : t("Reopen")}
              </button>
            )}
          </li>
        ))}
      </ul>
      {toggle}
    </section>
  );
}

function FaultLine({ fault }: { fault: Fault }) {
  const inCase = caseFault(fault);
  if (!inCase) {
    return (
      <>
        <PartLink id={fault.at} />
        <span>{faultText(fault)}</span>
      </>
    );
  }
  const { at, id } = inCase;
  return (
    <>
      {/* What is wrong with the case itself is mended in the table of cases. */}
      <span onClickCapture={() => at || showTab("main", "cases")}>
        <CaseLink id={id} at={at}>
          {[caseName(id), at && partName(at)].filter(Boolean).join(" › ")}
        </CaseLink>
      </span>
      <span>{faultText(inCase.fault)}</span>
    </>
  );
}

function Faults({ faults }: { faults: Fault[] }) {
  const { shown, toggle } = useShortList(faults);
  return (
    <section class="view-section finding">
      <div class="finding-title">
        <span class="badge error">{t("Fault")}</span>
        <h2>{t("Missing or invalid input")}</h2>
      </div>
      <p class="muted small">
        {t("The rooms that these parts reach stay incomplete until they are mended.")}
      </p>
      <ul class="finding-places">
        {shown.map((fault, index) => (
          <li key={index}>
            <FaultLine fault={fault} />
          </li>
        ))}
      </ul>
      {toggle}
    </section>
  );
}

/** The cases with open warnings that the one on screen does not have. */
function casesWithMore(): string[] {
  const warnings = allCases.value?.analysis.findings.filter(({ severity }) => severity === "warning") ?? [];
  const elsewhere = warnings
    .flatMap(({ places }) => places)
    .filter(({ acknowledged, cases }) => acknowledged === null && !cases.includes(analysedCase.value));
  return caseIds.value.filter((id) => elsewhere.some(({ cases }) => cases.includes(id)));
}

export function Findings() {
  if (!analysis.value) return <p class="empty">{t("Calculating…")}</p>;
  const [faults, { findings }] = [allFaults.value, analysis.value];
  const others = casesWithMore();
  if (!faults.length && !findings.length && !others.length)
    return <p class="empty">{t("The design checks found nothing.")}</p>;
  const ordered = findings.toSorted(
    (a, b) => Number(b.severity === "warning") - Number(a.severity === "warning"),
  );
  return (
    <div class="view">
      <div class="view-body">
        {faults.length > 0 && <Faults faults={faults} />}
        {others.length > 0 && (
          <div class={classes("view-section cluster small", !areAllCurrent.value && "awaited-case")}>
            {t("Other cases have warnings of their own:")}
            {others.map((id) => (
              <CaseLink key={id} id={id} />
            ))}
          </div>
        )}
        {ordered.map((finding) => (
          <FindingCard key={finding.code} finding={finding} />
        ))}
      </div>
    </div>
  );
}

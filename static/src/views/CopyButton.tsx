import { useEffect, useState } from "preact/hooks";
import { t } from "../lib/i18n";
import { type Cell, copyTable } from "./copyTable";

const CONFIRMATION_MS = 2000;

export function CopyButton({ rows, disabled }: { rows: () => Cell[][]; disabled?: boolean }) {
  const [outcome, setOutcome] = useState("");
  useEffect(() => {
    const timer = setTimeout(() => setOutcome(""), CONFIRMATION_MS);
    return () => clearTimeout(timer);
  }, [outcome]);
  const copy = async () => setOutcome((await copyTable(rows())) ? t("Copied") : t("Could not copy"));
  return (
    <button type="button" class="button small" disabled={disabled} onClick={copy} aria-live="polite">
      {outcome || t("Copy as table")}
    </button>
  );
}

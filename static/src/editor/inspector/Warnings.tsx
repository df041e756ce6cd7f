import { t } from "../../lib/i18n";
import { analysis, showTab } from "../../state/store";
import "./warnings.css";

export interface Remark {
  /** The dotted path of the field to blame, if there is one. */
  field: string | null;
  isWarning: boolean;
  title: string;
  message: string;
  advice: string;
}

/** The findings about one part that have not been acknowledged. */
export function remarksOn(id: string): Remark[] {
  return (analysis.value?.findings ?? []).flatMap(({ severity, title, advice, places }) =>
    places
      .filter(({ at, acknowledged }) => at === id && acknowledged === null)
      .map(({ field, message }) => ({ field, isWarning: severity === "warning", title, message, advice })),
  );
}

/** A finding under the field that it is about. */
export function FieldRemark({ remark: { isWarning, title, message, advice } }: { remark: Remark }) {
  return (
    <p class={isWarning ? "fm-note" : "small ed-aside"} title={advice}>
      {isWarning && "▲ "}
      {[title, message].filter(Boolean).join(": ")}
    </p>
  );
}

/** The warnings that are about no field in view. They stand below the fields, so that none of those moves. */
export function Warnings({ remarks }: { remarks: Remark[] }) {
  const open = remarks
    .filter(({ isWarning }) => isWarning)
    .map(({ title, message }) => `${title}: ${message}`);
  if (!open.length) return null;
  return (
    <button
      class="ed-warnings"
      title={[...open, t("Open the findings")].join("\n")}
      onClick={() => showTab("lower", "findings")}
    >
      <span>
        ▲ {open.length > 1 && `(1/${open.length}) `}
        {open[0]}
      </span>
    </button>
  );
}

import { t } from "../../lib/i18n";
import { analysis, showTab } from "../../state/store";
import "./warnings.css";

/** The design checks' open warnings about one part. They stand below its fields, so that none of those moves. */
export function Warnings({ id }: { id: string }) {
  const open = (analysis.value?.findings ?? [])
    .filter(({ severity }) => severity === "warning")
    .flatMap(({ title, places }) =>
      places
        .filter(({ at, acknowledged }) => at === id && acknowledged === null)
        .map(({ message }) => `${title}: ${message}`),
    );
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

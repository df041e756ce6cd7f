import { useMemo, useState } from "preact/hooks";
import type { Fault } from "../lib/analysis";
import { api } from "../lib/api";
import { t, tc } from "../lib/i18n";
import type { UnitSystem } from "../lib/units";
import { Airflows, type FlowOption, type Velocity } from "./Airflows";
import { FileDrop, Problem, Remarks } from "./parts";
import { formOf, problemOf, usePreview } from "./usePreview";

const NAMED_PLACES = 6;

interface Change {
  name: string;
  kind_label: string;
  change: "added" | "removed" | "changed";
  fields: { label: string; before: string; after: string }[];
}

interface Preview {
  name: string;
  counts: Record<"systems" | "elements" | "rooms" | "sources" | "paths", number>;
  notices: { at: string[]; message: string }[];
  faults: (Fault & { label: string })[];
  flow_options: FlowOption[];
  velocities: Velocity[];
  changes?: Change[];
  etag?: string;
}

interface Props {
  url: string;
  units: UnitSystem;
  /** The file takes the place of a project's design, and does not make a new project. */
  replaces?: boolean;
}

function Changes({ changes }: { changes: Change[] }) {
  const listed = (kind: Change["change"]) =>
    changes
      .filter(({ change }) => change === kind)
      .map(({ name, kind_label, fields }) => ({
        at: name,
        message:
          kind === "changed"
            ? fields.map(({ label, before, after }) => `${label} ${before} → ${after}`).join("; ")
            : kind_label,
      }));
  return changes.length ? (
    <>
      <Remarks title={t("Will be removed")} tone="warning" remarks={listed("removed")} />
      <Remarks title={t("Will be changed")} tone="info" remarks={listed("changed")} />
      <Remarks title={t("Will be added")} tone="info" remarks={listed("added")} />
    </>
  ) : (
    <p class="message info">{t("The file holds the same design as the project.")}</p>
  );
}

function Contents({ preview }: { preview: Preview }) {
  const labels = {
    systems: t("Systems"),
    elements: t("Elements"),
    rooms: t("Rooms"),
    sources: tc("noise", "Sources"),
    paths: t("Paths"),
  };
  return (
    <section class="card stack">
      <h2 class="user-text">{preview.name}</h2>
      <dl class="ex-counts">
        {Object.entries(labels).map(([key, label]) => (
          <div key={key}>
            <dt>{label}</dt>
            <dd>{preview.counts[key as keyof typeof labels]}</dd>
          </div>
        ))}
      </dl>
    </section>
  );
}

function Findings({ preview }: { preview: Preview }) {
  const notices = preview.notices.map(({ at, message }) => {
    const places =
      at.slice(0, NAMED_PLACES).join(", ") +
      (at.length > NAMED_PLACES ? ` +${at.length - NAMED_PLACES}` : "");
    return { at: null, message: places ? `${message} (${places})` : message };
  });
  const faults = preview.faults.map(({ at, label, message }) => ({
    at: [at, label].filter(Boolean).join(", "),
    message,
  }));
  return (
    <>
      <Remarks title={t("Not read, or assumed")} tone="warning" remarks={notices} />
      <Remarks title={t("To complete in the editor")} tone="info" remarks={faults} />
    </>
  );
}

export function NetworkImport({ url, units, replaces }: Props) {
  const [file, setFile] = useState<File | null>(null);
  const [flowUnit, setFlowUnit] = useState<string>();
  const [saving, setSaving] = useState<{ isSaving?: boolean; problem?: string[] }>({});
  const fields = useMemo(() => file && { file, flow_unit: flowUnit }, [file, flowUnit]);
  const { reply: preview, problem, isBusy } = usePreview<Preview>(`${url}preview/`, fields);

  const commit = async () => {
    setSaving({ isSaving: true });
    try {
      const headers = preview?.etag ? { "If-Match": preview.etag } : undefined;
      location.assign((await api<{ url: string }>(url, { body: formOf(fields!), headers })).url);
    } catch (error) {
      setSaving({ problem: problemOf(error) });
    }
  };
  const needsUnit = Boolean(preview?.flow_options.length) && !flowUnit;
  const isWorking = isBusy || saving.isSaving;

  return (
    <div class="stack">
      <FileDrop
        label={t("Choose a file")}
        help={t(
          "A duct and room schedule (XLSX or CSV), or an IFC2x3 or IFC4 model. You see what it holds before anything is saved.",
        )}
        accept=".xlsx,.xlsm,.csv,.tsv,.txt,.ifc,.ifczip,.zip"
        file={file}
        onFile={(chosen) => {
          setFile(chosen);
          setFlowUnit(undefined);
          setSaving({});
        }}
      />
      <Problem lines={saving.problem ?? problem} />
      {preview && <Contents preview={preview} />}
      {preview && preview.flow_options.length > 0 && (
        <Airflows
          options={preview.flow_options}
          velocities={preview.velocities}
          chosen={flowUnit}
          onChoose={setFlowUnit}
          units={units}
        />
      )}
      {preview?.changes && <Changes changes={preview.changes} />}
      {preview && <Findings preview={preview} />}
      {file && (
        <div class="ex-bar">
          <span role="status">
            {isWorking ? (
              <>
                <span class="spinner" /> {t("Reading…")}
              </>
            ) : (
              (needsUnit && t("Confirm the airflow unit to import.")) ||
              (replaces && preview && t("You can undo this in the editor."))
            )}
          </span>
          <span class="spacer" />
          <button
            type="button"
            class="button primary"
            disabled={!preview || needsUnit || isWorking}
            onClick={commit}
          >
            {replaces ? t("Replace the design") : t("Create the project")}
          </button>
        </div>
      )}
    </div>
  );
}

import { useMemo, useState } from "preact/hooks";
import type { Fault } from "../lib/analysis";
import { api } from "../lib/api";
import type { Design } from "../lib/design";
import { t, tc } from "../lib/i18n";
import type { UnitSystem } from "../lib/units";
import { Airflows, type FlowOption, type Velocity } from "./Airflows";
import { type Comparison, Consequences } from "./Consequences";
import { ChoiceFields, GivenAnswers, Mapping } from "./Mapping";
import { FileDrop, Problem, Remarks } from "./parts";
import type { Answer, Answers, Choice, Table } from "./reading";
import { formOf, problemOf, usePreview } from "./usePreview";
import "./exchange.css";

const NAMED_PLACES = 6;
const MAPPING_URL = "/api/v1/import/mapping/";

interface Preview extends Partial<Comparison> {
  name: string;
  counts: Record<"systems" | "elements" | "rooms" | "sources" | "paths", number>;
  notices: { code: string; at: string[]; message: string }[];
  faults: (Fault & { label: string })[];
  flow_options: FlowOption[];
  velocities: Velocity[];
  tables: Table[];
  questions: Choice[];
  problems: string[];
  mapping: Answers;
  is_whole_design: boolean;
  etag?: string;
  design?: Design;
}

interface Props {
  units: UnitSystem;
  /** The project to merge into. Without one, the file makes a new project. */
  project?: string;
  /** In the editor: the design on screen, and what takes the merged one. Nothing is then saved from here. */
  editing?: { design: Design; accept: (merged: Design, fileName: string) => void };
}

/** An answer voids those that depended on it. */
function withAnswer(answers: Answers, key: string, value: string): Answers {
  const [kind, table] = key.split(".");
  const isVoided = (other: string) =>
    other === key ||
    (kind === "table" && other.split(".")[1] === table && !other.startsWith("add.")) ||
    (kind === "column" && other === key.replace("column.", "unit.")) ||
    // Another column of the table had been given this use.
    (kind === "column" &&
      other.startsWith(`column.${table}.`) &&
      value !== "ignore" &&
      answers[other] === value) ||
    (kind === "column" && other.startsWith(`which.${table}.`)) ||
    (key === "new" && other.startsWith("add."));
  const kept = Object.entries(answers).filter(([other]) => !isVoided(other));
  return Object.fromEntries(value === "" ? kept : [...kept, [key, value]]);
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
  // The columns that are not read show in their table.
  const listed = preview.notices.filter(({ code }) => code !== "column-not-read" || preview.is_whole_design);
  const notices = listed.map(({ at, message }) => {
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

function Columns({ preview, answer, onForget }: { preview: Preview; answer: Answer; onForget: () => void }) {
  return (
    <section class="card stack">
      <h2>{t("How the file was read")}</h2>
      <p class="muted">
        {t("What you choose here is remembered for your firm's next schedule.")}{" "}
        {preview.notices.some(({ code }) => code === "remembered") && (
          <button type="button" class="button small quiet" onClick={onForget}>
            {t("Forget all the firm's choices")}
          </button>
        )}
      </p>
      {preview.tables.map((table, place) => (
        <Mapping key={place} table={table} answer={answer} />
      ))}
    </section>
  );
}

export function NetworkImport({ units, project, editing }: Props) {
  const [file, setFile] = useState<File | null>(null);
  const [flowUnit, setFlowUnit] = useState<string>();
  const [answers, setAnswers] = useState<Answers>({});
  const [replaces, setReplaces] = useState(false);
  const [saving, setSaving] = useState<{ isSaving?: boolean; problem?: string[] }>({});
  const url = project
    ? `/api/v1/projects/${project}/${replaces ? "import" : "merge"}/`
    : "/api/v1/import/network/";
  const into = editing?.design;
  const fields = useMemo(() => {
    const design = into && new Blob([JSON.stringify(into)]);
    return file && { file, flow_unit: flowUnit, answers: JSON.stringify(answers), design };
  }, [file, flowUnit, answers, into, url]);
  const { reply: preview, problem, isBusy } = usePreview<Preview>(`${url}preview/`, fields);
  const answer: Answer = (key, value) => setAnswers((given) => withAnswer(given, key, value));

  const attempt = async (action: () => Promise<unknown>) => {
    setSaving({ isSaving: true });
    try {
      await action();
    } catch (error) {
      setSaving({ problem: problemOf(error) });
    }
  };
  const commit = async ({ etag, design, mapping }: Preview) => {
    if (editing && design) {
      if (Object.keys(mapping).length) await api(MAPPING_URL, { method: "PATCH", body: { mapping } });
      return editing.accept(design, file!.name);
    }
    const headers = etag ? { "If-Match": etag } : undefined;
    location.assign((await api<{ url: string }>(url, { body: formOf(fields!), headers })).url);
  };
  const forget = async () => {
    if (confirm(t("Forget how every schedule of your firm was mapped?")))
      await api(MAPPING_URL, { method: "DELETE" });
    setAnswers({ ...answers });
    setSaving({});
  };

  const questions = preview?.questions ?? [];
  const problems = preview?.problems.filter((line) => !questions.some(({ text }) => text === line)) ?? [];
  const obstacle =
    (preview?.flow_options.length && !flowUnit && t("Confirm the airflow unit to import.")) ||
    (questions.some(({ value }) => value === null) && t("Answer the questions to import.")) ||
    (problems.length > 0 && t("Mend the file, or change how its columns are read.")) ||
    "";
  const isWorking = isBusy || saving.isSaving;
  const hasNothingToDo = !replaces && preview?.changes?.length === 0 && !Object.keys(preview.mapping).length;

  return (
    <GivenAnswers.Provider value={answers}>
      <div class="stack ex-network">
        <FileDrop
          label={t("Choose a file")}
          help={t(
            "A schedule of rooms, diffusers, VAV units, fan coils or ducts (Excel, CSV, PDF or Word), or an IFC model. You see what it holds before anything is saved.",
          )}
          accept=".xlsx,.xlsm,.xls,.ods,.csv,.tsv,.txt,.pdf,.docx,.ifc,.ifczip,.zip"
          file={file}
          onFile={(chosen) => {
            setFile(chosen);
            setFlowUnit(undefined);
            setAnswers({});
            setReplaces(false);
            setSaving({});
          }}
        />
        <Problem lines={saving.problem ?? problem} />
        {project && !editing && (preview?.is_whole_design || replaces) && (
          <label class="cluster">
            <input type="checkbox" checked={replaces} onChange={() => setReplaces(!replaces)} />
            {t("Replace the whole design with this file, and keep nothing that it lacks")}
          </label>
        )}
        {preview && !project && <Contents preview={preview} />}
        {preview && preview.flow_options.length > 0 && (
          <Airflows
            options={preview.flow_options}
            velocities={preview.velocities}
            chosen={flowUnit}
            onChoose={setFlowUnit}
            units={units}
          />
        )}
        {questions.length > 0 && (
          <section class="card stack ex-questions">
            <h2>{t("For you to decide")}</h2>
            <ChoiceFields choices={questions} answer={answer} />
          </section>
        )}
        <Remarks
          title={t("Cannot be read")}
          tone="error"
          remarks={problems.map((message) => ({ at: null, message }))}
        />
        {preview?.changes && !preview.problems.length && (
          <Consequences comparison={preview as Comparison} answer={answer} />
        )}
        {preview && <Findings preview={preview} />}
        {preview && preview.tables.length > 0 && (
          <Columns preview={preview} answer={answer} onForget={() => attempt(forget)} />
        )}
        {file && (
          <div class="ex-bar">
            <span role="status">
              {isWorking ? (
                <>
                  <span class="spinner" /> {t("Reading…")}
                </>
              ) : (
                obstacle || (project && preview && t("You can undo this in the editor."))
              )}
            </span>
            <span class="spacer" />
            <button
              type="button"
              class="button primary"
              disabled={!preview || !!obstacle || isWorking || hasNothingToDo}
              onClick={() => attempt(() => commit(preview!))}
            >
              {!project
                ? t("Create the project")
                : replaces
                  ? t("Replace the design")
                  : t("Accept the changes")}
            </button>
          </div>
        )}
      </div>
    </GivenAnswers.Provider>
  );
}

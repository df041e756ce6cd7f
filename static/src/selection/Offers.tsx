import { useMemo, useState } from "preact/hooks";
import { inUnits } from "../state/inUnits";
import type { JudgedOffers } from "../generated/api";
import { GivenAnswers } from "../exchange/Mapping";
import { Problem } from "../exchange/parts";
import { usePreview } from "../exchange/usePreview";
import { t } from "../lib/i18n";
import { formatDb } from "../lib/units";
import { namedAs, useUpload } from "../sheets/kept";
import { SourceView } from "../sheets/SourceView";
import { Questions, type TableReading, useAnswers } from "../sheets/TablePreview";
import { canEdit, units } from "../state/store";
import { Notes } from "./Remarks";

function Verdict({ passes }: { passes: boolean | null }) {
  if (passes === null) return <span class="badge warning">{t("Unknown")}</span>;
  return passes ? <span class="badge pass">{t("Pass")}</span> : <span class="badge fail">{t("Fail")}</span>;
}

function Judged({ found }: { found: JudgedOffers }) {
  return (
    <>
      <p
        class={`message ${found.passes ? "info" : found.passes === null ? "warning" : "error"}`}
        role="status"
      >
        {found.summary}
      </p>
      <div class="table-wrap">
        <table class="table dense sl-tender">
          <thead>
            <tr>
              <th scope="col">{t("Silencer")}</th>
              <th scope="col">{t("Model")}</th>
              <th scope="col">{t("Against the schedule")}</th>
              <th scope="col">{t("Recalculated")}</th>
            </tr>
          </thead>
          <tbody>
            {found.lines.map((line) => (
              <tr key={line.slot}>
                <th scope="row">
                  {line.tag} <span class="small muted">{line.type}</span>
                </th>
                <td>{line.model ?? "–"}</td>
                <td class="sl-places">
                  <Verdict passes={line.complies} /> <span class="small">{line.shortfalls.join(" ")}</span>
                </td>
                <td class="nowrap">
                  <Verdict passes={line.rooms_pass} />{" "}
                  {line.margin_db !== null && (
                    <span class="small">
                      {t("Margin")} {formatDb(line.margin_db)} dB · {line.tightest}
                    </span>
                  )}
                </td>
              </tr>
            ))}
          </tbody>
        </table>
      </div>
      <Notes notes={found.notes} />
    </>
  );
}

/** A contractor's table, pasted or chosen as a file. Nothing goes into the design. */
export function Offers({ url }: { url: string }) {
  const [text, setText] = useState("");
  const [given, setGiven] = useState<File | string>("");
  const { answers, answer, rows, onMoreRows, forget } = useAnswers();
  // A viewer may keep no file, and so sees no page of a PDF.
  const kept = typeof given !== "string" && canEdit.value ? given : null;
  const { sheet, problem: refused } = useUpload(kept);
  const fields = useMemo(() => {
    const table = kept
      ? sheet && namedAs(sheet)
      : given && { [typeof given === "string" ? "text" : "file"]: given };
    return table ? { ...table, answers: JSON.stringify(answers), source_rows: String(rows) } : null;
  }, [given, sheet, answers, rows]);
  const { reply, problem, isBusy } = usePreview<TableReading & { judged: JudgedOffers | null }>(
    inUnits(`${url}preview/`),
    fields,
  );
  const busy = isBusy || (!!kept && !sheet && !refused);

  function judge(table: File | string) {
    setGiven(table);
    forget();
  }

  function upload(input: HTMLInputElement) {
    if (input.files?.[0]) judge(input.files[0]);
    input.value = "";
  }

  return (
    <details class="sl-offers">
      <summary>{t("Judge an offer")}</summary>
      <div class="stack">
        <label class="stack">
          {t("Paste the contractor's table with its headings. Each row is named by a tag or a type.")}
          <textarea rows={4} value={text} onInput={(event) => setText(event.currentTarget.value)} />
        </label>
        <div class="cluster">
          <button type="button" class="button primary" disabled={busy || !text} onClick={() => judge(text)}>
            {t("Judge the pasted table")}
          </button>
          <label class="cluster">
            {t("Or choose a file")}
            <input type="file" disabled={busy} onChange={(event) => upload(event.currentTarget)} />
          </label>
          {busy && <span class="spinner" />}
        </div>
        <Problem lines={refused ?? (problem.length ? problem : (reply?.unread ?? []))} />
        {reply && (
          <GivenAnswers.Provider value={answers}>
            <Questions reading={{ ...reply, choices: [] }} answer={answer} />
            {reply.judged && !busy && <Judged found={reply.judged} />}
            <SourceView
              key={sheet?.file}
              shown={reply}
              units={units.value}
              answer={answer}
              file={sheet?.file}
              onMoreRows={onMoreRows}
            />
          </GivenAnswers.Provider>
        )}
      </div>
    </details>
  );
}

// A meter's file or a pasted table: what was read, what is still to be answered, and what each spectrum is.
import { useMemo, useState } from "preact/hooks";
import { FileDrop, Problem } from "../exchange/parts";
import { type Answers, type Item, type Reading, withAnswer } from "../exchange/reading";
import { usePreview } from "../exchange/usePreview";
import type { Spectrum } from "../lib/analysis";
import { t } from "../lib/i18n";
import { formatDb } from "../lib/units";
import { type Imported, isBlank, type Measurement, MOST, readingsOf } from "./changes";
import { Figures } from "./Compared";

interface MeterItem extends Item {
  thirds_db: Spectrum | null;
  is_background: boolean;
  notes: string[];
}
type Preview = Omit<Reading, "items"> & { items: MeterItem[] };
type Use = "reading" | "background" | "none";

interface Props {
  pasted: string;
  measurement: Measurement;
  onAdd: (items: Imported[]) => void;
  onClose: () => void;
}

export function MeterImport({ pasted, measurement, onAdd, onClose }: Props) {
  const [source, setSource] = useState<File | string>(pasted);
  const [answers, setAnswers] = useState<Answers>({});
  const [uses, setUses] = useState<Record<string, Use>>({});
  const fields = useMemo(() => {
    const content = typeof source === "string" ? { text: source.trim() && source } : { file: source };
    return content.text === "" ? null : { ...content, answers: JSON.stringify(answers) };
  }, [source, answers]);
  const { reply, problem, isBusy } = usePreview<Preview>("/api/v1/read-meter/", fields);

  function read(next: File | string) {
    setSource(next);
    setAnswers({});
    setUses({});
  }

  const items = reply?.items ?? [];
  const useOf = (item: MeterItem) => uses[item.key] ?? (item.is_background ? "background" : "reading");
  const count = (use: Use) => items.filter((item) => useOf(item) === use).length;
  const obstacle = reply?.questions.some(({ value }) => value === null)
    ? t("Answer the question first.")
    : count("background") > 1
      ? t("Choose one background.")
      : count("reading") + readingsOf(measurement).filter((each) => !isBlank(each)).length > MOST
        ? t("A measurement holds at most {count} readings.", { count: MOST })
        : "";

  function add() {
    const chosen = items.filter((item) => useOf(item) !== "none");
    onAdd(
      chosen.map((item) => ({
        name: item.name,
        levels: item.thirds_db ?? item.values,
        isBackground: useOf(item) === "background",
        origin: item.properties,
      })),
    );
    onClose();
  }

  const choices = [
    ...(reply?.questions ?? []),
    ...(reply?.choices ?? []).filter(({ key }) => key.startsWith("rows.")),
  ];
  const remarks = [...(reply?.warnings ?? []), ...(reply?.assumptions ?? []), ...(reply?.skipped ?? [])]
    .filter(({ code }) => code !== "weighting_unstated")
    .map(({ at, message }) => (at ? `${at}: ${message}` : message));
  return (
    <section class="ms-import stack" aria-label={t("Import from a meter")}>
      <FileDrop
        label={t("Choose a file")}
        help={t(
          "Tried on real files: NTi XL2 reports and Svantek summaries. Read from descriptions alone: their logs, Norsonic, Larson Davis and Rion.",
        )}
        accept=""
        file={typeof source === "string" ? null : source}
        onFile={read}
      />
      <textarea
        rows={2}
        aria-label={t("Or paste a table")}
        placeholder={t("Or paste a table")}
        value={typeof source === "string" ? source : ""}
        onInput={(event) => read(event.currentTarget.value)}
      />
      <Problem lines={reply && !items.length ? [t("No spectrum could be read.")] : problem} />
      {choices.map(({ key, text, options, value }) => (
        <label key={key} class="field">
          <span class="field-label">{text}</span>
          <select
            value={answers[key] ?? value ?? ""}
            onChange={(event) => setAnswers(withAnswer(answers, key, event.currentTarget.value))}
          >
            {value === null && <option value="">–</option>}
            {options.map((option) => (
              <option key={option.value} value={option.value}>
                {option.label}
              </option>
            ))}
          </select>
        </label>
      ))}
      {remarks.length > 0 && (
        <ul class="message warning ms-remarks">
          {[...new Set(remarks)].slice(0, 20).map((remark) => (
            <li key={remark}>{remark}</li>
          ))}
        </ul>
      )}
      {items.map((item) => (
        <div key={item.key} class="ms-item">
          <label class="cluster">
            <b class="user-text">{item.name || item.place}</b>
            <select
              value={useOf(item)}
              onChange={(event) => setUses({ ...uses, [item.key]: event.currentTarget.value as Use })}
            >
              <option value="reading">{t("A position, plant on")}</option>
              <option value="background">{t("Background, plant off")}</option>
              <option value="none">{t("Leave it out")}</option>
            </select>
            <span class="muted small">{item.notes.join(" ")}</span>
          </label>
          <Figures rows={[{ label: "Leq", texts: item.values.map((level) => formatDb(level)) }]} />
        </div>
      ))}
      <div class="cluster">
        <button
          type="button"
          class="button primary"
          disabled={isBusy || !!obstacle || count("none") === items.length}
          onClick={add}
        >
          {t("Add")}
        </button>
        <button type="button" class="button" onClick={onClose}>
          {t("Cancel")}
        </button>
        <span class="muted small" role="status">
          {obstacle ||
            (count("background") > 0 && measurement.background_db && t("This replaces the background."))}
        </span>
      </div>
    </section>
  );
}

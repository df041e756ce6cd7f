// Filling one part from a data sheet: the file, the reader's questions, and what would change.
import { useMemo, useState } from "preact/hooks";
import { type Change, FieldChanges } from "../catalog/CopyChanges";
import { Effects, type EffectsOnReceivers } from "../catalog/UpdateOffer";
import { factsOf, Items } from "../exchange/Items";
import { GivenAnswers } from "../exchange/Mapping";
import { FileDrop, Problem } from "../exchange/parts";
import { usePreview } from "../exchange/usePreview";
import { type Located, locate, nameOf, type Part, setIn } from "../lib/design";
import { t } from "../lib/i18n";
import { closeDialog } from "../state/extensions";
import { inUnits } from "../state/inUnits";
import { editFrom, notify, shownDesign, units } from "../state/store";
import { namedAs, TABLE_FILES, useUpload } from "./kept";
import { SourceView } from "./SourceView";
import {
  Doubts,
  hasQuestions,
  HowItWasRead,
  Questions,
  Skipped,
  type TableReading,
  useAnswers,
} from "./TablePreview";

interface Offer extends EffectsOnReceivers {
  part: Part;
  within: string;
  fields: Change[];
  cautions: string[];
}

interface Filling extends TableReading {
  products: { key: string; name: string; items: string[] }[];
  product: string | null;
  offer: Offer | null;
}

function Products({
  reading,
  value,
  onChoose,
}: {
  reading: Filling;
  value: string;
  onChoose: (key: string) => void;
}) {
  const items = new Map(reading.items.map((item) => [item.key, item]));
  return (
    <fieldset class="ds-products">
      <legend>{reading.products.length > 1 ? t("Which product is it?") : t("Product")}</legend>
      {reading.products.map(({ key, name }) => {
        const item = items.get(key);
        return (
          <label key={key}>
            <input type="radio" name="product" checked={key === value} onChange={() => onChoose(key)} />
            <span>
              <b class="user-text">{name}</b>{" "}
              <span class="muted small">
                {item && [factsOf(item, units.value), item.place].filter(Boolean).join(" · ")}
              </span>
            </span>
          </label>
        );
      })}
    </fieldset>
  );
}

function Changes({ offer, id }: { offer: Offer; id: string }) {
  return (
    <section class="stack" aria-label={t("What will change")}>
      <h3>{t("What will change")}</h3>
      {offer.cautions.map((caution) => (
        <p key={caution} class="message warning">
          {caution}
        </p>
      ))}
      {offer.fields.length ? (
        <FieldChanges
          part={id}
          within={offer.within}
          changes={offer.fields}
          heading={t("From the data sheet")}
        />
      ) : (
        <p>{t("The part has these figures already. It will cite the data sheet.")}</p>
      )}
      <Effects {...offer} heading={t("With the data sheet")} />
    </section>
  );
}

function obstacleTo(reading: Filling | null): string {
  if (!reading || reading.offer) return "";
  if (hasQuestions(reading)) return t("Answer the questions first.");
  if (!reading.products.length) return t("No spectrum could be read.");
  return reading.product ? "" : t("Choose the product.");
}

function FromFile({ located: { part }, file }: { located: Located; file: File }) {
  const { answers, answer, rows, onMoreRows, forget } = useAnswers();
  const [product, setProduct] = useState("");
  const [isCorrecting, setCorrecting] = useState(false);
  const { sheet, problem: refused } = useUpload(file);
  const [from, isSlot] = [shownDesign.value, Array.isArray(part.options) && part.options.length > 0];
  const fields = useMemo(() => {
    if (!sheet) return null;
    const about = { design: JSON.stringify(from), part: part.id, within: isSlot ? "options" : "", product };
    return { ...namedAs(sheet), source_rows: String(rows), answers: JSON.stringify(answers), ...about };
  }, [sheet, from, product, answers, rows]);
  const { reply: reading, problem, isBusy } = usePreview<Filling>(inUnits("/api/v1/import/part/"), fields);
  const chosen = reading?.products.find(({ key }) => key === reading.product);

  function accept(offer: Offer) {
    const path = locate(from, part.id)?.path;
    closeDialog();
    if (!path) return;
    notify(t("Filled from {file}. Undo takes it back.", { file: file.name }));
    editFrom(`${nameOf(part)}: ${file.name}`, from, setIn(from, path, offer.part));
  }

  function answerAnew(key: string, value: string) {
    // These renumber the tables, so the key of the chosen product may become another's.
    if (key.startsWith("mark.") ? key in answers : /^(encoding|separator|header_row|layout)$/.test(key))
      setProduct("");
    answer(key, value);
  }

  const isWaiting = isBusy || !(sheet || refused);
  return (
    <GivenAnswers.Provider value={answers}>
      <Problem lines={refused ?? (problem.length ? problem : (reading?.unread ?? []))} />
      {reading && (
        <>
          <div class="ds-beside">
            <SourceView
              shown={reading}
              units={units.value}
              answer={answerAnew}
              file={sheet?.file}
              chosen={chosen?.items}
              onMoreRows={onMoreRows}
            />
            <div class="stack">
              <Questions reading={reading} answer={answerAnew} />
              {reading.products.length > 0 && (
                <Products
                  reading={reading}
                  value={product || (reading.product ?? "")}
                  onChoose={setProduct}
                />
              )}
              {reading.offer && <Changes offer={reading.offer} id={part.id} />}
              <Doubts reading={reading} faultsTitle={t("Cannot be used")} />
              <Skipped reading={reading} />
            </div>
          </div>
          <details class="ds-more" onToggle={(event) => setCorrecting(event.currentTarget.open)}>
            <summary>{t("Correct the figures or the columns")}</summary>
            {isCorrecting && (
              <div class="stack">
                <Items reading={reading} units={units.value} answer={answerAnew} />
                <HowItWasRead reading={reading} answer={answerAnew} />
              </div>
            )}
          </details>
        </>
      )}
      <div class="ex-bar">
        <span role="status">
          {isWaiting ? (
            <>
              <span class="spinner" /> {t("Reading…")}
            </>
          ) : (
            obstacleTo(reading)
          )}
        </span>
        <span class="spacer" />
        {Object.keys(answers).length > 0 && (
          <button type="button" class="button" onClick={() => (forget(), setProduct(""))}>
            {t("Undo my corrections")}
          </button>
        )}
        <button type="button" class="button" onClick={closeDialog}>
          {t("Cancel")}
        </button>
        <button
          type="button"
          class="button primary"
          disabled={isWaiting || !reading?.offer}
          onClick={() => accept(reading!.offer!)}
        >
          {isSlot ? t("Add an option") : t("Fill the part")}
        </button>
      </div>
    </GivenAnswers.Provider>
  );
}

export function FillPart({ located, dropped }: { located: Located; dropped?: File }) {
  const [given, setGiven] = useState({ file: dropped ?? null, count: 0 });
  return (
    <div class={given.file ? "stack ds-fill" : "stack"}>
      <FileDrop
        label={t("Choose a file")}
        help={t("PDF, Word, a workbook, CSV or text, up to 20 MB.")}
        accept={TABLE_FILES}
        file={given.file}
        onFile={(file) => setGiven({ file, count: given.count + 1 })}
      />
      {given.file && <FromFile key={given.count} located={located} file={given.file} />}
    </div>
  );
}

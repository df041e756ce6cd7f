import { useState } from "preact/hooks";
import { closeDialog } from "../state/extensions";
import { editFrom, notify, shownDesign, units } from "../state/store";
import { api, messageOf } from "../lib/api";
import { locate, type Located, nameOf, type Part, setIn } from "../lib/design";
import { t } from "../lib/i18n";
import { BoxSizes } from "./BoxSizes";
import { Browser } from "./Browser";
import { CATALOG_URL, type Entry, type Kind, urlOf, useGet } from "./entries";
import { EntryDetails } from "./EntryDetails";
import { targetsOf } from "./targets";

interface Picked {
  part: Part;
  missing_bands_hz: number[];
  fill_rules: Record<string, string>;
}

/** Copies an entry's values into a part, as one step that can be undone. */
export function Picker({ located }: { located: Located }) {
  const targets = targetsOf(located);
  const [within, setWithin] = useState(targets[0]?.within ?? "");
  const [wantedKind, setKind] = useState("");
  const [shown, setShown] = useState<Entry | null>(null);
  const [question, setQuestion] = useState<Picked | null>(null);
  const [error, setError] = useState("");
  const reply = useGet<{ kinds: Kind[] }>(CATALOG_URL);
  const keys = targets.find((target) => target.within === within)?.kinds ?? [];
  const kinds = keys.flatMap((key) => reply.data?.kinds.filter(({ kind }) => kind === key) ?? []);
  const kind = kinds.find((each) => each.kind === wantedKind) ?? kinds.find(({ count }) => count) ?? kinds[0];
  const { id } = located.part;

  async function use(entry: Pick<Entry, "id" | "title">, fill?: string) {
    try {
      const from = shownDesign.value;
      const body = { design: from, part: id, within, entry: entry.id, fill };
      const picked = await api<Picked>(`${CATALOG_URL}pick/`, { body });
      if (picked.missing_bands_hz.length && !fill) {
        setShown(await api<Entry>(urlOf({ kind: kind!.kind, id: entry.id })));
        return setQuestion(picked);
      }
      const path = locate(from, id)?.path;
      if (path) editFrom(`${nameOf(located.part)}: ${entry.title}`, from, setIn(from, path, picked.part));
      closeDialog();
      notify(t("Copied from the catalog: {name}", { name: entry.title }));
    } catch (failure) {
      setError(messageOf(failure));
    }
  }

  const problem = error || reply.error;
  return (
    <div class="stack">
      {problem && (
        <p class="message error" role="alert">
          {problem}
        </p>
      )}
      {shown && kind && (
        <>
          <div class="cluster">
            <button type="button" class="button" onClick={() => (setShown(null), setQuestion(null))}>
              {t("Back to the list")}
            </button>
            <b>{shown.title}</b>
            <span class="spacer" />
            {!question && (
              <button type="button" class="button primary" onClick={() => use(shown)}>
                {t("Use")}
              </button>
            )}
          </div>
          {question && (
            <div class="stack">
              <p class="message warning" role="alert">
                {t("Its source gives nothing at {bands} Hz. What should the design hold there?", {
                  bands: question.missing_bands_hz.join(", "),
                })}
              </p>
              <div class="cluster">
                {Object.entries(question.fill_rules).map(([rule, label]) => (
                  <button key={rule} type="button" class="button" onClick={() => use(shown, rule)}>
                    {label}
                  </button>
                ))}
              </div>
            </div>
          )}
          <EntryDetails entry={shown} kind={kind} units={units.value} />
        </>
      )}
      <div class="stack" hidden={!!shown}>
        <div class="cluster">
          {targets.length > 1 && (
            <select aria-label={t("What to fill")} onChange={(event) => setWithin(event.currentTarget.value)}>
              {targets.map((target) => (
                <option key={target.within} value={target.within}>
                  {target.label}
                </option>
              ))}
            </select>
          )}
          <div class="button-group">
            {kinds.map((each) => (
              <button
                key={each.kind}
                type="button"
                class="button"
                aria-pressed={each === kind}
                onClick={() => setKind(each.kind)}
              >
                {each.plural_label}
              </button>
            ))}
          </div>
          <span class="spacer" />
          {kind && (
            <a href={`/catalog/${kind.kind}/`} target="_blank" rel="noreferrer">
              {t("Open the catalog")}
            </a>
          )}
        </div>
        {located.part.kind === "vav" && !within && (
          <BoxSizes part={id} units={units.value} onUse={(entry, title) => use({ id: entry, title })} />
        )}
        {kind && (
          <Browser
            machineType={kind.kind === "machine" ? String(located.part.kind) : ""}
            key={kind.kind}
            kind={kind}
            units={units.value}
            onOpen={setShown}
            action={(entry) => (
              <button
                type="button"
                class="button small"
                aria-label={t("Use {name}", { name: entry.title })}
                onClick={() => use(entry)}
              >
                {t("Use")}
              </button>
            )}
          />
        )}
      </div>
    </div>
  );
}

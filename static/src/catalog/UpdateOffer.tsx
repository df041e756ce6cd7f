import { useEffect, useState } from "preact/hooks";
import { closeDialog } from "../state/extensions";
import { canEdit, design, edit, formOf, units } from "../state/store";
import type { Field, Receiver, Spectrum } from "../lib/analysis";
import { api, messageOf } from "../lib/api";
import { type Design, locate } from "../lib/design";
import { t } from "../lib/i18n";
import { formatDb, formatQuantity, formatValue } from "../lib/units";
import { partName } from "../views/names";
import { StatusBadge } from "../views/StatusBadge";
import { CATALOG_URL } from "./entries";
import { outdated, type Use, uses } from "./uses";

type Rated = Pick<Receiver, "status" | "rating_label" | "margin_db" | "dba">;

interface Offer {
  design: Design;
  changes: { part: string; within: string; fields: { field: string; before: unknown; after: unknown }[] }[];
  effects: { receiver: string; name: string; before: Rated; after: Rated }[];
  incomplete: string[];
}

function declared(part: string, within: string): Field[] {
  const located = locate(design.value, part);
  const fields = (located && formOf(located)?.fields) ?? [];
  return within ? (fields.find(({ name }) => name === within.split(".")[0])?.fields ?? []) : fields;
}

function written(value: unknown, field?: Field): string {
  const inner = (name: string) => field?.fields.find((each) => each.name === name);
  if (value == null) return "–";
  if (typeof value === "number")
    return (field?.type === "number" ? formatQuantity : formatValue)(value, field?.unit ?? "", units.value);
  if (typeof value === "boolean") return value ? t("Yes") : t("No");
  if (Array.isArray(value))
    return (value as Spectrum)
      .map((item) => written(item, field))
      .join(field?.item === "object" ? "\n\n" : " ");
  if (typeof value !== "object")
    return field?.choices.find((choice) => choice.value === value)?.label ?? String(value);
  return Object.entries(value)
    .map(([name, item]) => `${inner(name)?.label ?? name}: ${written(item, inner(name))}`)
    .join("\n");
}

function Verdict({ result }: { result: Rated }) {
  return (
    <>
      <td>
        <StatusBadge status={result.status} /> {result.rating_label}
      </td>
      <td class="num">{formatDb(result.margin_db)}</td>
    </>
  );
}

function Consequences({ offer }: { offer: Offer }) {
  const [first] = offer.changes;
  const fields = first ? declared(first.part, first.within) : [];
  return (
    <>
      {offer.effects.length ? (
        <div class="table-wrap">
          <table class="table dense">
            <thead>
              <tr>
                <th scope="col">{t("Receiver")}</th>
                <th scope="col">{t("As it is")}</th>
                <th scope="col" class="num">
                  {t("Margin")} (dB)
                </th>
                <th scope="col">{t("With the update")}</th>
                <th scope="col" class="num">
                  {t("Margin")} (dB)
                </th>
              </tr>
            </thead>
            <tbody>
              {offer.effects.map(({ receiver, name, before, after }) => (
                <tr key={receiver}>
                  <th scope="row">{name}</th>
                  <Verdict result={before} />
                  <Verdict result={after} />
                </tr>
              ))}
            </tbody>
          </table>
        </div>
      ) : (
        <p>{t("No calculated level changes.")}</p>
      )}
      {offer.incomplete.length > 0 && (
        <p class="message warning">
          {t("The effect is unknown where the design is incomplete: {names}", {
            names: offer.incomplete.map(partName).join(", "),
          })}
        </p>
      )}
      <p>
        {t("Used by: {names}", {
          names: [...new Set(offer.changes.map(({ part }) => partName(part)))].join(", "),
        })}
      </p>
      {!!first?.fields.length && (
        <div class="table-wrap">
          <table class="table dense ct-changes">
            <thead>
              <tr>
                <th scope="col">{partName(first.part)}</th>
                <th scope="col">{t("In the design")}</th>
                <th scope="col">{t("In the catalog")}</th>
              </tr>
            </thead>
            <tbody>
              {first.fields.map(({ field: name, before, after }) => {
                const field = fields.find((each) => each.name === name);
                return (
                  <tr key={name}>
                    <th scope="row">{field?.label ?? name}</th>
                    <td>{written(before, field)}</td>
                    <td>{written(after, field)}</td>
                  </tr>
                );
              })}
            </tbody>
          </table>
        </div>
      )}
    </>
  );
}

/** Each changed entry in turn: what accepting its new values would do to every receiver. */
export function UpdateOffer({ first }: { first?: string }) {
  const [wanted, setWanted] = useState(first);
  const [reply, setReply] = useState<{ from: Design; entry: string; offer?: Offer; error?: string }>();
  const use = outdated.value.find(({ entry }) => entry === wanted) ?? outdated.value[0];
  const from = design.value;

  useEffect(() => {
    if (!use) return closeDialog();
    const abort = new AbortController();
    const about = { from, entry: use.entry };
    api<Offer>(`${CATALOG_URL}update/`, {
      body: { design: from, entry: use.entry },
      signal: abort.signal,
    }).then(
      (offer) => setReply({ ...about, offer }),
      (error) => abort.signal.aborted || setReply({ ...about, error: messageOf(error) }),
    );
    return () => abort.abort();
  }, [use?.entry, from]);

  function accept(taken: Use, offer: Offer) {
    edit(t("Update from the catalog: {name}", { name: taken.name }), () => offer.design);
    uses.value = uses.value.map((each) =>
      each.entry === taken.entry ? { ...each, state: "current" } : each,
    );
  }

  if (!use) return null;
  const { offer, error } = (reply?.from === from && reply.entry === use.entry && reply) || {};
  return (
    <div class="stack">
      <div class="cluster">
        <select
          aria-label={t("Changed entry")}
          value={use.entry}
          onChange={(event) => setWanted(event.currentTarget.value)}
        >
          {outdated.value.map(({ entry, name }) => (
            <option key={entry} value={entry}>
              {name}
            </option>
          ))}
        </select>
        <span class="spacer" />
        <button type="button" class="button" onClick={closeDialog}>
          {t("Keep the design's values")}
        </button>
        {canEdit.value && (
          <button
            type="button"
            class="button primary"
            disabled={!offer}
            onClick={() => offer && accept(use, offer)}
          >
            {t("Accept the update")}
          </button>
        )}
      </div>
      {error && (
        <p class="message error" role="alert">
          {error}
        </p>
      )}
      {offer ? <Consequences offer={offer} /> : !error && <span class="spinner" />}
    </div>
  );
}

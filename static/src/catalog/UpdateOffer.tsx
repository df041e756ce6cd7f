import { useEffect, useState } from "preact/hooks";
import { closeDialog } from "../state/extensions";
import { canEdit, design, editEveryCase, editFrom } from "../state/store";
import type { Receiver } from "../lib/analysis";
import { api, messageOf } from "../lib/api";
import type { Design } from "../lib/design";
import { t } from "../lib/i18n";
import { formatDb } from "../lib/units";
import { partName } from "../views/names";
import { StatusBadge } from "../views/StatusBadge";
import { CopyChanges, type Renewal } from "./CopyChanges";
import { CATALOG_URL } from "./entries";
import { outdated, type Use, uses } from "./uses";

type Rated = Pick<Receiver, "status" | "rating_label" | "margin_db" | "dba">;

export interface EffectsOnReceivers {
  effects: { receiver: string; name: string; before: Rated; after: Rated }[];
  incomplete: string[];
}

interface Offer extends EffectsOnReceivers {
  design: Design;
  changes: Renewal[];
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

export function Effects({ effects, incomplete, heading }: EffectsOnReceivers & { heading: string }) {
  return (
    <>
      {effects.length ? (
        <div class="table-wrap">
          <table class="table dense">
            <thead>
              <tr>
                <th scope="col">{t("Receiver")}</th>
                <th scope="col">{t("As it is")}</th>
                <th scope="col" class="num">
                  {t("Margin")} (dB)
                </th>
                <th scope="col">{heading}</th>
                <th scope="col" class="num">
                  {t("Margin")} (dB)
                </th>
              </tr>
            </thead>
            <tbody>
              {effects.map(({ receiver, name, before, after }) => (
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
      {incomplete.length > 0 && (
        <p class="message warning">
          {t("The effect is unknown where the design is incomplete: {names}", {
            names: incomplete.map(partName).join(", "),
          })}
        </p>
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
    editFrom(t("Update from the catalog: {name}", { name: taken.name }), from, offer.design, editEveryCase);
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
      {offer ? (
        <>
          <Effects {...offer} heading={t("With the update")} />
          <CopyChanges renewals={offer.changes} />
        </>
      ) : (
        !error && <span class="spinner" />
      )}
    </div>
  );
}

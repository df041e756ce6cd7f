// What a file would do to a design: each change, the tags that only one of the two has, and every room's result.
import type { ComponentChildren, JSX } from "preact";
import { useContext, useState } from "preact/hooks";
import type { Receiver } from "../lib/analysis";
import { t } from "../lib/i18n";
import { formatDb } from "../lib/units";
import { StatusBadge } from "../views/StatusBadge";
import { GivenAnswers } from "./Mapping";
import { More, Remarks } from "./parts";
import type { Answer } from "./reading";
import "./merge.css";

const FIRST_ROWS = 12;
const MORE_ROWS = 200;
const AUDIBLE_DB = 0.05;

interface Change {
  id: string | null;
  name: string;
  kind_label: string;
  change: "added" | "removed" | "changed";
  fields: { label: string; before: string; after: string }[];
}

type Rated = Pick<Receiver, "status" | "rating_label" | "margin_db">;

interface Effect {
  id: string;
  name: string;
  is_helper: boolean;
  before: Rated | null;
  after: Rated | null;
  dba_change_db: number | null;
}

interface Listed {
  id: string;
  name: string;
  is_taken: boolean;
}

export interface Comparison {
  changes: Change[];
  receivers: Effect[];
  /** These three are absent where the file replaces the design. */
  matched?: number;
  new?: Listed[];
  missing?: Listed[];
}

const titleOf = ({ id, name }: { id: string | null; name: string }) =>
  id && name && name !== id ? `${id} ${name}` : name || id;

function useFirst<Row>(rows: Row[]) {
  const [limit, setLimit] = useState(FIRST_ROWS);
  return [
    rows.slice(0, limit),
    <More left={rows.length - limit} onClick={() => setLimit(limit + MORE_ROWS)} />,
  ] as const;
}

function Listing({
  title,
  headings,
  rows,
}: {
  title: string;
  headings: ComponentChildren;
  rows: JSX.Element[];
}) {
  const [shown, more] = useFirst(rows);
  return (
    <section class="stack">
      <h3>{title}</h3>
      <div class="table-wrap" tabIndex={0} role="group" aria-label={title}>
        <table class="table dense">
          <thead>
            <tr>{headings}</tr>
          </thead>
          <tbody>{shown}</tbody>
        </table>
      </div>
      <div>{more}</div>
    </section>
  );
}

const heading = (text: string, isFigure = false) => (
  <th scope="col" class={isFigure ? "num" : undefined}>
    {text}
  </th>
);

function ChangedFields({ changes }: { changes: Change[] }) {
  const rows = changes.flatMap((part) =>
    part.fields.map(({ label, before, after }, place) => (
      <tr key={`${part.id} ${place}`}>
        <th scope="row" class="user-text">
          <span class={place ? "visually-hidden" : undefined}>{titleOf(part)}</span>
        </th>
        <td>{label}</td>
        <td class="user-text">{before}</td>
        <td class="user-text">{after}</td>
      </tr>
    )),
  );
  const headings = [t("Part"), t("Field"), t("As it is"), t("With the file")].map((text) => heading(text));
  return <Listing title={t("Will be changed")} headings={headings} rows={rows} />;
}

function Verdict({ result }: { result: Rated | null }) {
  return (
    <>
      <td class="nowrap">
        {result ? (
          <>
            <StatusBadge status={result.status} /> {result.rating_label}
          </>
        ) : (
          "–"
        )}
      </td>
      <td class="num">{formatDb(result?.margin_db ?? null)}</td>
    </>
  );
}

const lostDb = ({ before, after, dba_change_db }: Effect) =>
  before?.margin_db != null && after?.margin_db != null
    ? before.margin_db - after.margin_db
    : (dba_change_db ?? 0);
const hasOtherStatus = ({ before, after }: Effect) => before?.status !== after?.status;
const isAffected = (effect: Effect) =>
  hasOtherStatus(effect) ||
  Math.max(Math.abs(lostDb(effect)), Math.abs(effect.dba_change_db ?? 0)) >= AUDIBLE_DB;

/** Those whose verdict changes come first, then those that lose most, and the unaffected last. */
function Rooms({ effects }: { effects: Effect[] }) {
  const rank = (effect: Effect) => Number(hasOtherStatus(effect)) + Number(isAffected(effect));
  const rows = effects
    .toSorted((a, b) => rank(b) - rank(a) || lostDb(b) - lostDb(a))
    .map((effect) => (
      <tr key={effect.id}>
        <th scope="row" class="user-text">
          {effect.name}
        </th>
        <Verdict result={effect.before} />
        {isAffected(effect) ? (
          <Verdict result={effect.after} />
        ) : (
          <td colSpan={2} class="muted">
            {t("No change")}
          </td>
        )}
      </tr>
    ));
  const sides = [t("As it is"), t("With the file")].flatMap((side) => [
    heading(side),
    heading(`${t("Margin")} (dB)`, true),
  ]);
  return (
    <Listing title={t("Effect on each room")} headings={[heading(t("Receiver")), ...sides]} rows={rows} />
  );
}

function NewTags({ tags, answer }: { tags: Listed[]; answer: Answer }) {
  const given = useContext(GivenAnswers);
  const [shown, more] = useFirst(tags);
  const isTaken = ({ id, is_taken }: Listed) => {
    const said = given[`add.${id}`] ?? given.new;
    return said ? said === "yes" || said === "add" : is_taken;
  };
  return (
    <section class="stack">
      <div class="cluster">
        <h3>{t("Only in the file: tick those to add")}</h3>
        <button type="button" class="button small quiet" onClick={() => answer("new", "add")}>
          {t("Add all")}
        </button>
        <button type="button" class="button small quiet" onClick={() => answer("new", "skip")}>
          {t("Add none")}
        </button>
      </div>
      <div class="ex-tags">
        {shown.map((tag, place) => (
          <label key={place} class="cluster user-text">
            <input
              type="checkbox"
              checked={isTaken(tag)}
              onChange={() => answer(`add.${tag.id}`, isTaken(tag) ? "no" : "yes")}
            />
            {titleOf(tag)}
          </label>
        ))}
      </div>
      <div>{more}</div>
    </section>
  );
}

/** Removal is offered only for a file that lists most of its kind: a short one is an update, not a full list. */
function MissingTags({ tags, matched, answer }: { tags: Listed[]; matched: number; answer: Answer }) {
  const removes = useContext(GivenAnswers).missing === "remove";
  const isFullList = tags.length < matched;
  return (
    <details class="ex-missing" open={isFullList}>
      <summary>{t("Not in the file: {count}", { count: tags.length })}</summary>
      <p class="user-text">{tags.map(titleOf).join(", ")}</p>
      {(isFullList || removes) && (
        <label class="cluster">
          <input
            type="checkbox"
            checked={removes}
            onChange={() => answer("missing", removes ? "" : "remove")}
          />
          {t("Remove them from the design")}
        </label>
      )}
    </details>
  );
}

export function Consequences({ comparison, answer }: { comparison: Comparison; answer: Answer }) {
  const { changes, matched, new: fresh = [], missing = [] } = comparison;
  const of = (kind: Change["change"]) => changes.filter(({ change }) => change === kind);
  const listed = (kind: Change["change"]) =>
    of(kind).map((part) => ({
      at: titleOf(part),
      message: [
        part.kind_label,
        ...(kind === "added" ? part.fields : []).map(({ label, after }) => `${label} ${after}`),
      ].join("; "),
    }));
  const effects = comparison.receivers.filter(({ is_helper }) => !is_helper);
  return (
    <>
      <section class="card stack ex-merge">
        <h2>
          {matched === undefined
            ? t("Changes")
            : t("Matched by tag: {matched}. Changed: {changed}.", { matched, changed: of("changed").length })}
        </h2>
        {!changes.length && <p class="message info">{t("The file changes nothing in the design.")}</p>}
        <div class="ex-compared">
          {of("changed").length > 0 && <ChangedFields changes={of("changed")} />}
          {changes.length > 0 && effects.length > 0 && <Rooms effects={effects} />}
        </div>
        {fresh.length > 0 && <NewTags tags={fresh} answer={answer} />}
        {missing.length > 0 && <MissingTags tags={missing} matched={matched ?? 0} answer={answer} />}
      </section>
      <Remarks title={t("Will be removed")} tone="warning" remarks={listed("removed")} />
      <Remarks title={t("Will be added")} tone="info" remarks={listed("added")} />
    </>
  );
}

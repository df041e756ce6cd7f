// Search, list and compare one kind of entry: the body of the catalog's page and of the editor's picker.
import type { ComponentChild } from "preact";
import { useEffect, useState } from "preact/hooks";
import { t } from "../lib/i18n";
import type { UnitSystem } from "../lib/units";
import "./catalog.css";
import { Comparison } from "./Comparison";
import { CATALOG_URL, type Entry, type Kind, useGet } from "./entries";
import { EntryTable } from "./EntryTable";

const PAGE_SIZE = 50;
const MOST_COMPARED = 6;
const TYPING_PAUSE_MS = 150;

interface Props {
  kind: Kind;
  units: UnitSystem;
  /** Raise it when entries have changed. */
  version?: number;
  /** Lists only the machines of this type. */
  machineType?: string;
  onOpen: (entry: Entry) => void;
  action?: (entry: Entry) => ComponentChild;
}

export function Browser({ kind, units, version = 0, machineType, onOpen, action }: Props) {
  const [search, setSearch] = useState({ q: "", origin: "", order: "", page: 1 });
  const [compared, setCompared] = useState<Entry[]>([]);
  const query = new URLSearchParams({ ...search, page: String(search.page), page_size: String(PAGE_SIZE) });
  if (machineType) query.set("machine_type", machineType);
  const { data, error, waiting } = useGet<{ count: number; results: Entry[] }>(
    `${CATALOG_URL}${kind.kind}/?${query}`,
    version,
    TYPING_PAUSE_MS,
  );
  useEffect(() => (setCompared([]), find({})), [version]);
  const find = (change: Partial<typeof search>) => setSearch({ ...search, page: 1, ...change });
  const toggle = (entry: Entry) => {
    const others = compared.filter(({ id }) => id !== entry.id);
    setCompared(others.length < compared.length ? others : [...compared, entry]);
  };
  const last = Math.min(search.page * PAGE_SIZE, data?.count ?? 0);

  return (
    <div class="stack ct-browser" aria-busy={waiting}>
      <div class="cluster">
        <input
          type="search"
          class="ct-search"
          aria-label={t("Search the catalog")}
          placeholder={t("Search by name or manufacturer")}
          value={search.q}
          onInput={(event) => find({ q: event.currentTarget.value })}
        />
        <select
          aria-label={t("Whose entries")}
          onChange={(event) => find({ origin: event.currentTarget.value })}
        >
          <option value="">{t("All entries")}</option>
          <option value="own">{t("Your firm")}</option>
          <option value="built_in">{t("Built in")}</option>
        </select>
        <span class="spacer" />
        <span class="small muted" role="status">
          {!!data?.count &&
            t("{first}–{last} of {count}", {
              first: (search.page - 1) * PAGE_SIZE + 1,
              last,
              count: data.count,
            })}
        </span>
        {!!data && data.count > PAGE_SIZE && (
          <div class="button-group">
            <button
              type="button"
              class="button small"
              disabled={search.page === 1}
              onClick={() => find({ page: search.page - 1 })}
            >
              {t("Previous")}
            </button>
            <button
              type="button"
              class="button small"
              disabled={last >= data.count}
              onClick={() => find({ page: search.page + 1 })}
            >
              {t("Next")}
            </button>
          </div>
        )}
      </div>
      {error && (
        <p class="message error" role="alert">
          {error}
        </p>
      )}
      {data?.count === 0 && (
        <p class="empty">
          {search.q || search.origin
            ? t("No entry matches.")
            : t("There are none yet. No maker's data are built in: add or import your own.")}
        </p>
      )}
      {!!data?.count && (
        <EntryTable
          entries={data.results}
          {...{ kind, units, compared, onOpen, action }}
          order={search.order}
          onOrder={(order) => find({ order })}
          canCompareMore={compared.length < MOST_COMPARED}
          onCompare={toggle}
        />
      )}
      {compared.length > 0 && (
        <section class="panel ct-comparison" aria-label={t("Comparison")}>
          <div class="panel-header">
            <b>{t("Comparison")}</b>
            <span class="spacer" />
            <button type="button" class="button small quiet" onClick={() => setCompared([])}>
              {t("Clear")}
            </button>
          </div>
          <div class="panel-body" tabIndex={0}>
            <Comparison entries={compared} kind={kind} units={units} />
          </div>
        </section>
      )}
    </div>
  );
}

import { useState } from "preact/hooks";
import { t } from "../lib/i18n";
import { More, Remarks } from "./parts";
import type { EntryChange } from "./reading";

const PAGE = 10;

function Fields({ entry: { title, fields, kept } }: { entry: EntryChange }) {
  return (
    <tbody>
      <tr>
        <th scope="rowgroup" colSpan={3} class="user-text">
          <strong>{title}</strong>
        </th>
      </tr>
      {fields.map(({ label, before, after }) => (
        <tr key={label}>
          <td>{label}</td>
          <td>{before}</td>
          <td>
            <strong>{after}</strong>
          </td>
        </tr>
      ))}
      {kept.map(({ label, value }) => (
        <tr key={label}>
          <td>{label}</td>
          <td>{value}</td>
          <td class="muted">{t("Kept")}</td>
        </tr>
      ))}
    </tbody>
  );
}

/** What the import does to the catalog: each field that changes, and each that stays though the table lacks it. */
export function Entries({ entries }: { entries: EntryChange[] }) {
  const [limit, setLimit] = useState(PAGE);
  const known = [
    ...entries.filter(({ fields }) => fields.length),
    ...entries.filter(({ fields, kept }) => !fields.length && kept.length),
  ];
  const added = entries.filter(({ change }) => change === "created");
  return (
    <>
      {known.length > 0 && (
        <section class="panel" aria-labelledby="known-entries">
          <div class="panel-header">
            <h2 id="known-entries">{t("Already in your catalog")}</h2>
          </div>
          <div class="table-wrap">
            <table class="table dense ex-entries">
              <thead>
                <tr>
                  <th scope="col">{t("Field")}</th>
                  <th scope="col">{t("In the catalog")}</th>
                  <th scope="col">{t("After the import")}</th>
                </tr>
              </thead>
              {known.slice(0, limit).map((entry) => (
                <Fields key={entry.title} entry={entry} />
              ))}
            </table>
          </div>
          <More left={known.length - limit} onClick={() => setLimit(limit + 10 * PAGE)} />
        </section>
      )}
      <Remarks
        title={t("New entries")}
        tone="info"
        remarks={added.map(({ title }) => ({ at: null, message: title }))}
      />
    </>
  );
}

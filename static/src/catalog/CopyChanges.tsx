// What an update does to each copy of an entry, and to the edits made to it.
import type { Field } from "../lib/analysis";
import { locate } from "../lib/design";
import { t } from "../lib/i18n";
import { design, formOf, units } from "../state/store";
import { partName } from "../views/names";
import { written } from "./written";

export interface Change {
  field: string;
  before: unknown;
  after: unknown;
}

export interface Renewal {
  part: string;
  within: string;
  fields: Change[];
  edits_kept: string[];
  /** Null if the values that were copied are not known. */
  edits_lost: string[] | null;
}

function declared({ part, within }: Pick<Renewal, "part" | "within">): Field[] {
  const located = locate(design.value, part);
  const fields = (located && formOf(located)?.fields) ?? [];
  return within ? (fields.find(({ name }) => name === within.split(".")[0])?.fields ?? []) : fields;
}

/** Copies that change alike share a table. Those that lose an edit come first. */
function grouped(renewals: Renewal[]): Renewal[][] {
  const groups = new Map<string, Renewal[]>();
  const losses = ({ edits_lost }: Renewal) => edits_lost?.length ?? 0;
  for (const renewal of renewals.toSorted((a, b) => losses(b) - losses(a))) {
    const key = JSON.stringify([renewal.fields, renewal.edits_kept, renewal.edits_lost]);
    groups.set(key, [...(groups.get(key) ?? []), renewal]);
  }
  return [...groups.values()];
}

interface ChangesProps {
  part: string;
  within: string;
  changes: Change[];
  /** Of the new values. */
  heading: string;
  editsLost?: string[] | null;
}

export function FieldChanges({ part, within, changes, heading, editsLost }: ChangesProps) {
  const fields = declared({ part, within });
  const fieldOf = (name: string) => fields.find((each) => each.name === name);
  return (
    <div class="table-wrap">
      <table class="table dense ct-changes">
        <thead>
          <tr>
            <th scope="col">{t("Field")}</th>
            <th scope="col">{t("In the design")}</th>
            <th scope="col">{heading}</th>
          </tr>
        </thead>
        <tbody>
          {changes.map(({ field: name, before, after }) => (
            <tr key={name}>
              <th scope="row">
                {fieldOf(name)?.label ?? name}{" "}
                {editsLost?.includes(name) && <span class="badge warning">{t("Replaces your edit")}</span>}
              </th>
              <td>{written(before, fieldOf(name), units.value)}</td>
              <td>{written(after, fieldOf(name), units.value)}</td>
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}

function Group({ renewals }: { renewals: Renewal[] }) {
  const first = renewals[0]!;
  const fields = declared(first);
  const labelOf = (name: string) => fields.find((each) => each.name === name)?.label ?? name;
  const names = [...new Set(renewals.map(({ part }) => partName(part)))].join(", ");
  return (
    <section class="stack" aria-label={names}>
      <h3>{t("Used by: {names}", { names })}</h3>
      {first.edits_kept.length > 0 && (
        <p>{t("Your edits stay: {fields}", { fields: first.edits_kept.map(labelOf).join(", ") })}</p>
      )}
      {first.fields.length > 0 && !first.edits_lost && (
        <p class="message warning">
          {t("If you edited any of these values in the design, the update replaces your edit.")}
        </p>
      )}
      {first.fields.length > 0 && (
        <FieldChanges
          part={first.part}
          within={first.within}
          changes={first.fields}
          editsLost={first.edits_lost}
          heading={t("In the catalog")}
        />
      )}
    </section>
  );
}

export function CopyChanges({ renewals }: { renewals: Renewal[] }) {
  return (
    <>
      {grouped(renewals).map((group) => (
        <Group key={`${group[0]!.part} ${group[0]!.within}`} renewals={group} />
      ))}
    </>
  );
}

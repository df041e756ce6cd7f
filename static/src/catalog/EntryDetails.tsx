import { Fragment } from "preact";
import { t } from "../lib/i18n";
import type { UnitSystem } from "../lib/units";
import { DataSheetLink } from "../sheets/kept";
import { BandTable } from "../views/BandTable";
import { Comparison } from "./Comparison";
import { type Entry, factsOf, type Kind, ratingFields, ratingsOf, spectraOf } from "./entries";
import { RatingTable } from "./RatingTable";

export function EntryBadges({ entry }: { entry: Entry }) {
  return (
    <>
      {entry.estimate && <span class="badge estimate">{t("Estimate")}</span>}
      {!entry.built_in && <span class="badge">{t("Your firm")}</span>}
    </>
  );
}

export function EntryDetails({ entry, kind, units }: { entry: Entry; kind: Kind; units: UnitSystem }) {
  const spectra = spectraOf(entry, kind, units);
  const facts = [
    ...factsOf(entry, kind, units),
    [t("Source of the data"), entry.source],
    ...(entry.note ? [[t("Note"), entry.note]] : []),
  ];
  const ratings = ratingsOf(entry);
  const rows = spectraOf({ ...entry, ratings: null }, kind, units).map(
    ({ quantity, condition, values, unit }) => ({
      label: condition ? `${quantity} (${condition})` : quantity,
      values,
      decimals: unit ? 1 : 2,
    }),
  );
  return (
    <div class="stack ct-details">
      <div class="cluster">
        {entry.built_in && <span class="badge">{t("Built in")}</span>}
        <EntryBadges entry={entry} />
      </div>
      {ratings.length > 0 && <RatingTable rows={ratings} fields={ratingFields(kind)} units={units} />}
      {rows.length > 0 && (
        <div class="table-wrap">
          <BandTable corner={spectra[0]?.unit || "α"} rows={rows} />
        </div>
      )}
      {spectra.some(({ values }) => values.includes(null)) && (
        <p class="small muted">{t("A dash is a band that the source does not give. It is not zero.")}</p>
      )}
      <Comparison entries={[entry]} kind={kind} units={units} />
      <dl class="facts">
        {facts.map(([label, text]) => (
          <Fragment key={label}>
            <dt>{label}</dt>
            <dd>{text}</dd>
          </Fragment>
        ))}
        {entry.data_sheet && (
          <>
            <dt>{t("Data sheet")}</dt>
            <dd>
              <DataSheetLink sheet={entry.data_sheet} />
            </dd>
          </>
        )}
      </dl>
    </div>
  );
}

// The catalog in the editor: the picker, where a part's values came from, and the offer of updates.
import { useEffect, useState } from "preact/hooks";
import { type Extension, type InspectorProps, openDialog } from "../state/extensions";
import { canEdit, editEveryCase, selected, units } from "../state/store";
import { type Located, nameOf } from "../lib/design";
import { t } from "../lib/i18n";
import { fillable, listenForFiles, openFilling } from "../sheets/dropping";
import { DataSheetLink } from "../sheets/kept";
import { BoxRatings } from "./BoxSizes";
import { Picker } from "./Picker";
import { targetsOf } from "./targets";
import { UpdateOffer } from "./UpdateOffer";
import { outdated, type Use, unlinked, uses, watchUses } from "./uses";

const canPickFor = (located?: Located) => canEdit.value && !!located && targetsOf(located).length > 0;

function openPicker(located = selected.value): void {
  if (located)
    openDialog(t("Catalog: {name}", { name: nameOf(located.part) }), <Picker located={located} />, {
      wide: true,
    });
}

function openUpdates(first?: string): void {
  openDialog(t("Catalog updates"), <UpdateOffer first={first} />, { wide: true });
}

function Origin({ use }: { use: Use }) {
  const { name, kind, entry, state, cautions } = use;
  return (
    <div class="small ct-origin">
      {kind ? (
        <a href={`/catalog/${kind}/?entry=${entry}`} target="_blank" rel="noreferrer">
          {name}
        </a>
      ) : (
        name
      )}{" "}
      {use.data_sheet && (
        <>
          · <DataSheetLink sheet={use.data_sheet} />{" "}
        </>
      )}
      {state === "edited" && <span class="badge warning">{t("Edited since it was copied")}</span>}
      {state === "unavailable" && <span class="badge">{t("Not in your catalog")}</span>}
      {state === "outdated" && (
        <button type="button" class="button small" onClick={() => openUpdates(entry)}>
          {t("See the update")}
        </button>
      )}
      {canEdit.value && (state === "edited" || state === "unavailable") && (
        <button
          type="button"
          class="button small quiet"
          title={t("Keep the values as your own, and no longer name this entry as their source.")}
          onClick={() => editEveryCase(t("Unlink"), (current) => unlinked(current, use))}
        >
          {t("Unlink")}
        </button>
      )}
      {cautions.map((caution) => (
        <p key={caution} class="message warning">
          {caution}
        </p>
      ))}
    </div>
  );
}

function FromCatalog({ located }: InspectorProps) {
  const { id, options, chosen } = located.part;
  const place = Array.isArray(options) ? options.findIndex((option) => option?.id === chosen) : -1;
  const inUse = ({ within }: Use) => !within.startsWith("options.") || within === `options.${place}`;
  const own = uses.value.filter((use) => use.part === id && inUse(use));
  const isRatedBox = located.part.kind === "vav" && !!located.part.ratings;
  if (!own.length && !isRatedBox && !canPickFor(located)) return null;
  return (
    <div class="ct-use">
      {canPickFor(located) && (
        <div>
          <button type="button" class="button small" onClick={() => openPicker(located)}>
            {t("From the catalog…")}
          </button>
          {fillable(located) && (
            <button type="button" class="button small" onClick={() => openFilling(fillable(located))}>
              {t("From a data sheet…")}
            </button>
          )}
        </div>
      )}
      {own.map((use) => (
        <Origin key={`${use.within} ${use.entry}`} use={use} />
      ))}
      {isRatedBox && (
        <BoxRatings
          key={id}
          part={id}
          units={units.value}
          onSizes={canPickFor(located) ? () => openPicker(located) : undefined}
        />
      )}
    </div>
  );
}

function Updates() {
  useEffect(watchUses, []);
  useEffect(listenForFiles, []);
  const [dismissed, dismiss] = useState("");
  const changed = outdated.value.map(({ entry }) => entry).join();
  if (!changed || changed === dismissed) return null;
  return (
    <div class="message info ct-banner" role="status">
      {t("Catalog entries that have changed since they were copied into this design: {count}", {
        count: outdated.value.length,
      })}
      <button type="button" class="button small" onClick={() => openUpdates()}>
        {t("See the effect")}
      </button>
      <button type="button" class="button small quiet" onClick={() => dismiss(changed)}>
        {t("Not now")}
      </button>
    </div>
  );
}

export const catalog: Extension = {
  commands: [
    {
      key: "catalog-pick",
      label: t("From the catalog…"),
      place: "edit",
      run: () => openPicker(),
      enabled: () => canPickFor(selected.value),
    },
    {
      key: "data-sheet",
      label: t("From a data sheet…"),
      place: "edit",
      run: () => openFilling(fillable(selected.value)),
      enabled: () => !!fillable(selected.value),
    },
    {
      key: "catalog-updates",
      label: t("Catalog updates"),
      run: () => openUpdates(),
      enabled: () => outdated.value.length > 0,
    },
  ],
  inspector: FromCatalog,
  banner: Updates,
};

// All that the cases override, with what they say of parts that the design does not have.
import { batch } from "@preact/signals";
import { useState } from "preact/hooks";
import { type Case, type Design, locate, nameOf } from "../lib/design";
import { t, tc } from "../lib/i18n";
import { cases } from "../state/cases";
import { entriesOf, overridesOf, setInCase, switchedOff } from "../state/overrides";
import { canEdit, design, editEveryCase, select, showCase } from "../state/store";
import { searchable } from "../views/format";
import { setRunning } from "./changes";
import { fellowsOf, labelOf, removeOverrides, valueText } from "./marks";

const PAGE_ROWS = 50;

interface Entry {
  each: Case;
  id: string;
  /** Null where the case names something that cannot take what it says. */
  name: string | null;
  remove: () => void;
}

function straysOf(current: Design, each: Case): Entry[] {
  const typeOf = (id: string) => locate(current, id)?.type;
  const stray = (id: string, change: (now: Design) => Design): Entry => ({
    each,
    id,
    name: null,
    remove: () => editEveryCase(t("Remove an override of {name}", { name: id }), change),
  });
  const inMaps = ["flow_ratio", "pressure_share", "set"].flatMap((key) =>
    entriesOf(each[key])
      .filter(([id]) => (key === "set" ? !typeOf(id) : typeOf(id) !== "system"))
      .map(([id]) => stray(id, (now) => setInCase(now, each.id, [key, id], undefined))),
  );
  const off = switchedOff(each).filter((id) => typeOf(id) !== "system" && typeOf(id) !== "source");
  return [...inMaps, ...off.map((id) => stray(id, (now) => setRunning(now, each.id, [id], true)))];
}

/** Machines' speeds are left to the table of duties. */
function overridesIn(current: Design, each: Case): Entry[] {
  return entriesOf(each.set).flatMap(([id]) => {
    const found = locate(current, id);
    const names = Object.keys(found ? overridesOf(each, id) : {}).filter(
      (name) => name !== "speed" || !Array.isArray(found?.part.ratings),
    );
    return [...new Set(names.map((name) => fellowsOf(name)[0]!))].map((name) => ({
      each,
      id,
      name,
      remove: () => removeOverrides(each.id, id, fellowsOf(name)),
    }));
  });
}

function Row({ entry: { each, id, name, remove } }: { entry: Entry }) {
  const found = locate(design.value, id);
  const inCase = { ...found?.part, ...overridesOf(each, id) };
  const open = () => batch(() => (showCase(each.id), select(id)));
  return (
    <tr>
      <td>{nameOf(each)}</td>
      <th scope="row">
        {found ? (
          <button type="button" class="link" onClick={open}>
            {nameOf(found.part)}
          </button>
        ) : (
          id
        )}
      </th>
      {found && name ? (
        <>
          <td>{labelOf(found, name)}</td>
          <td>{valueText(found, inCase, found.part, name)}</td>
          <td class="muted">{valueText(found, found.part, inCase, name)}</td>
        </>
      ) : (
        <td colSpan={3} class="text-fail">
          {found ? t("This part has no duty of its own.") : t("The design has no such part.")}
        </td>
      )}
      <td>
        {canEdit.value && (
          <button type="button" class="link nowrap" onClick={remove}>
            {tc("an override", "Remove")}
          </button>
        )}
      </td>
    </tr>
  );
}

export function Overrides({ query }: { query: string }) {
  const [shown, setShown] = useState(PAGE_ROWS);
  const [current, wanted] = [design.value, searchable(query)];
  const entries = [straysOf, overridesIn]
    .flatMap((list) => cases.value.flatMap((each) => list(current, each)))
    .filter(({ id }) => searchable(`${id} ${locate(current, id)?.part.name ?? ""}`).includes(wanted));
  if (!entries.length) return null;
  return (
    <>
      <table class="table dense case-overrides">
        <caption>{t("Overrides")}</caption>
        <thead>
          <tr>
            {[t("Case"), t("Part"), t("Field"), t("In the case"), t("As drawn")].map((label) => (
              <th key={label} scope="col">
                {label}
              </th>
            ))}
            <th scope="col">
              <span class="visually-hidden">{tc("an override", "Remove")}</span>
            </th>
          </tr>
        </thead>
        <tbody>
          {entries.slice(0, shown).map((entry, place) => (
            <Row key={place} entry={entry} />
          ))}
        </tbody>
      </table>
      {entries.length > shown && (
        <p class="view-section">
          <button type="button" class="link" onClick={() => setShown(Infinity)}>
            {t("Show all {count}", { count: entries.length })}
          </button>
        </p>
      )}
    </>
  );
}

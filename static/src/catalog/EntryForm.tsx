import { Fragment } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { Fields } from "../forms/Fields";
import { isComposing } from "../forms/typing";
import type { Field } from "../lib/analysis";
import { api, ApiError, messageOf } from "../lib/api";
import type { Fields as Values } from "../lib/design";
import { t } from "../lib/i18n";
import type { UnitSystem } from "../lib/units";
import { isSame } from "../lib/json";
import { CATALOG_URL, type Entry, type Kind, urlOf } from "./entries";
import { written } from "./written";

interface Props {
  /** Absent for a new entry. */
  entry?: Entry;
  kind: Kind;
  units: UnitSystem;
  onSaved: (entry: Entry) => void;
  onCancel: () => void;
}

const valueOf = (values: Values, { name, type, default: usual }: Field) =>
  values[name] ?? usual ?? (type === "text" ? "" : null);
const differ = (one: Values, other: Values, field: Field) =>
  !isSame(valueOf(one, field), valueOf(other, field));

/** Once something is typed, Escape neither closes the dialog nor takes the text back. Says whether it was tried. */
function useEscapeGuard(isTouched: { current: boolean }): boolean {
  const [wasTried, setTried] = useState(false);
  useLayoutEffect(() => {
    const guard = (event: KeyboardEvent) => {
      if (event.key !== "Escape" || isComposing(event) || !isTouched.current) return;
      event.preventDefault();
      event.stopPropagation();
      setTried(true);
    };
    document.addEventListener("keydown", guard, true);
    return () => document.removeEventListener("keydown", guard, true);
  }, []);
  return wasTried;
}

export function EntryForm({ entry, kind, units, onSaved, onCancel }: Props) {
  const [values, setValues] = useState<Values>(
    entry ?? (kind.kind === "silencer" ? { test_points: [{}] } : {}),
  );
  // Pressing Save also commits the field being typed in, before the next render.
  const latest = useRef(values);
  /** The entry as last read from the server. */
  const stored = useRef(entry);
  const isTouched = useRef(false);
  const triedEscape = useEscapeGuard(isTouched);
  const [clashes, setClashes] = useState<Field[]>([]);
  const [failure, setFailure] = useState<unknown>(null);
  const [saving, setSaving] = useState(false);

  function change(next: Values) {
    isTouched.current = true;
    setValues((latest.current = next));
  }
  function takeTheirs(fields: Field[]) {
    change({
      ...latest.current,
      ...Object.fromEntries(fields.map(({ name }) => [name, stored.current![name]])),
    });
  }

  /** Take in what a colleague has saved meanwhile. Gives the fields that both of us changed. */
  async function catchUp(opened: Entry): Promise<Field[]> {
    const theirs = (stored.current = await api<Entry>(urlOf(opened)));
    const changed = kind.fields.filter((field) => differ(opened, theirs, field));
    takeTheirs(changed.filter((field) => !differ(opened, latest.current, field)));
    return changed.filter((field) => differ(theirs, latest.current, field));
  }

  async function send(): Promise<void> {
    const opened = stored.current;
    const body = Object.fromEntries(kind.fields.map((field) => [field.name, valueOf(latest.current, field)]));
    if (!opened) return onSaved(await api<Entry>(`${CATALOG_URL}${kind.kind}/`, { body }));
    try {
      onSaved(await api<Entry>(urlOf(opened), { method: "PUT", body, headers: { "If-Match": opened.etag } }));
    } catch (error) {
      if (!(error instanceof ApiError && error.status === 412)) throw error;
      const both = await catchUp(opened);
      if (stored.current?.etag === opened.etag) throw error;
      return both.length ? setClashes(both) : send();
    }
  }

  async function save() {
    setSaving(true);
    setClashes([]);
    setFailure(null);
    await send().catch(setFailure);
    setSaving(false);
  }

  const faults = failure instanceof ApiError ? failure.faults : [];
  return (
    <>
      <div class="dialog-body ct-form" onInput={() => (isTouched.current = true)}>
        {entry && (
          <p class="small muted">
            {t("Designs that use this entry keep their values, and offer the update.")}
          </p>
        )}
        <Fields fields={kind.fields} value={values} units={units} faults={faults} onChange={change} />
      </div>
      <div class="dialog-footer">
        {clashes.length > 0 && (
          <div class="message warning ct-clashes" role="alert">
            <p>
              {t("Not saved: someone has changed the same fields since you opened this entry. They saved:")}
            </p>
            <dl class="facts">
              {clashes.map((field) => (
                <Fragment key={field.name}>
                  <dt>{field.label}</dt>
                  <dd>{written(stored.current?.[field.name], field, units)}</dd>
                </Fragment>
              ))}
            </dl>
          </div>
        )}
        {failure != null ? (
          <p class="field-error" role="alert">
            {faults.length ? t("Not saved: see the fields marked.") : messageOf(failure)}
          </p>
        ) : (
          triedEscape && (
            <p class="small muted" role="status">
              {t("Save your changes, or cancel to drop them.")}
            </p>
          )
        )}
        <button type="button" class="button" onClick={onCancel}>
          {t("Cancel")}
        </button>
        {clashes.length > 0 && (
          <button type="button" class="button" onClick={() => (takeTheirs(clashes), setClashes([]))}>
            {t("Take their values")}
          </button>
        )}
        <button type="button" class="button primary" disabled={saving} onClick={save}>
          {clashes.length ? t("Save my values") : t("Save")}
        </button>
      </div>
    </>
  );
}

// Adding, naming, copying and deleting cases.
import { batch } from "@preact/signals";
import { useState } from "preact/hooks";
import { type Case, nameOf } from "../lib/design";
import { t } from "../lib/i18n";
import { takenInCase } from "../measurements/changes";
import { caseIds, caseName, cases } from "../state/cases";
import { closeDialog, openDialog } from "../state/extensions";
import { AS_DRAWN, setInCase } from "../state/overrides";
import { canEdit, caseId, design, editEveryCase, notify, showCase } from "../state/store";
import { switchTo } from "./CaseSwitch";
import { addCase, idForName, LONGEST_NAME, MOST_CASES, nameProblem, removeCase } from "./changes";

/** Renames `own`, or else adds a case. */
function CaseForm({ own }: { own?: Case }) {
  const [text, setText] = useState(own ? nameOf(own) : "");
  const [from, setFrom] = useState(AS_DRAWN);
  const name = text.trim();
  const problem = nameProblem(design.value, name, own?.id);
  const measured = own ? takenInCase(design.value, own.id).length : 0;

  function submit(event: Event) {
    event.preventDefault();
    const id = own?.id ?? idForName(design.value, name);
    batch(() => {
      if (own)
        editEveryCase(t("Rename {name}", { name: nameOf(own) }), (now) => setInCase(now, id, ["name"], name));
      else editEveryCase(t("Add the case {name}", { name }), (now) => addCase(now, id, name, from));
      if (!own) showCase(id);
      closeDialog();
    });
  }

  function remove(gone: Case) {
    const wasOpen = caseId.value === gone.id;
    editEveryCase(t("Delete {name}", { name: nameOf(gone) }), (now) => removeCase(now, gone.id));
    if (wasOpen) showCase(AS_DRAWN);
    closeDialog();
    notify(t("Deleted {name}.", { name: nameOf(gone) }));
  }

  return (
    <form class="form" onSubmit={submit}>
      <label class="field">
        <span class="field-label">{t("Name")}</span>
        <input
          autoFocus
          maxLength={LONGEST_NAME}
          placeholder={t("Such as Night, Part load or Boost")}
          value={text}
          onInput={(event) => setText(event.currentTarget.value)}
        />
        {name && problem && <span class="field-error">{problem}</span>}
      </label>
      {!own && cases.value.length > 0 && (
        <label class="field">
          <span class="field-label">{t("Start as a copy of")}</span>
          <select value={from} onChange={(event) => setFrom(event.currentTarget.value)}>
            {caseIds.value.map((id) => (
              <option key={id} value={id}>
                {caseName(id)}
              </option>
            ))}
          </select>
        </label>
      )}
      {own && <p class="muted small">{t("Its id in files and commands is {id}.", { id: own.id })}</p>}
      {measured > 0 && (
        <p class="muted small">
          {t(
            "It cannot be deleted while measurements were taken in it: {count}. Give them another case first.",
            { count: measured },
          )}
        </p>
      )}
      <div class="actions">
        <button class="button primary" disabled={!!problem}>
          {own ? t("Rename") : t("Add")}
        </button>
        <button type="button" class="button" onClick={closeDialog}>
          {t("Cancel")}
        </button>
        <span class="spacer" />
        {own && (
          <button type="button" class="button danger" disabled={measured > 0} onClick={() => remove(own)}>
            {t("Delete the case")}
          </button>
        )}
      </div>
    </form>
  );
}

export function askForCase(): void {
  if (cases.value.length < MOST_CASES) openDialog(t("Add a case"), <CaseForm />);
  else notify(t("A design has at most {count} cases.", { count: MOST_CASES }), "error");
}

export function CaseHeading({ each }: { each: Case }) {
  const name = nameOf(each);
  const label = t("Rename or delete {name}", { name });
  return (
    <th scope="col" data-open={each.id === caseId.value}>
      <div class="case-heading">
        <button
          type="button"
          class="link truncate"
          title={t("Open {name}", { name })}
          onClick={() => switchTo(each.id)}
        >
          {name}
        </button>
        {canEdit.value && (
          <button
            type="button"
            class="button quiet small icon"
            aria-label={label}
            title={label}
            onClick={() => openDialog(label, <CaseForm own={each} />)}
          >
            …
          </button>
        )}
      </div>
    </th>
  );
}

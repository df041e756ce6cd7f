// What stands between the user and saved, current results, and what to do about it.
import { useEffect } from "preact/hooks";
import { api, messageOf } from "../../lib/api";
import { t } from "../../lib/i18n";
import { partName } from "../../views/names";
import { analysisProblem } from "../../state/analyser";
import { merge } from "../../state/merge";
import {
  conflict,
  isKeptLocally,
  resolveConflict,
  saved,
  saveNow,
  saveProblem,
  saveState,
} from "../../state/saver";
import { design, notice, notify } from "../../state/store";

const NOTICE_MS = { info: 4000, error: 10_000 };

function ConflictBanner() {
  const theirs = conflict.value!.design;
  const mine = design.value;
  const merged = merge(saved.value.design, mine, theirs);
  const takeTheirs = () => resolveConflict(t("Use their version"), theirs);

  async function keepBoth() {
    const name = t("{name} (my version)", { name: mine.name.slice(0, 170) });
    try {
      await api("/api/v1/projects/", { body: { name, design: { ...mine, name } } });
      takeTheirs();
      notify(t("Your version is now the project {name}.", { name }));
    } catch (error) {
      notify(messageOf(error), "error");
    }
  }

  return (
    <div class="message error ed-banner" role="alert">
      <span>
        <b>{t("This design was changed in another tab or by someone else.")}</b>{" "}
        {merged.clashes.length
          ? t("You both changed: {names}.", { names: merged.clashes.slice(0, 8).map(partName).join(", ") })
          : t("Your changes and theirs do not overlap.")}
      </span>
      {!merged.clashes.length && (
        <button
          class="button small primary"
          onClick={() => resolveConflict(t("Combine both"), merged.design)}
        >
          {t("Combine both")}
        </button>
      )}
      <button class="button small" onClick={takeTheirs}>
        {t("Use their version")}
      </button>
      <button class="button small" onClick={keepBoth}>
        {t("Save mine as a new project")}
      </button>
      <button class="button small danger" onClick={() => resolveConflict("", mine)}>
        {t("Overwrite theirs with mine")}
      </button>
    </div>
  );
}

export function Banners() {
  const problem = saveState.value === "saved" ? null : saveProblem.value;
  const safety = isKeptLocally.value
    ? t("Your edits are kept in this browser and will be saved as soon as possible.")
    : t("This browser cannot store your edits: keep this tab open until they are saved.");
  const outdated = analysisProblem.value && t("The results shown are out of date.");
  if (conflict.value) return <ConflictBanner />;
  if (!problem && !outdated) return null;
  const isSignedOut = problem?.kind === "signed_out";
  return (
    <div class="message warning ed-banner" role="alert">
      <span>
        <b>
          {isSignedOut
            ? t("You are signed out, or may no longer edit this project.")
            : (problem?.message ?? analysisProblem.value)}
        </b>{" "}
        {problem && safety} {outdated}
      </span>
      {/* In a new tab, so that this one keeps its edits and its history. */}
      {isSignedOut && (
        <a class="button small primary" href="/" target="_blank" rel="noopener">
          {t("Sign in again")}
        </a>
      )}
      {problem && (
        <button class="button small" onClick={saveNow}>
          {t("Try again")}
        </button>
      )}
    </div>
  );
}

export function Toast() {
  const shown = notice.value;
  useEffect(() => {
    if (!shown) return;
    const timer = setTimeout(() => (notice.value = null), NOTICE_MS[shown.tone]);
    return () => clearTimeout(timer);
  }, [shown]);
  return <div role="status">{shown && <div class={`toast ed-toast ${shown.tone}`}>{shown.text}</div>}</div>;
}

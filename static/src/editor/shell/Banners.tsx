// What stands between the user and saved, current results, and what to do about it.
import { useEffect, useState } from "preact/hooks";
import { t } from "../../lib/i18n";
import { analysisProblem } from "../../state/analyser";
import { isKeptLocally } from "../../state/recovery";
import { isDeleted, isSaved } from "../../state/remote";
import { recoverProject, saveNow, saveProblem } from "../../state/saver";
import { canEdit, notice } from "../../state/store";
import { Clashes } from "./Clashes";

const NOTICE_MS = { info: 4000, error: 10_000 };

function DeletedBanner() {
  const [isRecovering, setRecovering] = useState(false);
  function recover() {
    setRecovering(true);
    void recoverProject().then(() => setRecovering(false));
  }
  return (
    <div class="message error ed-banner" role="alert">
      <span>
        <b>{t("This project has been deleted.")}</b>{" "}
        {canEdit.value && t("It can be recovered for 30 days. Until it is, your edits are not saved.")}
      </span>
      {canEdit.value && (
        <button class="button small primary" disabled={isRecovering} onClick={recover}>
          {t("Recover the project")}
        </button>
      )}
    </div>
  );
}

export function Banners() {
  return (
    <>
      {isDeleted.value ? <DeletedBanner /> : <ProblemBanner />}
      <Clashes />
    </>
  );
}

function ProblemBanner() {
  const problem = isSaved.value ? null : saveProblem.value;
  const kept =
    problem?.kind === "refused"
      ? t("Your edits are not saved, but are kept in this browser.")
      : t("Your edits are kept in this browser and will be saved as soon as possible.");
  const safety = isKeptLocally.value
    ? kept
    : t("This browser cannot store your edits: keep this tab open until they are saved.");
  const outdated = analysisProblem.value && t("The results shown are out of date.");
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

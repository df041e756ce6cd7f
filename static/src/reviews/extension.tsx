// Revisions and review threads in the editor.
import { useEffect } from "preact/hooks";
import type { Extension, InspectorProps } from "../state/extensions";
import { leaveFor } from "../state/saver";
import { showTab } from "../state/store";
import { t } from "../lib/i18n";
import { Comments } from "./Comments";
import { loadThreads, openThreads } from "./threads";

const REFRESH_MS = 60_000;

/** Shows nothing: it keeps the threads fresh for as long as the editor is open. */
function ThreadWatcher() {
  useEffect(() => {
    // A lost connection is the saver's to report.
    const refresh = () => void (document.hidden || loadThreads().catch(() => {}));
    const timer = setInterval(refresh, REFRESH_MS);
    document.addEventListener("visibilitychange", refresh);
    refresh();
    return () => {
      clearInterval(timer);
      document.removeEventListener("visibilitychange", refresh);
    };
  }, []);
  return null;
}

function OpenComments({ located }: InspectorProps) {
  const number = openThreads.value.filter(({ subject }) => subject === located.part.id).length;
  if (!number) return null;
  return (
    <div class="message info">
      <button type="button" class="link" onClick={() => showTab("lower", "comments")}>
        {t("Open comments: {number}", { number })}
      </button>
    </div>
  );
}

export const reviews: Extension = {
  tabs: [
    {
      area: "lower",
      key: "comments",
      label: t("Comments"),
      view: Comments,
      badge: () => openThreads.value.length,
    },
  ],
  commands: [
    { key: "revisions", label: t("Revisions"), place: "toolbar", run: () => leaveFor("revisions") },
    { key: "project-details", label: t("Project details"), place: "project", run: () => leaveFor("details") },
  ],
  inspector: OpenComments,
  banner: ThreadWatcher,
};

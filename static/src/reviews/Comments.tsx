import { useState } from "preact/hooks";
import { canEdit, design, notify } from "../state/store";
import { messageOf } from "../lib/api";
import { locate } from "../lib/design";
import { t } from "../lib/i18n";
import { PartLink } from "../views/PartLink";
import { answer, deleteComment, openThreads, setResolved, type Thread, threads } from "./threads";
import "./threads.css";

const MAX_LENGTH = 4000;
// Kept outside the component, so that a look at another tab does not lose a half-written answer.
const unsent = new Map<number, string>();

const momentText = (at: string) =>
  new Date(at).toLocaleString(document.documentElement.lang, { dateStyle: "medium", timeStyle: "short" });

function Actions({ thread }: { thread: Thread }) {
  const [text, showText] = useState(unsent.get(thread.id) ?? "");
  const [busy, setBusy] = useState(false);
  const setText = (value: string) => {
    unsent.set(thread.id, value);
    showText(value);
  };
  const act = async (resolved?: boolean) => {
    setBusy(true);
    try {
      if (text.trim()) await answer(thread, text);
      setText("");
      if (resolved !== undefined) await setResolved(thread, resolved);
    } catch (error) {
      notify(messageOf(error), "error");
    }
    setBusy(false);
  };
  if (thread.resolved_at)
    return (
      <div>
        <button type="button" class="button small" disabled={busy} onClick={() => act(false)}>
          {t("Mark as unresolved")}
        </button>
      </div>
    );
  return (
    <div class="thread-answer">
      <textarea
        rows={2}
        maxLength={MAX_LENGTH}
        aria-label={t("Your reply")}
        placeholder={t("The client will read your reply.")}
        value={text}
        onInput={(event) => setText(event.currentTarget.value)}
      />
      <button type="button" class="button" disabled={busy || !text.trim()} onClick={() => act()}>
        {t("Send the reply")}
      </button>
      <button type="button" class="button" disabled={busy} onClick={() => act(true)}>
        {text.trim() ? t("Send and resolve") : t("Resolve")}
      </button>
    </div>
  );
}

function ThreadView({ thread }: { thread: Thread }) {
  const isGone = thread.subject !== "" && !locate(design.value, thread.subject);
  const remove = (id: number) => {
    if (confirm(t("Delete this comment for everyone? This cannot be undone.")))
      deleteComment(thread, id).catch((error: unknown) => notify(messageOf(error), "error"));
  };
  return (
    <article class="thread">
      <div class="cluster">
        <h3>
          {thread.subject ? (
            <PartLink id={thread.subject} name={thread.subject_name} />
          ) : (
            t("The whole design")
          )}
        </h3>
        <span class="badge">{t("On revision {letter}", { letter: thread.letter })}</span>
        {isGone && <span class="badge">{t("No longer in the draft")}</span>}
        {thread.resolved_at && <span class="badge pass">{t("Resolved")}</span>}
      </div>
      {thread.comments.map((comment) => (
        <div key={comment.id} class={comment.from_firm ? "comment from-firm" : "comment"}>
          <div class="comment-head small">
            <strong>{comment.author}</strong> <span class="muted">{momentText(comment.at)}</span>
            {canEdit.value && (
              <button type="button" class="link" onClick={() => remove(comment.id)}>
                {t("Delete")}
              </button>
            )}
          </div>
          <div>{comment.text}</div>
        </div>
      ))}
      {canEdit.value && <Actions thread={thread} />}
    </article>
  );
}

export function Comments() {
  if (!threads.value.length)
    return <p class="empty">{t("Comments that clients make through a review link appear here.")}</p>;
  const resolved = threads.value.filter((thread) => thread.resolved_at);
  return (
    <div class="threads stack">
      {[...openThreads.value, ...resolved].map((thread) => (
        <ThreadView key={thread.id} thread={thread} />
      ))}
    </div>
  );
}

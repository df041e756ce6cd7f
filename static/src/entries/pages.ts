// What the server-rendered pages need of a script. Each of them also works without it.
import "../pages/pages.css";
import "../pages/report.css";
import "../pages/revisions.css";
import "../reviews/threads.css";
import { t } from "../lib/i18n";

const JOB_POLL_MS = 700;

document.addEventListener("submit", (event) => {
  const { confirm: question, busy } = (event.target as HTMLFormElement).dataset;
  const button = event.submitter as HTMLButtonElement | null;
  if (question && !confirm(question)) event.preventDefault();
  else if (busy && button) {
    const label = button.textContent;
    Object.assign(button, { disabled: true, textContent: busy });
    addEventListener("pagehide", () => Object.assign(button, { disabled: false, textContent: label }));
  }
});

for (const input of document.querySelectorAll<HTMLInputElement>("input[data-time-zone]")) {
  input.value = Intl.DateTimeFormat().resolvedOptions().timeZone;
}

for (const button of document.querySelectorAll<HTMLButtonElement>("button[data-copy]")) {
  button.addEventListener("click", () => {
    const input = button.parentElement!.querySelector("input")!;
    input.select();
    // The clipboard API is absent over plain HTTP.
    const copying = navigator.clipboard?.writeText(input.value) ?? Promise.reject(new Error());
    copying.then(
      () => (button.textContent = t("Copied")),
      () => document.execCommand("copy") && (button.textContent = t("Copied")),
    );
  });
}

async function watch(job: HTMLElement): Promise<void> {
  const reply = await fetch(job.dataset.job!, { headers: { Accept: "application/json" } }).catch(() => null);
  if (reply && reply.status < 500) {
    const now = (await reply.json()) as { state?: string; progress: number; message: string };
    if (now.state !== "queued" && now.state !== "running") {
      history.replaceState({ watchedJob: true }, "");
      return location.reload();
    }
    job.querySelector("progress")!.value = now.progress;
    if (now.message) job.querySelector("[role=status]")!.textContent = now.message;
  }
  setTimeout(() => void watch(job), JOB_POLL_MS);
}

for (const job of document.querySelectorAll<HTMLElement>("[data-job]")) void watch(job);

// Whoever waited for a job's file gets it without another click, but not again on a reload.
if ((history.state as { watchedJob?: boolean } | null)?.watchedJob) {
  history.replaceState(null, "");
  document.querySelector<HTMLElement>("a[data-job-file]")?.click();
}

/** Reads the page again, less and less often, and shows what has become of the emails that were waiting. */
async function watchEmails(delayMs: number): Promise<void> {
  const waiting = [...document.querySelectorAll<HTMLElement>("[data-email] > [data-waiting]")];
  if (!waiting.length) return;
  await new Promise((resolve) => setTimeout(resolve, delayMs));
  const html = await fetch(location.href).then(
    (reply) => reply.text(),
    () => "",
  );
  const page = new DOMParser().parseFromString(html, "text/html");
  for (const status of waiting) {
    const id = status.parentElement!.dataset.email!;
    const outcome = page.querySelector(`[data-email="${id}"] > :not([data-waiting])`);
    if (outcome) status.replaceWith(outcome.cloneNode(true));
  }
  void watchEmails(delayMs * 1.3);
}

void watchEmails(JOB_POLL_MS);

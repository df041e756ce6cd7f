import { useEffect, useState } from "preact/hooks";
import { commitTyping, isComposing } from "../../forms/typing";
import { api, messageOf } from "../../lib/api";
import { t } from "../../lib/i18n";
import { type Answers, firstDesign } from "./firstDesign";
import { Questions, type StartBoot } from "./Questions";
import "./start.css";

type Start = "drawing" | "schedule" | "questions" | "example" | "file" | "blank";

/** These have a page of their own, which reads the file before a project is made. */
const READ_AT: Partial<Record<Start, string>> = { schedule: "/import/network/", file: "/projects/create/" };

function Starts({ chosen, onChoose }: { chosen: Start; onChoose: (start: Start) => void }) {
  const starts: [Start, string, string][] = [
    ["drawing", t("A drawing"), t("Trace rooms and ducts on a PDF, DXF or image.")],
    ["schedule", t("A schedule or model"), t("Read the ducts from a spreadsheet or IFC.")],
    ["questions", t("A few questions"), t("One room, one fan and the duct between them.")],
    ["example", t("An example"), t("A finished design to change.")],
    ["file", t("A design file"), t("One that was saved from ductnoise.")],
    ["blank", t("An empty project"), t("Add each part yourself.")],
  ];
  return (
    <fieldset>
      <legend class="field-label">{t("Start from")}</legend>
      <div class="start-ways">
        {starts.map(([start, label, hint]) => (
          <label key={start}>
            <input type="radio" name="start" checked={start === chosen} onChange={() => onChoose(start)} />
            <b>{label}</b> <span class="muted small">{hint}</span>
          </label>
        ))}
      </div>
    </fieldset>
  );
}

/** What the form sends. Only an example has a name already. */
function Details({ templates }: { templates: StartBoot["templates"] | null }) {
  const texts = [
    ["name", t("Project name")],
    ["client", t("Client")],
    ["number", t("Job number")],
  ];
  return (
    <>
      {templates && (
        <label class="field">
          <span class="field-label">{t("Example")}</span>
          <select name="template">
            {templates.map(({ key, name }) => (
              <option key={key} value={key}>
                {name}
              </option>
            ))}
          </select>
        </label>
      )}
      <div class="form-row">
        {texts.map(([name, label]) => (
          <label class="field" key={name}>
            <span class="field-label">{label}</span>
            <input
              name={name}
              required={name === "name" && !templates}
              maxLength={name === "number" ? 50 : 200}
            />
          </label>
        ))}
      </div>
    </>
  );
}

export function NewProject({ boot }: { boot: StartBoot }) {
  const [start, setStart] = useState<Start>("drawing");
  const [answers, setAnswers] = useState<Answers>({
    room: {},
    fan: {},
    hasMakersData: true,
    duct: {},
    outlet: {},
    silencer: null,
  });
  const [details, setDetails] = useState<Record<string, unknown> | null>(null);
  const [error, setError] = useState("");
  const readAt = READ_AT[start];

  // Sent after the render that follows the last commit, so that the field being typed in is included.
  useEffect(() => {
    if (!details) return;
    const content = start === "questions" ? { design: firstDesign(String(details.name), answers) } : null;
    api<{ url: string }>("/api/v1/projects/", { body: { ...details, ...content } }).then(
      ({ url }) => location.assign(start === "drawing" ? `${url}?main=floor` : url),
      (problem) => (setError(messageOf(problem)), setDetails(null)),
    );
  }, [details]);

  function onSubmit(event: SubmitEvent) {
    event.preventDefault();
    if (readAt) return location.assign(readAt);
    commitTyping();
    const entries = [...new FormData(event.currentTarget as HTMLFormElement)];
    const names = ["name", "client", "number", "template"];
    setDetails(Object.fromEntries(entries.filter(([name, text]) => text && names.includes(name))));
  }

  // Enter commits a value; it must not also send a half-filled form.
  const onKeyDown = (event: KeyboardEvent) =>
    event.key === "Enter" &&
    !isComposing(event) &&
    (event.target as HTMLElement).matches(".start-steps input") &&
    event.preventDefault();

  return (
    <form class="form start" onSubmit={onSubmit} onKeyDown={onKeyDown}>
      <div class="card form">
        <Starts chosen={start} onChoose={setStart} />
        <fieldset class="form" hidden={!!readAt} disabled={!!readAt}>
          <Details templates={start === "example" ? boot.templates : null} />
        </fieldset>
      </div>
      {start === "questions" && (
        <Questions
          boot={boot}
          answers={answers}
          onChange={(change) => setAnswers((old) => ({ ...old, ...change }))}
        />
      )}
      {error && (
        <p class="message error" role="alert">
          {error}
        </p>
      )}
      <div class="actions">
        <button class="button primary" disabled={!!details}>
          {readAt ? t("Continue to the file") : t("Create the project")}
        </button>
        <a class="button" href="/">
          {t("Cancel")}
        </a>
      </div>
    </form>
  );
}

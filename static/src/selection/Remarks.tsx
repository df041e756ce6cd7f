import { closeDialog } from "../state/extensions";
import { design, select, showCase } from "../state/store";
import type { Fault } from "../lib/analysis";
import { locate } from "../lib/design";
import { t } from "../lib/i18n";
import { faultText, partName } from "../views/names";
import type { Remark } from "./results";

const MOST_FAULTS_SHOWN = 6;

/** What stands in the way, each with a way to the last part that it names, which is the cause, in its case. */
export function Reasons({ reasons }: { reasons: Remark[] }) {
  return (
    <>
      {reasons.map(({ at, cases, message }) => {
        const id = at.findLast((each) => locate(design.value, each));
        function goTo(part: string) {
          closeDialog();
          if (cases?.[0]) showCase(cases[0]);
          select(part);
        }
        return (
          <p key={message} class="message error">
            {message}{" "}
            {id && (
              <button type="button" class="link" onClick={() => goTo(id)}>
                {t("Go to it")}
              </button>
            )}
          </p>
        );
      })}
    </>
  );
}

/** What is wrong with the design's parts, each by its name and its field's label. */
export function PartFaults({ faults }: { faults: Fault[] }) {
  const reasons = faults.slice(0, MOST_FAULTS_SHOWN).map((fault) => ({
    code: fault.code,
    at: fault.at ? [fault.at] : [],
    message: [partName(fault.at), faultText(fault)].filter(Boolean).join(" › "),
  }));
  return (
    <div class="stack" role="alert">
      <Reasons reasons={reasons} />
    </div>
  );
}

/** What was assumed or left out. */
export function Notes({ notes }: { notes: Remark[] }) {
  if (!notes.length) return null;
  return (
    <div class="message info">
      <ul class="sl-notes">
        {notes.map(({ message }) => (
          <li key={message}>{message}</li>
        ))}
      </ul>
    </div>
  );
}

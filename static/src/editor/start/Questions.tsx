import type { ComponentChildren } from "preact";
import { useEffect, useState } from "preact/hooks";
import { Fields } from "../../forms/Fields";
import type { Analysis, Form, Forms } from "../../lib/analysis";
import { api } from "../../lib/api";
import { getIn, SECTION_FIELDS } from "../../lib/design";
import { t } from "../../lib/i18n";
import type { UnitSystem } from "../../lib/units";
import { StatusBadge } from "../../views/StatusBadge";
import { type Answers, fanQuestions, firstDesign } from "./firstDesign";

export interface StartBoot {
  forms: Forms;
  units: UnitSystem;
  csrf_token: string;
  templates: { key: string; name: string }[];
}

function Step({ title, children }: { title: string; children: ComponentChildren }) {
  return (
    <fieldset class="card">
      <legend>{title}</legend>
      {children}
    </fieldset>
  );
}

function Option({
  label,
  isChosen,
  onChoose,
  group,
}: {
  label: string;
  isChosen: boolean;
  onChoose: () => void;
  group: string;
}) {
  return (
    <label class="start-option">
      <input type="radio" name={group} checked={isChosen} onChange={onChoose} /> {label}
    </label>
  );
}

/** The answers as the engine sees them, or null until it has replied. */
function usePreview(answers: Answers): Analysis | null {
  const [preview, setPreview] = useState<Analysis | null>(null);
  useEffect(() => {
    const request = new AbortController();
    api<Analysis>("/api/v1/analyse/", {
      body: { design: firstDesign("–", answers) },
      signal: request.signal,
    }).then(setPreview, () => request.signal.aborted || setPreview(null));
    return () => request.abort();
  }, [answers]);
  return preview;
}

export function Questions({
  boot,
  answers,
  onChange,
}: {
  boot: StartBoot;
  answers: Answers;
  onChange: (change: Partial<Answers>) => void;
}) {
  const { elements, parts } = boot.forms;
  const { hasMakersData } = answers;
  const preview = usePreview(answers);
  const result = preview?.receivers["R-1"];

  function ask(
    step: Exclude<keyof Answers, "hasMakersData">,
    ids: string[],
    form: Form | undefined,
    names: string[],
  ) {
    const fields = names.flatMap((name) => form?.fields.find((field) => field.name === name) ?? []);
    const value = answers[step] ?? {};
    // A question not yet answered is no fault.
    const faults = preview?.faults.filter(
      ({ at, field }) => ids.includes(at ?? "") && field && getIn(value, field.split(".")) !== undefined,
    );
    return (
      <Fields
        fields={fields.map((field) => ({ ...field, group: "", advanced: false }))}
        value={value}
        units={boot.units}
        faults={faults}
        onChange={(next) => onChange({ [step]: next })}
      />
    );
  }

  const chooseFanData = (isMakers: boolean) => () => onChange({ hasMakersData: isMakers });

  return (
    <>
      <div class="start-steps">
        <Step title={t("The room")}>
          {ask("room", ["R-1"], parts.room, [
            "name",
            "length_m",
            "width_m",
            "height_m",
            "absorption_preset",
            "absorption",
            "criterion",
          ])}
        </Step>
        <Step title={t("The fan")}>
          <Option
            group="fan"
            label={t("I have the maker's sound power")}
            isChosen={hasMakersData}
            onChoose={chooseFanData(true)}
          />
          <Option
            group="fan"
            label={t("Estimate it from the duty")}
            isChosen={!hasMakersData}
            onChoose={chooseFanData(false)}
          />
          {ask("fan", ["F-1"], elements.fan, fanQuestions(hasMakersData))}
        </Step>
        <Step title={t("The duct")}>
          {ask("duct", ["F-1", "DU-1"], elements.duct, [...SECTION_FIELDS, "length_m"])}
          <label class="start-option">
            <input
              type="checkbox"
              checked={!!answers.silencer}
              onChange={({ currentTarget }) => onChange({ silencer: currentTarget.checked ? {} : null })}
            />{" "}
            {t("There is a silencer after the fan")}
          </label>
          {answers.silencer &&
            ask("silencer", ["SIL-1"], elements.silencer, [
              "attenuation_db",
              "generated_lw_db",
              "pressure_drop_pa",
            ])}
        </Step>
        <Step title={t("The outlets")}>
          {ask("outlet", ["D-1"], elements.terminal, [
            "count",
            "flow_m3h",
            ...SECTION_FIELDS,
            "terminal_type",
            "distance_m",
          ])}
        </Step>
      </div>
      <p class="start-result" role="status">
        {result && result.status !== "incomplete" ? (
          <>
            <b>{result.rating_label}</b> <StatusBadge status={result.status} />
          </>
        ) : (
          <span class="muted">
            {t("Leave blank what you do not know yet: the editor marks what is still needed.")}
          </span>
        )}
      </p>
    </>
  );
}

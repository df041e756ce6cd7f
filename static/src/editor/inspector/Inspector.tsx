import { useRef, useState } from "preact/hooks";
import { Row } from "../../forms/Row";
import { TextInput } from "../../forms/TextInput";
import { isComposing } from "../../forms/typing";
import type { Form } from "../../lib/analysis";
import { locate, type Located, nameOf, partsOf, setIn, SETTINGS, SITE, treeOf } from "../../lib/design";
import { t } from "../../lib/i18n";
import { floorOf } from "../../lib/storeys";
import { formatQuantity } from "../../lib/units";
import { KindIcon, symbolOf } from "../../views/symbols";
import { kindName } from "../kindNames";
import { idProblem, insert, lastRename, rename } from "../actions";
import { commandNamed } from "../commands";
import { focusOutline } from "../focus";
import { headings } from "../outline/rows";
import { insertions, pickUpstream } from "../pickers";
import { extensions } from "../registry";
import { Guarded } from "../shell/Guarded";
import { IconCommand } from "../shell/IconCommand";
import {
  analysis,
  canEdit,
  design,
  edit,
  formOf,
  forms,
  selection,
  shownDesign,
  tabs,
  units,
} from "../../state/store";
import { ToMachine } from "./Machine";
import { looseRemarks, Subject } from "./Subject";
import { Warnings } from "./Warnings";

const PART_TOOLS = ["up", "down", "duplicate", "delete"];

/** For a part of a kind that the engine does not know. */
const NO_FORM: Form = {
  kind: "",
  label: "",
  id_prefix: "",
  symbol: "",
  search_words: [],
  ends_route: false,
  catalog: [],
  fields: [],
  presets: [],
};

function IdRow({ id }: { id: string }) {
  const [problem, setProblem] = useState<string | null>(null);

  function commit(text: string): boolean {
    const wanted = text.trim();
    const found = wanted === id ? null : idProblem(design.value, wanted);
    setProblem(found);
    if (!found && wanted !== id) rename(id, wanted);
    return !found;
  }

  return (
    <Row
      label={t("Id")}
      name="id"
      help={t("Everything that refers to this part follows a new id.")}
      errors={problem ? [problem] : []}
    >
      {(wiring) => (
        <TextInput
          {...wiring}
          readOnly={!canEdit.value}
          text={id}
          onCommit={commit}
          onRevert={() => setProblem(null)}
        />
      )}
    </Row>
  );
}

/** What the engine made of the part. */
function Calculated({ located: { part, system } }: { located: Located }) {
  const element = analysis.value?.elements[part.id];
  const whole = analysis.value?.systems[part.id];
  const upstream = system && treeOf(system).parent.get(part.id);
  const facts: [string, number | null | undefined, string][] = [
    [t("Airflow"), (element ?? whole)?.flow_m3h, "m³/h"],
    [t("Velocity"), element?.velocity_m_s, "m/s"],
    [t("Pressure drop"), element?.pressure_drop_pa, "Pa"],
    [t("Drop on the worst route"), whole?.worst_route_drop_pa, "Pa"],
    [t("Floor area"), part.outline_m ? floorOf(part).area_m2 : null, "m²"],
  ];
  if (!system && !whole && !part.outline_m) return null;
  return (
    <dl class="ed-calculated">
      {upstream && (
        <div>
          <dt>{t("Follows")}</dt>
          <dd>
            {canEdit.value ? (
              <button class="link" title={t("Move after…")} onClick={() => pickUpstream(false)}>
                {upstream}
              </button>
            ) : (
              upstream
            )}
          </dd>
        </div>
      )}
      {facts.map(
        ([label, value, unit]) =>
          !!value && (
            <div key={label}>
              <dt>{label}</dt>
              <dd>{formatQuantity(value, unit, units.value)}</dd>
            </div>
          ),
      )}
    </dl>
  );
}

function PartBody({ located, form }: { located: Located; form: Form }) {
  const { part } = located;
  return (
    <>
      <ToMachine located={located} />
      <Calculated located={located} />
      <div class="ed-extras">
        {extensions.map(
          ({ inspector: Extra }, place) =>
            Extra && (
              <Guarded key={place}>
                <Extra located={located} form={form} />
              </Guarded>
            ),
        )}
      </div>
      <div class="fm-fields">
        <IdRow id={part.id} />
        <Subject id={part.id} title={nameOf(part)} form={form} value={part} located={located} />
      </div>
    </>
  );
}

function ProjectName() {
  const commit = (text: string) =>
    edit(t("Project name"), (current) => setIn(current, ["name"], text.trim() || current.name));
  return (
    <Row label={t("Project name")} name="project">
      {(wiring) => (
        <TextInput
          {...wiring}
          maxLength={200}
          readOnly={!canEdit.value}
          text={design.value.name}
          onCommit={commit}
        />
      )}
    </Row>
  );
}

function hint(): string {
  if (tabs.value.main === "floor") return t("What you trace or select shows its fields here.");
  return partsOf(design.value).size
    ? t("Select a part in the outline or the schematic to see its fields.")
    : t("Add a room. Then press I to insert a fan, and each element after it as far as the outlet.");
}

function HeadingBody({ id }: { id: string | null }) {
  const heading = headings().find((other) => other.id === id);
  const key = id === SITE ? "site" : id === SETTINGS ? "settings" : null;
  const form = key && forms.value.parts[key];
  const types: string[] = heading?.types ?? ["room", "system"];
  return (
    <div class="fm-fields">
      {!heading && <p class="muted">{hint()}</p>}
      {id === SETTINGS && <ProjectName />}
      {key && form && (
        <Subject
          id={id!}
          title={heading!.label}
          form={form}
          value={shownDesign.value[key] ?? {}}
          located={key}
        />
      )}
      <div class="cluster">
        {canEdit.value &&
          insertions()
            .filter(
              ({ type, kind }) => types.includes(type) || (id === "@systems" && kind in forms.value.machines),
            )
            .map(({ type, kind, label }) => (
              <button key={kind} class="button small" onClick={() => insert(type, kind)}>
                + {label}
              </button>
            ))}
      </div>
    </div>
  );
}

/** A key that changes with the selection, but not when the selected part is renamed: the focus must survive that. */
function useSubjectKey(id: string | null): number {
  const shown = useRef({ id, key: 0 });
  const isRenamed =
    lastRename.value?.from === shown.current.id &&
    lastRename.value.to === id &&
    !locate(design.value, shown.current.id);
  if (id !== shown.current.id) shown.current = { id, key: shown.current.key + Number(!isRenamed) };
  return shown.current.key;
}

export function Inspector() {
  const [help, setHelp] = useState("");
  const located = locate(shownDesign.value, selection.value);
  const form = located && formOf(located);
  const key = useSubjectKey(selection.value);
  const heading = headings().find(({ id }) => id === selection.value);

  function onKeyDown(event: KeyboardEvent) {
    if (event.key === "Escape" && !event.defaultPrevented && !isComposing(event)) focusOutline();
  }

  return (
    <section class="ed-pane ed-inspector" aria-label={t("Inspector")} onKeyDown={onKeyDown}>
      <header class="panel-header">
        {located && <KindIcon {...symbolOf(design.value, located)} />}
        <h2 class="truncate">{located ? nameOf(located.part) : (heading?.label ?? t("Inspector"))}</h2>
        <span class="muted truncate">{located && kindName(located)}</span>
        {located && canEdit.value && (
          <div class="ed-part-tools">
            {PART_TOOLS.map((tool) => (
              <IconCommand key={tool} command={commandNamed(tool)} />
            ))}
          </div>
        )}
      </header>
      <div
        key={key}
        class="panel-body"
        tabIndex={canEdit.value ? undefined : 0}
        onFocusIn={({ target }) =>
          setHelp((target as HTMLElement).closest(".fm-row")?.querySelector("[data-help]")?.textContent ?? "")
        }
        onFocusOut={() => setHelp("")}
      >
        {located ? (
          <PartBody located={located} form={form ?? NO_FORM} />
        ) : (
          <HeadingBody id={selection.value} />
        )}
      </div>
      {help && (
        <div class="ed-warnings-anchor">
          <p class="ed-help" aria-hidden="true">
            {help}
          </p>
        </div>
      )}
      {located && <Warnings remarks={looseRemarks(located, form ?? NO_FORM)} />}
    </section>
  );
}

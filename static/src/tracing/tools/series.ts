// Each new part repeats the last of its kind, but for what has been typed since.
import { batch, signal } from "@preact/signals";
import { withRatedFlow } from "../../editor/changes/rated";
import { readSection, readFields, showSection, showValue } from "../../forms/values";
import type { Field } from "../../lib/analysis";
import { type Design, type Fields, locate, type Part, patched, setIn } from "../../lib/design";
import { t } from "../../lib/i18n";
import { isSame } from "../../lib/json";
import { parseCriterion, parseSection } from "../../lib/quantity";
import { displayUnit } from "../../lib/units";
import { formOfKind } from "../../state/kinds";
import { design, notify, units } from "../../state/store";
import { change } from "../state";
import type { Setting } from "./tool";

/** A value that was typed for the next part, and that the last one does not have. */
export const leftBehind = signal<{ series: Series; id: string; fields: Fields; text: string } | null>(null);

/** The design with an element's fields replaced. A rating is for the airflow that stands beside it. */
export function withValues(current: Design, id: string, fields: Fields): Design {
  const { part, path } = locate(current, id)!;
  return setIn(current, path, rated(part, patched(part, fields)));
}

function rated<Holder extends Fields>(before: Fields, after: Holder): Holder {
  if (after.rating == null) return withRatedFlow(before, after, after.flow_m3h);
  return patched(after, { generated_lw_db: undefined, rated_flow_m3h: after.flow_m3h || undefined });
}

export class Series {
  private readonly typed = signal<Fields>({});
  /** Oldest first. Undo may have taken some away again. */
  private readonly made = signal<string[]>([]);

  constructor(
    readonly kind: string,
    private readonly repeated: (part: Part, current: Design) => Fields,
    /** What the last was made with, for when it is gone. */
    private lastUsed: Fields = {},
  ) {}

  private get parts(): Part[] {
    return this.made.value.flatMap((id) => locate(design.value, id)?.part ?? []);
  }

  get next(): Fields {
    const last = this.parts.at(-1);
    const before = last ? this.repeated(last, design.value) : this.lastUsed;
    return rated(before, patched(before, this.typed.value));
  }

  /** Begin again, from a part if one is given. */
  start(like?: string): void {
    this.lastUsed = this.next;
    batch(() => {
      if (like) this.typed.value = {};
      this.made.value = like ? [like] : [];
      leftBehind.value = null;
    });
  }

  /** Go on as a part is, unless it has nothing to repeat or something has been typed. */
  follow(id: string): void {
    const own = this.repeated(locate(design.value, id)!.part, design.value);
    if (Object.keys(own).length && !Object.keys(this.typed.value).length) this.note(id);
  }

  note(id: string): void {
    this.lastUsed = this.next;
    batch(() => {
      this.made.value = [...this.made.value.filter((other) => other !== id), id];
      this.typed.value = {};
      leftBehind.value = null;
    });
  }

  /** For the next part, for `also`, and for those just made that have no such value. */
  set(fields: Fields, text: string, also?: string): void {
    const names = Object.keys(fields);
    const held = (part: Part) => names.map((name) => this.repeated(part, design.value)[name]);
    const parts = this.parts;
    const isBlank = (part: Part) => held(part).every((value) => value == null);
    const blank = text
      ? parts.slice(parts.findLastIndex((part) => !isBlank(part)) + 1).map(({ id }) => id)
      : [];
    const ids = [...new Set([...blank, ...(also ? [also] : [])])];
    const last = parts.at(-1);
    const differs = last && text && !ids.length && !isSame(held(last), Object.values(fields));
    batch(() => {
      if (ids.length)
        change(t("Change {name}", { name: ids.join(", ") }), (file) =>
          ids.reduce((next, id) => withValues(next, id, fields), file),
        );
      this.typed.value = { ...this.typed.value, ...fields };
      leftBehind.value = differs ? { series: this, id: last.id, fields, text } : null;
    });
    if (blank.some((id) => id !== also))
      notify(t("{value} was given to {names}.", { value: text, names: ids.join(", ") }));
  }

  /** A control for one of the kind's fields. */
  setting(name: string, changes: Partial<Setting> = {}): Setting {
    const field = fieldOf(this.kind, name);
    const unit = displayUnit(field.unit, units.value).label;
    const isChoice = field.type === "choice";
    return {
      label: field.label,
      unit,
      text: isChoice ? String(this.next[name] ?? "") : showValue(field, this.next[name], units.value),
      choices: isChoice ? [{ value: "", label: "–" }, ...field.choices] : undefined,
      take: (text) => {
        const fields = readFields(field, [field], text, units.value, field.choices, this.next[name]);
        if (!isUsable(field, fields[name])) return false;
        const shown = showValue(field, fields[name], units.value);
        this.set(fields, shown && `${shown} ${unit}`.trim());
      },
      ...changes,
    };
  }

  size(label: string, placeholder: string): Setting {
    return {
      label,
      placeholder,
      unit: displayUnit("mm", units.value).label,
      text: showSection(this.next, units.value),
      take: (text) => {
        const section = parseSection(text, units.value);
        if (text.trim() && !(section && Object.values(section).every((side) => side >= 1))) return false;
        const fields = readSection(text, units.value);
        this.set(fields, showSection(fields, units.value));
      },
    };
  }
}

export function fieldOf(kind: string, name: string): Field {
  return formOfKind(kind)!.fields.find((field) => field.name === name)!;
}

/** A slip must be caught here: it would be repeated in every part that follows. */
function isUsable({ type, min, max }: Field, value: unknown): boolean {
  if (value == null) return true;
  if (type === "criterion") return !!parseCriterion(String(value));
  if (type === "object") return typeof (value as Fields).nc !== "string";
  return (
    type !== "number" ||
    (typeof value === "number" && value >= (min ?? -Infinity) && value <= (max ?? Infinity))
  );
}

// What an edit of the parts as drawn does to the cases that override them.
import { type Design, type Fields, locate, type Located, nameOf, type Part, setIn } from "../lib/design";
import { isObject, isSame } from "../lib/json";
import { forItsMethod } from "./assessment";
import { formOf } from "./boot";
import { casesOf, changedFields, entriesOf, overridesOf, setInCase } from "./overrides";
import { isScaled } from "./scaling";

/** These describe other fields, and make sense only whole. */
const RECORDS = ["catalog", "assumed_bands_hz"];

/** An overriding group of fields, with the edit from `was` to `is` made wherever it had no value of its own. */
function carried(name: string, was: Fields, is: Fields, own: Fields): Fields {
  const edited = changedFields(was, is);
  const shared = edited.filter((key) => isSame(own[key], was[key]));
  const next = shared.reduce((group, key) => setIn(group, [key], is[key]), own);
  if (name === "assessment") return shared.length ? forItsMethod(next) : own;
  // Such as an NC that became a dB(A): the case cannot have both.
  return edited.some((key) => !shared.includes(key) && is[key] == null) ? own : next;
}

/** The fields that a silencer leaves to its options on becoming a slot. */
function leftToOptions(was: Part, { type, part }: Located): string[] {
  const hasOptions = ({ options }: Part) => Array.isArray(options) && options.length > 0;
  if (hasOptions(was) || !hasOptions(part)) return [];
  const fields = formOf({ type, part })?.fields.find(({ name }) => name === "options")?.fields ?? [];
  return [...fields.map(({ name }) => name), "catalog"].filter((name) => part[name] == null);
}

export interface Followed {
  design: Design;
  /** The names of the cases that the edit does not reach in full. */
  missed: string[];
  /** The names of those that lost a value which can no longer apply. */
  emptied: string[];
}

export function withCasesFollowing(before: Design, after: Design): Followed {
  let design = after;
  const [missed, emptied] = [new Set<string>(), new Set<string>()];
  for (const each of casesOf(after)) {
    const earlier = casesOf(before).find(({ id }) => id === each.id);
    for (const [id, overrides] of entriesOf(each.set)) {
      const [old, drawn] = [locate(before, id)?.part, locate(after, id)];
      if (!old || !drawn || old === drawn.part) continue;
      const given = leftToOptions(old, drawn);
      for (const [name, own] of entriesOf(overrides)) {
        const [was, is] = [old[name], drawn.part[name]];
        const write = (value: unknown) => (design = setInCase(design, each.id, ["set", id, name], value));
        if (given.includes(name)) {
          write(undefined);
          emptied.add(nameOf(each));
        }
        const isSeenTo = !isSame(own, overridesOf(earlier, id)[name]);
        if (given.includes(name) || isSeenTo || isSame(was, is) || RECORDS.includes(name)) continue;
        if (!isObject(was) || !isObject(is) || !isObject(own)) {
          if (!isSame(own, is ?? null)) missed.add(nameOf(each));
          continue;
        }
        const next = carried(name, was, is, own);
        write(isSame(next, is) && !isScaled(after, each, drawn, name) ? undefined : next);
        if (changedFields(was, is).some((key) => !isSame(next[key], is[key]))) missed.add(nameOf(each));
        if (changedFields(was, own).some((key) => own[key] != null && next[key] == null))
          emptied.add(nameOf(each));
      }
    }
  }
  return { design, missed: [...missed], emptied: [...emptied] };
}

// Changes to the list of cases and to the duties that they set.
import { type Case, type Design, locate, nameOf, setIn } from "../lib/design";
import { t } from "../lib/i18n";
import { takenInCase } from "../measurements/changes";
import { AS_DRAWN, casesOf, setInCase, switchedOff } from "../state/overrides";

/** As many as the engine takes. */
export const MOST_CASES = 50;
export const LONGEST_NAME = 60;

/** Why a case cannot take this name, or null. `own` is the id of the case that is being renamed. */
export function nameProblem(design: Design, name: string, own?: string): string | null {
  if (!name) return t("Give the case a name.");
  const taken = [
    t("As drawn"),
    ...casesOf(design).flatMap((each) => (each.id === own ? [] : [nameOf(each)])),
  ];
  return taken.includes(name) ? t("Another case is already called {name}.", { name }) : null;
}

/** "Part load" gives "part-load", which is what an address or a command line then calls it. */
export function idForName(design: Design, name: string): string {
  const words = name
    .normalize("NFKC")
    .toLowerCase()
    .match(/[\p{L}\p{N}]+/gu);
  const stem = words?.join("-") ?? "case";
  const taken = new Set([AS_DRAWN, ...casesOf(design).map(({ id }) => id)]);
  let id = stem;
  for (let number = 2; taken.has(id) || takenInCase(design, id).length; number += 1) id = `${stem}-${number}`;
  return id;
}

/** A new case starts as a copy of the case `from`. */
export function addCase(design: Design, id: string, name: string, from: string): Design {
  const model = casesOf(design).find((each) => each.id === from);
  return setIn(design, ["cases"], [...casesOf(design), { ...model, id, name }]);
}

export function removeCase(design: Design, id: string): Design {
  const rest = casesOf(design).filter((each) => each.id !== id);
  return setIn(design, ["cases"], rest.length ? rest : undefined);
}

const caseIn = (design: Design, id: string): Case | undefined =>
  casesOf(design).find((each) => each.id === id);

export function setRunning(design: Design, caseId: string, ids: string[], isOn: boolean): Design {
  const off = switchedOff(caseIn(design, caseId));
  const next = isOn ? off.filter((id) => !ids.includes(id)) : [...new Set([...off, ...ids])];
  return next.length === off.length ? design : setInCase(design, caseId, ["off"], next);
}

export function setSpeed(design: Design, caseId: string, id: string, speed: string): Design {
  const isAsDrawn = !speed || speed === locate(design, id)?.part.speed;
  return setInCase(design, caseId, ["set", id, "speed"], isAsDrawn ? undefined : speed);
}

/** The ratio that "60" or "60 %" means; undefined for an empty text, and null for one that is not from 0 to `most`. */
export function readPercent(text: string, most: number): number | undefined | null {
  const typed = text
    .normalize("NFKC")
    .replace("%", "")
    .replace(/,(?=\d{1,2}\s*$)/, ".")
    .trim();
  if (!typed) return undefined;
  const percent = /^(\d+\.?\d*|\.\d+)$/.test(typed) ? Number(typed) : NaN;
  return percent <= most ? Number((percent / 100).toPrecision(12)) : null;
}

import type { Design, Element, Fields } from "../../lib/design";

/** What the guided form collects: for each step, fields of the design file. */
export interface Answers {
  room: Fields;
  /** Holds the answers for both ways of giving its noise, so that trying the other way loses nothing. */
  fan: Fields;
  hasMakersData: boolean;
  duct: Fields;
  outlet: Fields;
  /** Null for no silencer. */
  silencer: Fields | null;
}

export function fanQuestions(hasMakersData: boolean): string[] {
  return hasMakersData ? ["lw_db", "weighting"] : ["fan_type", "pressure_pa", "percent_of_peak_efficiency"];
}

/** One fan into one room. What was left blank stays blank, and the editor marks it. */
export function firstDesign(name: string, answers: Answers): Design {
  const { room, duct, outlet, silencer } = answers;
  const asked = fanQuestions(answers.hasMakersData);
  const fan = Object.fromEntries(Object.entries(answers.fan).filter(([name]) => asked.includes(name)));
  const { length_m, ...section } = duct;
  const elements: Element[] = [
    { id: "F-1", kind: "fan", ...fan, ...section },
    ...(silencer ? [{ id: "SIL-1", kind: "silencer", ...silencer }] : []),
    { id: "DU-1", kind: "duct", length_m },
    { id: "D-1", kind: "terminal", room: "R-1", ...outlet },
  ];
  return {
    format: "ductnoise/1",
    name,
    systems: [{ id: "SYS-1", airflow: "supply", elements }],
    rooms: [{ id: "R-1", ...room }],
  };
}

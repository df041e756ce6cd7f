// The design as the lines of an outline. A run of elements stays on one level; each leg of a branch steps in.
import {
  cached,
  type Design,
  type Element,
  listOf,
  type LISTS,
  type Part,
  SETTINGS,
  SITE,
  type System,
  treeOf,
} from "../../lib/design";
import { t, tc } from "../../lib/i18n";
import { machineOf, systemsOf } from "../../lib/machines";
import { ceilingsByVoid, voidsOf } from "../../lib/voids";
import { normalise } from "../../lib/quantity";

export interface OutlineRow {
  id: string;
  /** Null for a heading. */
  part: Part | null;
  label: string;
  level: number;
  /** The row whose folding hides this one. */
  holder: string | null;
  canFold: boolean;
  startsLeg: boolean;
}

export interface Heading {
  id: string;
  label: string;
  types: (keyof typeof LISTS)[];
}

export const VOIDS = "@voids";

export const headings = (): Heading[] => [
  { id: "@systems", label: t("Systems"), types: ["system"] },
  { id: "@rooms", label: t("Rooms"), types: ["room"] },
  { id: VOIDS, label: tc("outline", "Ceiling voids"), types: [] },
  { id: "@sources", label: t("Sources"), types: ["source"] },
  { id: "@paths", label: t("Paths"), types: ["path"] },
  { id: SITE, label: t("Site"), types: ["receiver", "barrier"] },
  { id: SETTINGS, label: t("Project settings"), types: [] },
];

function partRow(part: Part, level: number, holder: string): OutlineRow {
  return { id: part.id, part, label: part.id, level, holder, canFold: false, startsLeg: false };
}

const systemRows = cached((system: System): OutlineRow[] => {
  const { roots, children } = treeOf(system);
  const rows = [{ ...partRow(system, 1, "@systems"), canFold: !!system.elements?.length }];
  const seen = new Set<Element>();
  // Elements in a loop hang from no root, and come last.
  for (const root of [...roots, ...(system.elements ?? [])]) {
    const waiting = [{ element: root, level: 2, holder: system.id, startsLeg: false }];
    for (let next = waiting.pop(); next; next = waiting.pop()) {
      const { element, level, holder, startsLeg } = next;
      if (seen.has(element)) continue;
      seen.add(element);
      const followers = children.get(element.id) ?? [];
      const divides = element.kind === "branch" || followers.length > 1;
      const canFold = (startsLeg || divides) && followers.length > 0;
      rows.push({ ...partRow(element, level, holder), canFold, startsLeg });
      const place = {
        level: level + Number(divides),
        holder: canFold ? element.id : holder,
        startsLeg: divides,
      };
      waiting.push(...followers.map((follower) => ({ element: follower, ...place })).toReversed());
    }
  }
  return rows;
});

/** A part with others one level under it. */
function holding(part: Part, heading: string, rows: OutlineRow[]): OutlineRow[] {
  const moved = rows.map((row) => ({
    ...row,
    level: row.level + 1,
    holder: row.level > 1 ? row.holder : part.id,
  }));
  return [{ ...partRow(part, 1, heading), canFold: rows.length > 0 }, ...moved];
}

/** A machine stands over its systems, and a void over its ceilings. */
function rowsUnder(design: Design, { id: heading, types }: Heading): OutlineRow[] {
  const ceilings = ceilingsByVoid(design);
  if (heading === VOIDS)
    return voidsOf(design).flatMap((room) =>
      holding(
        room,
        heading,
        ceilings.get(room.id)!.map((ceiling) => partRow(ceiling, 1, heading)),
      ),
    );
  if (types[0] === "system")
    return listOf(design, "system").flatMap((system) => {
      const machine = machineOf(design, system);
      const systems = machine ? systemsOf(design, machine.id) : [];
      if (!machine) return systemRows(system);
      return system === systems[0]
        ? holding(
            machine,
            heading,
            systems.flatMap((each) => systemRows(each)),
          )
        : [];
    });
  const isElsewhere = ({ id, kind, from }: Part) =>
    ceilings.has(id) || (kind === "ceiling" && ceilings.has(from)) || systemsOf(design, id).length > 0;
  const parts = types.flatMap((type) => listOf(design, type));
  return parts.filter((part) => !isElsewhere(part)).map((part) => partRow(part, 1, heading));
}

export const allRows = cached((design: Design): OutlineRow[] =>
  headings().flatMap((heading) => {
    const { id, label } = heading;
    const rows = rowsUnder(design, heading);
    if (id === VOIDS && !rows.length) return [];
    return [
      { id, part: null, label, level: 0, holder: null, canFold: rows.length > 0, startsLeg: false },
      ...rows,
    ];
  }),
);

/** The rows that no fold hides or, with a filter, those that match it. */
export function visibleRows(design: Design, folded: ReadonlySet<string>, filter: string): OutlineRow[] {
  const wanted = normalise(filter);
  if (wanted)
    return allRows(design).filter(
      ({ part, id }) => part && normalise(`${id} ${part.name ?? ""}`).includes(wanted),
    );
  const hiding = new Set(folded);
  return allRows(design).filter(({ id, holder }) => !(holder && hiding.has(holder) && hiding.add(id)));
}

/** The rows that must be open for this one to show. */
export function holdersOf(design: Design, id: string | null): string[] {
  const rows = new Map(allRows(design).map((row) => [row.id, row]));
  const holders = [];
  for (let at = rows.get(id ?? "")?.holder; at; at = rows.get(at)?.holder) holders.push(at);
  return holders;
}

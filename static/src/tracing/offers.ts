// What the plan suggests for the selected part. Nothing here happens until it is taken.
import { computed } from "@preact/signals";
import { pairs } from "d3-array";
import { focusField } from "../editor/focus";
import { readSection } from "../forms/values";
import {
  type Design,
  type Fields,
  locate,
  nameOf,
  numberOr,
  type Part,
  patchPart,
  SECTION_FIELDS,
} from "../lib/design";
import { t } from "../lib/i18n";
import { isSame } from "../lib/json";
import { formatSection } from "../lib/units";
import { analysis, canEdit, design, formOf, isCurrent, select, selected, units } from "../state/store";
import type { Segment } from "../views/plan/geometry";
import { breakOut, sharedVoids, SPECIMEN_FIELD, specimens, strayBreakOut } from "./breakOutOffers";
import { isStub, sectionAt, withoutStub } from "./changes/ducts";
import { addPartitions, sharedWalls } from "./changes/rooms";
import { disputedLengths } from "./marks";
import { edit, listed, type Offer } from "./offer";
import { flat, lengthOf, routeOf, spotOf } from "./routes";
import { placeOf, type Room, sceneOf, storeyOfPart } from "./scene";
import { change, lacksScale, scene, storey, words } from "./state";
import { storeysOf } from "./storeys";
import { chooseTool } from "./tools";
import { outlets } from "./tools/dropping";
import { ducts } from "./tools/ducts";
import { rooms } from "./tools/rooms";
import { fieldOf, leftBehind, type Series } from "./tools/series";
import { formatArea, formatFlow, formatLength, tool } from "./tools/tool";
import { nameInside, readAirflow, readCeilingHeight, readSize, wordsInside, wordsNear } from "./writing";

const NEAR_M = 1.5;
/** A number without a unit is an airflow only right beside its outlet. */
const BESIDE_M = 0.8;

function written(series: Series, part: Part, value: string, fields: Fields): Offer {
  return {
    text: t("Written near {name}: {value}", { name: nameOf(part), value }),
    action: t("Use it"),
    take: () => series.set(fields, value, part.id),
  };
}

function sidesOf(part: Part): Segment[] {
  const [route, at] = [routeOf(part), part.kind === "terminal" && placeOf(design.value, part)];
  return route ? pairs(route.map(flat)) : at ? [[flat(at), flat(at)]] : [];
}

/** The words near a duct or an outlet, but for those that are clearly nearer to another of its kind. */
function wordsOf(part: Part) {
  const { runs, items } = scene.value!;
  const others = (routeOf(part) ? runs : items.map(({ found }) => found)).flatMap((other) =>
    sidesOf(other.part),
  );
  return wordsNear(words.value, sidesOf(part), NEAR_M).filter(
    (each) => !wordsNear([each], others, each.away - 0.1).length,
  );
}

function writtenByElement(part: Part): Offer[] {
  const [route, near] = [routeOf(part), wordsOf(part)];
  const flow =
    !route && near.map(({ text, away }) => readAirflow(text, units.value, away < BESIDE_M)).find(Boolean);
  // A size some way from an outlet is its duct's.
  const size = near.map(({ text, away }) => (route || away < BESIDE_M) && readSize(text)).find(Boolean);
  const isNewSize = size && !isSame(size, sectionAt(design.value, part.id));
  return [
    ...(flow && flow !== part.flow_m3h ? [written(outlets, part, formatFlow(flow), { flow_m3h: flow })] : []),
    ...(isNewSize
      ? [
          written(route ? ducts : outlets, part, formatSection(size, units.value), {
            ...readSection("", units.value),
            ...size,
          }),
        ]
      : []),
  ];
}

function writtenInRoom({ part, outline }: Room): Offer[] {
  const heights = new Set(wordsInside(words.value, outline).map(({ text }) => readCeilingHeight(text)));
  const offered = heights.has(numberOr(part.height_m, NaN))
    ? []
    : [...heights].filter((height) => height !== null);
  const name = !part.name && nameInside(words.value, outline);
  return [
    ...offered.slice(0, 3).map((height_m) => ({
      ...written(rooms, part, formatLength(height_m), { height_m }),
      action: t("Use as its height"),
    })),
    ...(name
      ? [
          {
            ...written(rooms, part, name, {}),
            take: () => edit(part, (file) => patchPart(file, part.id, { name })),
          },
        ]
      : []),
  ];
}

function partitions(room: Room): Offer[] {
  const { part } = room;
  return sharedWalls(design.value, storey.value!, room).flatMap((wall): Offer[] => {
    const values = { name: nameOf(wall.neighbour), area: formatArea(wall.area_m2) };
    if (!wall.partitions.length)
      return [
        {
          text: t("It shares {area} of wall with {name}.", values),
          action: t("Add a partition of…"),
          choices: fieldOf("partition", "panels").fields.find(({ name }) => name === "construction")!.choices,
          choose: (construction) =>
            change(t("Add a partition"), (file) => addPartitions(file, part.id, wall, construction)),
        },
      ];
    const panelsOf = ({ panels }: Part) => (Array.isArray(panels) ? (panels as Fields[]) : []);
    const stale = wall.partitions.filter(
      (path) =>
        panelsOf(path).length === 1 &&
        Math.abs(numberOr(panelsOf(path)[0]!.area_m2, 0) / wall.area_m2 - 1) > 0.05,
    );
    const resized = (file: Design, path: Part) =>
      patchPart(file, path.id, { panels: [{ ...panelsOf(path)[0], area_m2: wall.area_m2 }] });
    const text = t("The wall to {name} is {area} on the plan, unlike its partition.", values);
    return stale.length
      ? [
          {
            text,
            action: t("Use it"),
            isWarning: true,
            take: () => edit(stale[0]!, (file) => stale.reduce(resized, file)),
          },
        ]
      : [];
  });
}

function typedLength(part: Part): Offer[] {
  const route = routeOf(part);
  if (!route || !disputedLengths.value.has(part.id) || part.length_m == null) return [];
  const lengths = { typed: formatLength(numberOr(part.length_m, 0)), traced: formatLength(lengthOf(route)) };
  const take = () => edit(part, (file) => patchPart(file, part.id, { length_m: undefined }));
  return [
    {
      text: t("Its typed length of {typed} is used. On the plan it is {traced}.", lengths),
      action: t("Use the plan's"),
      take,
      isWarning: true,
    },
  ];
}

function outletsAboveCeiling({ part: room }: Room): Offer[] {
  const ceiling = numberOr(room.height_m, Infinity);
  const high = scene
    .value!.items.map(({ found }) => found.part)
    .filter((part) => part.room === room.id && (spotOf(part.position_m)?.[2] ?? 0) > ceiling);
  const lowered = (file: Design, { id, position_m }: Part) =>
    patchPart(file, id, { position_m: (position_m as number[]).with(2, ceiling) });
  const text = t("Higher than its ceiling: {names}", { names: high.map(nameOf).join(", ") });
  return high.length
    ? [
        {
          text,
          action: t("Lower to the ceiling"),
          isWarning: true,
          take: () => edit(room, (file) => high.reduce(lowered, file)),
        },
      ]
    : [];
}

/** Those of every storey, since one upstairs keeps the rooms down here from being rated too. */
function stubs(): Offer[] {
  const ids = storeysOf(design.value)
    .flatMap((each) => sceneOf(design.value, each).openEnds)
    .map(({ id }) => id)
    .filter((id) => isStub(design.value, id));
  const text = t("Past the last take-off and leading nowhere: {names}", { names: listed(ids) });
  const take = () => change(t("Remove dead ends"), (file) => ids.reduce(withoutStub, file));
  return ids.length ? [{ text, action: t("Remove dead ends"), take, isWarning: true }] : [];
}

/** What keeps a room from being rated: a fault of the selected part, or else of the first that is traced. */
function unfinished(): Offer[] {
  const faults = (isCurrent.value && analysis.value?.faults) || [];
  const here = faults.flatMap((fault) => {
    const part = locate(design.value, fault.at)?.part;
    const hasOwnOffer = fault.field === SPECIMEN_FIELD || (part && isStub(design.value, part.id));
    return part && storeyOfPart(design.value, part) && !hasOwnOffer ? { part, fault } : [];
  });
  const { part, fault } = here.find((each) => each.part === selected.value?.part) ?? here[0] ?? {};
  if (!part || !fault) return [];
  const isOpen = !fault.field && scene.value!.openEnds.some(({ id }) => id === part.id) && !!routeOf(part);
  if (isOpen)
    return [
      {
        text: `${nameOf(part)}: ${fault.message}`,
        action: t("Drop outlets"),
        take: () => (select(part.id), chooseTool("outlet")),
        isWarning: true,
      },
    ];
  // One control holds all three fields of a size.
  const field = SECTION_FIELDS.includes(fault.field ?? "") ? SECTION_FIELDS[0] : (fault.field ?? undefined);
  const take = () => (select(part.id), focusField(field));
  const label = formOf(locate(design.value, part.id)!)?.fields.find(
    ({ name }) => name === fault.field,
  )?.label;
  const subject = label && field !== SECTION_FIELDS[0] ? `${nameOf(part)} · ${label}` : nameOf(part);
  return [{ text: `${subject}: ${fault.message}`, action: t("Fill in"), take, isWarning: true }];
}

function typedForNext(): Offer[] {
  const { series, id, fields, text: value } = leftBehind.value ?? {};
  if (!series || !locate(design.value, id)) return [];
  const text = t("{value} holds from the next click.", { value: value! });
  return [
    { text, action: t("Give it to {name} too", { name: id! }), take: () => series.set(fields!, value!, id) },
  ];
}

/** While a tool is in hand only what is written is offered; the rest waits until it is put down. */
export const offers = computed((): Offer[] => {
  if (!canEdit.value || !scene.value || lacksScale.value) return [];
  const found = selected.value?.part;
  const part = found && storeyOfPart(design.value, found) === storey.value ? found : undefined;
  const room = scene.value.rooms.find((each) => each.part === part);
  const writing = room ? writtenInRoom(room) : part ? writtenByElement(part) : [];
  if (tool.value && room)
    return tool.value.key === "room" ? [...typedForNext(), ...writing, ...partitions(room)] : [];
  if (tool.value) return [...typedForNext(), ...writing];
  return [
    ...stubs(),
    ...strayBreakOut(part),
    ...specimens(),
    ...(part ? typedLength(part) : []),
    ...writing,
    ...(room ? [...outletsAboveCeiling(room), ...partitions(room)] : []),
    ...unfinished(),
    ...(part ? [...breakOut(part), ...sharedVoids(part)] : []),
  ];
});

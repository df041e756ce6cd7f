import { useState } from "preact/hooks";
import {
  analysedCase,
  analysedDesign,
  boot,
  canEdit,
  shownDesign,
  detail,
  editPart,
  receiverId,
  select,
  selection,
  units,
} from "../../state/store";
import type { LevelMap } from "../../lib/analysis";
import { listOf, locate, nameOf, numberOr, type Part, partsOf } from "../../lib/design";
import { t } from "../../lib/i18n";
import { formatQuantity } from "../../lib/units";

import { ZoomButtons } from "../canvas/ZoomButtons";
import { formatShare, formatSigned, ratingOf } from "../format";
import { KindSymbol } from "../symbols";
import { useReply } from "../useReply";
import {
  areaOf,
  boundsOf,
  contains,
  distance,
  innerPoints,
  minus,
  movedTo,
  nearestOnOutline,
  outlineOf,
  pathOf,
  type Point,
  pointOf,
  snap,
} from "./geometry";
import { labelShifts, type Shift } from "./labels";
import { LevelLayer, LevelLegend } from "./LevelLayer";
import { Marker } from "./Marker";
import { type Plan, PlanCanvas, usePlan } from "./PlanCanvas";

const STEP_M = 0.1;
const SEATED_EAR_M = 1.2;
const SOURCE_HEIGHT_M = 1;

interface Floor {
  room: Part;
  outline: Point[];
}

const listenersOf = (room: Part): unknown[] => (Array.isArray(room.listeners_m) ? room.listeners_m : []);

/** The spot nearest the middle of the floor that is clear of the others. */
function freeSpot({ outline }: Floor, taken: (Point | null)[]): Point {
  const { min, max } = boundsOf(outline, 0);
  const [length, width] = minus(max, min);
  const fractions = [1 / 2, 1 / 4, 3 / 4, 1 / 8, 7 / 8];
  const spots = fractions
    .flatMap((v) =>
      fractions.map((u): Point => [snap(min[0] + u * length, STEP_M), snap(min[1] + v * width, STEP_M)]),
    )
    .filter((spot) => contains(outline, spot));
  const clear = (spot: Point) =>
    taken.every((other) => !other || distance(spot, other) > Math.min(length, width) / 10);
  return spots.find(clear) ?? innerPoints(outline)[0] ?? outline[0]!;
}

interface ListenersProps {
  plan: Plan;
  room: Part;
  confine: (point: Point) => Point;
  shifts: Map<string, Shift>;
}

function Listeners({ plan, room, confine, shifts }: ListenersProps) {
  const listeners = listenersOf(room);
  const result = detail.value?.id === room.id && detail.value.status !== "incomplete" ? detail.value : null;
  const worst = result?.listener?.searched ? pointOf(result.listener.position_m) : null;
  const store = (label: string, next: unknown[]) =>
    editPart(label, room.id, { listeners_m: next.length ? next : undefined });
  return (
    <>
      {worst && result && (
        <g class="marker worst-point" transform={`translate(${plan.toScreen(worst).join(" ")})`}>
          <path d="M-5-5l10 10M5-5l-10 10" />
          <text y="-16">{`${t("Worst point")} ${ratingOf(result)}`}</text>
        </g>
      )}
      {listeners.map((position, index) => {
        const at = pointOf(position);
        const heard = result?.listeners[index];
        const margin = heard?.margin_db ?? null;
        return (
          at && (
            <Marker
              key={index}
              plan={plan}
              at={at}
              name={t("Listener {number}", { number: index + 1 })}
              caption={[heard?.rating_label, margin !== null && `${formatSigned(margin)} dB`]
                .filter(Boolean)
                .join(" ")}
              tone="listener"
              shift={shifts.get(`@${index}`)}
              step={STEP_M}
              confine={confine}
              onSelect={() => select(room.id)}
              onMove={(point) => store(t("Move a listener"), listeners.with(index, movedTo(position, point)))}
              onDelete={() => store(t("Remove a listener"), listeners.toSpliced(index, 1))}
            >
              <KindSymbol kind="receiver" />
            </Marker>
          )
        );
      })}
    </>
  );
}

function FloorPlan({ floor }: { floor: Floor }) {
  const { room, outline } = floor;
  const plan = usePlan(boundsOf(outline, 0));
  const walls = `${pathOf(outline)}Z`;
  const [mapped, setMapped] = useState(true);
  const inside = [...partsOf(shownDesign.value).values()]
    .map(({ part }) => part)
    .filter((part) => part.room === room.id);
  const unplaced = inside.filter((part) => !pointOf(part.position_m));
  const taken = [...inside.map((part) => part.position_m), ...listenersOf(room)].map(pointOf);
  const shifts = labelShifts(
    taken.flatMap((at, index) => {
      const part = inside[index];
      const texts = [part ? nameOf(part) : "NC-00 +00.0 dB"];
      return at ? [{ id: part?.id ?? `@${index - inside.length}`, at: plan.toScreen(at), texts }] : [];
    }),
  );
  const complete = detail.value?.id === room.id && detail.value.status !== "incomplete";
  const levels = useReply<LevelMap>(
    boot.value?.level_map_url ?? "/api/v1/level-map/",
    mapped && complete ? { design: analysedDesign.value, room: room.id, case: analysedCase.value } : null,
    [analysedDesign.value, analysedCase.value],
  );
  const height = numberOr(room.height_m, SEATED_EAR_M);
  const confine = (point: Point) =>
    contains(outline, point)
      ? point
      : (nearestOnOutline(outline, point).map((metres) => snap(metres, 1e-6)) as never);
  const place = (part: Part) => {
    const position_m = [
      ...freeSpot(floor, taken),
      part.kind === "terminal" ? height : Math.min(SOURCE_HEIGHT_M, height),
    ];
    editPart(t("Place {name}", { name: nameOf(part) }), part.id, {
      position_m,
      distance_m: undefined,
      room_effect_db: undefined,
    });
    select(part.id);
  };
  const addListener = () =>
    editPart(t("Add a listener"), room.id, {
      listeners_m: [...listenersOf(room), [...freeSpot(floor, taken), Math.min(SEATED_EAR_M, height)]],
    });
  const share = (id: string) => {
    const arrival = complete ? detail.value?.arrivals.find((one) => one.id === id) : undefined;
    return arrival && formatShare(arrival.share);
  };

  return (
    <>
      <div class="toolbar">
        <RoomChoice />
        <span class="muted small">
          {room.outline_m
            ? formatQuantity(areaOf(outline), "m²", units.value)
            : outline[2]!.map((side) => formatQuantity(side, "m", units.value)).join(" × ")}
        </span>
        <span class="spacer" />
        {canEdit.value && (
          <button type="button" class="button small" onClick={addListener}>
            {t("Add a listener")}
          </button>
        )}
        <button type="button" class="button small" aria-pressed={mapped} onClick={() => setMapped(!mapped)}>
          {t("Level map")}
        </button>
        <ZoomButtons viewport={plan} />
      </div>
      <PlanCanvas
        plan={plan}
        label={t("Plan of {room}. Arrow keys move the focused item.", { room: nameOf(room) })}
        ground={
          <>
            <clipPath id="room-floor">
              <path d={walls} />
            </clipPath>
            <g clip-path="url(#room-floor)">
              <LevelLayer reply={levels} />
            </g>
            <path class="walls" d={walls} />
          </>
        }
      >
        {inside.map((part) => {
          const at = pointOf(part.position_m);
          const name = nameOf(part);
          return (
            at && (
              <Marker
                key={part.id}
                plan={plan}
                at={at}
                name={name}
                caption={share(part.id)}
                shift={shifts.get(part.id)}
                selected={selection.value === part.id}
                step={STEP_M}
                confine={confine}
                onSelect={() => select(part.id)}
                onMove={(point) =>
                  editPart(t("Move {name}", { name }), part.id, {
                    position_m: movedTo(part.position_m, point),
                  })
                }
              >
                <KindSymbol kind={String(part.kind ?? "source")} />
              </Marker>
            )
          );
        })}
        <Listeners plan={plan} room={room} confine={confine} shifts={shifts} />
      </PlanCanvas>
      <div class="plan-footer">
        <LevelLegend reply={levels} />
        {unplaced.length > 0 && (
          <span class="cluster">
            <span class="muted">{t("Not on the plan:")}</span>
            {unplaced.map((part) => (
              <button
                key={part.id}
                type="button"
                class="button small"
                disabled={!canEdit.value}
                onClick={() => place(part)}
              >
                {t("Place {name}", { name: nameOf(part) })}
              </button>
            ))}
          </span>
        )}
      </div>
    </>
  );
}

function RoomChoice() {
  const rooms = listOf(shownDesign.value, "room");
  const chosen = rooms.some(({ id }) => id === receiverId.value) ? receiverId.value : null;
  return (
    <select
      aria-label={t("Room")}
      value={chosen ?? ""}
      onChange={(event) => select(event.currentTarget.value)}
    >
      {!chosen && <option value="" disabled />}
      {rooms.map((room) => (
        <option key={room.id} value={room.id}>
          {nameOf(room)}
        </option>
      ))}
    </select>
  );
}

/** As traced, or else a rectangle from the room's own corner. */
function floorOutline(room: Part): Point[] | null {
  const [length, width] = [numberOr(room.length_m, 0), numberOr(room.width_m, 0)];
  const rectangle: Point[] = [
    [0, 0],
    [length, 0],
    [length, width],
    [0, width],
  ];
  return outlineOf(room.outline_m) ?? (length > 0 && width > 0 ? rectangle : null);
}

export function RoomPlan() {
  const found = locate(shownDesign.value, receiverId.value);
  const room = found?.type === "room" ? found.part : null;
  const outline = room && floorOutline(room);
  return (
    <div class="view room-plan">
      {room && outline ? (
        <FloorPlan key={room.id} floor={{ room, outline }} />
      ) : (
        <>
          <div class="toolbar">
            <RoomChoice />
          </div>
          <p class="empty">
            {room
              ? t("Give the room its length and width to see its plan.")
              : t("Select a room to see its plan.")}
          </p>
        </>
      )}
    </div>
  );
}

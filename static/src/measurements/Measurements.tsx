// The measurements of one place, and below them those of all places together. The editor and the site page share it.
import { useState } from "preact/hooks";
import type { CommissioningReply } from "../generated/api";
import { locate, nameOf, type Part } from "../lib/design";
import { t } from "../lib/i18n";
import { randomName } from "../state/drafts";
import { canEdit, design, editEveryCase, openCase, receiverId } from "../state/store";
import { classes } from "../views/format";
import { type Reply, useReply } from "../views/useReply";
import {
  blank,
  isBlank,
  type Measurement,
  measurementsOf,
  MOST,
  OCTAVES,
  placesOf,
  readingsOf,
  withMeasurements,
} from "./changes";
import { Compared, Verdict } from "./Compared";
import { Entry } from "./Entry";
import { Adjustments, Together } from "./Together";
import "../views/views.css";
import "./measurements.css";

function add(place: Part): void {
  const others = placesOf(design.value).flatMap(measurementsOf);
  const taken = new Set(measurementsOf(place).map(nameOf));
  let number = 1;
  while (taken.has(t("Survey {number}", { number }))) number += 1;
  const now = new Date();
  const fresh: Measurement = {
    // Random, since two people may add one to the same room while neither is online.
    id: `m-${randomName().slice(-6)}`,
    name: t("Survey {number}", { number }),
    date: new Date(now.getTime() - now.getTimezoneOffset() * 60_000).toISOString().slice(0, 10),
    readings_db: [blank(OCTAVES)],
  };
  // On one day, one meter goes from room to room with the plant running in one way.
  const sameDay = others.findLast(({ date }) => date === fresh.date);
  const caseId = openCase.value?.id ?? sameDay?.case;
  if (sameDay?.instrument) fresh.instrument = sameDay.instrument;
  if (caseId) fresh.case = caseId;
  editEveryCase(t("Add a measurement"), (file) =>
    withMeasurements(file, place.id, (listed) => [...listed, fresh]),
  );
}

interface CardProps {
  place: Part;
  measurement: Measurement;
  number: number;
  reply: Reply<CommissioningReply>;
}

function Card({ place, measurement, number, reply: { value, waiting } }: CardProps) {
  const [startsOpen] = useState(() => readingsOf(measurement).every(isBlank));
  const name = nameOf(measurement);
  const found = value?.commissioning?.measurements.find(
    ({ receiver, id }) => receiver === place.id && id === measurement.id,
  );
  const faults = (value?.faults ?? []).filter(
    ({ at, field }) => at === place.id && field?.split(".")[1] === String(number),
  );
  const revise = (label: string, change: (now: Measurement) => Measurement[]) =>
    editEveryCase(label, (file) =>
      withMeasurements(file, place.id, (listed) =>
        listed.flatMap((each, k) => (k === number ? change(each) : [each])),
      ),
    );
  const results = classes("awaited", waiting && "stale");
  return (
    <section class="view-section stack ms-card" aria-label={name}>
      <div class="cluster">
        <h3 class="user-text">{name}</h3>
        {found && (
          <span class={classes(results, "cluster")} role="status">
            <b class="ms-rating">{found.rating_label}</b>
            {found.criterion && <span class="muted">/ {found.criterion}</span>}
            <Verdict status={found.status} />
          </span>
        )}
      </div>
      <details open={startsOpen}>
        <summary>{t("Readings and conditions")}</summary>
        <Entry
          measurement={measurement}
          isIndoors={locate(design.value, place.id)?.type === "room"}
          onChange={(change) => revise(t("Change {name}", { name }), (now) => [change(now)])}
        />
        {canEdit.value && (
          <button
            type="button"
            class="button danger"
            onClick={() => revise(t("Delete {name}", { name }), () => [])}
          >
            {t("Delete the measurement")}
          </button>
        )}
      </details>
      {faults.map(({ field, message }) => (
        <p key={field} class="message warning">
          {message}
        </p>
      ))}
      {found && (
        <div class={results} aria-busy={waiting}>
          <Compared found={found} caution={value!.commissioning!.caution} />
        </div>
      )}
    </section>
  );
}

export function Measurements() {
  const places = placesOf(design.value);
  const measured = places.filter((each) => measurementsOf(each).length);
  const place = places.find(({ id }) => id === receiverId.value) ?? measured[0] ?? places[0];
  const reply = useReply<CommissioningReply>(
    "/api/v1/commissioning/",
    measured.length ? { design: design.value } : null,
    [design.value],
  );
  if (!place) return <p class="empty">{t("Add a room or a site receiver first.")}</p>;
  const own = measurementsOf(place);
  return (
    <div class="view measurements">
      <div class="toolbar">
        <select
          aria-label={t("Room or receiver")}
          value={place.id}
          onChange={(event) => (receiverId.value = event.currentTarget.value)}
        >
          {places.map((each) => (
            <option key={each.id} value={each.id}>
              {nameOf(each) + (measurementsOf(each).length ? ` (${measurementsOf(each).length})` : "")}
            </option>
          ))}
        </select>
        {canEdit.value && (
          <button type="button" class="button small" disabled={own.length >= MOST} onClick={() => add(place)}>
            + {t("Add a measurement")}
          </button>
        )}
      </div>
      <div class="view-body">
        {!own.length && (
          <p class="empty">
            {t(
              "Nothing has been measured here. A measurement is compared with the prediction, and never changes it.",
            )}
          </p>
        )}
        {own.map((measurement, number) => (
          <Card key={`${place.id}\n${measurement.id}`} {...{ place, measurement, number, reply }} />
        ))}
        {reply.error && <p class="message warning">{reply.error}</p>}
        <Adjustments />
        {reply.value?.commissioning && (
          <div class={classes("awaited ms-together", reply.waiting && "stale")} aria-busy={reply.waiting}>
            <Together found={reply.value.commissioning} isCurrent={!reply.waiting} />
          </div>
        )}
      </div>
    </div>
  );
}

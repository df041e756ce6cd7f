// The overview's columns: what each shows of a receiver, and what it gives to a spreadsheet.
import type { ComponentChild } from "preact";
import type { ReceiverVerdict } from "../../generated/api";
import type { Receiver } from "../../lib/analysis";
import { t } from "../../lib/i18n";
import { formatDb } from "../../lib/units";
import { allCases, areAllCurrent, caseIds, caseName } from "../../state/cases";
import { analysedCase, analysis } from "../../state/store";
import { CaseLink } from "../CaseLink";
import type { Cell } from "../copyTable";
import { classes, formatBand, formatSigned, isLevelDifference, ratingOf } from "../format";
import { partName } from "../names";
import { PartLink } from "../PartLink";
import { STATUS_GLYPHS, StatusBadge, statusLabel } from "../StatusBadge";

export interface Column {
  label: string;
  class?: string;
  cell: (room: Receiver, id: string) => Cell;
  view: (room: Receiver, id: string) => ComponentChild;
}

type Judged = Pick<ReceiverVerdict, "criterion" | "rating_label" | "margin_db"> & { fails: boolean };

/** One entry for each criterion. */
function judged(room: ReceiverVerdict): Judged[] {
  if (room.criteria.length && room.status !== "silent") return room.criteria;
  return [{ ...room, rating_label: ratingOf(room), fails: room.status === "fail" }];
}

const rounded = (value: number | null) => (value === null ? null : Number(value.toFixed(1)));
const joined = (room: ReceiverVerdict, key: "criterion" | "rating_label") =>
  judged(room)
    .flatMap((each) => each[key] ?? [])
    .join(", ") || null;

function lines(room: ReceiverVerdict, line: (each: Judged) => ComponentChild) {
  return judged(room).map((each, place) => <div key={place}>{line(each)}</div>);
}

function Margin({ of: { margin_db, fails } }: { of: Judged }) {
  const isUnbalanced = fails && (margin_db ?? -1) >= 0;
  return (
    <span class={classes(fails && "text-fail")}>
      {isUnbalanced && `${t("unbalanced")} `}
      {formatSigned(margin_db)}
    </span>
  );
}

const levelOf = (room: ReceiverVerdict) => (isLevelDifference(room) ? null : room.dba);

function ownColumns() {
  return {
    criterion: {
      label: t("Criterion"),
      class: "nowrap",
      cell: (room) => joined(room, "criterion"),
      view: (room) => lines(room, ({ criterion }) => criterion ?? "–"),
    },
    result: {
      label: t("Result"),
      class: "nowrap",
      cell: (room) => joined(room, "rating_label"),
      view: (room) => lines(room, ({ rating_label }) => <strong>{rating_label}</strong>),
    },
    dba: {
      label: "dBA",
      class: "num",
      cell: (room) => rounded(levelOf(room)),
      view: (room) => formatDb(levelOf(room)),
    },
    margin: {
      label: t("Margin (dB)"),
      class: "num",
      cell: (room) => rounded(room.margin_db),
      view: (room) => lines(room, (each) => <Margin of={each} />),
    },
    band: {
      label: t("Band"),
      class: "num",
      cell: (room) => room.governing_band_hz,
      view: (room) => formatBand(room.governing_band_hz),
    },
    source: {
      label: t("Governing source"),
      cell: (room) => partName(room.governing_source),
      view: (room) => <PartLink id={room.governing_source} />,
    },
    status: {
      label: t("Status"),
      cell: (room) => statusLabel(room.status),
      view: (room) => <StatusBadge status={room.status} />,
    },
  } satisfies Record<string, Column>;
}

function caseColumn(caseId: string): Column {
  const isOpen = caseId === analysedCase.value;
  const receivers = isOpen ? analysis.value?.receivers : allCases.value?.analysis.cases?.[caseId]?.receivers;
  function view(governing: Receiver, id: string) {
    const room = receivers?.[id];
    if (!room) return receivers ? "–" : "…";
    const shown =
      room.status === "incomplete" || room.status === "silent" ? statusLabel(room.status) : ratingOf(room);
    const about = [caseName(caseId), joined(room, "criterion"), statusLabel(room.status)];
    return (
      <CaseLink id={caseId} at={id}>
        <span
          class={classes("case-figure", room.status, governing.case === caseId && "governs")}
          title={about.filter(Boolean).join(", ")}
        >
          {STATUS_GLYPHS[room.status]} {shown}
          {room.status !== "incomplete" && room.margin_db !== null && (
            <small> {formatSigned(room.margin_db)}</small>
          )}
        </span>
      </CaseLink>
    );
  }
  return {
    label: caseName(caseId),
    class: classes("nowrap", isOpen ? "open-case" : !areAllCurrent.value && "awaited-case"),
    cell: (_, id) => (receivers?.[id] ? joined(receivers[id], "rating_label") : null),
    view,
  };
}

export function columnsOf(hasCases: boolean): Column[] {
  const { criterion, result, dba, margin, band, source, status } = ownColumns();
  if (!hasCases) return [criterion, result, dba, margin, band, source, status];
  const governing: Column = {
    label: t("Governing case"),
    class: "nowrap",
    cell: (room) => room.case && caseName(room.case),
    view: (room, id) => room.case && <CaseLink id={room.case} at={id} />,
  };
  // Until every case has been calculated once, nothing is known of which one governs.
  const overall = (column: Column): Column => ({
    ...column,
    class: classes(column.class, !areAllCurrent.value && "awaited-case"),
    view: allCases.value ? column.view : () => "…",
  });
  return [
    ...[status, governing].map(overall),
    ...caseIds.value.map(caseColumn),
    ...[criterion, margin, band, source].map(overall),
  ];
}

import { useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import { PartMark } from "../../cases/marks";
import { isComposing } from "../../forms/typing";
import { locate, numberOr, type Part } from "../../lib/design";
import { t } from "../../lib/i18n";
import { lengthOf } from "../../lib/storeys";
import { formatQuantity, formatSection } from "../../lib/units";
import { ceilingsByVoid } from "../../lib/voids";
import { STATUS_GLYPHS, statusLabel } from "../../views/StatusBadge";
import { KindIcon, symbolOf } from "../../views/symbols";
import { clipboard, moveTo } from "../actions";
import { openPartMenu } from "../commands";
import { focusField, focusOutline } from "../focus";
import { kindName } from "../kindNames";
import { pickInsertion } from "../pickers";
import {
  analysis,
  canEdit,
  design,
  faultsOf,
  openCase,
  select,
  selection,
  shownDesign,
  units,
} from "../../state/store";
import { useWindow } from "../useWindow";
import "./outline.css";
import { holdersOf, type OutlineRow, visibleRows, VOIDS } from "./rows";

const ROW_PX = 24;
const INDENT_PX = 10;
const DEEPEST_INDENT = 9;

function summaryOf(part: Part): string {
  const quantity = (value: unknown, unit: string) =>
    numberOr(value, null) === null ? "" : formatQuantity(value as number, unit, units.value);
  const count = numberOr(part.count, 1);
  // A case may turn the whole system down.
  const inCase = openCase.value && part.flow_m3h != null ? analysis.value?.elements[part.id]?.flow_m3h : null;
  const flow =
    inCase != null ? inCase / count : (part.flow_m3h ?? analysis.value?.systems[part.id]?.flow_m3h);
  if (typeof part.speed === "string") return part.speed;
  if (flow) return (count > 1 ? `${count} × ` : "") + quantity(flow, "m³/h");
  return [formatSection(part, units.value), part.kind ? quantity(lengthOf(part), "m") : ""]
    .filter(Boolean)
    .join(" · ");
}

function Summary({ part }: { part: Part }) {
  const result = analysis.value?.receivers[part.id];
  if (!result) return <span class="ed-summary">{summaryOf(part)}</span>;
  const rating = result.status === "incomplete" || result.status === "silent" ? null : result.rating_label;
  return (
    <span class={`ed-summary ed-rating ${result.status}`}>
      <span aria-hidden="true">{STATUS_GLYPHS[result.status]}</span> {rating}{" "}
      <span class={rating ? "visually-hidden" : ""}>{statusLabel(result.status)}</span>
    </span>
  );
}

function voidFaults() {
  const parts = [...ceilingsByVoid(design.value)].flatMap(([id, ceilings]) => [
    id,
    ...ceilings.map((each) => each.id),
  ]);
  return parts.flatMap((id) => faultsOf(id as string));
}

function RowBody({ row: { id, part, label } }: { row: OutlineRow }) {
  const located = locate(shownDesign.value, id);
  // The voids start folded, and that must not hide a fault.
  const faults = id === VOIDS ? voidFaults() : faultsOf(id);
  return (
    <>
      {located && <KindIcon {...symbolOf(shownDesign.value, located)} />}
      <span class="truncate">
        {label} {part && <span class="muted">{part.name || (located && kindName(located))}</span>}
      </span>
      {part && <PartMark id={id} />}
      {faults.length > 0 && (
        <span class="ed-fault" role="img" aria-label={t("Needs attention")} title={faults[0]!.message}>
          !
        </span>
      )}
      {part && <Summary part={part} />}
    </>
  );
}

export function Outline() {
  const [folded, setFolded] = useState<ReadonlySet<string>>(new Set([VOIDS]));
  const [filter, setFilter] = useState("");
  const [dropTarget, setDropTarget] = useState<string | null>(null);
  const dragged = useRef<OutlineRow | null>(null);
  const rows = useMemo(
    () => visibleRows(shownDesign.value, folded, filter),
    [shownDesign.value, folded, filter],
  );
  const { scroller, onScroll, reveal, first, end, pageRows } = useWindow(rows.length, ROW_PX);
  const cursor = rows.findIndex(({ id }) => id === selection.value);

  function fold(ids: string[], isFolded: boolean) {
    setFolded(new Set(isFolded ? [...folded, ...ids] : [...folded].filter((id) => !ids.includes(id))));
  }

  useLayoutEffect(() => {
    if (cursor < 0 && folded.size && !filter) fold(holdersOf(design.value, selection.value), false);
  }, [selection.value]);
  useLayoutEffect(() => reveal(cursor), [cursor, selection.value]);

  function onKeyDown(event: KeyboardEvent) {
    if (event.altKey || event.ctrlKey || event.metaKey) return;
    const row = rows[cursor];
    const isOpen = row?.canFold && !folded.has(row.id);
    const goTo = (place: number) => () =>
      select(rows[Math.max(0, Math.min(rows.length - 1, place))]?.id ?? null);
    const action = {
      ArrowDown: goTo(cursor + 1),
      ArrowUp: goTo(cursor - 1),
      PageDown: goTo(cursor + pageRows - 1),
      PageUp: goTo(cursor - pageRows + 1),
      Home: goTo(0),
      End: goTo(rows.length),
      ArrowLeft: () => (isOpen ? fold([row.id], true) : row?.holder && select(row.holder)),
      ArrowRight: () => (row?.canFold && !isOpen ? fold([row.id], false) : goTo(cursor + 1)()),
      Enter: () => focusField(),
    }[event.key];
    if (!action) return;
    event.preventDefault();
    action();
  }

  function onContextMenu(event: MouseEvent) {
    if (!canEdit.value) return;
    event.preventDefault();
    select((event.target as HTMLElement).closest<HTMLElement>("[data-id]")?.dataset.id ?? selection.value);
    openPartMenu();
  }

  const dragging = (row: OutlineRow) => {
    const type = locate(design.value, row.id)?.type;
    const accepts = () =>
      dragged.current && dragged.current.id !== row.id && (type === "element" || type === "system");
    return {
      draggable: canEdit.value && type === "element",
      onDragStart: (event: DragEvent) => {
        dragged.current = row;
        event.dataTransfer?.setData("text/plain", row.id);
      },
      onDragOver: (event: DragEvent) => {
        if (accepts()) event.preventDefault();
        setDropTarget(accepts() ? row.id : null);
      },
      onDrop: (event: DragEvent) => {
        event.preventDefault();
        if (dragged.current)
          moveTo(dragged.current.id, row.id, event.shiftKey || folded.has(dragged.current.id));
        setDropTarget((dragged.current = null));
      },
      onDragEnd: () => setDropTarget((dragged.current = null)),
    };
  };

  return (
    <section class="ed-pane ed-outline" aria-label={t("Outline")}>
      <div class="toolbar">
        <input
          type="search"
          aria-label={t("Filter the outline")}
          placeholder={t("Filter the outline")}
          value={filter}
          onInput={(event) => setFilter(event.currentTarget.value)}
          onKeyDown={(event) => {
            if (isComposing(event) || (event.key !== "ArrowDown" && event.key !== "Enter")) return;
            if (cursor < 0 && rows[0]) select(rows[0].id);
            focusOutline();
          }}
        />
        {canEdit.value && (
          <button class="button small" onClick={() => pickInsertion("after")}>
            + {t("Insert")}
          </button>
        )}
      </div>
      <div
        class="ed-tree"
        role="tree"
        tabIndex={0}
        aria-label={t("Outline")}
        aria-activedescendant={cursor >= first && cursor < end ? `outline-${cursor}` : undefined}
        ref={scroller}
        onScroll={onScroll}
        onContextMenu={onContextMenu}
        onKeyDown={onKeyDown}
      >
        <div style={{ height: `${rows.length * ROW_PX}px`, paddingTop: `${first * ROW_PX}px` }}>
          {rows.slice(first, end).map((row, offset) => (
            <div
              key={row.id}
              id={`outline-${first + offset}`}
              role="treeitem"
              class={row.part ? "ed-line" : "ed-line ed-heading"}
              data-id={row.id}
              data-leg={row.startsLeg || undefined}
              data-drop={dropTarget === row.id || undefined}
              data-cut={(clipboard.value?.isCut && clipboard.value.id === row.id) || undefined}
              style={{ "--indent": `${Math.max(0, Math.min(row.level, DEEPEST_INDENT) - 1) * INDENT_PX}px` }}
              aria-level={row.level + 1}
              aria-selected={first + offset === cursor}
              aria-expanded={row.canFold ? !folded.has(row.id) : undefined}
              onClick={() => select(row.id)}
              onDblClick={() => focusField()}
              {...dragging(row)}
            >
              <span
                class="ed-fold"
                aria-hidden="true"
                onClick={() => row.canFold && fold([row.id], !folded.has(row.id))}
              />
              <RowBody row={row} />
            </div>
          ))}
        </div>
      </div>
    </section>
  );
}

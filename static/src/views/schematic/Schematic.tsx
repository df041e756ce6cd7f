import { signal } from "@preact/signals";
import { useLayoutEffect, useMemo, useState } from "preact/hooks";
import { design, detail, receiverId, select, selection, shownDesign } from "../../state/store";
import { isComposing } from "../../forms/typing";
import { locate, OUTSIDE, partsOf, SITE } from "../../lib/design";
import { t } from "../../lib/i18n";
import type { Size } from "../canvas/useSize";
import { clamp, useViewport, type View } from "../canvas/useViewport";
import { ZoomButtons } from "../canvas/ZoomButtons";
import { searchable } from "../format";
import { kindLabel } from "../names";
import { foldAllBranches, folded, toggleFold, unfoldTo } from "./folds";
import { boxOf, COLUMN, type Layout, layOut, neighbour, type Node, OTHER_PATHS } from "./layout";
import { linkPath, NodeView } from "./Nodes";
import "./schematic.css";

const MARGIN = 8;
const SCALES = [0.25, 2.5] as const;
/** The opening view shrinks to fit only as far as its labels stay legible. */
const LEGIBLE_SCALE = 0.85;
const ROUTES_SCALE = 0.65;
const LABELLED_SCALE = 0.45;
const FEWEST_COLUMNS = 10;
const CURSOR_ID = "schematic-cursor";
const routesOnly = signal(false);

function fit({ width, height }: Layout, size: Size, smallest: number): View {
  const scale = Math.min((size.width - 2 * MARGIN) / width, (size.height - MARGIN) / height);
  return { x: MARGIN, y: 0, scale: clamp(scale || 1, smallest, 1.15) };
}

function confine({ width, height }: Layout, { x, y, scale }: View, size: Size): View {
  const within = (offset: number, length: number, room: number) =>
    clamp(offset, Math.min(0, room / 2 - length * scale), room / 2);
  return { scale, x: within(x, width, size.width), y: within(y, height, size.height) };
}

function matchesOf(query: string): string[] {
  const wanted = searchable(query);
  if (!wanted) return [];
  return [...partsOf(design.value).values()]
    .filter(
      ({ part, type }) =>
        type !== "barrier" &&
        searchable(`${part.id} ${part.name ?? ""} ${kindLabel(part.id)}`).includes(wanted),
    )
    .map(({ part }) => part.id);
}

/** The shift that brings a span on screen; none if it is there already. */
function shiftInto(start: number, end: number, room: number): number {
  if (start >= 0 && end <= room) return 0;
  const far = end < -room / 2 || start > 1.5 * room;
  if (far) return (room - start - end) / 2;
  return start < 0 || end - start > room ? MARGIN - start : room - MARGIN - end;
}

export function Schematic() {
  const room = detail.value;
  const lit = useMemo(() => new Set(room ? [...room.route_ids, room.id] : []), [room]);
  const only = routesOnly.value && room?.route_ids.length ? lit : undefined;
  const layoutIn = useMemo(() => {
    const layouts = new Map<number, Layout>();
    return ({ width }: Size) => {
      const columns = Math.max(FEWEST_COLUMNS, Math.floor((width - 2 * MARGIN) / (COLUMN * LEGIBLE_SCALE)));
      if (!layouts.has(columns)) layouts.set(columns, layOut(shownDesign.value, folded.value, only, columns));
      return layouts.get(columns)!;
    };
  }, [shownDesign.value, folded.value, only]);
  const viewport = useViewport({
    home: (size) => fit(layoutIn(size), size, only ? ROUTES_SCALE : LEGIBLE_SCALE),
    confine: (view, size) => confine(layoutIn(size), view, size),
    scales: SCALES,
    wheel: "pan",
  });
  const { view, size } = viewport;
  const layout = layoutIn(size);
  const [query, setQuery] = useState("");
  const matches = useMemo(() => matchesOf(query), [query, design.value]);
  const found = useMemo(() => new Set(matches), [matches]);

  // A room has several cards, and some nodes are no part at all, so the cursor is more than the selection.
  const [chosen, setChosen] = useState<{ key: string; selection: string | null } | null>(null);
  const cursor =
    (chosen?.selection === selection.value
      ? layout.nodes.find(({ key }) => key === chosen.key)
      : undefined) ?? layout.nodes.find(({ id }) => id === selection.value);

  const choose = (node: Node) => {
    if (node.id === OUTSIDE) select(SITE);
    else if (node.id !== OTHER_PATHS && locate(design.value, node.id)) select(node.id);
    setChosen({ key: node.key, selection: selection.value });
  };

  useLayoutEffect(() => viewport.setView(null), [only && room?.id]);

  useLayoutEffect(() => {
    if (selection.value && !cursor) unfoldTo(design.value, selection.value);
  }, [selection.value]);

  useLayoutEffect(() => {
    if (!cursor || !size.width || (only && cursor.id === room?.id)) return;
    const { left, right, top, bottom } = boxOf(cursor);
    const dx = shiftInto(left * view.scale + view.x, right * view.scale + view.x, size.width);
    const dy = shiftInto(top * view.scale + view.y, bottom * view.scale + view.y, size.height);
    if (dx || dy) viewport.pan(dx, dy);
  }, [cursor?.id, cursor?.row, cursor?.column, size.width > 0, !only]);

  const onKeyDown = (event: KeyboardEvent) => {
    if (event.altKey || event.ctrlKey || event.metaKey) return;
    const { key } = event;
    if (key.startsWith("Arrow") || key === "Home" || key === "End") {
      const next =
        key === "End"
          ? layout.nodes.at(-1)
          : cursor && key !== "Home"
            ? neighbour(layout, cursor, key)
            : layout.nodes[0];
      if (next) choose(next);
    } else if (key === " " && cursor?.foldable) toggleFold(cursor.id);
    else if (!viewport.zoomByKey(key)) return;
    event.preventDefault();
  };

  const position = matches.indexOf(selection.value ?? "");
  const onSearchKey = (event: KeyboardEvent) => {
    if (event.key !== "Enter" || isComposing(event) || !matches.length) return;
    event.preventDefault();
    select(matches.at(event.shiftKey ? Math.max(position, 0) - 1 : (position + 1) % matches.length) ?? null);
  };

  if (!layout.nodes.length) return <p class="empty">{t("Add a system or a room, and it is drawn here.")}</p>;

  const [top, bottom] = [-view.y / view.scale, (size.height - view.y) / view.scale];
  const [left, right] = [-view.x / view.scale, (size.width - view.x) / view.scale];
  const inView = (from: Node, to: Node) => {
    const [start, end] = [boxOf(from), boxOf(to)];
    const isAcross = Math.min(start.left, end.left) < right && Math.max(start.right, end.right) > left;
    return start.top < bottom && end.bottom > top && isAcross;
  };
  const nodes = layout.nodes.filter((node, index) => !index || node === cursor || inView(node, node));
  const links = { lit: "", plain: "", litAir: "", plainAir: "" };
  for (const node of layout.nodes)
    for (const input of node.inputs) {
      if (!inView(input, node)) continue;
      const onRoute = lit.has(node.id) && (lit.has(input.id) || input.shape === "card");
      const airborne = node.shape === "card" || input.shape === "card";
      links[`${onRoute ? "lit" : "plain"}${airborne ? "Air" : ""}`] += linkPath(input, node);
    }

  return (
    <div class="view schematic">
      <div class="toolbar">
        <input
          type="search"
          class="view-search"
          aria-label={t("Search the schematic")}
          placeholder={t("Find by name or kind")}
          value={query}
          onInput={(event) => setQuery(event.currentTarget.value)}
          onKeyDown={onSearchKey}
        />
        <span class="small muted" role="status">
          {query &&
            (position < 0
              ? t("{count} found", { count: matches.length })
              : `${position + 1} / ${matches.length}`)}
        </span>
        <span class="spacer" />
        <button
          type="button"
          class="button small"
          aria-pressed={routesOnly.value}
          title={t("Show only the routes that reach the selected room")}
          onClick={() => (routesOnly.value = !routesOnly.value)}
        >
          {t("Routes only")}
        </button>
        <button
          type="button"
          class="button small"
          onClick={() => (folded.value.size ? (folded.value = new Set()) : foldAllBranches(design.value))}
        >
          {folded.value.size ? t("Unfold all") : t("Fold all")}
        </button>
        <ZoomButtons viewport={viewport} onFit={() => viewport.setView(fit(layout, size, LABELLED_SCALE))} />
      </div>
      <div
        class="canvas"
        ref={viewport.attach}
        {...viewport.handlers}
        tabIndex={0}
        role="tree"
        aria-label={t("Schematic. Arrow keys move the selection; Space folds a branch.")}
        aria-activedescendant={cursor && CURSOR_ID}
        onKeyDown={onKeyDown}
      >
        <svg role="none" width={size.width} height={size.height}>
          <g transform={`translate(${view.x} ${view.y}) scale(${view.scale})`}>
            <path class="run" d={links.plain} />
            <path class="run airborne" d={links.plainAir} />
            <path class="run lit" d={links.lit} />
            <path class="run lit airborne" d={links.litAir} />
            {nodes.map((node) => (
              <NodeView
                key={node.key}
                node={node}
                domId={node === cursor ? CURSOR_ID : undefined}
                selected={node === cursor || node.id === selection.value}
                lit={lit.has(node.id) || node.id === receiverId.value}
                found={found.has(node.id)}
                labelled={view.scale >= LABELLED_SCALE}
                viewTop={top}
                onChoose={choose}
              />
            ))}
          </g>
        </svg>
      </div>
    </div>
  );
}

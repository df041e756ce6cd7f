import { useEffect, useRef, useState } from "preact/hooks";
import { messageOf, send } from "../lib/api";
import { t } from "../lib/i18n";
import { SHEETS_URL } from "./kept";
import { type Area, between, type SurfaceProps } from "./source";

const SMALLEST = 0.004; // of the page: a shorter drag is a click

function usePicture(url: string): { source?: string; problem?: string } {
  const [state, setState] = useState<{ url?: string; source?: string; problem?: string }>({});
  useEffect(() => {
    const request = new AbortController();
    let source = "";
    // Not an image's own request, which would not ask a busy server again.
    send(url, { signal: request.signal, headers: { Accept: "*/*" } })
      .then((response) => response.blob())
      .then(
        (blob) => request.signal.aborted || setState({ url, source: (source = URL.createObjectURL(blob)) }),
      )
      .catch((error) => request.signal.aborted || setState({ url, problem: messageOf(error) }));
    return () => (request.abort(), URL.revokeObjectURL(source));
  }, [url]);
  return state.url === url ? state : {};
}

const placed = ([left, top, right, bottom]: Area) => ({
  left: `${left * 100}%`,
  top: `${top * 100}%`,
  width: `${(right - left) * 100}%`,
  height: `${(bottom - top) * 100}%`,
});

interface Props extends SurfaceProps {
  file: string;
  zoom: number;
  onShown: () => void;
}

/** A page of a PDF, with boxes over it. */
export function PageSurface({ sheet, highlights, selection, onSelect, file, zoom, onShown }: Props) {
  const { source, problem } = usePicture(`${SHEETS_URL}${file}/pages/${sheet.page}.png`);
  const start = useRef<number[] | null>(null);

  function pointOf({ clientX, clientY, currentTarget }: PointerEvent): number[] {
    const { left, top, width, height } = (currentTarget as HTMLElement).getBoundingClientRect();
    return [(clientX - left) / width, (clientY - top) / height].map((each) => Math.min(Math.max(each, 0), 1));
  }

  function drag(event: PointerEvent) {
    const area = start.current && between(start.current, pointOf(event));
    const isDone = event.type === "pointerup";
    if (isDone) start.current = null;
    if (area && Math.min(area[2] - area[0], area[3] - area[1]) > SMALLEST) onSelect?.(area, isDone);
  }

  if (problem) return <p class="message error">{problem}</p>;
  if (!source) return <span class="spinner" />;
  return (
    <div
      class="ds-page"
      style={{ "--zoom": zoom }}
      onPointerDown={(event) => {
        if (event.button || event.pointerType === "touch") return; // a finger scrolls
        start.current = pointOf(event);
        event.currentTarget.setPointerCapture(event.pointerId);
      }}
      onPointerMove={drag}
      onPointerUp={drag}
    >
      <img src={source} alt={t("Page {page}", { page: sheet.page! })} draggable={false} onLoad={onShown} />
      {highlights.map(({ area, tone, title }, index) => (
        <span key={index} data-tone={tone} title={title} style={placed(area)} />
      ))}
      {selection && <span data-selected style={placed(selection)} />}
    </div>
  );
}

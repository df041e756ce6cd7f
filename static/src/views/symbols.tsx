import symbols from "../../../ductnoise/drawings/symbols.json";
import type { Design, Located } from "../lib/design";
import { ceilingsByVoid } from "../lib/voids";
import { formOfKind } from "../state/kinds";
import "./views.css";

/** A filled outline and the strokes on it, within 40 × 28 about the origin; the duct runs along y = 0. */
const DRAWINGS = new Map(Object.entries(symbols));

/** The variant of a kind's symbol that a part's fields call for. */
export function variantOf(part: Record<string, unknown>): string {
  if (part.lined || part.lining_mm || part.lining_absorption) return "lined";
  if (Array.isArray(part.options) && !part.chosen) return "empty";
  if (part.machine) return "opening";
  return String(part.style ?? part.box_type ?? part.damper_type ?? "");
}

export function symbolOf(design: Design, { type, part }: Located): { kind: string; variant: string } {
  const variant = ceilingsByVoid(design).has(part.id) ? "void" : variantOf(part);
  return { kind: String(part.kind ?? type), variant };
}

/** A kind without a symbol of its own is a plain box. */
export function strokesOf(kind: string, variant = ""): { outline: string; detail: string } {
  const symbol = formOfKind(kind)?.symbol ?? kind;
  return DRAWINGS.get(`${symbol} ${variant}`) ?? DRAWINGS.get(symbol) ?? symbols.box;
}

/** For use inside an SVG. */
export function KindSymbol({ kind, variant }: { kind: string; variant?: string }) {
  const { outline, detail } = strokesOf(kind, variant);
  return (
    <g class={`symbol symbol-${kind}`}>
      <path class="symbol-outline" d={outline} />
      {detail && <path d={detail} />}
    </g>
  );
}

export function KindIcon({ kind, variant }: { kind: string; variant?: string }) {
  return (
    <svg class="kind-icon" viewBox="-20 -15 40 30" width="20" height="15" aria-hidden="true">
      <KindSymbol kind={kind} variant={variant} />
    </svg>
  );
}

// A route or an outline: one folded line, which opens into a row for each point.
import { useState } from "preact/hooks";
import { setIn } from "../lib/design";
import { t } from "../lib/i18n";
import { withoutRoute } from "../lib/storeys";
import { displayUnit } from "../lib/units";
import { type ControlProps, faultsUnder, VectorCells } from "./controls";
import { AddButton, Nested } from "./Nested";

export function PointsControl({ field, path, value, holder = {}, context, onChange, onPatch }: ControlProps) {
  const points: unknown[] = Array.isArray(value) ? value : [];
  const [isNew] = useState(!points.length);
  const blank = field.components.map(() => null);
  const errors = new Set(faultsUnder(context.faults, path).map(({ message }) => message));
  const unit = displayUnit(field.unit, context.units).label;
  const remove = () => (field.name === "route_m" ? onPatch(withoutRoute(holder)) : onChange(undefined));

  function set(place: number, point: unknown) {
    const next = setIn(points, [place], point);
    onChange(next.length ? next : undefined);
  }

  const rows = points.map((point, place) => {
    const label = t("Point {number}", { number: place + 1 });
    const isFaulty = faultsUnder(context.faults, `${path}.${place}`).length > 0;
    return (
      <div class="fm-point" key={place}>
        <span class="muted">{place + 1}</span>
        <VectorCells
          field={{ ...field, label, default: null }}
          value={point}
          context={context}
          wiring={{ "aria-invalid": isFaulty }}
          onChange={(next) => set(place, next ?? blank)}
        />
        {!context.readOnly && (
          <button
            type="button"
            class="link"
            aria-label={t("Remove {field}", { field: label })}
            onClick={() => set(place, undefined)}
          >
            ×
          </button>
        )}
      </div>
    );
  });

  return (
    <div class="fm-holder" data-field={path}>
      {value == null ? (
        !context.readOnly && <AddButton field={field} onAdd={() => onChange([blank])} />
      ) : (
        <Nested
          title={`${field.label} (${unit})`}
          summary={t("Points: {count}", { count: points.length })}
          startsFolded={!isNew && !errors.size}
          onRemove={context.readOnly ? undefined : remove}
        >
          {rows}
          {!context.readOnly && (
            <button type="button" class="link fm-add" onClick={() => set(points.length, blank)}>
              + {t("Add a point")}
            </button>
          )}
        </Nested>
      )}
      {[...errors].map((message) => (
        <p class="field-error" key={message}>
          {message}
        </p>
      ))}
      {context.remarks?.(path)}
    </div>
  );
}

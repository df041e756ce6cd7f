import type { ComponentChildren } from "preact";
import { useId } from "preact/hooks";

/** What ties a control to its row's label and messages. */
export interface Wiring {
  id: string;
  "aria-describedby": string;
  "aria-invalid": boolean;
}

interface Props {
  label: string;
  /** The dotted path of the field. */
  name: string;
  unit?: string;
  help?: string;
  errors?: string[];
  /** Required and still empty: marked, but not scolded. */
  isAwaited?: boolean;
  /** The control stands under its label and takes the full width. */
  isWide?: boolean;
  action?: ComponentChildren;
  /** Whatever else is said under the control, such as a finding. */
  remarks?: ComponentChildren;
  children: (wiring: Wiring) => ComponentChildren;
}

export function Row(props: Props) {
  const { label, name, unit, help, errors = [], isAwaited, isWide, action, remarks, children } = props;
  const id = useId();
  const wiring = { id, "aria-describedby": `${id}-about`, "aria-invalid": errors.length > 0 };
  return (
    <div class={isWide ? "fm-row fm-wide" : "fm-row"} data-field={name} data-awaited={isAwaited || undefined}>
      <div class="fm-label" title={help || undefined}>
        <label for={id}>{label}</label>{" "}
        {unit && (
          <span class="unit" id={`${id}-unit`}>
            {unit}
          </span>
        )}
      </div>
      {children(unit ? { ...wiring, "aria-describedby": `${id}-unit ${id}-about` } : wiring)}
      {action && <div class="fm-action">{action}</div>}
      <div class="fm-about" id={`${id}-about`}>
        {errors.map((error) => (
          <p class={isAwaited ? "visually-hidden" : "field-error"} key={error}>
            {error}
          </p>
        ))}
        {help && (
          <span class="visually-hidden" data-help>
            {help}
          </span>
        )}
      </div>
      {remarks && <div class="fm-remarks">{remarks}</div>}
    </div>
  );
}

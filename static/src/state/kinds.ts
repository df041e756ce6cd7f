// Facts about the kinds of part. The engine declares them, and they arrive with its forms.
import type { Form } from "../lib/analysis";
import { forms } from "./boot";

/** `kind` is that of an element, a path or a machine, or the type of any other part. A page may have no forms. */
export function formOfKind(kind: string): Form | undefined {
  const { elements, paths, machines, parts } = forms.value;
  return [elements, paths, machines, parts].find((family) => Object.hasOwn(family, kind))?.[kind];
}

/** Whether nothing can follow an element of this kind. */
export function endsRoute(kind: string): boolean {
  return formOfKind(kind)?.ends_route ?? false;
}

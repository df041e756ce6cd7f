import { reviews } from "../reviews/extension";
import { otherPaths } from "../views/extension";
import { operatingCases } from "../cases/extension";
import { catalog } from "../catalog/extension";
import { merging } from "../exchange/extension";
import { measurements } from "../measurements/extension";
import { listening } from "../listening/extension";
import { selection } from "../selection/extension";
import { tracing } from "../tracing/extension";
import { uncertainty } from "../uncertainty/extension";
import type { Extension } from "../state/extensions";

/** Features beyond editing, in the order of their tabs and commands. */
export const extensions: Extension[] = [
  // One entry a feature.
  tracing,
  operatingCases,
  catalog,
  merging,
  selection,
  otherPaths,
  uncertainty,
  measurements,
  listening,
  reviews,
];

// How sure the results are, as last sampled. It does no I/O: see uncertainty/sampler.ts.
import { computed, signal } from "@preact/signals";
import type { Uncertainty } from "../generated/api";
import type { Design } from "../lib/design";
import { design } from "./store";

export const sampled = signal<{ uncertainty: Uncertainty; design: Design } | null>(null);

/** Null once the design has changed: an old chance must not stand beside a new rating. */
export const currentUncertainty = computed(() =>
  sampled.value?.design === design.value ? sampled.value.uncertainty : null,
);

import { computed } from "@preact/signals";
import { boot } from "../state/store";

/** False on a review link, which reaches only the addresses that its page names. */
export const signedIn = computed(() => !boot.value?.analyse_url);

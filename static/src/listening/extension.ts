import type { Programme } from "../generated/api";
import { api } from "../lib/api";
import { t } from "../lib/i18n";
import type { Extension } from "../state/extensions";
import { inUnits } from "../state/inUnits";
import { urlOf } from "../state/remote";
import { design } from "../state/store";
import { canListen, openListening } from "./Listen";

export const soundsOfDraft = (receiver: string) =>
  api<Programme>(inUnits(urlOf("sounds")), { body: { design: design.value, receiver } });

export const listening: Extension = {
  commands: [
    { key: "listen", label: t("Listen…"), run: () => openListening(soundsOfDraft), enabled: canListen },
  ],
};

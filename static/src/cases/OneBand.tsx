// A spectrum that the open case scales is shown as drawn, so one band typed into it could mean either of two things.
import { type Design, locate, nameOf, partsOf, patchPart } from "../lib/design";
import { t } from "../lib/i18n";
import { closeDialog, openDialog } from "../state/extensions";
import { changedFields, overridesOf } from "../state/overrides";
import { isNoise, isScaled } from "../state/scaling";
import { design, detail, edit, editEveryCase, isCurrent, openCase, shownDesign } from "../state/store";
import { BandTable } from "../views/BandTable";
import { labelOf } from "./marks";

type Bands = (number | null)[];
type Change = (design: Design) => Design;

interface BandEdit {
  id: string;
  name: string;
  typed: Bands;
  /** What the case would hold: the typed band among those of its duty, or among those drawn. */
  held: Bands;
  isAtDuty: boolean;
}

const SPEED_METHODS: unknown[] = ["fan_speed", "fan_pressure_control"];
const MOST_SHOWN = 3;

/** On the sheet, a fan's spectrum as drawn stands just before the same at the case's speed. */
function atDuty(id: string, drawn: Bands): Bands | undefined {
  const blocks = isCurrent.value ? (detail.value?.sheet.flatMap(({ blocks }) => blocks) ?? []) : [];
  const rows = blocks.filter((block) => block.id === id).flatMap((block) => block.rows);
  const isDrawn = (values?: Bands) => values?.every((level, band) => Math.abs(level! - drawn[band]!) < 0.06);
  const found = rows.find(
    ({ method }, at) => SPEED_METHODS.includes(method) && isDrawn(rows[at - 1]?.values),
  );
  return found?.values.map((level) => level && Number(level.toFixed(1)));
}

function bandEdits(change: Change): BandEdit[] {
  const [open, before] = [openCase.value, shownDesign.value];
  if (!open) return [];
  return [...partsOf(change(before))].flatMap(([id, { part }]) => {
    const old = locate(before, id);
    return (old ? changedFields(old.part, part) : []).flatMap((name) => {
      const [drawn, typed] = [old!.part[name], part[name]];
      const isSpectrum =
        isNoise(name) && name.endsWith("_db") && Array.isArray(drawn) && Array.isArray(typed);
      if (!isSpectrum || name in overridesOf(open, id) || !isScaled(design.value, open, old!, name))
        return [];
      const [band, ...others] = [...typed.keys()].filter((at) => typed[at] !== drawn[at]);
      if (band === undefined || others.length) return [];
      const running = atDuty(id, drawn);
      return { id, name, typed, held: running?.with(band, typed[band]) ?? typed, isAtDuty: !!running };
    });
  });
}

function Meanings({ label, change, edits }: { label: string; change: Change; edits: BandEdit[] }) {
  const name = nameOf(openCase.value!);
  const inCase: Change = (current) =>
    edits.reduce((next, each) => patchPart(next, each.id, { [each.name]: each.held }), change(current));
  const table = (key: "typed" | "held") => (
    <BandTable
      corner="dB"
      rows={edits.slice(0, MOST_SHOWN).map((each) => ({
        label: `${each.id}: ${labelOf(locate(design.value, each.id), each.name)}`,
        values: each[key].map((level) => (typeof level === "number" ? level : null)),
      }))}
    />
  );
  return (
    <div class="stack">
      <p>{t("The bands that you see are as drawn, and {name} scales them with the airflow.", { name })}</p>
      <p>
        {edits.every(({ isAtDuty }) => isAtDuty)
          ? t("For {name} only, the other bands start from that duty, and are then no longer scaled:", {
              name,
            })
          : t("For {name} only, all eight bands would hold as they stand here, without scaling:", { name })}
      </p>
      {table("held")}
      <p>{t("As drawn, the change reaches every case, and each goes on scaling it:")}</p>
      {table("typed")}
      <div class="actions">
        <button class="button" autofocus onClick={() => (closeDialog(), edit(label, inCase))}>
          {t("Set it for {name} only", { name })}
        </button>
        <button class="button" onClick={() => (closeDialog(), editEveryCase(label, change))}>
          {t("Change it as drawn")}
        </button>
        <button class="button" onClick={closeDialog}>
          {t("Cancel")}
        </button>
      </div>
    </div>
  );
}

/** If the change is of one band of such a spectrum, this asks what is meant, makes the edit, and returns true. */
export function askAboutOneBand(label: string, change: Change): boolean {
  const edits = bandEdits(change);
  // Later, so that the Enter which committed the band does not also answer.
  if (edits.length)
    setTimeout(() =>
      openDialog(label, <Meanings label={label} change={change} edits={edits} />, { wide: true }),
    );
  return edits.length > 0;
}

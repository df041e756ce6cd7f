import { useState } from "preact/hooks";
import { BAND_LABELS, BANDS_HZ } from "../lib/design";
import { t } from "../lib/i18n";
import { formatNumber, formatQuantity, type UnitSystem } from "../lib/units";
import { classes } from "../views/format";
import { More } from "./parts";
import type { Answer, Item, Reading } from "./reading";

const PAGE = 25;

export function factsOf({ properties, pressure_drops }: Item, units: UnitSystem): string {
  const quantities: [string, string, string][] = [
    ["width_mm", t("Width"), "mm"],
    ["height_mm", t("Height"), "mm"],
    ["diameter_mm", t("Diameter"), "mm"],
    ["length_mm", t("Length"), "mm"],
    ["thickness_mm", t("Thickness"), "mm"],
    ["flow_m3h", "", "m³/h"],
    ["velocity_m_s", "", "m/s"],
    ["pressure_pa", "", "Pa"],
    ["pressure_drop_pa", "Δp", "Pa"],
    ["test_area_m2", t("Face area tested"), "m²"],
    ["free_area_pct", t("Free area"), "%"],
    ["surface_mass_kg_m2", "", "kg/m²"],
    ["nc", "NC", ""],
    ["dba", "dB(A)", ""],
    ["price", t("Price"), ""],
  ];
  const facts = quantities.flatMap(([key, label, unit]) => {
    const value = properties[key];
    return typeof value === "number" ? `${label} ${formatQuantity(value, unit, units)}`.trim() : [];
  });
  const drops = pressure_drops.map(
    (drop) =>
      `${formatQuantity(drop.pressure_drop_pa, "Pa", units)} (${formatQuantity(drop.velocity_m_s, "m/s", units)})`,
  );
  return [properties.manufacturer, properties.speed, ...facts, drops.join(", ")].filter(Boolean).join(" · ");
}

interface Props {
  reading: Reading;
  units: UnitSystem;
  answer: Answer;
}

function Band({ item, index, answer }: { item: Item; index: number; answer: Answer }) {
  const [value, hz] = [item.values[index] ?? null, BANDS_HZ[index]!];
  const text = value === null ? "" : formatNumber(value, 3);
  return (
    <td class="num">
      <input
        key={text}
        class={classes("num", value === null && "missing", item.filled_hz.includes(hz) && "filled")}
        inputMode="decimal"
        placeholder="?"
        aria-label={`${item.name}, ${item.role_label}, ${hz} Hz`}
        defaultValue={text}
        onChange={(event) => answer(`value.${item.key}.${hz}`, event.currentTarget.value.trim())}
      />
    </td>
  );
}

/** The spectra as they will be stored. Any name or band can be typed over. */
export function Items({ reading, units, answer }: Props) {
  const [limit, setLimit] = useState(PAGE);
  const [onlyDoubtful, setOnlyDoubtful] = useState(false);
  const warned = new Set(reading.warnings.filter(({ code }) => code !== "missing_bands").map(({ at }) => at));
  const refused = new Set(reading.faults.map(({ item }) => item));
  const isDoubtful = (item: Item) =>
    warned.has(item.name) || refused.has(item.key) || item.values.includes(null) || item.filled_hz.length > 0;
  const items = onlyDoubtful ? reading.items.filter(isDoubtful) : reading.items;
  return (
    <section class="panel">
      <div class="panel-header">
        <h2>{t("Spectra read: {count}", { count: reading.items.length })}</h2>
        <span class="spacer" />
        <label class="cluster small">
          <input type="checkbox" checked={onlyDoubtful} onChange={() => setOnlyDoubtful(!onlyDoubtful)} />
          {t("Only those with a warning or a missing band")}
        </label>
      </div>
      <div class="table-wrap">
        <table class="table dense ex-items">
          <thead>
            <tr>
              <th scope="col">{t("Name")}</th>
              <th scope="col">{t("Read as")}</th>
              {BAND_LABELS.map((band) => (
                <th key={band} scope="col" class="num">
                  {band}
                </th>
              ))}
              <th scope="col">{t("Read from")}</th>
              <td />
            </tr>
          </thead>
          <tbody>
            {items.slice(0, limit).map((item) => (
              <tr key={item.key}>
                <th scope="row">
                  <input
                    key={item.name}
                    class="ex-name"
                    aria-label={t("Name")}
                    title={item.name}
                    defaultValue={item.name}
                    onChange={(event) => answer(`name.${item.key}`, event.currentTarget.value.trim())}
                  />
                  {warned.has(item.name) && <span class="badge warning">{t("Warning")}</span>}
                  {refused.has(item.key) && <span class="badge error">{t("Fault")}</span>}
                  <div class="muted small">{factsOf(item, units)}</div>
                </th>
                <td>{item.role_label}</td>
                {item.role === "rating" ? (
                  <td colSpan={BANDS_HZ.length} />
                ) : (
                  BANDS_HZ.map((hz, index) => <Band key={hz} item={item} index={index} answer={answer} />)
                )}
                <td class="muted nowrap">{item.place}</td>
                <td>
                  <button
                    type="button"
                    class="button small quiet"
                    onClick={() => answer(`item.${item.key}`, "skip")}
                  >
                    {t("Leave it out")}
                  </button>
                </td>
              </tr>
            ))}
          </tbody>
        </table>
      </div>
      <More left={items.length - limit} onClick={() => setLimit(limit + 4 * PAGE)} />
    </section>
  );
}

// What the engine tells the browser. Texts arrive translated; quantities arrive in the design file's units.

/** Eight bands, 63 Hz to 8 kHz. In a result null is silence; in a draft it is a band not yet given. */
export type Spectrum = (number | null)[];
export type Status = "pass" | "fail" | "no_criterion" | "incomplete" | "silent";

/** `at` is the id of the part (null for the design itself); `field` is a dotted path such as "passes.room". */
export interface Fault {
  code: string;
  at: string | null;
  field: string | null;
  message: string;
}

/** All places that share one code. An acknowledgement is stored in the design as {code, at, reason}. */
export interface Finding {
  code: string;
  severity: "warning" | "assumption";
  title: string;
  advice: string;
  places: { at: string; name: string; message: string; acknowledged: string | null }[];
}

export interface Receiver {
  name: string;
  kind: "room" | "site";
  status: Status;
  passes: boolean | null;
  lp_db: Spectrum;
  dba: number | null;
  nc: number | null;
  nc_label: string | null;
  criterion: string | null;
  /** The result in the criterion's own terms: "NC-34", "NR-35", "RC-33(N)", "41.4 dBA". */
  rating_label: string | null;
  /** Criterion less safety margin less level, in the governing band; negative fails. */
  margin_db: number | null;
  governing_band_hz: number | null;
  governing_source: string | null;
}

export interface ElementState {
  /** The element upstream, with the default applied. */
  after: string | null;
  flow_m3h: number | null;
  velocity_m_s: number | null;
  pressure_drop_pa: number | null;
  width_mm: number | null;
  height_mm: number | null;
  diameter_mm: number | null;
}

export interface SystemState {
  flow_m3h: number;
  worst_route_drop_pa: number;
  worst_route_end: string | null;
  /** The silencers' part of the worst route, and the most that any one route has. */
  worst_route_silencer_drop_pa: number;
  max_silencer_drop_pa: number;
}

export interface Method {
  title: string;
  formula: string;
  source: string;
  range: string;
  estimate: boolean;
}

export interface Input {
  symbol: string;
  label: string;
  value: number | string | Spectrum | null;
  unit: string;
}

export interface Row {
  /** A loss is subtracted; generated and carried levels are added on energy; a level is the running result. */
  role: "generated" | "carried" | "loss" | "level" | "total" | "limit" | "required" | "info";
  /** Empty for a difference or a coefficient. */
  quantity: "Lw" | "Lp" | "";
  label: string;
  values: Spectrum;
  dba: number | null;
  /** A key of `methods`. */
  method: string | null;
  inputs: Input[];
  /** Indexes of the bands that lie beyond the source's table. */
  extrapolated: number[];
  /** The key of the section that a carried level comes from, if the sheet has it. */
  refers_to: string | null;
}

export interface Block {
  /** The part that selecting this block selects. */
  id: string;
  name: string;
  kind: string;
  kind_label: string;
  /** Size, flow, velocity and pressure drop, where the part has them. */
  facts: Input[];
  rows: Row[];
}

export interface Section {
  key: string;
  /** 1, 2, 3 … in the order printed. */
  number: number;
  title: string;
  blocks: Block[];
}

export interface Share {
  source: string;
  name: string;
  kind: string;
  kind_label: string;
  /** The outlet or path by which most of it arrives. */
  through: string | null;
  /** Whether that route brings nearly all of the share, and is not just the loudest of several. */
  through_alone: boolean;
  lp_db: Spectrum;
  dba: number | null;
  /** Fractions of the energy: in the governing band, and in each band. */
  share: number;
  band_shares: number[];
  /** The loss that this source alone would need to meet the criterion. */
  required_loss_db: Spectrum | null;
}

export interface Detail extends Receiver {
  id: string;
  sentence: string;
  dbc: number | null;
  /** Every rating of the spectrum, ready to print. */
  ratings: { label: string; value: string; note: string }[];
  /** The criterion's curve, without the safety margin; null for dBA or no criterion. */
  limit_db: Spectrum | null;
  required_loss_db: Spectrum | null;
  /** Where the result holds; `searched` if it is the worst point found at ear height. */
  listener: { position_m: number[]; searched: boolean } | null;
  listeners: { position_m: number[]; rating_label: string | null; margin_db: number | null }[];
  reverberation: { label: string; seconds: Spectrum }[];
  shares: Share[];
  /** The shares of the sources that have one equipment tag, added up. */
  machines: { equipment: string; share: number }[];
  /** What arrives by each outlet, wall or other path. */
  arrivals: { id: string; name: string; kind: string; kind_label: string; lp_db: Spectrum; share: number }[];
  /** Ids of every part on a route to this receiver. */
  route_ids: string[];
  sheet: Section[];
  methods: Record<string, Method>;
  /** The family of curves to chart it on, in 5 dB steps. */
  curves: { label: string; values: Spectrum }[];
}

export interface Analysis {
  faults: Fault[];
  findings: Finding[];
  receivers: Record<string, Receiver>;
  elements: Record<string, ElementState>;
  systems: Record<string, SystemState>;
  detail: Detail | null;
}

/** A grid over a room's floor or the site; `values[j][i]` holds at (x_m[i], y_m[j]). */
export interface LevelMap {
  x_m: number[];
  y_m: number[];
  height_m: number;
  quantity: "NC" | "NR" | "RC" | "dBA";
  values: (number | null)[][];
  limit: number | null;
}

export interface Field {
  name: string;
  label: string;
  help: string;
  type:
    | "text"
    | "number"
    | "integer"
    | "boolean"
    | "choice"
    | "criterion"
    | "reference"
    | "spectrum"
    | "number_or_spectrum"
    | "vector"
    | "object"
    | "list";
  /** "mm", "m", "m²", "m³/h", "m/s", "Pa", "dB", "%", "°", "s", "rpm", "°C" … or "". */
  unit: string;
  required: boolean;
  default: unknown;
  min: number | null;
  max: number | null;
  choices: { value: string | number; label: string }[];
  /** What a reference names: "room", "room_or_outside", "element", "terminal" or "option". */
  refers: string | null;
  /** The labels of a vector's components. */
  components: string[];
  /** The heading it stands under; the first group of a form is "". */
  group: string;
  advanced: boolean;
  /** The fields of an object, or of each object in a list. */
  fields: Field[];
  /** What a list holds. */
  item: "object" | "vector" | null;
}

export interface Form {
  kind: string;
  label: string;
  id_prefix: string;
  /** A key of the drawings' symbols. */
  symbol: string;
  /** What else people call it, in every language. */
  search_words: string[];
  ends_route: boolean;
  /** The kinds of catalog entry that can fill it. */
  catalog: string[];
  fields: Field[];
}

export interface Forms {
  elements: Record<string, Form>;
  paths: Record<string, Form>;
  /** system, room, source, settings, site, receiver, barrier … */
  parts: Record<string, Form>;
}

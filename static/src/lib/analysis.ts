// What the engine tells the browser. Texts arrive worded; figures arrive in the design file's units.
// The types are generated from the engine's records: run scripts/write_types.py after changing one.

import type { Receiver } from "../generated/api";

export type {
  Analysis,
  Block,
  Detail,
  ElementState,
  FaultRecord as Fault,
  Finding,
  Form,
  FormField as Field,
  Forms,
  LevelMap,
  MethodRecord as Method,
  Receiver,
  Row,
  Section,
  Share,
  SheetInput as Input,
  SystemPressure as SystemState,
} from "../generated/api";

/** Eight bands, 63 Hz to 8 kHz. In a result null is silence; in a draft it is a band not yet given. */
export type Spectrum = Receiver["lp_db"];
export type Status = Receiver["status"];

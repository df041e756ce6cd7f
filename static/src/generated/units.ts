// Written by scripts/write_types.py from ductnoise/units.py. Do not edit.

export const UNIT_SYSTEMS = ["si", "si_ls", "jp", "us"] as const;
export type UnitSystem = (typeof UNIT_SYSTEMS)[number];

/** stored = shown × factor + offset. `decimals` is what an engineer writes of a calculated value. */
export interface DisplayUnit {
  label: string;
  factor: number;
  decimals: number;
  offset: number;
}

export const METRES_PER_FOOT = 0.3048;
export const MM_PER_INCH = 25.4;
export const M3H_PER_CFM = 1.6990107955200002;
export const PA_PER_MM_WATER = 9.80665;
export const PA_PER_INCH_WATER = 249.08890999999997;
export const USUAL_DECIMALS = 2;

/** For each system, the stored units that it shows otherwise. */
export const CONVERSIONS: Record<UnitSystem, Record<string, DisplayUnit>> = {
  "si": {},
  "si_ls": {
    "m³/h": {
      "label": "L/s",
      "factor": 3.6,
      "decimals": 0,
      "offset": 0.0
    }
  },
  "jp": {
    "m³/h": {
      "label": "CMH",
      "factor": 1,
      "decimals": 0,
      "offset": 0.0
    },
    "Pa": {
      "label": "mmAq",
      "factor": 9.80665,
      "decimals": 1,
      "offset": 0.0
    }
  },
  "us": {
    "m³/h": {
      "label": "cfm",
      "factor": 1.6990107955200002,
      "decimals": 0,
      "offset": 0.0
    },
    "Pa": {
      "label": "in. w.g.",
      "factor": 249.08890999999997,
      "decimals": 2,
      "offset": 0.0
    },
    "mm": {
      "label": "in",
      "factor": 25.4,
      "decimals": 1,
      "offset": 0.0
    },
    "m": {
      "label": "ft",
      "factor": 0.3048,
      "decimals": 1,
      "offset": 0.0
    },
    "m²": {
      "label": "ft²",
      "factor": 0.09290304,
      "decimals": 1,
      "offset": 0.0
    },
    "m³": {
      "label": "ft³",
      "factor": 0.028316846592000004,
      "decimals": 0,
      "offset": 0.0
    },
    "m/s": {
      "label": "fpm",
      "factor": 0.00508,
      "decimals": 0,
      "offset": 0.0
    },
    "°C": {
      "label": "°F",
      "factor": 0.5555555555555556,
      "decimals": 0,
      "offset": -17.77777777777778
    },
    "kg/m²": {
      "label": "lb/ft²",
      "factor": 4.88242763638305,
      "decimals": 2,
      "offset": 0.0
    },
    "kg/m³": {
      "label": "lb/ft³",
      "factor": 16.018463373960138,
      "decimals": 1,
      "offset": 0.0
    },
    "GPa": {
      "label": "ksi",
      "factor": 0.006894757293168361,
      "decimals": 0,
      "offset": 0.0
    },
    "dB/km": {
      "label": "dB/1000 ft",
      "factor": 3.280839895013123,
      "decimals": 2,
      "offset": 0.0
    },
    "kPa·s/m²": {
      "label": "cgs rayl",
      "factor": 1,
      "decimals": 0,
      "offset": 0.0
    }
  }
};

/** The decimals of a unit that is shown as it is stored; any other has `USUAL_DECIMALS`. */
export const DECIMALS: Record<string, number> = {
  "mm": 0,
  "m³/h": 0,
  "Pa": 0,
  "rpm": 0,
  "Hz": 0,
  "m/s": 1,
  "m³": 1,
  "dB": 1,
  "%": 0
};

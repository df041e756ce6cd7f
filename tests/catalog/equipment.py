"""Invented boxes, and a design with one VAV zone."""

DISCHARGE, RADIATED = [73, 70, 67, 64, 54, 51], [64, 60, 57, 58, 55, 52]
FLOW_M3H = 511.2  # 142 L/s


def bands(six, gain=0):
    return [None, *(level + gain for level in six), None]


def grid(gain=0, flows=(FLOW_M3H, 2 * FLOW_M3H)):
    """6 dB louder at the second airflow, and 4 dB at the second pressure."""
    return [
        {
            "flow_m3h": flow,
            "pressure_pa": pressure,
            "discharge_lw_db": bands(DISCHARGE, gain + by_flow + by_pressure),
            "radiated_lw_db": bands(RADIATED, gain + by_flow + by_pressure),
        }
        for flow, by_flow in zip(flows, (0, 6), strict=True)
        for pressure, by_pressure in ((125, 0), (250, 4))
    ]


def zone():
    size = {"length_m": 6, "width_m": 5, "absorption": 0.25}
    return {
        "format": "ductnoise/1",
        "name": "Zone",
        "rooms": [
            {"id": "office", "height_m": 2.7, "criterion": "NC-35", **size},
            {"id": "void", "height_m": 0.9, **size},
        ],
        "paths": [
            {
                "id": "tiles",
                "kind": "ceiling",
                "from": "void",
                "to": "office",
                "ceiling": "mineral_fibre_16_heavy",
            }
        ],
        "systems": [
            {
                "id": "SA",
                "airflow": "supply",
                "elements": [
                    {"id": "F", "kind": "fan", "lw_db": [0] * 8, "width_mm": 300, "height_mm": 250},
                    {
                        "id": "V",
                        "kind": "vav",
                        "pressure_drop_pa": 125,
                        "casing_room": "void",
                        "above": "office",
                    },
                    {"id": "S", "kind": "silencer", "attenuation_db": [50] * 8},
                    {
                        "id": "D",
                        "kind": "terminal",
                        "room": "office",
                        "flow_m3h": FLOW_M3H,
                        "distance_m": 2,
                        "flow_noise": False,
                    },
                ],
            }
        ],
    }

"""The small office with a night case, a void, a neighbour, and things that a client must not see."""

import copy

PRIVATE = ["for our eyes", "98765", "98,765"]


def bs_4142(background_dba):
    return {"method": "bs4142", "background_dba": background_dba, "character_db": 3}


def with_cases(design):
    """By hand, the chiller gives the house 80 − 20 lg 20 − 8 = 46 dB at 1 kHz, and so 46 dBA."""
    design = copy.deepcopy(design)
    design["rooms"][0] |= {"criterion": "NC-65", "criteria": ["90 dBC"]}
    design["rooms"].append({**design["rooms"][0], "id": "void", "name": "Void", "role": "void"})
    del design["rooms"][1]["criterion"], design["rooms"][1]["criteria"]
    design["paths"] = [{"id": "tiles", "kind": "partition", "from": "void", "to": "office"}]
    design["paths"][0]["panels"] = [{"area_m2": 48, "tl_db": [20] * 8}]
    chiller = {"id": "chiller", "name": "Chiller", "room": "outside", "position_m": [0, 0, 1.5], "q": 2}
    design["sources"] = [
        chiller | {"lw_db": [0, 0, 0, 0, 80, 0, 0, 0]},
        {"id": "pump", "room": "void", "lw_db": [40] * 8},
    ]
    house = {"id": "house", "name": "House", "position_m": [20, 0, 1.5], "assessment": bs_4142(50)}
    design["site"] = {"receivers": [house]}
    overrides = {
        "office": {"criterion": "NC-15", "note": PRIVATE[0]},
        "house": {"assessment": bs_4142(40)},
        "chiller": {"on_time_pct": 50},
        design["systems"][0]["elements"][1]["id"]: {"cost": 98765},
    }
    design["cases"] = [{"id": "night", "name": "Night", "flow_ratio": {"SA": 0.8}, "set": overrides}]
    return design

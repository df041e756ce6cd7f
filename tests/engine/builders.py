"""Small designs, written briefly."""

from ductnoise.engine import calculate


def flat(level):
    return [level] * 8


def part(kind, id=None, **fields):
    return {"id": id or kind, "kind": kind, **fields}


def fan(level=80, **fields):
    return part("fan", **{"lw_db": flat(level), **fields})


def silencer(loss=20, **fields):
    return part("silencer", **{"attenuation_db": flat(loss), "pressure_drop_pa": 30, **fields})


def duct(length_m=5, **fields):
    return part("duct", length_m=length_m, **fields)


def terminal(id="outlet", **fields):
    return part("terminal", id, **{"room": "office", "flow_m3h": 1000, **fields})


def plain_end(id="outlet", **fields):
    """A terminal that changes nothing, so that the room's Lp equals the Lw that reaches it."""
    return terminal(
        id, **{"end_reflection": "none", "flow_noise": False, "room_effect_db": flat(0), **fields}
    )


def room(id="office", **fields):
    usual = {"length_m": 12, "width_m": 6, "height_m": 2.7, "absorption": 0.2, "criterion": "NC-35"}
    return {key: value for key, value in {"id": id, **usual, **fields}.items() if value is not None}


def design(*elements, rooms=None, airflow="supply", **fields):
    systems = [{"id": "system", "airflow": airflow, "elements": list(elements)}] if elements else []
    return {"format": "ductnoise/1", "name": "Test", "systems": systems, "rooms": rooms or [room()], **fields}


def solve(*elements, **fields):
    return calculate(design(*elements, **fields)).to_dict()


def warned(result, code):
    """The message of each warning with a code, by place."""
    return {warning["at"]: warning["message"] for warning in result["warnings"] if warning["code"] == code}


def sheet_rows(detail):
    return [row for section in detail["sheet"] for block in section["blocks"] for row in block["rows"]]


def storeys(count, rooms=4):
    """A fan for each storey, and a wall or slab between every two neighbours: each room hears every source."""
    building = design(rooms=[room(f"room-{s}-{k}") for s in range(count) for k in range(rooms)], paths=[])
    for s in range(count):
        elements = [
            fan(70, id=f"fan-{s}", equipment=f"AHU-{s}"),
            part("branch", f"tee-{s}", flow_noise=False),
        ]
        for k in range(rooms):
            here = f"room-{s}-{k}"
            elements.append(plain_end(f"outlet-{s}-{k}", after=f"tee-{s}", room=here))
            for other in [f"room-{s - 1}-{k}"] * (s > 0) + [f"room-{s}-{k - 1}"] * (k > 0):
                for start, end in ((here, other), (other, here)):
                    wall = {"from": start, "to": end, "panels": [{"area_m2": 15, "tl_db": flat(25)}]}
                    building["paths"].append(part("partition", f"{start}-to-{end}", **wall))
        building["systems"].append({"id": f"system-{s}", "airflow": "supply", "elements": elements})
    return building

"""The schedules, and what the silencers' says of each system's pressure drop."""

from collections.abc import Mapping, Sequence

from projects.submittal.dossier import Json

_DUTY = ("flow_m3h", "face_velocity_m_s", "pressure_drop_pa", "insertion_loss_db", "self_noise_lw_db")
_ROWS_KEPT_TOGETHER = 18


def doubts_about_drop(system: Json, schedule: Sequence[Json]) -> Json:
    """The names of the system's silencers `without_drop`, and whether it `has_estimates`."""
    ids = {element["id"] for element in system["elements"]}
    lines = [line for line in schedule if line["kind"] == "silencer" and line["ids"][0] in ids]
    return {
        "without_drop": [tag for line in lines if line["pressure_drop_pa"] is None for tag in line["tags"]],
        "has_estimates": any(line["estimated"] for line in lines),
    }


def with_duties(line: Json, case_names: Mapping[str, str], *, own_note: bool) -> Json:
    """A silencer with its `duties`: as drawn, then each that differs, with the names of their cases."""
    alike: dict[str, Json] = {}
    for key, name in (case_names or {"": ""}).items():
        figures = {field: line["cases"].get(key, line)[field] for field in _DUTY}
        duty = alike.setdefault(repr(figures), figures | {"names": [], "governs": False})
        duty["names"].append(name)
        duty["governs"] |= key == line["governing_case"]
    remarks = [*line["notes"], line["own_note"]] if own_note and line["own_note"] else line["notes"]
    return line | {"duties": list(alike.values()), "remarks": " ".join(remarks)}


def with_rows(machine: Json, case_names: Mapping[str, str]) -> Json:
    """A machine or box whose duties each have their `rows`: the spectra, then any catalogue NC."""
    duties = [
        duty | {"rows": [*duty["sound"], *([duty] if duty["catalogue_nc"] else [])] or [{}]}
        for duty in machine["duties"]
    ]
    row_count = sum(len(duty["rows"]) for duty in duties)
    return machine | {
        "duties": duties,
        "row_count": row_count,
        "is_tall": row_count + machine["quantity"] / 4 > _ROWS_KEPT_TOGETHER,
        "worst_case": machine["worst_room"] and case_names.get(machine["worst_room"]["case"]),
    }

"""Airflows, whose unit is often wrong or missing, and the velocities by which a user can tell."""

from collections import defaultdict

from ductnoise.i18n import Message, Named, Quantity
from ductnoise.units import METRES_PER_FOOT

from ._elements import Row
from ._model import Flow
from ._result import FlowOption, Notices, Velocity

FLOW_UNITS = {
    "m3_s": "m³/s",
    "m3_h": "m³/h",
    "m3_min": "m³/min",
    "l_s": "L/s",
    "cfm": "cfm",
    "ft3_s": "ft³/s",
}
_CUBIC_FOOT_M3 = METRES_PER_FOOT**3
_UNIT_M3S = {
    "m3_s": 1.0,
    "m3_h": 1 / 3600,
    "m3_min": 1 / 60,
    "l_s": 0.001,
    "cfm": _CUBIC_FOOT_M3 / 60,
    "ft3_s": _CUBIC_FOOT_M3,
}
# Our own generous bounds on the fastest duct of a building, meant to catch a wrong unit and nothing finer.
_PLAUSIBLE_M_S = (0.5, 18.0)
_SAME_FLOW = 1.02


class Flows:
    """The airflows of a draft's rows, in which every row stands after the one it follows."""

    def __init__(self, rows: list[Row]) -> None:
        self._rows = rows
        self._terminals = [row for row in rows if row.kind == "terminal" and row.part.flows]
        self.has_bare_numbers = any(row.part.flows[0].unit_m3s is None for row in self._terminals)

    def _m3h(self, flow: Flow, unit: str | None) -> float | None:
        overrides = flow.unit_m3s is None or not self.has_bare_numbers
        size = _UNIT_M3S[unit] if unit and overrides else flow.unit_m3s
        return None if size is None else float(f"{flow.number * size * 3600:.6g}")

    def velocities(self, unit: str | None) -> list[Velocity]:
        """Velocities in ducts and terminals, wherever every airflow beyond them is known."""
        beyond: dict[str, list[float | None]] = defaultdict(list)
        found = []
        for row in reversed(self._rows):
            legs = beyond[row.id]
            if row.kind == "terminal" and row.part.flows:
                legs = [self._m3h(row.part.flows[0], unit)]
            flow_m3h = sum(filter(None, legs)) if legs and None not in legs else None
            if row.before:
                beyond[row.before.id].append(flow_m3h)
            if flow_m3h and row.section and row.kind in ("duct", "terminal"):
                speed = round(flow_m3h / 3600 / row.section.area_m2, 3)
                found.append(Velocity(row.id, row.part.name, round(flow_m3h, 2), speed))
        return found[::-1]

    def options(self) -> list[FlowOption]:
        if not self._terminals:
            return []
        return [
            self._option(unit) for unit in ([*FLOW_UNITS] if self.has_bare_numbers else [None, *FLOW_UNITS])
        ]

    def _option(self, unit: str | None) -> FlowOption:
        speeds = [velocity.velocity_m_s for velocity in self.velocities(unit)]
        # The air at an outdoor opening is the same air as in the rooms.
        counted = [row for row in self._terminals if row.fields.get("room") != "outside"] or self._terminals
        return FlowOption(
            unit,
            Named(FLOW_UNITS[unit], "") if unit else Message("As the model declares"),
            round(sum(self._m3h(row.part.flows[0], unit) or 0 for row in counted), 2),
            min(speeds, default=None),
            max(speeds, default=None),
            bool(speeds) and _PLAUSIBLE_M_S[0] <= max(speeds) <= _PLAUSIBLE_M_S[1],
        )

    def suggestion(self, options: list[FlowOption], from_revit: bool) -> str | None:
        plausible = [option.unit for option in options if option.plausible]
        if self.has_bare_numbers and from_revit and "ft3_s" in plausible:
            return "ft3_s"  # Revit's internal unit, in which it exports bare numbers
        return plausible[0] if len(plausible) == 1 else None

    def write(self, unit: str | None, notices: Notices) -> None:
        for row in self._rows:
            if row.kind in ("terminal", "fan"):
                self._write_row(row, unit, notices)
        if self.has_bare_numbers and unit is None:
            return
        option = self._option(unit)
        if option.highest_m_s is None:
            return
        speeds = {"low": Quantity(option.lowest_m_s, "m/s"), "high": Quantity(option.highest_m_s, "m/s")}
        message = Message(
            "Airflow unit: {unit}. This gives {low:bare} to {high}; confirm it.", unit=option.label, **speeds
        )
        notices.add("confirm-flow", message)
        if not option.plausible:
            message = Message("These velocities are unlikely in a building. The airflow unit may be wrong.")
            notices.add("unlikely-velocity", message)

    def _write_row(self, row: Row, unit: str | None, notices: Notices) -> None:
        flows = row.part.flows
        if not flows:
            if row.kind == "terminal":
                notices.add("no-flow", Message("The model gives no airflow for these terminals."), row.id)
            return
        known = [m3h for flow in flows if (m3h := self._m3h(flow, unit))]
        conflicting = bool(known) and max(known) > _SAME_FLOW * min(known)
        if conflicting:
            stated = ", ".join(dict.fromkeys(f"{flow.label} = {flow.number:.5g}" for flow in flows))
            message = Message(
                "The model's airflows disagree ({values}). A terminal takes the first; a fan's is left out.",
                values=stated,
            )
            notices.add("conflicting-flows", message, row.id)
        if row.kind == "fan":
            # A machine with more than two connections moves several air streams.
            if len(known) == len(flows) and not conflicting and len(row.part.links) <= 2:
                row.fields["flow_m3h"] = known[0]
        elif known:
            row.fields["flow_m3h"] = known[0]
        else:
            message = Message("These airflows have no unit and were left out. Choose the unit to read them.")
            notices.add("flow-unit-needed", message, row.id)

"""What an import hands back."""

from dataclasses import asdict, dataclass
from typing import Any

from ductnoise.i18n import Message

_TO_COMPLETE = (
    *(
        "no-sound-data",
        "no-damper-data",
        "no-room-data",
        "no-elbow-style",
        "elbow-style-assumed",
        "no-airflow-kind",
    ),
    *("no-loss-fitting", "no-loss-equipment", "flexible", "open-end", "kind-assumed", "outdoors-assumed"),
    *("intake-assumed", "fan-side-assumed", "fan-side-unknown"),
)


class IfcError(ValueError):
    """No draft can be made from the file."""

    def __init__(self, code: str, message: Message) -> None:
        super().__init__(code, message)
        self.code = code
        self.message = message

    def __str__(self) -> str:
        return str(self.message)


@dataclass(frozen=True)
class Notice:
    """Something not read, or assumed. `at` holds ids of the draft, or `#line` for parts left out of it."""

    code: str
    at: tuple[str, ...]
    message: Message

    @property
    def asks_for_data(self) -> bool:
        """Whether it names what no model holds, and the user enters once."""
        return self.code in _TO_COMPLETE


@dataclass(frozen=True)
class Velocity:
    """The mean air speed in one duct or terminal neck."""

    at: str
    name: str
    flow_m3h: float
    velocity_m_s: float


@dataclass(frozen=True)
class FlowOption:
    """What the model's airflows come to in one unit; `None` is the unit that the model declares."""

    unit: str | None
    label: Message
    total_m3h: float
    lowest_m_s: float | None
    highest_m_s: float | None
    plausible: bool


@dataclass(frozen=True)
class IfcImport:
    """A draft design, and what the user must check before relying on it."""

    design: dict[str, Any]
    notices: list[Notice]
    flow_unit: str | None
    needs_flow_unit: bool
    suggested_flow_unit: str | None
    flow_options: list[FlowOption]
    velocities: list[Velocity]

    def to_dict(self, language: str = "en", units: str = "si") -> dict[str, Any]:
        return vars(self) | {
            "notices": [
                {"code": n.code, "at": list(n.at), "message": n.message.render(language, units)}
                for n in self.notices
            ],
            "flow_options": [vars(o) | {"label": o.label.render(language)} for o in self.flow_options],
            "velocities": [asdict(velocity) for velocity in self.velocities],
        }


class Notices:
    """Collects notices, so that a sentence stands once however many parts it concerns."""

    def __init__(self) -> None:
        self._found: dict[tuple[str, str], tuple[Message, dict[str, None]]] = {}

    def add(self, code: str, message: Message, *at: str) -> None:
        self._found.setdefault((code, str(message)), (message, {}))[1].update(dict.fromkeys(at))

    def forget(self, code: str) -> None:
        self._found = {key: found for key, found in self._found.items() if key[0] != code}

    def collected(self) -> list[Notice]:
        return [Notice(code, tuple(at), message) for (code, _), (message, at) in self._found.items()]

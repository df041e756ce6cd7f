"""What the reader returns."""

import re
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple

from ductnoise.files._grid import Sheet
from ductnoise.files.spectra._origin import Origin
from ductnoise.i18n import N_, Message, translate

Kind = Literal["silencers", "sources", "absorption", "tl"]
KINDS: tuple[Kind, ...] = ("silencers", "sources", "absorption", "tl")
Text = Message | str  # a str is the user's own text, never translated

ROLES = {
    "sound_power": N_("Sound power"),
    "outlet": N_("Outlet sound power"),
    "inlet": N_("Inlet sound power"),
    "casing": N_("Casing sound power"),
    "sound_pressure": N_("Sound pressure, not power"),
    "insertion_loss": N_("Insertion loss"),
    "self_noise": N_("Self-noise"),
    "absorption": N_("Absorption coefficient"),
    "transmission_loss": N_("Transmission loss"),
    "break_in": N_("Break-in transmission loss"),
    # Only in rating tables:
    "discharge": N_("Discharge Lw"),
    "radiated": N_("Radiated Lw"),
    "fan_discharge": N_("Discharge Lw, fan only"),
    "fan_radiated": N_("Radiated Lw, fan only"),
    "supply": N_("Supply air Lw"),
    "return": N_("Return or extract air Lw"),
    "intake": N_("Outdoor air intake Lw"),
    "exhaust": N_("Exhaust air Lw"),
    "outdoors": N_("Radiated outdoors Lw"),
    "rating": N_("Catalogue rating"),
}
# The first is the role of a spectrum that nothing labels.
ROLES_OF_KIND: dict[Kind, tuple[str, ...]] = {
    "sources": ("sound_power", "outlet", "inlet", "casing"),
    "silencers": ("insertion_loss", "self_noise"),
    "absorption": ("absorption",),
    "tl": ("transmission_loss", "break_in"),
}
LOSS_ROLES = ("insertion_loss", "transmission_loss", "break_in")
# The key of a question about one table. One whose model is open may yet turn out to be any product's.
_OF_A_TABLE = re.compile(r"(?!model|first_band)[a-z_]+\.(?P<table>\d+)(\.|$)")


def is_level(role: str) -> bool:
    return role != "absorption" and role not in LOSS_ROLES


def _render(text: Text, language: str, units: str) -> str:
    return text if isinstance(text, str) else text.render(language, units)


@dataclass(slots=True)
class Item:
    """One spectrum. Levels are unweighted, losses are positive, and a missing band is None."""

    key: str  # table, row and spectrum: what an answer about this item is filed under
    name: str
    role: str
    values: list[float | None]
    place: Message
    properties: dict[str, float | str]  # in the design file's units, which the keys name
    weighting: str = "Z"  # of the bands as the file gives them
    product: str = ""  # the name that a silencer's tests at several velocities, or a machine's sides, share
    is_unnamed: bool = False  # the file names no product, so `name` is made up
    drop_velocity_m_s: float = 0  # at which the row gives its pressure drop, if it says
    drops_pa: dict[float, float] = field(default_factory=dict)  # by face velocity, if the row has several
    filled: list[int] = field(default_factory=list)  # the bands, in Hz, that the user or a rule supplied
    notes: list[Message] = field(default_factory=list)  # what was done to the file's figures
    origin: Origin | None = None

    @property
    def table(self) -> int:
        """The number of the table that it is from."""
        return int(self.key.partition(".")[0])

    def to_dict(self, language: str = "en", units: str = "si") -> dict[str, Any]:
        return {
            "key": self.key,
            "name": self.name,
            "role": self.role,
            "role_label": translate(ROLES[self.role], language),
            "values": self.values,
            "filled_hz": self.filled,
            "weighting_in_file": self.weighting,
            "properties": self.properties,
            "pressure_drops": [
                {"velocity_m_s": v, "pressure_drop_pa": pa} for v, pa in self.drops_pa.items()
            ],
            "notes": [note.render(language, units) for note in self.notes],
            "place": self.place.render(language, units),
            "origin": self.origin and self.origin.to_dict(),
        }


class NameOrigin(NamedTuple):
    """Of a name to which sizes or labels were added, to set it apart."""

    stem: str  # as the file prints it
    si_name: str  # as it would read in SI


@dataclass(slots=True)
class Remark:
    code: str
    at: Text
    message: Message

    def to_dict(self, language: str = "en", units: str = "si") -> dict[str, str]:
        return {
            "code": self.code,
            "at": _render(self.at, language, units),
            "message": self.message.render(language, units),
        }


@dataclass(slots=True)
class Choice:
    """A decision that an answer under its key overrides. Without a value it is an open question."""

    key: str
    text: Text
    options: dict[str, Text]  # none if the answer is a number
    value: str | None
    is_question: bool = False

    def to_dict(self, language: str = "en", units: str = "si") -> dict[str, Any]:
        return {
            "key": self.key,
            "text": _render(self.text, language, units),
            "options": [
                {"value": v, "label": _render(label, language, units)} for v, label in self.options.items()
            ],
            "value": self.value,
            "is_question": self.is_question,
        }


@dataclass(slots=True)
class ColumnReading:
    label: str
    heading: str
    example: str
    use: Choice
    unit: Choice | None = None

    def to_dict(self, language: str = "en", units: str = "si") -> dict[str, Any]:
        unit = self.unit and self.unit.to_dict(language, units)
        facts = {"label": self.label, "heading": self.heading, "example": self.example}
        return {**facts, "use": self.use.to_dict(language, units), "unit": unit}


@dataclass(slots=True)
class TableReading:
    place: Message
    columns: list[ColumnReading] = field(default_factory=list)
    choices: list[Choice] = field(default_factory=list)
    origin: Origin | None = None  # of its heading

    def to_dict(self, language: str = "en", units: str = "si") -> dict[str, Any]:
        return {
            "place": self.place.render(language, units),
            "origin": self.origin and self.origin.to_dict(),
            "columns": [column.to_dict(language, units) for column in self.columns],
            "choices": [choice.to_dict(language, units) for choice in self.choices],
        }


@dataclass(slots=True)
class Reading:
    """The spectra of a file, and everything that a user needs to judge them."""

    items: list[Item] = field(default_factory=list)
    warnings: list[Remark] = field(default_factory=list)
    assumptions: list[Remark] = field(default_factory=list)
    skipped: list[Remark] = field(default_factory=list)
    questions: list[Choice] = field(default_factory=list)  # answered ones too, so that they can be changed
    choices: list[Choice] = field(default_factory=list)  # about the whole file
    tables: list[TableReading] = field(default_factory=list)
    units: str = "si"  # of the texts, and of the figures given as answers
    origins: dict[str, NameOrigin] = field(default_factory=dict)  # by the name of an item or a product
    sheets: list[Sheet] = field(default_factory=list, repr=False)  # the file's own cells, for a preview
    file_name: str = ""  # the reader is given only the content, so its caller sets this

    @property
    def open_questions(self) -> list[Choice]:
        return [question for question in self.questions if question.value is None]

    def questions_about(self, items: list[Item]) -> list[Choice]:
        """All but those about tables on other pages or sheets, which cannot change these items."""
        sheets = {item.origin.sheet.index for item in items if item.origin}
        others = {
            str(number)
            for number, table in enumerate(self.tables, 1)
            if table.origin and sheets and table.origin.sheet.index not in sheets
        }
        about = (_OF_A_TABLE.match(question.key) for question in self.questions)
        return [
            each
            for each, key in zip(self.questions, about, strict=True)
            if not key or key["table"] not in others
        ]

    def to_dict(self, language: str = "en") -> dict[str, Any]:
        return {"file": self.file_name} | {
            part: [entry.to_dict(language, self.units) for entry in getattr(self, part)]
            for part in ("items", "warnings", "assumptions", "skipped", "questions", "choices", "tables")
        }

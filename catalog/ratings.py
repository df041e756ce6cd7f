"""An entry's rating table: its rows are the design file's own, so what is stored can be calculated."""

from collections.abc import Iterator
from functools import cache
from typing import Any

from django.core.exceptions import ValidationError
from django.db import models
from django.utils.deconstruct import deconstructible
from django.utils.translation import gettext as _
from django.utils.translation import pgettext_lazy
from pydantic import TypeAdapter
from pydantic import ValidationError as Refused

from catalog.fields import LEVELS, Between, plain
from ductnoise.engine.read.elements.vav import BoxRating
from ductnoise.engine.read.fields import REQUIRED, Id, Model, RatedLevels, declare
from ductnoise.engine.read.forms import FormField, describe_fields
from ductnoise.engine.read.machines import SPECTRA, MachineRating
from ductnoise.engine.resolve.rating_grid import RatingGrid
from ductnoise.i18n import N_, Message
from ductnoise.web.language import current_language, current_units

MAX_RATINGS = 400
DUTY = ("speed", "flow_m3h", "pressure_pa")  # the fields that set a row apart
_RATED_LEVELS: TypeAdapter[Any] = TypeAdapter(RatedLevels)
_NAME: TypeAdapter[Any] = TypeAdapter(Id)
Problems = Iterator[tuple[str, Message]]  # each at "row.field", or at "" for the whole table


class TerminalPoint(Model):
    """A diffuser's or grille's one number at one airflow."""

    flow_m3h: float = declare(N_("Airflow"), "m³/h", default=REQUIRED, ge=1, le=1e7)
    nc: float | None = declare(N_("Catalogue NC"), ge=0, le=70)
    dba: float | None = declare(N_("Catalogue dB(A)"), "dB", ge=0, le=120)
    pressure_drop_pa: float | None = declare(N_("Pressure drop"), "Pa", ge=0, le=20_000)


ROWS: dict[str, type[Model]] = {"box": BoxRating, "machine": MachineRating, "terminal": TerminalPoint}


def row_fields(kind: str) -> list[FormField]:
    return _row_fields(kind, current_language(), current_units())


@cache
def _row_fields(kind: str, language: str, units: str) -> list[FormField]:
    fields = describe_fields(ROWS[kind], language, units)
    return [field | {"group": ""} for field in fields]


def is_table(rows: object) -> bool:
    return isinstance(rows, list) and len(rows) <= MAX_RATINGS and all(isinstance(row, dict) for row in rows)


def validate_rated_levels(bands: Any) -> None:
    LEVELS(bands)
    try:
        _RATED_LEVELS.validate_python(bands)
    except Refused:
        raise ValidationError(_("Give five bands or more, without a gap between them.")) from None


@deconstructible
class Ratings:
    def __init__(self, kind: str) -> None:
        self.kind = kind

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Ratings) and other.kind == self.kind

    def __call__(self, rows: Any) -> None:
        if not is_table(rows):
            raise ValidationError(_("Give a list of at most %(limit)d rows.") % {"limit": MAX_RATINGS})
        fields = {field["name"]: field for field in row_fields(self.kind)}

        def refusal(place: str, text: str) -> ValidationError:
            number, _dot, name = place.partition(".")
            row = _("Row %(number)d") % {"number": int(number) + 1} if number else ""
            where = ", ".join(filter(None, [row, fields[name]["label"] if name else ""]))
            return ValidationError(f"{where}: {text}" if where else text)

        for number, row in enumerate(rows):
            if row.keys() - fields.keys():
                raise refusal(str(number), _("It may hold only %(keys)s.") % {"keys": ", ".join(fields)})
            for name, field in fields.items():
                try:
                    _check(row.get(name), field)
                except ValidationError as error:
                    raise refusal(f"{number}.{name}", error.messages[0]) from None
        checked = [ROWS[self.kind].model_validate(plain(row)) for row in rows]
        for place, message in _PROBLEMS[self.kind](checked):
            raise refusal(place, message.render(current_language(), current_units()))


def ratings_field(kind: str, *, required: bool = False, help_text: Any = "") -> Any:
    return models.JSONField(
        pgettext_lazy("machine", "Ratings"),
        null=not required,
        blank=not required,
        validators=[Ratings(kind)],
        help_text=help_text,
    )


def _check(value: Any, field: FormField) -> None:
    if value is None and not field["required"]:
        return
    if field["type"] == "spectrum":
        validate_rated_levels(value)
    elif field["type"] == "number":
        Between(field["min"] or 0, field["max"] or 0, field["unit"])(value)
    else:
        try:
            _NAME.validate_python(value, strict=True)
        except Refused:
            raise ValidationError(_("Enter a name on one line.")) from None


def _of_box(rows: list[Any]) -> Problems:
    return RatingGrid(rows).faults(["radiated_lw_db"])


def _of_machine(rows: list[Any]) -> Problems:
    by_speed = any(row.speed for row in rows)
    for number, row in enumerate(rows):
        if not row.given(*SPECTRA):
            yield str(number), Message("Give at least one spectrum.")
        if by_speed and row.speed in (None, *(earlier.speed for earlier in rows[:number])):
            yield f"{number}.speed", Message("Give each row a speed of its own.")
        if not by_speed and len(rows) > 1 and row.flow_m3h is None:
            yield f"{number}.flow_m3h", Message("A value is needed.")
    if not by_speed and len(rows) > 1:
        grid = RatingGrid(rows)
        yield from grid.faults(SPECTRA)
        if len(grid.points["flow"]) < 2:
            yield "", Message("A table needs two airflows or more.")


def _of_terminal(rows: list[Any]) -> Problems:
    for number, row in enumerate(rows):
        if (row.nc is None) == (row.dba is None):
            yield f"{number}.nc", Message("Give either an NC or a dB(A).")
        if (row.nc is None) != (rows[0].nc is None):
            yield f"{number}.nc", Message("Give this in every row, or in none.")
        if any(earlier.flow_m3h == row.flow_m3h for earlier in rows[:number]):
            yield f"{number}.flow_m3h", Message("An earlier row has the same airflow.")


_PROBLEMS = {"box": _of_box, "machine": _of_machine, "terminal": _of_terminal}

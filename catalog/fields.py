"""The model fields that hold an entry's values, and their limits."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

from django.core.exceptions import ValidationError
from django.db import models
from django.utils.deconstruct import deconstructible
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from catalog.wording import figure_text
from ductnoise.acoustics.bands import BANDS_HZ

if TYPE_CHECKING:
    from django.utils.functional import _StrOrPromise as Label

MAX_TEST_POINTS = 24


@deconstructible
class Between:
    """A finite number within limits. Django's own range validators let NaN through."""

    def __init__(self, low: float, high: float, unit: str = "") -> None:
        self.low = low
        self.high = high
        self.unit = unit

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, Between)
            and type(other) is type(self)
            and (other.low, other.high) == (self.low, self.high)
        )

    def holds(self, value: object) -> bool:
        return (
            isinstance(value, int | float) and not isinstance(value, bool) and self.low <= value <= self.high
        )

    def __call__(self, value: Any) -> None:
        if not self.holds(value):
            limits = {"low": figure_text(self.low, self.unit), "high": figure_text(self.high, self.unit)}
            raise ValidationError(_("Enter a number from %(low)s to %(high)s.") % limits, "out_of_range")


@deconstructible
class Bands(Between):
    """Eight octave bands, of which some may be unknown."""

    def __call__(self, value: Any) -> None:
        if not isinstance(value, list) or len(value) != len(BANDS_HZ):
            raise ValidationError(_("Give eight bands, 63 Hz to 8 kHz. A band may be left empty."), "bands")
        for hz, level in zip(BANDS_HZ, value, strict=True):
            if level is not None and not self.holds(level):
                message = _("At %(hz)d Hz, enter a number from %(low)g to %(high)g.")
                raise ValidationError(message % (vars(self) | {"hz": hz}), "out_of_range")
        if all(level is None for level in value):
            raise ValidationError(_("Give at least one band."), "bands")


LEVELS = Bands(-100, 200)
LOSSES = Bands(0, 150)
ABSORPTION = Bands(0, 2)  # a reverberation room measures values above 1
TEST_POINT_LIMITS = {
    "velocity_m_s": Between(-50, 50, "m/s"),
    "attenuation_db": LOSSES,
    "generated_lw_db": LEVELS,
    "pressure_drop_pa": Between(0, 5000, "Pa"),
}
TEST_POINT_LABELS = {
    "velocity_m_s": gettext_lazy("Face velocity"),
    "attenuation_db": gettext_lazy("Insertion loss"),
    "generated_lw_db": gettext_lazy("Self-noise"),
    "pressure_drop_pa": gettext_lazy("Pressure drop"),
}


def validate_test_points(points: Any) -> None:
    """Each point has its insertion loss, and a face velocity of its own unless it is the only one."""
    if not isinstance(points, list) or len(points) > MAX_TEST_POINTS:
        raise ValidationError(_("Give a list of at most %(limit)d test points.") % {"limit": MAX_TEST_POINTS})
    for number, point in enumerate(points, start=1):
        name = ""
        try:
            if not isinstance(point, dict) or point.keys() - TEST_POINT_LIMITS.keys():
                raise ValidationError(
                    _("It may hold only %(keys)s.") % {"keys": ", ".join(TEST_POINT_LIMITS)}
                )
            for name, check in TEST_POINT_LIMITS.items():
                needed = name == "attenuation_db" or (name == "velocity_m_s" and len(points) > 1)
                if needed or point.get(name) is not None:
                    check(point.get(name))
            name = "velocity_m_s"
            if point.get(name) == 0 and (point.get("generated_lw_db") or point.get("pressure_drop_pa")):
                raise ValidationError(_("A test without flow has no self-noise or pressure drop."))
            if any(earlier.get(name) == point.get(name) for earlier in points[: number - 1]):
                raise ValidationError(_("An earlier test point has the same velocity."))
        except ValidationError as error:
            place = _("Test point %(number)d") % {"number": number}
            place += f", {TEST_POINT_LABELS[name]}" if name else ""
            raise ValidationError(f"{place}: {error.messages[0]}") from None


def quantity(label: "Label", low: float, high: float, unit: str = "", *, help_text: "Label" = "") -> Any:
    limits = Between(low, high)
    limits.unit = unit  # set apart from the arguments, which migrations record: it only words the refusal
    return models.FloatField(label, null=True, blank=True, validators=[limits], help_text=help_text)


def spectrum(label: "Label", limits: Bands, *, required: bool = False) -> Any:
    return models.JSONField(label, null=not required, blank=not required, validators=[limits])


def choice(label: "Label", choices: Mapping[str, "Label"]) -> Any:
    """Null when it is not chosen, so that it leaves the digest of an entry without it alone."""
    return models.CharField(label, max_length=30, choices=choices, null=True, blank=True)


def plain(value: Any) -> Any:
    """A value in one spelling, so that equal data compare and hash alike in every database."""
    if isinstance(value, float):
        return int(value) if value.is_integer() else value
    if isinstance(value, list):
        return [item if type(item) is int else plain(item) for item in value]
    if isinstance(value, dict):
        return {key: plain(item) for key, item in value.items() if item is not None}
    return value

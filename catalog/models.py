"""One table for each kind of entry. An entry without a firm is built in."""

import hashlib
import json
import uuid
from collections.abc import Iterable, Iterator
from typing import Any, ClassVar, Self

from django.core.exceptions import ValidationError
from django.core.validators import ProhibitNullCharactersValidator
from django.db import models
from django.db.models import Q
from django.utils import timezone
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from catalog.fields import ABSORPTION, LEVELS, LOSSES, Bands, plain, quantity, spectrum, validate_test_points
from catalog.wording import figure_text, in_current_units
from ductnoise.accounts.models import Team
from ductnoise.acoustics.bands import BANDS_HZ
from ductnoise.acoustics.silencers import SPLITTER_GAP_RANGE_M, SPLITTER_LENGTH_RANGE_M, splitter_loss_db
from ductnoise.i18n import translate

_TEXT = [ProhibitNullCharactersValidator()]
_WEIGHTINGS = [("Z", _("Unweighted (Z)")), ("A", _("A-weighted")), ("C", _("C-weighted"))]
Complaints = Iterator[tuple[str, str]]


def _digest(values: dict[str, Any]) -> str:
    return hashlib.sha256(json.dumps(plain(values), sort_keys=True).encode()).hexdigest()[:16]


class Entry(models.Model):
    """What every kind has. The fields that a subclass adds are the entry's values."""

    kind: ClassVar[str]

    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    team = models.ForeignKey(Team, models.CASCADE, null=True, related_name="+", verbose_name=_("Firm"))
    key = models.CharField(max_length=100, blank=True, editable=False)  # a built-in's row in its data file
    position = models.PositiveIntegerField(default=0, editable=False)  # a built-in's place in the list
    name = models.CharField(_("Name"), max_length=200, validators=_TEXT)
    name_ja = models.CharField(max_length=200, blank=True, editable=False)
    manufacturer = models.CharField(_("Manufacturer"), max_length=200, blank=True, validators=_TEXT)
    source = models.CharField(
        _("Source of the data"),
        max_length=500,
        validators=_TEXT,
        help_text=_("The catalogue, test report or file that a checker can look it up in."),
    )
    note = models.CharField(_("Note"), max_length=2000, blank=True, validators=_TEXT)
    estimate = models.BooleanField(_("An estimate, not tested data"), default=False)
    updated_at = models.DateTimeField(default=timezone.now, editable=False)
    # What the table gave at the last import, by which the next one knows what was changed by hand.
    imported = models.JSONField(null=True, blank=True, editable=False)

    objects: ClassVar[models.Manager[Self]] = models.Manager()

    class Meta:
        abstract = True
        constraints = [
            models.UniqueConstraint(
                fields=["team", "manufacturer", "name"], name="%(app_label)s_%(class)s_unique_name"
            )
        ]

    def __str__(self) -> str:
        return self.title("en")

    def save(self, *args: Any, **kwargs: Any) -> None:
        self.updated_at = timezone.now()
        stored = None if self._state.adding else type(self).objects.filter(pk=self.pk).first()
        if stored and stored.digest != self.digest:
            PastValues.keep([stored])
        super().save(*args, **kwargs)

    def delete(self, *args: Any, **kwargs: Any) -> tuple[int, dict[str, int]]:
        PastValues.objects.filter(entry=self.id).delete()
        return super().delete(*args, **kwargs)

    @classmethod
    def value_names(cls) -> list[str]:
        return [field.name for field in cls._meta.fields[len(Entry._meta.fields) :]]

    @classmethod
    def writable_names(cls) -> list[str]:
        return ["name", "manufacturer", "source", "note", "estimate", *cls.value_names()]

    @classmethod
    def visible_to(cls, team: Team) -> "models.QuerySet[Self]":
        return cls.objects.filter(Q(team=None) | Q(team=team))

    @property
    def built_in(self) -> bool:
        return self.team_id is None

    @property
    def digest(self) -> str:
        """Changes when a value does, and not with a name or a note."""
        return _digest({name: getattr(self, name) for name in self.value_names()})

    @property
    def etag(self) -> str:
        """Changes with anything that a user can write."""
        return f'"{_digest(self.written_values())}"'

    def written_values(self) -> dict[str, Any]:
        return {name: plain(getattr(self, name)) for name in self.writable_names()}

    def as_it_was(self, digest: str) -> Self | None:
        """The entry with the values that had a digest, if they are known."""
        if digest == self.digest:
            return self
        past = PastValues.objects.filter(entry=self.id, digest=digest).first() if digest.isalnum() else None
        return type(self)(team_id=self.team_id, **self.written_values() | past.values) if past else None

    def title(self, language: str) -> str:
        name = self.name_ja if language == "ja" and self.name_ja else self.name
        return in_current_units(name) if self.built_in else f"{self.manufacturer} {name}".strip()

    def texts(self, language: str) -> dict[str, str]:
        """The source and the note. A built-in's are translated; a firm's stay as it wrote them."""
        if not self.built_in:
            return {"source": self.source, "note": self.note}
        note = in_current_units(translate(self.note, language))
        return {"source": translate(self.source, language), "note": note}

    def clean(self) -> None:
        if complaints := dict(self.complaints()):
            raise ValidationError(complaints)

    def complaints(self) -> Complaints:
        """Values that contradict each other, as (field, message)."""
        return iter(())

    def _one_of(self, *names: str) -> Complaints:
        if not any(getattr(self, name) for name in names):
            yield names[0], gettext("Give at least one spectrum.")

    def _together(self, *names: str) -> Complaints:
        absent = [name for name in names if getattr(self, name) is None]
        for name in absent if len(absent) < len(names) else ():
            yield name, gettext("This is needed with the values given beside it.")


class PastValues(models.Model):
    """An entry's values before they changed. They show which of a copy's differences are the engineer's edits."""

    team = models.ForeignKey(Team, models.CASCADE, null=True, related_name="+")
    entry = models.UUIDField()
    digest = models.CharField(max_length=16)
    values = models.JSONField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["entry", "digest"], name="catalog_past_values_once")]

    def __str__(self) -> str:
        return f"{self.entry} {self.digest}"

    @classmethod
    def keep(cls, entries: Iterable[Entry]) -> None:
        rows = [
            cls(
                team_id=entry.team_id,
                entry=entry.id,
                digest=entry.digest,
                values={name: getattr(entry, name) for name in entry.value_names()},
            )
            for entry in entries
        ]
        PastValues.objects.bulk_create(rows, batch_size=500, ignore_conflicts=True)


class SizedEntry(Entry):
    width_mm = quantity(_("Width"), 10, 20_000, "mm")
    height_mm = quantity(_("Height"), 10, 20_000, "mm")
    diameter_mm = quantity(_("Diameter"), 10, 20_000, "mm")

    class Meta(Entry.Meta):
        abstract = True

    def complaints(self) -> Complaints:
        yield from self._together("width_mm", "height_mm")
        if self.diameter_mm and self.width_mm:
            yield "diameter_mm", gettext("Give a diameter, or a width and a height, but not both.")


class FanType(Entry):
    """Specific sound power, from which a fan's spectrum is estimated at its duty."""

    kind = "fan_type"

    kw_db = spectrum(_("Specific sound power Kw, at 1 m³/min and 1 mmAq"), Bands(-20, 100), required=True)
    blade_increment_db = quantity(_("Blade frequency increment"), 0, 30, "dB")
    blade_band_hz = models.PositiveIntegerField(
        _("Band of the blade frequency"), null=True, blank=True, choices=[(hz, str(hz)) for hz in BANDS_HZ]
    )
    added_pressure_pa = quantity(_("Internal pressure added"), 0, 5000, "Pa")

    class Meta(Entry.Meta):
        verbose_name = _("Fan type (Kw)")
        verbose_name_plural = _("Fan types (Kw)")

    def complaints(self) -> Complaints:
        if self.blade_increment_db:
            yield from self._together("blade_increment_db", "blade_band_hz")


class Fan(Entry):
    kind = "fan"

    outlet_lw_db = spectrum(_("Outlet sound power"), LEVELS)
    inlet_lw_db = spectrum(_("Inlet sound power"), LEVELS)
    casing_lw_db = spectrum(_("Casing sound power"), LEVELS)
    weighting = models.CharField(_("Weighting"), max_length=1, choices=_WEIGHTINGS, default="Z")
    flow_m3h = quantity(_("Rated airflow"), 0, 5e6, "m³/h")
    pressure_pa = quantity(_("Rated pressure"), 0, 50_000, "Pa")

    class Meta(Entry.Meta):
        verbose_name = _("Fan")
        verbose_name_plural = _("Fans")

    def complaints(self) -> Complaints:
        return self._one_of("outlet_lw_db", "inlet_lw_db", "casing_lw_db")


class Source(Entry):
    kind = "source"

    lw_db = spectrum(_("Sound power"), LEVELS, required=True)
    weighting = models.CharField(_("Weighting"), max_length=1, choices=_WEIGHTINGS, default="Z")

    class Meta(Entry.Meta):
        verbose_name = _("Other source")
        verbose_name_plural = _("Other sources")


class Terminal(SizedEntry):
    """A maker's spectrum at one flow, or the coefficients of Lw = 10 lg A + a lg V + b + c."""

    kind = "terminal"

    generated_lw_db = spectrum(_("Generated noise"), LEVELS)
    flow_m3h = quantity(_("Rated airflow"), 0, 5e6, "m³/h")
    a = quantity(
        _("Coefficient a"), 0, 100, help_text=_("Lw = 10 lg A + a lg V + b + c, with A in m² and V in m/s.")
    )
    b = quantity(_("Coefficient b"), -50, 100)
    c_db = spectrum(_("Band correction c"), Bands(-100, 30))

    class Meta(Entry.Meta):
        verbose_name = _("Terminal")
        verbose_name_plural = _("Terminals")

    def complaints(self) -> Complaints:
        yield from super().complaints()
        yield from self._one_of("generated_lw_db", "c_db")
        yield from self._together("a", "b", "c_db")
        if self.generated_lw_db and self.c_db:
            yield "c_db", gettext("Give a spectrum or coefficients, but not both.")


class Box(Entry):
    """A VAV unit, a terminal box or a lined elbow."""

    kind = "box"

    attenuation_db = spectrum(_("Insertion loss"), LOSSES)
    generated_lw_db = spectrum(_("Generated noise"), LEVELS)
    includes_end_reflection = models.BooleanField(
        _("End reflection is already subtracted"),
        default=False,
        help_text=_(
            "Only for data that give the power left after the duct's open end. "
            "None is then deducted at the terminals. "
            "Leave it off for AHRI 880 ratings: where they “include end reflection”, it was added, "
            "and they are the power in the duct."
        ),
    )
    flow_m3h = quantity(_("Rated airflow"), 0, 5e6, "m³/h")
    pressure_drop_pa = quantity(_("Pressure drop"), 0, 5000, "Pa")
    price = quantity(_("Price"), 0, 1e12)

    class Meta(Entry.Meta):
        verbose_name = _("Box or VAV unit")
        verbose_name_plural = _("Boxes and VAV units")

    def complaints(self) -> Complaints:
        return self._one_of("attenuation_db", "generated_lw_db")


class Silencer(SizedEntry):
    """Tested at one or more face velocities, or a splitter silencer estimated from its airway and length."""

    kind = "silencer"

    length_mm = quantity(_("Length"), 10, 20_000, "mm")
    free_area_pct = quantity(_("Free area"), 1, 100, "%")
    price = quantity(_("Price"), 0, 1e12)
    test_points = models.JSONField(
        _("Test points"), default=list, blank=True, validators=[validate_test_points]
    )
    test_area_m2 = quantity(_("Face area tested"), 1e-4, 1000, "m²", help_text=_("By default, its own."))
    gap_mm = quantity(
        _("Airway between 200 mm splitters"),
        SPLITTER_GAP_RANGE_M.low * 1000,
        SPLITTER_GAP_RANGE_M.high * 1000,
        "mm",
        help_text=_("Only for an estimate, in place of test points."),
    )

    class Meta(Entry.Meta):
        verbose_name = _("Silencer")
        verbose_name_plural = _("Silencers")

    @property
    def estimated_loss_db(self) -> list[float] | None:
        if not self.gap_mm:
            return None
        loss_db = splitter_loss_db(gap_m=self.gap_mm / 1000, length_m=self.length_mm / 1000)
        return list(loss_db.round(1).tolist())

    def complaints(self) -> Complaints:
        yield from super().complaints()
        self.test_points = self.test_points or []
        if bool(self.test_points) == bool(self.gap_mm):
            yield "test_points", gettext("Give test points, or an airway for an estimate, but not both.")
        elif self.gap_mm:
            low, high = SPLITTER_LENGTH_RANGE_M.low * 1000, SPLITTER_LENGTH_RANGE_M.high * 1000
            if not (isinstance(self.length_mm, int | float) and low <= self.length_mm <= high):
                message = gettext("The estimate holds for lengths of %(low)s to %(high)s.")
                yield "length_mm", message % {"low": figure_text(low, "mm"), "high": figure_text(high, "mm")}
            if self.diameter_mm:
                yield "diameter_mm", gettext("The estimate is for rectangular silencers.")
            self.estimate = True


class Louvre(SizedEntry):
    kind = "louvre"

    length_mm = quantity(_("Depth"), 10, 20_000, "mm")
    attenuation_db = spectrum(_("Insertion loss"), LOSSES, required=True)
    generated_lw_db = spectrum(_("Generated noise"), LEVELS)
    pressure_drop_pa = quantity(_("Pressure drop"), 0, 5000, "Pa")
    face_velocity_m_s = quantity(_("Face velocity of the test"), 0.1, 50, "m/s")
    free_area_pct = quantity(_("Free area"), 1, 100, "%")
    price = quantity(_("Price"), 0, 1e12)

    class Meta(Entry.Meta):
        verbose_name = _("Louvre")
        verbose_name_plural = _("Louvres")


class DuctWall(SizedEntry):
    kind = "duct_tl"

    sheet_mm = quantity(_("Sheet thickness"), 0.1, 20, "mm")
    tl_out_db = spectrum(_("Break-out transmission loss"), LOSSES)
    tl_in_db = spectrum(_("Break-in transmission loss"), LOSSES)

    class Meta(Entry.Meta):
        verbose_name = _("Duct wall (TL)")
        verbose_name_plural = _("Duct walls (TL)")

    def complaints(self) -> Complaints:
        yield from super().complaints()
        yield from self._one_of("tl_out_db", "tl_in_db")


class Lagging(Entry):
    kind = "lagging"

    attenuation_db = spectrum(_("Loss added by the lagging"), LOSSES, required=True)

    class Meta(Entry.Meta):
        verbose_name = _("Lagging")
        verbose_name_plural = _("Lagging")


class Lining(Entry):
    kind = "lining"

    absorption = spectrum(_("Absorption coefficient"), ABSORPTION, required=True)
    thickness_mm = quantity(_("Thickness"), 0, 2000, "mm")

    class Meta(Entry.Meta):
        verbose_name = _("Lining")
        verbose_name_plural = _("Linings")


class Finish(Entry):
    kind = "finish"

    absorption = spectrum(_("Absorption coefficient"), ABSORPTION, required=True)

    class Meta(Entry.Meta):
        verbose_name = _("Finish")
        verbose_name_plural = _("Finishes")


class Partition(Entry):
    kind = "partition"

    tl_db = spectrum(_("Transmission loss"), LOSSES, required=True)
    surface_mass_kg_m2 = quantity(_("Surface mass"), 0, 10_000, "kg/m²")

    class Meta(Entry.Meta):
        verbose_name = _("Partition")
        verbose_name_plural = _("Partitions")


KINDS: dict[str, type[Entry]] = {
    model.kind: model
    for model in (
        *(Silencer, Fan, FanType, Source, Terminal, Box, Louvre),
        *(DuctWall, Lagging, Lining, Finish, Partition),
    )
}

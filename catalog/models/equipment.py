"""The kinds of entry that make sound."""

from typing import Any

from django.db import models
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from catalog.fields import LEVELS, LOSSES, Bands, choice, quantity, spectrum
from catalog.models.entry import Complaints, Entry, SizedEntry
from catalog.ratings import ratings_field, row_fields, validate_rated_levels
from ductnoise.acoustics.bands import BANDS_HZ
from ductnoise.engine.read.machines import MACHINE_KINDS

_WEIGHTINGS = [("Z", _("Unweighted (Z)")), ("A", _("A-weighted")), ("C", _("C-weighted"))]
_BOX_TYPES = {
    "single_duct": _("Single duct"),
    "series": _("Series fan-powered"),
    "parallel": _("Parallel fan-powered"),
}
_STANDARDS = {
    "ahri": _("AHRI 880, since 2012"),
    "ahri_before_2012": _("AHRI 880, before 2012"),
    "iso": _("ISO 5135 or another"),
}
_MACHINE_TYPES = {
    "fan_coil": _("Fan coil"),
    "air_handler": _("Air handler"),
    "rooftop_unit": _("Rooftop unit"),
    "heat_recovery_unit": _("Heat-recovery unit"),
}
_MOUNTINGS = {
    "exposed": _("Exposed in the room"),
    "concealed": _("Concealed, with an open inlet"),
    "ducted": _("Ducted on both sides"),
}


def _rated_spectrum(label: Any) -> Any:
    return models.JSONField(label, null=True, blank=True, validators=[LEVELS, validate_rated_levels])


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
    """A maker's spectrum at one flow, its NC or dB(A) by airflow, or the coefficients of Lw = 10 lg A + a lg V + b + c."""

    kind = "terminal"

    generated_lw_db = spectrum(_("Generated noise"), LEVELS)
    flow_m3h = quantity(_("Rated airflow"), 0, 5e6, "m³/h")
    ratings = ratings_field(
        "terminal", help_text=_("An NC or a dB(A) at each airflow, in place of a spectrum.")
    )
    room_effect_db = quantity(
        _("Room effect in the catalogue"),
        0,
        30,
        "dB",
        help_text=_(
            "What the maker took off the sound power: 10 for an NC by default; "
            "often 4 or 8 for a dB(A), and 0 for LwA."
        ),
    )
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
        yield from self._one_of("generated_lw_db", "c_db", "ratings")
        yield from self._together("a", "b", "c_db")
        if self.generated_lw_db and self.c_db:
            yield "c_db", gettext("Give a spectrum or coefficients, but not both.")
        if not self.ratings:
            return
        yield from self._not_with_ratings("generated_lw_db", "c_db", "flow_m3h")
        if self.room_effect_db is None and self.ratings[0].get("dba") is not None:
            yield (
                "room_effect_db",
                gettext(
                    "Say how much the catalogue took off for the room: 0 if the figure is a sound power."
                ),
            )


class Box(Entry):
    """A VAV unit, a terminal box or a lined elbow."""

    kind = "box"

    box_type = choice(_("Type of box"), _BOX_TYPES)
    inlet_diameter_mm = quantity(_("Inlet diameter"), 10, 20_000, "mm")
    outlet_width_mm = quantity(_("Outlet width"), 10, 20_000, "mm")
    outlet_height_mm = quantity(_("Outlet height"), 10, 20_000, "mm")
    ratings = ratings_field(
        "box",
        help_text=_(
            "Every airflow at every pressure. "
            "For a series box, the fan's airflow and the figures for fan and primary air together."
        ),
    )
    rated_by = choice(_("Rated by"), _STANDARDS)
    fan_discharge_lw_db = _rated_spectrum(_("Discharge Lw, fan only"))
    fan_radiated_lw_db = _rated_spectrum(_("Radiated Lw, fan only"))
    attenuation_db = spectrum(_("Insertion loss"), LOSSES)
    generated_lw_db = spectrum(_("Generated noise"), LEVELS)
    casing_lw_db = spectrum(_("Casing sound power"), LEVELS)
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
        yield from self._one_of("attenuation_db", "generated_lw_db", "ratings")
        yield from self._together("outlet_width_mm", "outlet_height_mm")
        if self.ratings:
            at_one_duty = ("generated_lw_db", "casing_lw_db", "flow_m3h", "pressure_drop_pa")
            yield from self._not_with_ratings(*at_one_duty, "includes_end_reflection")
        for name in ("fan_discharge_lw_db", "fan_radiated_lw_db"):
            if getattr(self, name) and not (self.ratings and self.box_type == "parallel"):
                yield name, gettext("Only a parallel box with ratings has figures for its fan alone.")


class Machine(Entry):
    """A packaged machine's data sheet: one row, a row for each speed, or a grid by airflow and pressure."""

    kind = "machine"

    machine_type = models.CharField(_("Type of machine"), max_length=30, choices=_MACHINE_TYPES)
    mounting = choice(_("Mounting"), _MOUNTINGS)
    weighting = models.CharField(_("Weighting"), max_length=1, choices=_WEIGHTINGS, default="Z")
    ratings = ratings_field(
        "machine",
        required=True,
        help_text=_("One row, a row for each speed, or every airflow at every pressure."),
    )
    price = quantity(_("Price"), 0, 1e12)

    class Meta(Entry.Meta):
        verbose_name = _("Machine")
        verbose_name_plural = _("Fan coils and air handlers")

    def complaints(self) -> Complaints:
        if self.mounting and self.machine_type != "fan_coil":
            yield "mounting", gettext("Only a fan coil has a mounting.")
        kind = next((kind for kind in MACHINE_KINDS if kind.key() == self.machine_type), None)
        for field in row_fields("machine") if kind else ():
            if (
                kind
                and field["name"] in kind.hidden_fields()
                and any(row.get(field["name"]) for row in self.ratings or ())
            ):
                yield "ratings", gettext("This type of machine has no place for: %(label)s.") % field

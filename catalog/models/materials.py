"""The kinds of entry that take sound away."""

from django.db import models
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from catalog.fields import ABSORPTION, LEVELS, LOSSES, quantity, spectrum, validate_test_points
from catalog.models.entry import Complaints, Entry, SizedEntry
from catalog.wording import figure_text
from ductnoise.acoustics.ducts import ROUND_LINING_RANGE_MM
from ductnoise.acoustics.silencers import SPLITTER_GAP_RANGE_M, SPLITTER_LENGTH_RANGE_M, splitter_loss_db


class Silencer(SizedEntry):
    """Tested at one or more face velocities, or estimated from its length and its airway or lining."""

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
    lining_mm = quantity(
        _("Lining of a round silencer without a pod"),
        ROUND_LINING_RANGE_MM.low,
        ROUND_LINING_RANGE_MM.high,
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
        if self.lining_mm:
            yield from self._together("lining_mm", "length_mm")
            if self.test_points or self.gap_mm or self.width_mm:
                yield "lining_mm", gettext("This estimate takes no test points, airway, width or height.")
            self.estimate = True
        elif not (self.test_points or self.gap_mm):
            yield (
                "test_points",
                gettext("Give at least one test point, or an airway or a lining for an estimate."),
            )
        elif self.test_points and self.gap_mm:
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

"""How a site receiver is assessed: by BS 4142, by TA Lärm, or by a zone of Japan's Noise Regulation Act."""

from collections.abc import Iterator
from typing import ClassVar

from ductnoise.acoustics import assessments
from ductnoise.acoustics.criteria import Criterion
from ductnoise.acoustics.tables import load_table
from ductnoise.engine.read.fields import REQUIRED, Model, Text, When, declare, table_choices
from ductnoise.i18n import N_, Message

METHODS = {"bs4142": N_("BS 4142"), "ta_laerm": N_("TA Lärm"), "japan": N_("Noise Regulation Act (Japan)")}
_DAYS = {
    "working_day": N_("Day, Monday to Saturday"),
    "sunday": N_("Day, Sunday or holiday"),
    "night": N_("Night"),
}
_ZONES = {"1": N_("Zone 1"), "2": N_("Zone 2"), "3": N_("Zone 3"), "4": N_("Zone 4")}
_PERIODS = {"morning": N_("Morning"), "day": N_("Day"), "evening": N_("Evening"), "night": N_("Night")}
_SHORT_NAMES = {"bs4142": "BS 4142", "ta_laerm": "TA Lärm", "japan": ""}
_NEEDED = {"bs4142": ("background_dba",), "ta_laerm": ("area", "day"), "japan": ("zone", "period")}
#: The fields that each method reads.
FIELDS = {
    "bs4142": ("background_dba", "character_db", "allowed_excess_db", "hours"),
    "ta_laerm": ("area", "day", "character_db", "other_plant", "limit_dba"),
    "japan": ("zone", "period", "limit_dba", "hours"),
}


class Assessment(Model):
    """One period's assessment. Another period is another case."""

    shown_when: ClassVar = {
        field: When("method", tuple(method for method, read in FIELDS.items() if field in read))
        for fields in FIELDS.values()
        for field in fields
    }

    method: str = declare(N_("Method"), default=REQUIRED, choices=METHODS)
    background_dba: float | None = declare(
        N_("Background level LA90"), "dB", ge=0, le=130, help=N_("Typical of the period, without the plant.")
    )
    allowed_excess_db: float = declare(
        N_("Excess allowed"),
        "dB",
        default=0,
        ge=-30,
        le=30,
        help=N_("Over the background; councils often ask for 0, −5 or −10."),
    )
    area: str | None = declare(N_("Type of area"), choices=table_choices("ta_laerm_limits"))
    day: str | None = declare(N_("Period"), choices=_DAYS)
    other_plant: bool = declare(
        N_("Other plant is not surveyed"),
        default=False,
        help=N_("Then this plant must stay 6 dB under the limit."),
    )
    zone: str | None = declare(N_("Zone"), choices=_ZONES)
    period: str | None = declare(N_("Period"), choices=_PERIODS)
    character_db: float = declare(
        N_("Correction for character"),
        "dB",
        default=0,
        ge=0,
        le=30,
        help=N_(
            "Judged at the receiver. BS 4142: a tone 2, 4 or 6; impulses 3, 6 or 9; switching or another "
            "distinctive sound 3. TA Lärm: 0, 3 or 6 each for a tone and for impulses."
        ),
    )
    limit_dba: float | None = declare(
        N_("Local limit"), "dB", ge=0, le=130, help=N_("The authority's own figure, in place of the table's.")
    )
    hours: Text | None = declare(
        N_("Hours"), help=N_("Of the period, as the authority sets them. They are only printed.")
    )

    @property
    def credits_on_time(self) -> bool:
        """The Japanese limits apply to the level while the plant runs."""
        return self.method != "japan"

    @property
    def reference_dba(self) -> float:
        """What the rating level is compared with: the background, or the limit."""
        if self.method == "bs4142":
            return float(assessments.whole_db(self.background_dba or 0))
        if self.limit_dba is not None:
            return self.limit_dba
        if self.method == "japan":
            return float(load_table("outdoor_limits").row(self.zone_key)["dba"])
        return float(
            load_table("ta_laerm_limits").row(self.area or "")[
                "night_dba" if self.day == "night" else "day_dba"
            ]
        )

    @property
    def zone_key(self) -> str:
        """Its row of the table "outdoor_limits"."""
        return f"regulation_{self.zone}_{'morning_evening' if self.period in ('morning', 'evening') else self.period}"

    @property
    def excess_allowed_db(self) -> float:
        if self.method == "ta_laerm" and self.other_plant:
            return -assessments.NEGLIGIBLE_BELOW_DB
        return self.allowed_excess_db if self.method == "bs4142" else 0.0

    @property
    def sensitive_hours_db(self) -> float:
        if (
            self.method != "ta_laerm"
            or load_table("ta_laerm_limits").row(self.area or "")["sensitive_hours"] != "yes"
        ):
            return 0.0
        return assessments.sensitive_hours_db(self.day or "")

    @property
    def correction_db(self) -> float:
        return 0.0 if self.method == "japan" else float(assessments.whole_db(self.character_db))

    @property
    def criterion(self) -> Criterion | None:
        """The limit that it puts on the specific level; None while it has `faults`."""
        if any(self.faults()):
            return None
        limit_dba = self.reference_dba + self.excess_allowed_db - self.correction_db
        return Criterion(
            "dBA", limit_dba, whole_after_db=self.sensitive_hours_db, basis=_SHORT_NAMES[self.method]
        )

    def faults(self) -> Iterator[tuple[str, Message]]:
        for field in _NEEDED[self.method]:
            if getattr(self, field) is None:
                yield field, Message("A value is needed.")

    def unused(self) -> list[str]:
        return self.given(
            *(name for name in type(self).model_fields if name not in ("method", *FIELDS[self.method]))
        )

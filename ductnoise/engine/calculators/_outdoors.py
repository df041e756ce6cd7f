"""Distance decay and barriers, on the geometry and the rows that a site uses."""

from typing import Any

from ductnoise.acoustics.bands import BANDS_HZ, floats
from ductnoise.acoustics.levels import dba
from ductnoise.engine.build.outdoors import methods
from ductnoise.engine.build.outdoors.route import Route
from ductnoise.engine.build.outdoors.terrain import Radiator, Terrain, site_range_messages
from ductnoise.engine.calculators.base import Answer, Calculator, Figure, Spectrum, refusal
from ductnoise.engine.read.fields import REQUIRED, Levels, Losses, declare, unused_message
from ductnoise.engine.read.site import RESISTIVITY_HELP, Barrier, Extent, Site
from ductnoise.i18n import N_, Message

_SHAPES = {"point": N_("Point", "source"), "line": N_("Line", "source"), "plane": N_("Rectangle", "source")}
_GROUND = N_("Ground, for the wave model")
_FAR_M = 1e5


class DistanceDecay(Calculator):
    key = "distance_decay"
    title = N_("Distance decay")
    summary = N_(
        "The level in front of a point, a line or a rectangle, from its power or from a level nearby."
    )
    method = methods.POINT
    example = {"level_db": 85, "distance_m": 20}

    level_db: float = declare(
        N_("Level", "decibels"),
        "dB",
        default=REQUIRED,
        ge=-100,
        le=200,
        help=N_("The total sound power; or, with “Measured at”, the sound pressure there."),
    )
    measured_at_m: float | None = declare(N_("Measured at"), "m", ge=0.01, le=_FAR_M)
    distance_m: float = declare(N_("Distance"), "m", default=REQUIRED, ge=0.01, le=_FAR_M)
    shape: str = declare(N_("Shape"), default="point", choices=_SHAPES)
    length_m: float | None = declare(
        N_("Length"), "m", ge=0.01, le=2000, help=N_("Of a line or a rectangle.")
    )
    width_m: float | None = declare(
        N_("Width"), "m", ge=0.01, le=2000, help=N_("The other side of a rectangle.")
    )
    q: float = declare(N_("Directivity Q"), default=2, ge=0.01, le=100)

    def answer(self) -> Answer:
        sides = ("length_m", "width_m")
        needed = sides[: list(_SHAPES).index(self.shape)]
        if blank := [side for side in needed if getattr(self, side) is None]:
            raise refusal(blank[0], Message("A value is needed."))
        extent = None
        if needed and self.length_m:
            extent = Extent(
                shape="line" if self.shape == "line" else "wall", length_m=self.length_m, width_m=self.width_m
            )
        radiator = Radiator((0, 0, 0), self.q, extent)
        near_db, far_db = radiator.spreading_db(
            floats([(0, self.measured_at_m or 1, 0), (0, self.distance_m, 0)])
        )
        lw_db = self.level_db + (near_db if self.measured_at_m else 0)
        figures = [
            Figure(N_("Sound pressure level"), lw_db - far_db, "dB"),
            Figure(N_("Decay"), self.level_db - lw_db + far_db, "dB"),
            Figure(N_("Sound power"), lw_db, "dB"),
        ]
        notes = [unused_message(self, side) for side in self.given(*sides[len(needed) :])]
        method = {"point": methods.POINT, "line": methods.LINE, "plane": methods.PLANE}[self.shape]
        return Answer(figures, notes=notes, method=method)


def _metres(label: str, least: float) -> Any:
    return declare(label, "m", default=REQUIRED, ge=least, le=1000)


class BarrierLoss(Calculator):
    key = "barrier"
    title = N_("Barrier")
    summary = N_("The loss behind a long wall or a building, by Maekawa's chart or over a given ground.")
    method = methods.MAEKAWA
    example = {
        "source_height_m": 1.2,
        "receiver_height_m": 1.5,
        "height_m": 3,
        "source_side_m": 3,
        "receiver_side_m": 15,
    }

    source_height_m: float = _metres(N_("Source height"), 0)
    receiver_height_m: float = _metres(N_("Receiver height"), 0)
    height_m: float = _metres(N_("Barrier height"), 0.01)
    source_side_m: float = _metres(N_("From the source to the barrier"), 0.01)
    receiver_side_m: float = _metres(N_("From the barrier to the receiver"), 0.01)
    thickness_m: float = declare(N_("Thickness"), "m", default=0, ge=0, le=1000)
    lw_db: Levels | None = declare(
        N_("Sound power Lw"), "dB", help=N_("With it, the loss is also given in dBA.")
    )
    tl_db: Losses | None = declare(N_("Transmission loss"), "dB", advanced=True)
    source_ground_kpa_s_m2: float | None = declare(
        N_("Flow resistivity on the source's side"),
        "kPa·s/m²",
        ge=1,
        le=1e9,
        help=RESISTIVITY_HELP,
        group=_GROUND,
    )
    receiver_ground_kpa_s_m2: float | None = declare(
        N_("Flow resistivity on the receiver's side"),
        "kPa·s/m²",
        ge=1,
        le=1e9,
        help=N_("By default, the same."),
        group=_GROUND,
    )

    def answer(self) -> Answer:
        site = self._site()
        receiver_m = (self.source_side_m + self.thickness_m + self.receiver_side_m, 0, self.receiver_height_m)
        radiator = Radiator((0, 0, self.source_height_m), 1 if site.ground else 2)
        route = Route(Terrain.of(site), site.barriers, radiator, receiver_m)
        losses, terms = route.losses, route.terms()
        figures = [
            Figure(N_("Insertion loss at 500 Hz"), losses.barrier_db[BANDS_HZ.index(500)], "dB"),
            Figure(N_("Path difference"), route.ray.difference_m[0], "m"),
        ]
        spectra = [Spectrum(term.label or term.method.title, term.values) for term in terms[:0:-1]]
        if self.lw_db is not None:
            lp_db = floats(self.lw_db) - losses.total_db
            figures += [
                Figure(N_("Level without the barrier"), bare := dba(lp_db + losses.barrier_db), "dBA"),
                Figure(N_("Level with the barrier"), dba(lp_db), "dBA"),
                Figure(N_("Insertion loss, A-weighted"), bare - dba(lp_db), "dB"),
                Figure(N_("Directivity Q"), radiator.q),
            ]
        notes = [
            Message("{title}: {message}", title=Message(check.title), message=message)
            for check, message in (*route.barrier_doubts(), *route.ground_doubts())
        ]
        return Answer(figures, spectra, [*notes, *site_range_messages(site)], terms[-1].method)

    def _site(self) -> Site:
        middle_m = self.source_side_m + self.thickness_m / 2
        barrier = Barrier(
            id="barrier",
            start_m=[middle_m, -_FAR_M],
            end_m=[middle_m, _FAR_M],
            height_m=self.height_m,
            thickness_m=self.thickness_m,
            tl_db=self.tl_db,
        )
        ground: dict[str, Any] | None = None
        if self.source_ground_kpa_s_m2 is not None:
            ground = {"flow_resistivity_kpa_s_m2": self.source_ground_kpa_s_m2}
        if self.receiver_ground_kpa_s_m2 is not None:
            if ground is None:
                raise refusal("source_ground_kpa_s_m2", Message("A value is needed."))
            beyond = [[middle_m, -1], [_FAR_M, -1], [_FAR_M, 1], [middle_m, 1]]
            ground["areas"] = [
                {"outline_m": beyond, "flow_resistivity_kpa_s_m2": self.receiver_ground_kpa_s_m2}
            ]
        return Site.model_validate({"barriers": [barrier], "ground": ground})

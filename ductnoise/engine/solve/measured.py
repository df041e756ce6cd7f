"""Each measurement beside the prediction of its own case, and its verdict."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal, NamedTuple

import numpy as np

from ductnoise.acoustics import measuring, rooms
from ductnoise.acoustics.bands import Flags, Floats, floats
from ductnoise.acoustics.levels import to_db
from ductnoise.engine.build.hearing import Hearing
from ductnoise.engine.read.cases import AS_DRAWN
from ductnoise.engine.read.design import Design
from ductnoise.engine.read.faults import Fault, quoted
from ductnoise.engine.read.fields import Part
from ductnoise.engine.read.measurements import Measurement
from ductnoise.engine.read.room import Room
from ductnoise.engine.read.site import Receiver
from ductnoise.engine.solve.solution import Solution
from ductnoise.engine.solve.verdicts import Verdicts
from ductnoise.i18n import Message

MeasuredStatus = Literal["pass", "fail", "inconclusive", "no_criterion"]
ToneRule = Callable[[Floats], dict[int, float]]
_UNKNOWN = np.full(8, np.nan)


class FoundTone(NamedTuple):
    hz: int
    excess_db: float
    in_background: bool


def measured_places(design: Design) -> list[Room | Receiver]:
    places: list[Room | Receiver] = [*design.rooms, *(design.site.receivers if design.site else ())]
    return [place for place in places if place.measurements]


def measurement_faults(design: Design) -> Iterator[Fault]:
    """None of these withholds a prediction, since no prediction rests on a measurement."""
    cases = {AS_DRAWN, *(case.id for case in design.cases)}
    for place in measured_places(design):
        uses = Counter(each.id for each in place.measurements)
        for number, each in enumerate(place.measurements):
            found = list(_own_faults(each, isinstance(place, Room)))
            if uses[each.id] > 1:
                text = Message("The id {name} is used more than once.", name=quoted(each.id))
                found.append(("duplicate_id", "id", text))
            if (each.case or AS_DRAWN) not in cases:
                text = Message("There is no case {name}. Choose how the plant ran.", name=quoted(each.case))
                found.append(("unknown_case", "case", text))
            for code, field, text in found:
                message = Message("Measurement {name}: {message}", name=quoted(each.title), message=text)
                yield Fault(code, place.id, f"measurements.{number}.{field}", message)


def _own_faults(measurement: Measurement, is_indoors: bool) -> Iterator[tuple[str, str, Message]]:
    if not any(np.isfinite(_octaves(reading)).any() for reading in measurement.readings_db):
        yield "missing", "readings_db", Message("Give at least one reading with the plant on.")
    if len(measurement.positions) > len(measurement.readings_db):
        yield "invalid", "positions", Message("There are more positions than readings.")
    if not is_indoors:
        for field in measurement.given("reverberation_s", "standardise", "compare_with"):
            yield "invalid", field, Message("Outdoors there is no reverberation to allow for.")
    elif measurement.standardise and measurement.reverberation_s is None:
        yield "missing", "reverberation_s", Message("Standardising needs the measured reverberation time.")


def _octaves(reading_db: Sequence[float | None] | None) -> Floats:
    return _UNKNOWN if reading_db is None else measuring.octaves_db(np.array(reading_db, dtype=np.float64))


@dataclass(frozen=True)
class Compared:
    """A measurement without faults. NaN is a band that was not measured, or a prediction that is withheld."""

    measurement: Measurement
    solution: Solution  # of its case
    r: int

    @property
    def case(self) -> str:
        return self.measurement.case or AS_DRAWN

    @property
    def receiver(self) -> Part:
        return self.solution.receivers[self.r]

    @property
    def room(self) -> Room | None:
        return self.receiver if isinstance(self.receiver, Room) else None

    @cached_property
    def readings_db(self) -> Floats:
        """In octaves, without those that hold nothing."""
        return floats([_octaves(self.measurement.readings_db[k]) for k in self._filled])

    @property
    def positions(self) -> list[str]:
        """The name of each of `readings_db`, or else its number."""
        names = dict(enumerate(self.measurement.positions))
        return [names.get(k) or str(k + 1) for k in self._filled]

    @cached_property
    def _filled(self) -> list[int]:
        return [k for k, each in enumerate(self.measurement.readings_db) if np.isfinite(_octaves(each)).any()]

    @cached_property
    def mean_db(self) -> Floats:
        return measuring.mean_of_positions_db(self.readings_db)

    @cached_property
    def background_db(self) -> Floats:
        return _octaves(self.measurement.background_db)

    @cached_property
    def _corrected(self) -> tuple[Floats, Flags]:
        rule = self.measurement.background_rule
        return measuring.without_background(self.mean_db, background_db=self.background_db, rule=rule)

    @property
    def lp_db(self) -> Floats:
        return self._corrected[0]

    @property
    def upper_limit(self) -> Flags:
        return self._corrected[1]

    @cached_property
    def rated_db(self) -> Floats:
        """Standardised, if the measurement asks for that."""
        way, time_s, spaces = (
            self.measurement.standardise,
            self.measurement.reverberation_s,
            self.solution.spaces,
        )
        if way is None or time_s is None:
            return self.lp_db
        if way == "time":
            return measuring.standardised_db(self.lp_db, reverberation_s=time_s)
        if not self.solution.complete[self.r]:  # the room may be a stand-in, of no real size
            return _UNKNOWN
        volume_m3 = float(spaces.volume_m3[self.r])
        if way == "absorption":
            return measuring.normalised_db(self.lp_db, reverberation_s=time_s, volume_m3=volume_m3)
        designed_s = rooms.sabine_time_s(volume_m3=volume_m3, absorption_m2=spaces.absorption_m2[self.r])
        whole, reverberant = self._energy(self.gains), self._energy(self._reverberant_gains)
        share = np.divide(reverberant, whole, out=np.ones(8), where=whole > 0)
        return measuring.in_designed_room_db(
            self.lp_db, measured_s=time_s, designed_s=designed_s, reverberant_share=share
        )

    @property
    def compared_db(self) -> Floats:
        """What the prediction is held against. That is of the room as designed, and of no standard room."""
        return self.rated_db if self.measurement.standardise == "design" else self.lp_db

    @cached_property
    def hearing(self) -> Hearing:
        return self.solution.hearing(self.r)

    @cached_property
    def as_measured(self) -> Hearing:
        """How the plant alone is heard where the readings were taken."""
        return replace(self.hearing, gains=self.gains, background=None)

    @property
    def gains(self) -> Floats:
        return (
            self._reverberant_gains if self.measurement.compare_with == "reverberant" else self.hearing.gains
        )

    @cached_property
    def _reverberant_gains(self) -> Floats:
        """Only the room equation sets a direct field apart. Any other room effect counts as reverberant."""
        gains, room = self.hearing.gains.copy(), self.room
        if room is None or room.room_equation != "diffuse":
            return gains
        for row, arrival in enumerate(self.hearing.arrivals):
            place = arrival.placement
            is_placed = place is not None and (place.distance_m is not None or place.position_m is not None)
            if place is not None and is_placed and arrival.effect is None and place.room_effect_db is None:
                gains[row] = arrival.count * 4 / self.solution.spaces.constant_m2[self.r]
        return gains

    def _energy(self, gains: Floats) -> Floats:
        return floats((self.solution.power[self.hearing.nodes] * gains).sum(axis=0))

    @cached_property
    def predicted_db(self) -> Floats:
        """Of the plant alone, without any noise from other sources that the room adds to its result."""
        return to_db(self._energy(self.gains)) if self.solution.complete[self.r] else _UNKNOWN

    @cached_property
    def residual_db(self) -> Floats:
        residual_db = self.compared_db - self.predicted_db
        return np.where(np.isfinite(residual_db), residual_db, np.nan)

    @cached_property
    def verdicts(self) -> Verdicts:
        """Rows: the measured bands; those of them that are not upper limits; and the prediction.

        The safety margin allows for doubt in a design, so it is not held against a built room.
        """
        measured = np.nan_to_num(self.rated_db, nan=-np.inf)
        predicted = np.where(np.isnan(self.predicted_db), -np.inf, self.predicted_db)
        spectra = np.array([measured, np.where(self.upper_limit, -np.inf, measured), predicted])
        first, further = self.hearing.criterion, self.hearing.further_criteria
        settings = self.solution.design.settings.model_copy(update={"safety_margin_db": 0.0})
        more = dict.fromkeys(range(3), further) if further else None
        with np.errstate(invalid="ignore"):
            return Verdicts(spectra, [first] * 3, settings, more)

    @property
    def status(self) -> MeasuredStatus:
        """It fails only by what was surely the plant's, and passes only if no band could be louder."""
        verdicts, criteria = self.verdicts, self.hearing.criteria
        if not criteria:
            return "no_criterion"
        missing = np.isnan(self.rated_db)
        # RC curves end at 4 kHz, so they need no 8 kHz band.
        rated = slice(7 if all(criterion.scheme == "RC" for criterion in criteria) else 8)
        is_shape_known = not (missing | self.upper_limit)[:7].any()
        if verdicts.margin_db[1] < 0 or (is_shape_known and verdicts.unbalanced[0]):
            return "fail"
        needs_shape = any(criterion.neutral for criterion in criteria)
        if missing[rated].any() or verdicts.margin_db[0] < 0 or (needs_shape and not is_shape_known):
            return "inconclusive"
        return "pass"

    def tones(self, rule: ToneRule) -> list[FoundTone] | None:
        """At any one position; None if no reading is in third octaves."""

        def found_in(reading_db: Sequence[float | None] | None) -> dict[int, float]:
            return rule(np.array(reading_db, dtype=np.float64)) if _is_in_thirds(reading_db) else {}

        if not any(map(_is_in_thirds, self.measurement.readings_db)):
            return None
        found: dict[int, float] = {}
        for reading in self.measurement.readings_db:
            for hz, excess_db in found_in(reading).items():
                found[hz] = max(excess_db, found.get(hz, 0))
        without_plant = found_in(self.measurement.background_db)
        return [FoundTone(hz, found[hz], hz in without_plant) for hz in sorted(found)]


def _is_in_thirds(reading_db: Sequence[float | None] | None) -> bool:
    return len(reading_db or ()) == len(measuring.THIRDS_HZ)


def compare_measurements(solutions: dict[str, Solution]) -> list[Compared]:
    """Those measurements whose case is among the `solutions`, which are by case, and that have no fault."""
    design = next(iter(solutions.values())).design
    if not (places := measured_places(design)):
        return []
    faulty = {(fault.at, int((fault.field or "").split(".")[1])) for fault in measurement_faults(design)}
    return [
        Compared(each, solution, solution.receiver_index[place.id])
        for place in places
        for number, each in enumerate(place.measurements)
        if (place.id, number) not in faulty
        and (solution := solutions.get(each.case or AS_DRAWN))
        and place.id in solution.receiver_index
    ]

"""Making a table by airflow and pressure whole. A catalogue leaves out what is too quiet or cannot be reached."""

from typing import Any

from ductnoise.files.spectra._log import Log
from ductnoise.files.spectra._model import Text
from ductnoise.i18n import Message, Quantity

Spectrum = list[float | None]
Duty = tuple[float, float | None]  # airflow and pressure
Grid = dict[Duty, dict[str, Spectrum]]

_FEWEST_BANDS = 5
_GAPS_TO_NAME = 3
_REMEDIES: dict[str, Text] = {
    "louder": Message("Fill them from the next higher pressure or airflow, which errs on the loud side"),
    "flows": Message("Leave out the airflows that have gaps"),
    "pressures": Message("Leave out the pressures that have gaps"),
}


def is_whole(bands: Spectrum | None) -> bool:
    """Five bands in a row. The calculation repeats the neighbour of a missing end band, which would flatter 125 Hz."""
    given = [band for band, level in enumerate(bands or ()) if level is not None]
    return len(given) >= _FEWEST_BANDS and given[0] <= 1 and given[-1] - given[0] < len(given)


def duty_text(duty: Duty) -> Message:
    flow = Quantity(duty[0], "m³/h")
    return (
        Message("{flow} at {pressure}", flow=flow, pressure=Quantity(duty[1], "Pa"))
        if duty[1]
        else Message("{flow}", flow=flow)
    )


def _listed(duties: list[Duty]) -> Message:
    text = duty_text(duties[0])
    for duty in duties[1:_GAPS_TO_NAME]:
        text = Message("{first}; {second}", first=text, second=duty_text(duty))
    more = len(duties) - _GAPS_TO_NAME
    return Message("{some}, and {count} more", some=text, count=more) if more > 0 else text


class Completion:
    """`rows` is the whole grid. `notes` say what was done to it, and `is_estimate` whether figures were filled in."""

    def __init__(self, name: str, given: Grid, log: Log) -> None:
        self._flows = sorted({flow for flow, _pressure in given})
        self._pressures = sorted({pressure for _flow, pressure in given}, key=lambda each: each or 0)
        self._fields = list(dict.fromkeys(field for spectra in given.values() for field in spectra))
        self._grid = {(q, p): dict(given.get((q, p), {})) for q in self._flows for p in self._pressures}
        self.notes: list[Message] = []
        self.is_estimate = False
        if gaps := self._gaps():
            question = Message(
                "Some duty points have no figures, or too few bands. What should be done with them?"
            )
            remedy = log.ask("gaps", question, _REMEDIES, code="ragged_grid")
            log.warn("gaps", name, Message("Figures are missing at {duties}.", duties=_listed(gaps)))
            if remedy == "louder":
                self._fill(gaps)
            self._leave_out(by_pressure=remedy == "pressures")

    @property
    def rows(self) -> list[dict[str, Any]]:
        return [
            {"flow_m3h": flow, **({"pressure_pa": pressure} if pressure else {}), **spectra}
            for (flow, pressure), spectra in self._grid.items()
        ]

    def _gaps(self) -> list[Duty]:
        return [
            duty
            for duty, spectra in self._grid.items()
            if not all(is_whole(spectra.get(f)) for f in self._fields)
        ]

    def _fill(self, gaps: list[Duty]) -> None:
        for flow, pressure in reversed(gaps):
            spectra = self._grid[flow, pressure]
            louder = [(flow, each) for each in self._pressures[self._pressures.index(pressure) + 1 :]]
            louder += [(each, pressure) for each in self._flows if each > flow]
            for field in (field for field in self._fields if not is_whole(spectra.get(field))):
                if upper := next(
                    (self._grid[d][field] for d in louder if is_whole(self._grid[d].get(field))), None
                ):
                    own = spectra.get(field) or upper
                    spectra[field] = [
                        theirs if mine is None else mine for mine, theirs in zip(own, upper, strict=True)
                    ]
        if filled := [duty for duty in gaps if duty not in self._gaps()]:
            self.is_estimate = True
            self.notes.append(
                Message("Filled from the next higher pressure or airflow: {duties}.", duties=_listed(filled))
            )

    def _leave_out(self, *, by_pressure: bool) -> None:
        axis = int(by_pressure)
        broken = {duty[axis] for duty in self._gaps()}
        if gone := [duty for duty in self._grid if duty[axis] in broken]:
            self._grid = {duty: spectra for duty, spectra in self._grid.items() if duty[axis] not in broken}
            self.notes.append(
                Message("Left out, so that the table has no gaps: {duties}.", duties=_listed(gone))
            )

"""Bands of a given spectrum that were filled in: marked on sheets, and listed as an assumption."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from ductnoise.acoustics.bands import BANDS_HZ
from ductnoise.engine.read.design import Design
from ductnoise.engine.read.fields import Model, Part, field_label
from ductnoise.engine.workings import Check, Notice, Term, band_list
from ductnoise.i18n import N_, Message

BANDS_FILLED_IN = Check(
    "bands_filled_in",
    N_("Bands that the maker leaves out were filled in"),
    N_("Ask the maker for them if these bands govern."),
    "assumption",
)


def _filled_spectra(part: Part) -> Iterator[tuple[str, Message | str, list[float], list[int]]]:
    """Each one's dotted field, label, levels and filled bands. A record of a spectrum since cleared says nothing."""
    for field, bands_hz in (part.assumed_bands_hz or {}).items():
        found: Any = part
        label: Message | str = field
        for step in field.split("."):
            if isinstance(found, Model):
                found, label = vars(found).get(step), field_label(found, step)
            else:
                rows = found if isinstance(found, list) else []
                found = {str(number): row for number, row in enumerate(rows)}.get(step)
        if bands_hz and isinstance(found, list) and len(found) == 8 and isinstance(found[4], int | float):
            yield field, label, found, [BANDS_HZ.index(hz) for hz in bands_hz]


def marked(terms: Sequence[Term], part: Part) -> Sequence[Term]:
    """The rows, with the filled bands marked in each that shows such a spectrum or takes it as an input."""
    for *_, levels, bands in _filled_spectra(part):
        terms = [
            replace(term, extrapolated=sorted({*term.extrapolated, *bands})) if _holds(term, levels) else term
            for term in terms
        ]
    return terms


def _holds(term: Term, levels: list[float]) -> bool:
    shown = (term.values, *(each.value for each in term.inputs))
    return any(isinstance(values, np.ndarray) and values.tolist() == levels for values in shown)


def filled_band_notices(design: Design) -> Iterator[Notice]:
    for part in design.parts():
        for field, label, _, bands in _filled_spectra(part) if part.assumed_bands_hz else ():
            message = Message(
                "“{label}” has no data at {bands} Hz.",
                label=label,
                bands=band_list(np.isin(np.arange(8), bands)),
            )
            yield Notice(BANDS_FILLED_IN, part.id, message, field)

"""A catalog's silencers, the generic ranges, and the sizes in which each suits a duct."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from pydantic import ValidationError

from ductnoise.engine.read.elements.silencer import Option
from ductnoise.engine.read.faults import DesignError, from_validation

SPLITTER_MM = 200
_SPLITTER_GAPS_MM = (75, 100, 150, 200)
_ROUND_LININGS_MM = (50, 75)
_LENGTHS_MM = (600, 900, 1200, 1500, 1800, 2400, 3000)
_SMALLEST_FACE = 0.8  # times the duct's area
_FACE_STEPS = (0, 1 / 3, 2 / 3, 1)  # from the duct's size to the space's
_ROUND_ONLY_BELOW_MM = SPLITTER_MM  # one splitter would be wider than the duct
_ROUND_FIRST_BELOW_MM = SPLITTER_MM + max(_SPLITTER_GAPS_MM)


def generic_splitters() -> list[dict[str, Any]]:
    """A range of splitter silencers whose figures are all estimates, as a catalog for `select_silencers`."""
    return [
        {"id": f"splitter_{gap}_{length}", "splitter_gap_mm": gap, "length_m": length / 1000}
        for gap in _SPLITTER_GAPS_MM
        for length in _LENGTHS_MM
    ]


def generic_round_silencers() -> list[dict[str, Any]]:
    """The same for round ducts. Each takes the duct's diameter, and is estimated as that much lined duct."""
    return [
        {"id": f"round_{lining}_{length}", "round_lining_mm": lining, "length_m": length / 1000}
        for lining in _ROUND_LININGS_MM
        for length in _LENGTHS_MM
    ]


@dataclass(frozen=True)
class Product:
    """A catalog's silencer. A round one fits only a duct of its diameter."""

    option: Option
    diameter_mm: float | None

    @classmethod
    def read(cls, raw: Mapping[str, Any]) -> "Product":
        fields = dict(raw)
        diameter_mm = fields.pop("diameter_mm", None)
        try:
            option = Option.model_validate(fields)
        except ValidationError as error:
            at = str(raw.get("id"))
            raise DesignError(
                [from_validation(e, at, e["loc"], Option.model_fields) for e in error.errors()]
            ) from None
        return cls(option, diameter_mm or option.face_diameter_mm)


def is_rectangular(option: Option) -> bool:
    return option.face_mm is not None or option.splitter_gap_mm is not None


def takes_rectangular(diameter_mm: float, *, round_one_fits: bool) -> bool:
    """Whether a rectangular product is tried in a duct. A rectangular duct's diameter is NaN."""
    return not diameter_mm < (_ROUND_FIRST_BELOW_MM if round_one_fits else _ROUND_ONLY_BELOW_MM)


def faces(
    product: Product,
    duct: tuple[float, float],
    space: tuple[float, float],
    area_m2: float,
    diameter_mm: float,
) -> list[list[float] | None]:
    """The face sizes in which a product fits a slot; None is the duct's own section. NaN sizes limit nothing."""
    option = product.option
    if option.face_mm:
        turned = [option.face_mm, option.face_mm[::-1]]
        fits = any(not (width > space[0] or height > space[1]) for width, height in turned)
        too_small = math.prod(option.face_mm) / 1e6 < _SMALLEST_FACE * area_m2
        return [option.face_mm] if fits and not too_small else []
    if option.round_lining_mm is not None and math.isnan(diameter_mm):
        return []
    if product.diameter_mm is not None and not abs(product.diameter_mm - diameter_mm) < 1:
        return []
    if option.splitter_gap_mm is None or option.cost is not None:  # one price cannot hold for every size
        return [] if duct[0] > space[0] or duct[1] > space[1] else [None]
    if math.isnan(sum(space)):
        return []
    module = SPLITTER_MM + option.splitter_gap_mm
    sizes = set()
    for step in _FACE_STEPS:
        width, height = np.fmin(duct, space) * (1 - step) + np.array(space) * step
        modules = min(math.ceil(width / module - 1e-9), math.floor(space[0] / module + 1e-9))
        if modules:
            sizes.add((modules * module, float(min(math.ceil(height / 50 - 1e-9) * 50, space[1]))))
    return [list(face) for face in sorted(sizes)]

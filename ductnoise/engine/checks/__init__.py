"""An experienced designer's checks, after chapter 5 of the Japanese guide, as far as the model can see them.

Thresholds that the guide does not give are our own, and are named constants beside each check.
"""

from collections.abc import Iterator

from ductnoise.engine.checks._attenuators import attenuator_notices
from ductnoise.engine.checks._catalog import SAME_FLOW, catalog_assumptions, catalog_notices
from ductnoise.engine.checks._data import data_notices
from ductnoise.engine.checks._equipment import equipment_notices
from ductnoise.engine.checks._gaps import Status
from ductnoise.engine.checks._idle import idle_notices
from ductnoise.engine.checks._items import Item, indoor_items, outdoor_items
from ductnoise.engine.checks._plan import plan_notices
from ductnoise.engine.checks._self_noise import self_noise_notices
from ductnoise.engine.checks._sizes import size_notices
from ductnoise.engine.checks._slips import slip_notices
from ductnoise.engine.checks._space import Misfit, duct_sides_mm, misfit, misfit_in_place, space_notices
from ductnoise.engine.checks._survey import Survey
from ductnoise.engine.checks._velocities import velocity_notices
from ductnoise.engine.solve.solution import Solution
from ductnoise.engine.workings import Notice

__all__ = [
    "SAME_FLOW",
    "Item",
    "Misfit",
    "Status",
    "Survey",
    "catalog_assumptions",
    "design_notices",
    "duct_sides_mm",
    "indoor_items",
    "misfit",
    "misfit_in_place",
    "outdoor_items",
]

_CHECKS = (
    slip_notices,
    plan_notices,
    size_notices,
    space_notices,
    velocity_notices,
    attenuator_notices,
    self_noise_notices,
    data_notices,
    equipment_notices,
    catalog_notices,
    idle_notices,
)


def design_notices(solution: Solution) -> Iterator[Notice]:
    survey = Survey(solution)
    for check in _CHECKS:
        yield from check(survey)

"""What a catalog knew of its values, which look like any other figures once they are copied into a part."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from ductnoise.engine.checks._survey import Survey
from ductnoise.engine.read.fields import CatalogReference
from ductnoise.engine.workings import Check, Notice
from ductnoise.i18n import N_, Message, Quantity

CATALOG_ESTIMATE = Check(
    "catalog_estimate",
    N_("Values from the catalog are an estimate"),
    N_("Use an entry with tested data, or enter them and unlink the entry."),
    "assumption",
)
BANDS_ASSUMED = Check(
    "catalog_bands_assumed",
    N_("Bands that a catalog entry lacks were filled in"),
    N_("Ask the maker for them if these bands govern."),
    "assumption",
)
RATED_FLOW_DIFFERS = Check(
    "rated_flow_differs",
    N_("A product's figures are for another airflow"),
    N_("They are not scaled. Use an entry for this airflow, or enter the figures and unlink the entry."),
)
SAME_FLOW = 0.05
_SCALING_FIELDS = ("rated_flow_m3h", "ratings")  # with either, the figures follow the airflow
_HOLDING_FIELDS = ("catalog", "options", "passes", "surfaces", "panels")


def catalog_notices(survey: Survey) -> Iterator[Notice]:
    yield from catalog_assumptions(survey)
    yield from _other_flows(survey)


def references_of(part: Any) -> list[CatalogReference]:
    """Those of the part, or of a slot's chosen option, and of its duct wall, surfaces and panels."""
    held = vars(part)  # a missing attribute is slow on a model
    holders = [(part.data or part) if held.get("options") else part, held.get("passes")]
    holders += [*held.get("surfaces", ()), *held.get("panels", ())]
    fields = [vars(holder) for holder in holders if holder]
    return [found for each in fields for key in ("catalog", "lagging_catalog") if (found := each.get(key))]


def catalog_assumptions(survey: Survey) -> Iterator[Notice]:
    for part in survey.solution.design.parts():
        if not any(map(vars(part).get, _HOLDING_FIELDS)):  # true of most parts, and quick to tell
            continue
        for entry in references_of(part):
            if entry.estimate:
                message = Message("{name} is an estimate, not tested data.", name=entry.name)
                yield Notice(CATALOG_ESTIMATE, part.id, message)
            if entry.assumed_hz:
                bands = ", ".join(map(str, entry.assumed_hz))
                message = Message("{name} has no data at {bands} Hz.", name=entry.name, bands=bands)
                yield Notice(BANDS_ASSUMED, part.id, message)


def _other_flows(survey: Survey) -> Iterator[Notice]:
    for i in np.flatnonzero(survey.is_set("catalog") & survey.solution.sound).tolist():
        part = survey.network.elements[i]
        if not (part.catalog and (rated := part.catalog.flow_m3h)):
            continue
        if any(map(vars(part).get, _SCALING_FIELDS)):
            continue
        # From the design as drawn to a case, figures are always scaled.
        actual = float(survey.network.drawn.each_m3h[i])
        if abs(actual / rated - 1) > SAME_FLOW:
            message = Message(
                "{name} is rated at {rated}, but carries {actual}.",
                name=part.catalog.name,
                rated=Quantity(rated, "m³/h"),
                actual=Quantity(actual, "m³/h"),
            )
            yield Notice(RATED_FLOW_DIFFERS, part.id, message)

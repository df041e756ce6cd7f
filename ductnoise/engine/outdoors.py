"""Pictures of the site, under their public names."""

from collections.abc import Sequence
from typing import Any

from ductnoise.engine.report.result import Result
from ductnoise.engine.report.wording import worded

__all__ = ["site_map", "site_section"]


def site_map(
    result: Result,
    height_m: float = 1.5,
    bounds_m: Sequence[float] | None = None,
    size: int = 100,
    language: str = "en",
    units: str = "si",
) -> dict[str, Any]:
    """The level in dBA on a grid of `size` × `size` points, or fewer with a ground type, which is slower.

    `bounds_m` is (x0, y0, x1, y1); by default it takes in every source and receiver. Points within a building
    have no level, and neither has any while the site is unfinished. `ValueError` for an impossible grid.
    """
    return dict(worded(result.records.site_map(height_m, bounds_m, size), language, units))


def site_section(
    result: Result, source_id: str, receiver_id: str, language: str = "en", units: str = "si"
) -> dict[str, Any]:
    """The vertical plane through something that radiates outdoors and a site receiver, with its losses.

    `LookupError` unless both are on the site and can be calculated.
    """
    return dict(worded(result.records.site_section(source_id, receiver_id), language, units))

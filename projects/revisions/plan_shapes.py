"""A room's outline or a duct's route, told in a few words. Their coordinates would fill a page."""

from typing import Any

from django.utils.translation import gettext as _

from ductnoise.engine.read.plan import line_length_m, polygon_area_m2
from projects.revisions.values import told_apart

SHAPES = ("outline_m", "route_m")


def shapes_told_apart(field: str, before: Any, after: Any) -> tuple[str, str]:
    """Each one's size, and where they have as many points, the first point that moved."""
    is_outline = field == "outline_m"
    sides = [value if _is_shape(value) else None for value in (before, after)]
    sizes = [side and round((polygon_area_m2 if is_outline else line_length_m)(side), 2) for side in sides]
    texts = list(told_apart(before, after, "m", {}))
    for k, size in enumerate(told_apart(sizes[0], sizes[1], "m²" if is_outline else "m", {})):
        if (side := sides[k]) is not None:
            words = _("%(size)s, %(count)d corners") if is_outline else _("%(size)s, %(count)d points")
            texts[k] = words % {"size": size, "count": len(side)}
    was, now = sides
    if was and now and len(was) == len(now):
        moved = [k for k, (one, other) in enumerate(zip(was, now, strict=True)) if one != other]
        for k, place in enumerate(told_apart(was[moved[0]], now[moved[0]], "m", {})):
            texts[k] = _("%(shape)s; point %(number)d at %(place)s") % {
                "shape": texts[k],
                "number": moved[0] + 1,
                "place": place,
            }
        if len(moved) > 1:
            texts[1] = _("%(shape)s; points moved: %(count)d") % {"shape": texts[1], "count": len(moved)}
    return texts[0], texts[1]


def _is_shape(value: Any) -> bool:
    """A draft's value may be of any type."""
    if not (isinstance(value, list) and value and all(isinstance(point, list) for point in value)):
        return False
    figures = [figure for point in value for figure in point]
    is_even = {len(point) for point in value} in ({2}, {3})
    return is_even and all(isinstance(figure, int | float) and abs(figure) < 1e9 for figure in figures)

"""Measuring triangle meshes, so that extrusions, boundary shapes and tessellations all read alike."""

from typing import NamedTuple

import numpy as np
from scipy.spatial import ConvexHull, QhullError

from ._model import Array, Box, Section

_MOST_CORNERS = 500  # as the design file has it


class Prism(NamedTuple):
    axis: Array
    length_m: float
    section: Section | None
    ends: list[Array]


def unit_vector(vector: Array) -> Array | None:
    length = float(np.linalg.norm(vector))
    return vector / length if length > 1e-6 else None


def measure_duct(triangles: Array, ports: list[Array]) -> Prism | None:
    """A duct along the face normal that points at its ports. An extrusion's depth is often not its length."""
    points = np.unique(triangles.reshape(-1, 3), axis=0)
    centre = (points.min(axis=0) + points.max(axis=0)) / 2
    points = points - centre
    normals = _area_vectors(triangles)
    sizes = np.linalg.norm(normals, axis=1)
    normals = normals[sizes > 1e-9] / sizes[sizes > 1e-9, None]
    if not ports or not len(normals):
        return None
    toward = unit_vector(ports[1] - ports[0]) if len(ports) == 2 else None
    if toward is None:
        toward = max((port - centre for port in ports), key=lambda offset: float(offset @ offset))
    axis = normals[np.argmax(np.abs(normals @ toward))]
    along = points @ axis
    sideways = unit_vector(np.cross(axis, [0.0, 0.0, 1.0]))
    sideways = np.array([1.0, 0.0, 0.0]) if sideways is None else sideways
    across = points @ np.array([sideways, np.cross(axis, sideways)]).T
    whole, end = _outline(across), _outline(across[along < along.min() + 1e-3])
    if whole is None or end is None or end.volume < 0.9 * whole.volume:
        return None  # curved or tapered
    return Prism(
        axis, float(np.ptp(along)), _section(whole), [centre + axis * at for at in (along.min(), along.max())]
    )


def measure_space(triangles: Array) -> Box | None:
    points = triangles.reshape(-1, 3)
    outline = _outline(points[:, :2])
    if outline is None or np.ptp(points[:, 2]) < 1e-3:
        return None
    plan = _tightest_axes(outline)
    if np.ptp(points[:, :2] @ plan[0]) < np.ptp(points[:, :2] @ plan[1]) - 1e-6:
        plan = np.array([plan[1], -plan[0]])
    axes = np.eye(3)
    axes[:2, :2] = plan
    local = points @ axes.T
    plan_areas = np.abs(_area_vectors(triangles)[:, 2])
    # Floor and ceiling each cover the plan once, however the faces are wound.
    floor = triangles[plan_areas > 1e-6][:, :, :2]
    return Box(local.min(axis=0) @ axes, axes, np.ptp(local, axis=0), floor, float(plan_areas.sum() / 2))


def outline_of(box: Box) -> Array | None:
    """A space's corners in plan. None if it is in pieces, or surrounds more than a few columns."""
    import shapely

    floor = shapely.union_all(shapely.polygons(box.floor), grid_size=0.001) if len(box.floor) else None
    if not isinstance(floor, shapely.Polygon) or floor.is_empty:
        return None
    outer = shapely.Polygon(floor.exterior).simplify(0.005).normalize()
    corners = shapely.get_coordinates(outer)[:0:-1]
    fits = outer.is_valid and len(corners) <= _MOST_CORNERS and floor.area > 0.95 * outer.area > 0.01
    return corners if fits else None


def face_of(triangles: Array, port: Array | None) -> Array:
    """Where a terminal opens: the middle of the side opposite its port."""
    points = triangles.reshape(-1, 3)
    centre: Array = (points.min(axis=0) + points.max(axis=0)) / 2
    outward = None if port is None else unit_vector(centre - port)
    return centre if outward is None else centre + outward * float(((points - centre) @ outward).max())


def distance_to(box: Box, point: Array, within_m: float) -> float | None:
    """How far a point lies outside a space (0 inside), or None beyond `within_m`."""
    local = box.axes @ (point - box.corner)
    beyond = np.maximum(np.maximum(-local, local - box.size), 0)
    if beyond.max() > within_m or not len(box.floor):
        return None
    edges = np.roll(box.floor, -1, axis=1) - box.floor
    offsets = point[:2] - box.floor
    turns = edges[..., 0] * offsets[..., 1] - edges[..., 1] * offsets[..., 0]
    in_plan = 0.0
    if not ((turns >= 0).all(axis=1) | (turns <= 0).all(axis=1)).any():
        share = np.clip((offsets * edges).sum(axis=-1) / (edges**2).sum(axis=-1), 0, 1)
        in_plan = float(np.linalg.norm(offsets - share[..., None] * edges, axis=-1).min())
    distance = float(np.hypot(in_plan, beyond[2]))
    return distance if distance <= within_m else None


def _area_vectors(triangles: Array) -> Array:
    return np.asarray(np.cross(triangles[:, 1] - triangles[:, 0], triangles[:, 2] - triangles[:, 0]) / 2)


def _outline(points: Array) -> ConvexHull | None:
    try:
        return ConvexHull(np.unique(points.round(6), axis=0))
    except QhullError:
        return None


def _tightest_axes(outline: ConvexHull) -> Array:
    """The axes of the smallest rectangle around an outline, the first being nearest to x."""
    corners = outline.points[outline.vertices]
    edges = np.roll(corners, -1, axis=0) - corners
    angles = (np.arctan2(edges[:, 1], edges[:, 0]) + np.pi / 4) % (np.pi / 2) - np.pi / 4
    frames = [np.array([[np.cos(a), np.sin(a)], [-np.sin(a), np.cos(a)]]) for a in angles]
    return min(frames, key=lambda frame: float(np.ptp(corners @ frame.T, axis=0).prod()))


def _section(outline: ConvexHull) -> Section | None:
    corners = outline.points[outline.vertices]
    width, height = np.ptp(corners @ _tightest_axes(outline).T, axis=0)
    if outline.volume > 0.98 * width * height:
        return Section(float(width), float(height))
    # Least-squares circle: x² + y² = 2ax + 2by + c.
    terms = np.column_stack([2 * corners, np.ones(len(corners))])
    centre = np.linalg.lstsq(terms, (corners**2).sum(axis=1))[0][:2]
    radii = np.linalg.norm(corners - centre, axis=1)
    if len(corners) >= 6 and np.ptp(radii) < 0.03 * radii.max():
        return Section(2 * float(radii.max()))
    oval = Section.flat_oval(float(width), float(height))
    return oval if len(corners) >= 8 and abs(outline.volume / oval.area_m2 - 1) < 0.04 else None

"""Reduce an IFC file to a `Model`. Runs as a child process: `python -m … MODEL ANSWER`."""

import pickle
import sys
from collections import Counter
from pathlib import Path

import ifcopenshell
import ifcopenshell.geom
import numpy as np
from ifcopenshell.util.element import get_aggregate, get_container, get_type
from ifcopenshell.util.placement import get_local_placement

from ductnoise.i18n import Message

from . import _words
from ._linings import is_lining, read_lining
from ._model import Array, Model, Part, Port, Role, Space, Storey
from ._ports import distinct_positions, farthest_pair, link, ports_by_element
from ._properties import HEIGHT, LENGTH, WIDTH, Entity, Properties, Units
from ._result import IfcError, Notices
from ._shapes import face_of, measure_duct, measure_space, outline_of, unit_vector

MAX_PARTS = 20_000
_LONGEST_NAME = 120


def extract(path: Path) -> Model:
    ifcopenshell.get_log()  # reading the log empties it
    file = ifcopenshell.open(str(path))
    return _Extraction(file).model(damaged="[error]" in ifcopenshell.get_log().lower())


class _Extraction:
    def __init__(self, file: Entity) -> None:
        self.file = file
        self.project = next(iter(file.by_type("IfcProject")), None)
        self.units = Units(self.project)
        self.notices = Notices()
        self.parts: dict[int, Part] = {}
        self.ports: dict[int, tuple[Part, Port]] = {}
        self.meshing = ifcopenshell.geom.settings()
        self.meshing.set("use-world-coords", True)
        # We scale meshes ourselves: IfcOpenShell overlooks the project's unit in a file that has a library.
        self.meshing.set("convert-back-units", True)
        self.meshing.set("disable-opening-subtractions", True)

    def model(self, damaged: bool) -> Model:
        if damaged:
            self.notices.add("damaged", Message("The IFC file has faulty lines, so parts may be missing."))
        if not self.units.declares_length:
            message = Message("The model declares no unit of length. Metres were assumed.")
            self.notices.add("length-unit-assumed", message)
        ports_of = ports_by_element(self.file, self.notices)
        elements = {e.id(): e for e in self.file.by_type("IfcDistributionElement")}
        elements |= {line: self.file.by_id(line) for line in ports_of}
        wanted = [(e, part) for _, e in sorted(elements.items()) if (part := _identify(e))]
        wanted = [(e, part) for e, part in wanted if part.line in ports_of or _is_air(part)]
        spaces = self.file.by_type("IfcSpace")
        if len(wanted) + len(spaces) > MAX_PARTS:
            message = Message(
                "The model has more than {limit} duct parts and spaces. Export it by floor or by system.",
                limit=MAX_PARTS,
            )
            raise IfcError("too-large", message)
        for element, part in wanted:
            self.parts[part.line] = part
            if part.line in ports_of:
                self._describe(element, part, list(ports_of[part.line].values()))
            elif part.role == "duct":
                properties = Properties(element, self.units)
                part.length_m, part.section = properties.length_m(LENGTH), properties.section()
        link(self.file, self.ports, self.notices)
        self._list_the_rest()
        header = self.file.header.file_name
        authors = [
            header.originating_system,
            *(a.ApplicationFullName for a in self.file.by_type("IfcApplication")),
        ]
        return Model(
            _name(self.project.LongName or self.project.Name) if self.project else "",
            "revit" in str(authors).lower(),
            self.parts,
            {space.id(): self._space(space) for space in spaces},
            [self._storey(storey) for storey in self.file.by_type("IfcBuildingStorey")],
            self.notices,
        )

    def _list_the_rest(self) -> None:
        others = [e for e in self.file.by_type("IfcElement") if e.id() not in self.parts]
        coverings = [e for e in others if e.is_a("IfcCovering")]
        if loose := [e for e in coverings if is_lining(e) and not _covers_something(e)]:
            message = Message(
                "These linings are not linked to a duct and were not read. Give the ducts their lining."
            )
            self.notices.add("lining-unlinked", message, *(f"#{e.id()}" for e in loose))
        counts = Counter(e.is_a() for e in others if not (e.is_a("IfcCovering") and _covers_something(e)))
        if counts:
            classes = ", ".join(f"{name} × {count}" for name, count in counts.most_common())
            message = Message(
                "These are no part of an air system and were not read: {classes}.", classes=classes
            )
            self.notices.add("not-read", message)

    def _storey(self, storey: Entity) -> Storey:
        """Its `Elevation` is above the building's own datum, so it serves only where nothing places it."""
        origin, stated_m = self._placement(storey)[0], (storey.Elevation or 0) * self.units.length_m
        placed_m = 0.0 if origin is None else float(origin[2])
        return Storey(storey.id(), _name(storey.Name or storey.LongName), placed_m or stated_m)

    def _describe(self, element: Entity, part: Part, ports: list[Entity]) -> None:
        properties = Properties(element, self.units)
        port_flows = []
        for entity in ports:
            of_port = Properties(entity, self.units)
            position, direction = self._placement(entity)
            part.ports.append(Port(position, direction, of_port.section()))
            self.ports[entity.id()] = part, part.ports[-1]
            port_flows += of_port.flows()
        groups = [r.RelatingGroup for r in element.HasAssignments if r.is_a("IfcRelAssignsToGroup")]
        systems = [group for group in groups if group and group.is_a("IfcSystem")]
        part.system_name = _name(systems[0].Name) if len(systems) == 1 else ""
        clues = [
            properties.text("systemclassification"),
            properties.text("airflowtype"),
            " ".join(_words_of(system) for system in systems),
            properties.text("systemtype", "systemname"),
        ]
        part.airflow = next(filter(None, (_words.named_airflow(clue.lower()) for clue in clues)), None)
        positions = distinct_positions(part.ports)
        read_lining(element, part, properties, self.units, self.notices)
        if part.role == "duct":
            self._measure(element, part, properties, positions)
            return
        # Width and height on anything but a duct are usually those of its casing or face.
        at_ports = {port.section for port in part.ports if port.section}
        part.section = at_ports.pop() if len(at_ports) == 1 else properties.connection_size()
        if part.role == "silencer":
            part.length_m = properties.length_m(LENGTH) or _span(positions)
        if part.role in ("fan", "terminal"):
            part.flows = properties.flows() or (port_flows if len(ports) == 1 else [])
            if not part.flows and properties.has("airflowraterange", "flowratesinglevalue"):
                message = Message(
                    "These parts give only a range of airflow or a mass flow, which was not read."
                )
                self.notices.add("flow-not-read", message, f"#{part.line}")
        if part.role == "terminal":
            self._locate(element, part, positions[0] if positions else None)

    def _measure(self, element: Entity, part: Part, properties: Properties, ports: list[Array]) -> None:
        span_m = _span(ports)
        part.length_m = properties.length_m(LENGTH) or span_m
        if span_m and part.length_m and abs(part.length_m - span_m) > 0.05 + 0.05 * span_m:
            message = Message("The stated length of these ducts was used, but their ports suggest another.")
            self.notices.add("length-differs", message, f"#{part.line}")
        part.section = properties.section(is_oval=bool(_words.OVAL.search(part.words))) or next(
            (p.section for p in part.ports if p.section), None
        )
        # Among a tapped duct's ports, its ends are the two that lie its length apart.
        ends = farthest_pair(ports)
        if len(ports) == 2 or (part.length_m and abs((_span(ends) or 0) - part.length_m) < 0.002):
            part.ends, part.axis = ends, unit_vector(ends[1] - ends[0]) if ends else None
        if part.length_m and part.section and part.axis is not None:
            return
        mesh = self._mesh(element)
        if mesh is not None and (prism := measure_duct(mesh, ports)):
            part.axis, part.ends = prism.axis, part.ends or prism.ends
            part.length_m = part.length_m or prism.length_m
            part.section = part.section or prism.section
        part.section = part.section or properties.connection_size()

    def _locate(self, element: Entity, part: Part, port: Array | None) -> None:
        relations = [*element.ContainedInStructure, *element.ReferencedInStructures]
        holders = [relation.RelatingStructure for relation in relations]
        part.container = next((s.id() for s in holders if s and s.is_a("IfcSpace")), None)
        mesh = self._mesh(element)
        if mesh is not None:
            part.position = face_of(mesh, port)
        else:
            part.position = self._placement(element)[0] if port is None else port

    def _space(self, space: Entity) -> Space:
        mesh = self._mesh(space)
        box = None if mesh is None else measure_space(mesh)
        stated = {}
        if box is None:
            properties = Properties(space, self.units)
            names = {"length_m": LENGTH, "width_m": WIDTH, "height_m": HEIGHT}
            stated = {key: metres for key in names if (metres := properties.length_m(names[key]))}
        name = _name(" ".join(dict.fromkeys(filter(None, [space.Name, space.LongName]))))
        holder = get_aggregate(space) or get_container(space)
        storey = holder.id() if holder and holder.is_a("IfcBuildingStorey") else None
        return Space(
            space.id(), space.GlobalId or "", name, box, stated, storey, outline_of(box) if box else None
        )

    def _placement(self, product: Entity) -> tuple[Array | None, Array | None]:
        """A product's origin in metres and its z axis."""
        placement = product.ObjectPlacement
        if not (placement and placement.is_a("IfcLocalPlacement")):
            return None, None
        try:
            matrix = np.array(get_local_placement(placement), dtype=float)
        except (AttributeError, TypeError, ValueError, RecursionError):
            return None, None
        if not np.isfinite(matrix).all():
            return None, None
        return matrix[:3, 3] * self.units.length_m, unit_vector(matrix[:3, 2])

    def _mesh(self, product: Entity) -> Array | None:
        """A product's body as (n, 3, 3) triangles in metres, in the model's coordinates."""
        if not product.Representation:
            return None
        try:
            shape = ifcopenshell.geom.create_shape(self.meshing, product)
        except RuntimeError:
            return None
        points = np.array(shape.geometry.verts, dtype=float).reshape(-1, 3) * self.units.length_m
        faces = np.array(shape.geometry.faces, dtype=int).reshape(-1, 3)
        return points[faces] if len(faces) and np.isfinite(points).all() else None


def _identify(element: Entity) -> Part | None:
    """The part an element stands for, or None for pipework and wiring. IFC2x3 puts the class on the type."""
    its_type = get_type(element)
    classes = [element.is_a(), *([its_type.is_a().removesuffix("Type")] if its_type else [])]
    words = _words_of(element) + (" " + _words_of(its_type) if its_type else "")
    if any(name.startswith(_words.NOT_AIR) for name in classes):
        return None
    role: Role | None = next((_words.ROLES[name] for name in classes if name in _words.ROLES), None)
    assumed = False
    if role is None and all(name in _words.GENERIC for name in classes):
        if _words.PIPE.search(words) and not _words.DUCT.search(words):
            return None
        role = _words.GENERIC[classes[0]]
        if role in ("other", "fitting"):
            role = _words.named_role(words) or role
        assumed = role != "other"
    name = _name(element.Name or (its_type.Name if its_type else ""))
    return Part(element.id(), element.GlobalId or "", name, role or "other", words, assumed)


def _is_air(part: Part) -> bool:
    return part.role != "other" and not part.role_is_assumed


def _covers_something(covering: Entity) -> bool:
    return bool(getattr(covering, "CoversElements", None) or getattr(covering, "Covers", None))


def _span(ports: list[Array]) -> float | None:
    distance = float(np.linalg.norm(ports[1] - ports[0])) if len(ports) == 2 else 0
    return distance if distance > 1e-4 else None


def _name(text: object) -> str:
    printable = "".join(c if c.isprintable() else " " for c in str(text or ""))
    return " ".join(printable.split())[:_LONGEST_NAME]


def _words_of(entity: Entity) -> str:
    texts = [getattr(entity, name, None) for name in ("Name", "ObjectType", "PredefinedType")]
    return " ".join(str(text) for text in texts if text).lower().replace("_", " ")


if __name__ == "__main__":
    outcome: Model | IfcError
    try:
        outcome = extract(Path(sys.argv[1]))
    except IfcError as error:
        outcome = error
    Path(sys.argv[2]).write_bytes(pickle.dumps(outcome))

"""The duct trees in one case: each element's airflow, and which way it goes."""

import copy
from functools import cached_property
from typing import cast

import numpy as np

from ductnoise.acoustics.bands import Flags, Floats, floats
from ductnoise.engine.read.design import System
from ductnoise.engine.read.elements.vav import Vav
from ductnoise.engine.read.fields import OUTSIDE
from ductnoise.engine.resolve.operation import DrawnFlows, Operation
from ductnoise.engine.resolve.trees import TREE_FIELDS, Trees


class Network(Trees):
    flow_m3h: Floats
    velocity_m_s: Floats

    def __init__(self, systems: list[System], operation: Operation) -> None:
        super().__init__(systems)
        self._tree_faults = list(self.faults)
        self._run(operation)

    def in_case(self, systems: list[System], operation: Operation) -> "Network":
        """The network of a case of the design as drawn. It shares the trees, unless the case changes them."""
        changed = [name for name in operation.pinned if name in self.index]
        if any(operation.is_pinned(name, *TREE_FIELDS) for name in changed):
            return Network(systems, operation)
        network = copy.copy(self)
        for cached in ("forward", "total_area_m2"):
            vars(network).pop(cached, None)
        network.systems, network.faults = systems, list(self._tree_faults)
        if any(own.elements is not drawn.elements for own, drawn in zip(systems, self.systems, strict=True)):
            network._take(systems)
        network._run(operation)
        return network

    def _run(self, operation: Operation) -> None:
        self.operation = operation
        self._pinned: dict[tuple[str, ...], Flags] = {}
        #: For each element, the factor on the energy of its noise.
        self.running_share = floats([operation.running_share(system.id) for system in self.systems])[
            self.system_of
        ]
        self._sum_flows()

    @cached_property
    def forward(self) -> Flags:
        """For each element, whether the air goes the way the sound does: away from the fan."""
        return np.array([_on_outlet_side(system) for system in self.systems], dtype=bool)[self.system_of]

    @cached_property
    def total_area_m2(self) -> list[float]:
        """Each element's section, times its count. A list, which is quicker to read one by one."""
        return list((self.area_m2 * self.count).tolist())

    def _sum_flows(self) -> None:
        self.flow_m3h, self.count = np.zeros(self.size), np.ones(self.size)
        self.count[self._ends] = [self.fields[i].get("count", 1) for i in self._ends]
        self.flow_m3h[self._ends] = [self.fields[i]["flow_m3h"] for i in self._ends]
        self.flow_m3h *= self.count
        primary_m3h = self._apply_flow_ratios()
        #: What each element takes from the one before it: less than its own airflow only in a fan-powered box.
        self.inlet_m3h = self.flow_m3h if primary_m3h is None else np.zeros(self.size)
        for depth in range(len(self.layers) - 1, -1, -1):
            layer = self.layers[depth]
            if primary_m3h is not None:
                self.inlet_m3h[layer] = np.fmin(self.flow_m3h[layer], primary_m3h[layer])
            if depth:
                np.add.at(self.flow_m3h, self.parent[layer], self.inlet_m3h[layer])
        self.velocity_m_s = self.flow_m3h / self.count / 3600 / self.area_m2
        self.drawn = self.operation.drawn or DrawnFlows(
            self.flow_m3h, self.flow_m3h / self.count, self.inlet_m3h
        )

    def _apply_flow_ratios(self) -> Floats | None:
        """Scale the ends' airflows to the case. Returns each fan-powered box's primary airflow, if there are any."""
        operation = self.operation
        boxes = [i for i in self.kinds.get(Vav, ()) if self.fields[i]["box_type"] != "single_duct"]
        if not (boxes or operation.flow_ratio):
            return None
        ratio = floats([operation.flow_ratio.get(system.id, 1) for system in self.systems])[self.system_of]
        primary_m3h, steady = np.full(self.size, np.nan), np.zeros(self.size)
        for i in boxes:
            box = cast(Vav, self.elements[i])
            if box.induces_air and box.primary_flow_m3h is not None:
                as_set = operation.is_pinned(box.id, "primary_flow_m3h")
                primary_m3h[i] = box.primary_flow_m3h * (1 if as_set else ratio[i])
            elif box.box_type == "series" and operation.drawn is not None:
                primary_m3h[i] = operation.drawn.inlet_m3h[i] * ratio[i]
            steady[i] = box.box_type == "series"
        # A series box's fan delivers the same air however little of it is primary.
        unscaled = (self.along_routes(steady) > 0 if steady.any() else False) | self.pinned("flow_m3h")
        is_on = np.array([system.id not in operation.off for system in self.systems], dtype=bool)[
            self.system_of
        ]
        self.flow_m3h *= np.where(unscaled & is_on, 1, ratio)
        return primary_m3h if boxes else None

    def pinned(self, *fields: str) -> Flags:
        """The elements for which the case sets any of these fields."""
        if fields not in self._pinned:
            self._pinned[fields] = flags = np.zeros(self.size, dtype=bool)
            names = (name for name in self.operation.pinned if self.operation.is_pinned(name, *fields))
            flags[[self.index[name] for name in names if name in self.index]] = True
        return self._pinned[fields]


def _on_outlet_side(system: System) -> bool:
    if system.fan_side is not None:
        return system.fan_side == "outlet"
    if system.airflow in ("supply", "return"):
        return system.airflow == "supply"
    ends = [getattr(element, "room", None) for element in system.elements if element.kind_key == "terminal"]
    ends_outside = bool(ends) and all(room == OUTSIDE for room in ends)
    # Exhaust air leaves by an end outdoors; outdoor air leaves by ends indoors.
    return ends_outside == (system.airflow == "exhaust")

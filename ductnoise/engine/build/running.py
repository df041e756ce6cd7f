"""What follows a fan, and what is switched off or runs for part of the time."""

from collections import defaultdict
from collections.abc import Sequence
from functools import cached_property

from ductnoise.engine.read.design import Design
from ductnoise.engine.read.elements.fan import Fan
from ductnoise.engine.read.machines import Machine
from ductnoise.engine.resolve.fan_speed import SpeedChange
from ductnoise.engine.resolve.machines import MachineDuty
from ductnoise.engine.resolve.network import Network
from ductnoise.engine.workings import Term


class Running:
    """The fans of a design in one case, and the machines and sources that go with them."""

    def __init__(self, design: Design, network: Network) -> None:
        self._network, self._operation = network, network.operation
        self.machines = {source.id: source for source in design.sources if isinstance(source, Machine)}
        self._fans = {
            i: fan for i in network.kinds.get(Fan, ()) if isinstance(fan := network.elements[i], Fan)
        }

    @cached_property
    def fans_of_machine(self) -> dict[str | None, list[int]]:
        """A machine's supply comes first."""
        found = defaultdict(list)
        for i in sorted(self._fans, key=lambda i: self._network.system(i).airflow != "supply"):
            found[self._fans[i].machine].append(i)
        return found

    @cached_property
    def fans_of_tag(self) -> dict[str | None, list[int]]:
        found: dict[str | None, list[int]] = defaultdict(list)
        for i, fan in self._fans.items():
            if fan.equipment:
                found[fan.equipment].append(i)
        return found

    @cached_property
    def duties(self) -> dict[str, MachineDuty]:
        duties = {}
        for name, machine in self.machines.items():
            lead = self._lead(name)
            flow_m3h = None if lead is None else float(self._network.flow_m3h[lead])
            change = SpeedChange() if lead is None else self.change(lead)
            duties[name] = MachineDuty(machine, self._operation, flow_m3h, change)
        return duties

    def _lead(self, machine: str) -> int | None:
        """The fan at whose airflow the machine's table is read."""
        fans = self.fans_of_machine[machine]
        return next((i for i in fans if self._network.flow_m3h[i]), fans[0] if fans else None)

    def machine_terms(self, machine: str, field: str, change: SpeedChange) -> list[Term]:
        """The rows of one of a machine's spectra, at the speed of the fan that it goes with."""
        duty, lead = self.duties[machine], self._lead(machine)
        if duty.follows_fan_law(field) or not change.flow_ratio:
            return change.applied(duty.term(field))
        if duty.reads_table and getattr(duty.machine, field) is None and lead is not None:
            # The table is for fans that keep in step. One that does not follows the fan law from there.
            return SpeedChange(change.flow_ratio / self.change(lead).flow_ratio).applied(duty.term(field))
        return [duty.term(field)]

    def change(self, fan: int) -> SpeedChange:
        network, part = self._network, self._fans[fan]
        drawn_m3h, machine = network.drawn.total_m3h[fan], self.machines.get(part.machine or "")
        return SpeedChange(
            float(network.flow_m3h[fan] / drawn_m3h) if drawn_m3h else 1.0,
            self._operation.pressure_share(network.system(fan).id),
            machine.forward_curved if machine else part.fan_type == "forward_curved",
        )

    def following(self, source: str, fans: Sequence[int]) -> tuple[SpeedChange, float]:
        """The speed and running share of a source that goes with some fans: those of the loudest."""
        own_share = self._operation.running_share(source)
        if not fans:
            return SpeedChange(), own_share
        change = max(map(self.change, fans), key=lambda each: each.level_change_db)
        fans_share = float(self._network.running_share[list(fans)].max())
        return change, own_share if own_share < 1 and fans_share else fans_share

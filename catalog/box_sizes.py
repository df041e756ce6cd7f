"""A VAV box's catalogue NC beside its rooms' real ratings, and the same for each size that could replace it."""

import copy
import math
from collections.abc import Iterator
from functools import cached_property
from typing import Any

from django.utils.translation import gettext as _

from catalog import models
from catalog.places import find_place
from catalog.usage import use_entry
from catalog.values import Values
from ductnoise.accounts.models import Team
from ductnoise.engine.read.elements.vav import Vav
from ductnoise.engine.read.paths import Ceiling
from ductnoise.engine.report.boxes import catalogue_ratings
from ductnoise.engine.report.served import spaces_served
from ductnoise.engine.solve.cases import SolvedDesign, solve_cases
from ductnoise.web.errors import Refusal
from ductnoise.web.language import current_units

MOST_TRIED = 24  # each is a calculation of the whole design in every case
_SAME_FLOW = 1.005


def box_in_place(design: Values, part_id: str, team: Team, language: str, *, with_sizes: bool) -> Values:
    """The box as it is and, on request, each size of its type whose table reaches its airflow."""
    place = find_place(design, part_id, "")
    if place is None or place.target != "vav":
        raise Refusal(_("The design has no VAV unit with this id."), status=404)
    now = _Trial(solve_cases(design), part_id, language)
    entries = _candidates(team, now) if with_sizes else []
    sizes = []
    for entry in sorted(entries[:MOST_TRIED], key=_size_order):
        changed = copy.deepcopy(design)
        use_entry(changed, part_id, "", entry, "none", language)
        trial = _Trial(solve_cases(changed), part_id, language)
        about = {"entry": str(entry.id), "title": entry.title(language), "estimate": entry.estimate}
        sizes.append(about | trial.summary(now))
    duty = {"flow_m3h": now.flow_m3h, "pressure_pa": now.box and now.box.pressure_drop_pa}
    return duty | now.summary(now) | {"sizes": sizes, "untried": max(len(entries) - MOST_TRIED, 0)}


class _Trial:
    """A design solved in every case, seen from one box. `box` is None if the box cannot be read."""

    def __init__(self, solved: SolvedDesign, part_id: str, language: str) -> None:
        self._solved, self._id, self._language = solved, part_id, language
        network = solved.drawn.network
        self._index = network.index.get(part_id)
        part = None if self._index is None else network.elements[self._index]
        self.box = part if isinstance(part, Vav) else None
        flow_m3h = 0.0 if self._index is None else float(network.flow_m3h[self._index])
        self.flow_m3h = flow_m3h if flow_m3h > 0 else None

    def summary(self, before: "_Trial") -> Values:
        """`passes` is None unless every room has a result, and one has a criterion."""
        own = list(dict.fromkeys(self._own_rooms()))
        spoilt = sorted(self.failing - before.failing - set(own))
        rooms = [self._room(name) for name in own + spoilt if name in self._solved.governing]
        faults = [fault for fault in self._solved.faults if fault.at == self._id]
        statuses = {room["status"] for room in rooms}
        problem = faults[0].to_dict(self._language, current_units())["message"] if faults else self._unheard()
        is_known = not problem and "incomplete" not in statuses and "pass" in statuses
        rated = None if self._index is None else catalogue_ratings(self._solved.drawn).get(self._index)
        return {
            "discharge_nc": rated and rated["discharge"],
            "radiated_nc": rated and rated["radiated"],
            "rooms": rooms,
            "passes": False if "fail" in statuses else is_known or None,
            "problem": problem,
        }

    def _unheard(self) -> str | None:
        """Radiated sound usually governs, so a box cannot pass without it."""
        if self.box is None or self.box.casing_room is None:
            return _("The box stands in no room, so its radiated sound is not counted.")
        radiated_db = self.box.ratings[0].radiated_lw_db if self.box.ratings else self.box.casing_lw_db
        return None if radiated_db else _("Its radiated sound is not given, so it is not counted.")

    def _own_rooms(self) -> Iterator[str]:
        """Those that it serves, and those that it stands in or over."""
        drawn = self._solved.drawn
        if self.box is None or self._index is None:
            return
        void = self.box.casing_room
        under = [path.to for path in drawn.design.paths if isinstance(path, Ceiling) and path.from_ == void]
        rooms = spaces_served(drawn.network, self._index)
        rooms += [void or "", *([self.box.above] if self.box.above else under)]
        yield from (room for room in rooms if room not in drawn.helper_spaces)

    @cached_property
    def failing(self) -> set[str]:
        return {name for name in self._solved.governing if self._status(name) == "fail"}

    def _status(self, name: str) -> str:
        solution = self._solved.solution_for(name)
        index = solution.receiver_index.get(name)
        if index is None or not solution.complete[index]:
            return "incomplete"
        return {None: "no_criterion", True: "pass", False: "fail"}[solution.verdicts.passes(index)]

    def _room(self, name: str) -> Values:
        solution, status = self._solved.solution_for(name), self._status(name)
        case = self._solved.cases[self._solved.governing[name]].case
        room: Values = {"id": name, "name": name, "status": status, "case": case and case.title}
        room |= {"rating_label": None, "margin_db": None}
        if (index := solution.receiver_index.get(name)) is not None:
            room["name"] = solution.receivers[index].title
            if status != "incomplete":
                margin_db = float(solution.verdicts.margin_db[index])
                room["rating_label"] = solution.verdicts.label(index)
                room["margin_db"] = margin_db if math.isfinite(margin_db) else None
        return room


def _candidates(team: Team, now: _Trial) -> list[models.Box]:
    """Those whose tables have the airflow nearest to their middle come first."""
    if now.box is None or now.flow_m3h is None or now.box.pressure_drop_pa is None:
        return []
    by_primary = now.box.box_type == "parallel" and now.box.fan_running and now.box.primary_flow_m3h
    flow_m3h, ranked = by_primary or now.flow_m3h, []
    for entry in models.Box.visible_to(team).filter(ratings__isnull=False).order_by("manufacturer", "name"):
        flows = [row["flow_m3h"] for row in entry.ratings]
        in_range = min(flows) / _SAME_FLOW <= flow_m3h <= max(flows) * _SAME_FLOW
        if in_range and (entry.box_type or now.box.box_type) == now.box.box_type:
            ranked.append((abs(math.log(flow_m3h**2 / (min(flows) * max(flows)))), entry))
    return [entry for _distance, entry in sorted(ranked, key=lambda pair: pair[0])]


def _size_order(entry: models.Box) -> tuple[Any, ...]:
    return max(row["flow_m3h"] for row in entry.ratings), entry.manufacturer, entry.name

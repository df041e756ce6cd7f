"""The spaces that a part serves, for the schedules."""

from collections.abc import Iterable, Mapping

from ductnoise.engine.read.fields import OUTSIDE
from ductnoise.engine.report.summaries import ReceiverVerdict
from ductnoise.engine.report.wording import Text, phrase
from ductnoise.engine.resolve.network import Network
from ductnoise.engine.solve.solution import Solution
from ductnoise.i18n import N_


def spaces_served(network: Network, i: int) -> list[str]:
    """Those of the terminals beyond an element."""
    found, waiting = [], [i]
    while waiting:
        k = waiting.pop()
        waiting += reversed(network.children[k])
        if room := network.fields[k].get("room"):
            found.append(room)
    return found


def space_names(solution: Solution, spaces: Iterable[str]) -> list[Text]:
    index, rooms = solution.spaces.index, solution.spaces.rooms
    return [
        rooms[index[space]].title if space in index else phrase(N_("Outdoors"))
        for space in dict.fromkeys(spaces)
    ]


def worst_receiver(
    solution: Solution, spaces: Iterable[str], receivers: Mapping[str, ReceiverVerdict]
) -> str | None:
    """The one nearest to failing, among the spaces, the rooms under those that are voids, and the site's."""
    reached = dict.fromkeys(spaces)
    if not solution.helper_spaces.isdisjoint(reached):
        voids = solution.helper_spaces.intersection(reached)
        reached |= dict.fromkeys(path.to for path in solution.design.paths if path.from_ in voids)
    if OUTSIDE in reached:
        reached |= dict.fromkeys(hearing.receiver.id for hearing in solution.site_hearings)
    margins = {
        name: (receivers[name]["status"] != "fail", margin_db)
        for name in reached
        if name in receivers and (margin_db := receivers[name]["margin_db"]) is not None
    }
    return min(margins, key=margins.__getitem__, default=None)

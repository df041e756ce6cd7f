"""The paths between spaces. To add a kind, declare it in `read/paths.py` and name its physics here."""

from collections import defaultdict
from collections.abc import Callable
from typing import Any

from ductnoise.engine.build.graph import Graph
from ductnoise.engine.build.paths.base import has_ends
from ductnoise.engine.build.paths.ceiling import connect_ceilings
from ductnoise.engine.build.paths.crosstalk import connect_crosstalk
from ductnoise.engine.build.paths.openings import connect_openings
from ductnoise.engine.build.paths.partition import connect_partitions
from ductnoise.engine.build.paths.windows import connect_windows
from ductnoise.engine.read.paths import Ceiling, Crosstalk, Grille, OpenWindows, Partition, Path, TransferBoot

#: Each joins all the paths of its kind to the graph, given that `has_ends` holds for them.
_CONNECTORS: dict[type[Path], Callable[[Graph, list[Any]], None]] = {
    Partition: connect_partitions,
    Grille: connect_openings,
    TransferBoot: connect_openings,
    Crosstalk: connect_crosstalk,
    OpenWindows: connect_windows,
}


def connect_paths(graph: Graph) -> None:
    kinds: dict[type[Path], list[Any]] = defaultdict(list)
    for path in graph.design.paths:
        if has_ends(graph, path):
            kinds[type(path)].append(path)
    ceilings = kinds.pop(Ceiling, [])
    for kind, paths in kinds.items():
        _CONNECTORS[kind](graph, paths)
    connect_ceilings(graph, ceilings)

"""What the paths between two spaces share."""

from ductnoise.acoustics.bands import Floats
from ductnoise.acoustics.grades import grade_dr
from ductnoise.engine.build.graph import Graph
from ductnoise.engine.read.paths import Path
from ductnoise.engine.workings import Method, Term
from ductnoise.i18n import N_, Message

DR_GRADE = Method(
    "dr_grade",
    N_("Level difference and its Dr grade"),
    "D = L1 − L2; Dr-N: D + 2 ≥ N − 15, N − 7.5, N, N + 5, N + 10, N + 10 (125 Hz … 4 kHz)",
    N_("JIS A 1419-1, annex 1 (from secondary sources)"),
    N_(
        "Dr-30 to Dr-60. The half decibel, 4 kHz and the span of grades are not confirmed against the standard."
    ),
)


def graded(difference_db: Floats) -> Term:
    """The row that shows one path's level difference beside its working."""
    label = Message("Level difference by this path: {grade}", grade=grade_dr(difference_db).label)
    return Term("info", DR_GRADE, difference_db, label=label)


def has_ends(graph: Graph, path: Path) -> bool:
    """Whether it joins two different spaces of the design. If not, it is refused."""
    ends = (("from", path.from_), ("to", path.to))
    known = [graph.has_space(path, *end, outside=path.reaches_outside) for end in ends]
    if all(known) and path.from_ == path.to:
        graph.refuse(path, "to", Message("A path must lead to another space than it starts from."))
        return False
    return all(known)

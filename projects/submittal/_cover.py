"""Fitting the cover to one page, whatever the letterhead and however many revisions there are.

Heights and widths are in points, as submittal.css sets them, on the smaller of A4 and Letter each way.
"""

from collections.abc import Sequence
from itertools import accumulate

from ductnoise.drawings.text import wrapped
from projects.submittal.dossier import Issue, Json, TitleBlock

_HEIGHT, _WIDTH = 670, 505
_LOGO_WIDTH, _LOGO_HEIGHT = 205, 60
_FIXED_HEIGHT = (
    185  # the document's kind, the stamp, three facts, the revision table's head and the least gaps
)
_GAPS_HEIGHT = 170  # what an airy cover adds to those gaps
_MOST_LETTERHEAD_LINES, _LONG_NAME = 10, 60


def cover(title: TitleBlock) -> Json:
    """`issues` are the newest that fit, and `earlier_issues` the others, which follow on a page of their own."""
    beside_logo = _WIDTH - _LOGO_WIDTH * bool(title.logo)
    letterhead, is_long = title.letterhead.strip(), len(title.name) > _LONG_NAME
    is_run_on = _line_count(letterhead, beside_logo, 8.5) > _MOST_LETTERHEAD_LINES
    if is_run_on:
        letterhead = " · ".join(filter(None, map(str.strip, letterhead.splitlines())))
    head = _height(title.firm, beside_logo, 11) + _height(letterhead, beside_logo, 7 if is_run_on else 8.5)
    spare = _HEIGHT - _FIXED_HEIGHT - max(head, _LOGO_HEIGHT * bool(title.logo))
    spare -= _height(title.name, _WIDTH, 15 if is_long else 24)
    spare -= sum(_height(fact, _WIDTH - 125, 10) + 4 for fact in (title.client, title.number) if fact)
    issues = list(reversed(title.issues))
    fitting = _fitting(issues, spare)
    return {
        "letterhead": letterhead,
        "is_run_on": is_run_on,
        "is_long": is_long,
        "is_tight": sum(map(_row_height, issues)) > spare - _GAPS_HEIGHT,
        "issues": issues[:fitting],
        "earlier_issues": issues[fitting:],
    }


def _fitting(issues: Sequence[Issue], height: float) -> int:
    return sum(used <= height for used in accumulate(map(_row_height, issues)))


def _row_height(issue: Issue) -> float:
    cells = (issue.letter, 48), (issue.purpose, 205), (issue.prepared_by, 80), (issue.checked_by, 80)
    return max(_height(text, width, 8.5) for text, width in cells) + 4.5


def _height(text: str, width: float, size: float) -> float:
    return 1.3 * size * _line_count(text, width, size)


def _line_count(text: str, width: float, size: float) -> int:
    return sum(max(1, len(wrapped(line, width / size))) for line in text.splitlines())

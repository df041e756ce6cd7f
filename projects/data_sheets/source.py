"""The file itself, for a preview that marks what was read in it."""

from collections.abc import Iterable
from typing import Any

from ductnoise.files._grid import Sheet
from ductnoise.files.spectra import ROLES, sheet_to_dict
from ductnoise.i18n import N_, translate
from ductnoise.web.language import current_language

_MOST_COLUMNS = 100
_MOST_CELLS = 300_000
_LONGEST_TEXT = 300


def source_of(sheets: list[Sheet], most_rows: int, roles: Iterable[str] | None = None) -> dict[str, Any]:
    """`roles` are what the user may say that a range is. Without them, nothing can be marked."""
    shown, left = [], _MOST_CELLS
    for sheet in sheets:
        described = sheet_to_dict(sheet, min(most_rows, max(left // _MOST_COLUMNS, 1)))
        for row in described["rows"]:
            row["cells"] = [cell[:_LONGEST_TEXT] for cell in row["cells"][:_MOST_COLUMNS]]
            left -= len(row["cells"])
        shown.append(described)
    meanings = {
        "table": N_("A table with its headings"),
        **{role: ROLES[role] for role in roles or ()},
        "skip": N_("Leave it out"),
    }
    options = [{"value": key, "label": translate(text, current_language())} for key, text in meanings.items()]
    return {"sheets": shown, "meanings": [] if roles is None else options}

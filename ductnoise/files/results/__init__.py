"""A calculation's results as tables: rooms, assessments, calculation sheets and schedules."""

from ductnoise.files.results._rooms import RoomTables
from ductnoise.files.results._schedules import ScheduleTables
from ductnoise.files.results._sheets import SheetTables

__all__ = ["ResultTables"]


class ResultTables(RoomTables, SheetTables, ScheduleTables):
    """Texts are worded in `units`. Figures stay in SI until the table is written."""

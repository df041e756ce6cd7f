"""The tender schedule as tables to hand to a contractor, and the offers that come back."""

from ductnoise.files.tender._offers import judge_reading, judge_table, read_offers
from ductnoise.files.tender._tables import conditions, drop_shown, offer_form, schedule_file, schedule_table

__all__ = [
    "conditions",
    "drop_shown",
    "judge_reading",
    "judge_table",
    "offer_form",
    "read_offers",
    "schedule_file",
    "schedule_table",
]

"""Merging what a schedule or a model says into a design, part by part."""

from ductnoise.files.merging._designs import (
    as_revision,
    boxed_spaces,
    entries_of,
    is_draft_design,
    with_storeys_of,
)
from ductnoise.files.merging._entry import Entry
from ductnoise.files.merging._merge import Listed, Merged, merge_entries
from ductnoise.files.merging._tags import Found, Tags

__all__ = [
    "Entry",
    "Found",
    "Listed",
    "Merged",
    "Tags",
    "as_revision",
    "boxed_spaces",
    "entries_of",
    "is_draft_design",
    "merge_entries",
    "with_storeys_of",
]

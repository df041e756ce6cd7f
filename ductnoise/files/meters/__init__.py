"""Unweighted Leq spectra from a sound level meter's export, or from a table that someone typed."""

from ductnoise.files.meters._read import MeterItem, read_meter

__all__ = ["MeterItem", "read_meter"]

"""Drawings for print, as SVG in points. They read in black and white, and users' text is escaped."""

from ductnoise.drawings._before_after import margins_chart
from ductnoise.drawings._chart import before_after_chart, spectrum_chart
from ductnoise.drawings._measured import measured_chart
from ductnoise.drawings._plans import room_plan, site_plan
from ductnoise.drawings._schematic import path_schematics, symbol_key, system_schematics
from ductnoise.drawings._section import site_section

__all__ = [
    "before_after_chart",
    "margins_chart",
    "measured_chart",
    "path_schematics",
    "room_plan",
    "site_plan",
    "site_section",
    "spectrum_chart",
    "symbol_key",
    "system_schematics",
]

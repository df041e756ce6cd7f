"""The imports that the manual lists as stable are there."""

import re
from importlib import import_module
from pathlib import Path

RELEASED = {
    "ductnoise.engine": "calculate calculate_draft Result Fault DesignError describe_forms design_json_schema",
    "ductnoise.engine.selection": "select_silencers generic_splitters",
    "ductnoise.engine.calculators": "run_calculator describe_calculators",
    "ductnoise.engine.outdoors": "site_map site_section",
    "ductnoise.engine.paths": "room_paths window_chart",
    "ductnoise.files.spectra": "read_spectra",
    "ductnoise.files.ifc": "read_ifc",
}


def test_the_manual_lists_every_released_import_and_each_works():
    manual = (Path(__file__).parents[2] / "docs" / "architecture.md").read_text("utf-8")
    rows = re.findall(r"^\| `(ductnoise\.[\w.]+)` \| (.*)$", manual, re.MULTILINE)
    listed = {module: re.findall(r"`(\w+)`", names) for module, names in rows}
    for module, names in RELEASED.items():
        assert set(names.split()) <= set(listed[module])
        assert all(callable(getattr(import_module(module), name)) for name in listed[module])

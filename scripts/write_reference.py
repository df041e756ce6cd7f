"""Write the manual's reference pages from the engine's declarations and the published test cases.

usage: python scripts/write_reference.py

The prose round the tables is in scripts/reference/. A test fails while a page in docs/ is out of date.
"""

import importlib
import pkgutil
import sys
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from string import Template
from typing import Any, TypeVar

ROOT = Path(__file__).resolve().parent.parent
sys.path.insert(0, str(ROOT))

from ductnoise import engine  # noqa: E402
from ductnoise.acoustics.bands import BANDS_HZ  # noqa: E402
from ductnoise.acoustics.tables import load_table, table_names  # noqa: E402
from ductnoise.engine.read.cases import Case  # noqa: E402
from ductnoise.engine.read.forms import describe_fields  # noqa: E402
from ductnoise.engine.workings import METHODS, Check, Method  # noqa: E402
from ductnoise.i18n import translate  # noqa: E402
from tests.engine.published_cases import PUBLICATIONS  # noqa: E402

Declared = TypeVar("Declared")
HEADINGS = {
    "Any element": ["workings", "build.elements.base", "resolve.makers_power"],
    "Fans": ["build.elements.fan", "resolve.fan_speed"],
    "Machines and VAV boxes": ["resolve.machines", "build.machines", "resolve.boxes"],
    "Chambers": ["build.elements.chamber"],
    "Silencers and louvres": ["resolve.performance", "build.elements.silencer"],
    "Ducts": ["build.elements.ducts"],
    "Elbows and changes of section": ["build.elements.bends", "build.elements.junction_noise"],
    "Branches": ["build.elements.branch"],
    "Dampers": ["build.elements.damper"],
    "Terminals": ["build.elements.ends", "build.elements.diffusers"],
    "Rooms": ["build.room_effects"],
    "The sheet": ["report.blocks", "report.sheet"],
    "Sources in rooms": ["build.sources"],
    "Walls, ceilings and other paths": ["build.paths"],
    "Outdoors": ["build.outdoors"],
}
TYPES = {
    "criteria": "list of criteria",
    "number_by_room": "{room id: number}",
    "number_or_spectrum": "number or spectrum",
    "reference": "id",
    "integer": "whole number",
}
MOST_CHOICES_IN_A_CELL = 6


def english(text: str) -> str:
    return translate(text, "en")


def table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    lines = [header, ["---"] * len(header), *rows]
    return "\n".join("| " + " | ".join(cell.replace("|", r"\|") for cell in line) + " |" for line in lines)


def declared(kind: type[Declared], packages: Sequence[str] = ("",)) -> Iterator[Declared]:
    """Every module-level instance of a class in some of the engine's modules and packages."""
    prefix = f"{engine.__name__}."
    names = sorted(module.name for module in pkgutil.walk_packages(engine.__path__, prefix))
    for package in packages:
        for name in (name for name in names if name.startswith(prefix + package)):
            yield from (
                value for value in vars(importlib.import_module(name)).values() if isinstance(value, kind)
            )


def methods() -> str:
    sections = {heading: list(declared(Method, packages)) for heading, packages in HEADINGS.items()}
    others = {method.key for method in declared(Method)} | set(METHODS)
    sections["Ratings and calculators"] = [METHODS[key] for key in sorted(others)]
    written: set[str] = set()
    parts = []
    for heading, found in sections.items():
        fresh = {method.key: method for method in found if method.key not in written}
        written.update(fresh)
        parts.append(
            f"### {heading}\n\n"
            + table(["Method", "Formula", "Range and cautions", "Source"], map(method_row, fresh.values()))
        )
    return "\n\n".join(parts)


def method_row(method: Method) -> list[str]:
    title = english(method.title) + (" (≈)" if method.estimate else "")
    formula = "<br>".join(f"`{step}`" for step in method.formula.split("; ") if step)
    return [title, formula, english(method.range), english(method.source)]


def findings() -> str:
    checks = sorted(
        set(declared(Check)), key=lambda check: (check.severity != "warning", check.code, check.title)
    )
    rows = (
        [f"`{check.code}`", check.severity, english(check.title), english(check.advice)] for check in checks
    )
    return table(["Code", "Kind", "Finding", "What to do"], rows)


def data_tables() -> str:
    rows = (
        [f"`{found.name}`", found.title, found.source, found.note] for found in map(load_table, table_names())
    )
    return table(["File", "What it holds", "Source", "Notes"], rows)


class FieldTables:
    """Writes forms as tables. A long list of choices, and an object that recurs, is written once."""

    def __init__(self) -> None:
        self.key_lists: dict[tuple[tuple[str, str], ...], str] = {}
        self._objects: dict[str, str] = {}

    def form(self, form: dict[str, Any], common: Sequence[dict[str, Any]] = ()) -> str:
        own = [
            field
            for field in form["fields"]
            if field not in common and field["name"] not in ("id", "name", "note")
        ]
        body = self.fields(own, form["kind"]) if own else "It has only the common fields."
        return f"### `{form['kind']}`: {form['label']}\n\n{body}"

    def fields(self, fields: Sequence[dict[str, Any]], owner: str) -> str:
        return table(["Field", "Meaning", "Value", "Default"], self._rows(fields, owner, ""))

    def _rows(self, fields: Sequence[dict[str, Any]], owner: str, prefix: str) -> Iterator[list[str]]:
        for field in fields:
            name, meaning = prefix + field["name"], f"{field['label']}. {field['help']}".strip()
            default = "required" if field["required"] else self._default(field["default"])
            here = f"`{name}` of `{owner}`"
            first = self._objects.setdefault(repr(field["fields"]), here) if field["fields"] else here
            yield [
                f"`{name}`",
                meaning,
                self._value(field) + ("" if first == here else f", as {first}"),
                default,
            ]
            if first == here:
                yield from self._rows(
                    field["fields"], owner, name + ("[]." if field["type"] == "list" else ".")
                )

    def _default(self, value: object) -> str:
        if value is None or value in ([], {}):
            return ""
        return f"`{str(value).lower() if isinstance(value, bool) else value}`"

    def _value(self, field: dict[str, Any]) -> str:
        choices = tuple((str(choice["value"]), choice["label"]) for choice in field["choices"])
        if len(choices) > MOST_CHOICES_IN_A_CELL:
            title = self.key_lists.setdefault(choices, field["label"])
            return f"a key under “{title}” in [Keys](#keys)"
        if choices:
            return ", ".join(f"`{key}`" for key, _ in choices)
        kind = TYPES.get(field["type"], field["type"])
        if field["components"]:
            vector = f"[{', '.join(field['components']).lower()}]"
            kind = f"list of {vector}" if kind == "list" else vector
        limited = field["min"] is not None and field["max"] is not None
        span = f"{field['min']:,.10g} to {field['max']:,.10g}" if limited else ""
        return ", ".join(filter(None, [kind, f"{span} {field['unit']}".strip()]))


def fields() -> dict[str, str]:
    forms, writer = engine.describe_forms("en"), FieldTables()
    common = forms["elements"]["transition"]["fields"]
    common = [field for field in common if field in forms["elements"]["flex"]["fields"]]
    found = {
        "common": writer.fields(common, "element"),
        "elements": "\n\n".join(writer.form(form, common) for form in forms["elements"].values()),
        "parts": "\n\n".join(map(writer.form, forms["parts"].values())),
        "machines": "\n\n".join(map(writer.form, forms["machines"].values())),
        "cases": writer.fields(describe_fields(Case, "en"), "case"),
        "paths": "\n\n".join(map(writer.form, forms["paths"].values())),
    }
    lists = (
        f"### {title}\n\n" + table(["Key", "Name"], ([f"`{key}`", label] for key, label in choices))
        for choices, title in writer.key_lists.items()
    )
    return found | {"keys": "\n\n".join(lists)}


def comparisons() -> str:
    def printed(values: Iterable[float | None], pattern: str) -> list[str]:
        return ["" if value is None else format(value, pattern).replace("-", "−") for value in values]

    parts = []
    for publication, cases in PUBLICATIONS.items():
        rows, notes = [], []
        for case in cases():
            if case.explained:
                notes.append(f"{len(notes) + 1}. {case.explained}")
            worst = printed([round(case.worst_db, 1) or 0.0], "+.1f")[0].replace("+0.0", "0.0")
            ours = [
                None if theirs is None else round(value, 1) + 0.0
                for value, theirs in zip(case.ours, case.published, strict=True)
            ]
            rows.append([case.title, "published", *printed(case.published, "g"), ""])
            rows.append(
                [
                    "",
                    "ours",
                    *printed(ours, ".1f"),
                    f"**{worst}** (note {len(notes)})" if case.explained else worst,
                ]
            )
        header = ["Quantity, dB", "", *map(str, BANDS_HZ), "Largest difference"]
        parts.append("\n\n".join(filter(None, [f"### {publication}", table(header, rows), "\n".join(notes)])))
    return "\n\n".join(parts)


def pages() -> dict[str, str]:
    """Each page's text, by its file name in docs/."""
    tables = {
        "methods": methods(),
        "findings": findings(),
        "tables": data_tables(),
        "comparisons": comparisons(),
    } | fields()
    return {
        path.name: "<!-- Written by scripts/write_reference.py: edit the engine or scripts/reference/. -->\n"
        + Template(path.read_text("utf-8")).substitute(tables)
        for path in sorted((ROOT / "scripts" / "reference").glob("*.md"))
    }


if __name__ == "__main__":
    for name, text in pages().items():
        (ROOT / "docs" / name).write_text(text, "utf-8", newline="\n")

"""`ductnoise import --as network`. The design is the output; all that is said about it goes to standard error."""

import argparse
import json
import sys
import textwrap
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

from ductnoise.cli._input import BadInput, read_design
from ductnoise.engine import calculate_draft, describe_forms
from ductnoise.files.errors import UnreadableFile
from ductnoise.files.ifc import FLOW_UNITS
from ductnoise.files.merging import Merged, Tags, is_draft_design
from ductnoise.files.network import Network, read_network
from ductnoise.i18n import Message, Quantity

Json = dict[str, Any]
_NAMED_PLACES = 8


def import_network(content: bytes, arguments: argparse.Namespace) -> Json:
    into = read_design(arguments.into) if arguments.into else None
    if arguments.into and not is_draft_design(into):
        raise BadInput(f"{arguments.into}: this is not a design file")
    remembered = _read_mapping(arguments.mapping)
    network = read_network(
        content,
        name=Path(arguments.file).stem,
        flow_unit=arguments.flow_unit,
        into=into,
        answers=dict(arguments.answers),
        remembered=remembered,
    )
    if network.problems:
        raise UnreadableFile(*network.problems, *_ways_to_answer(network))
    lines = [*_notices(network), *_ways_to_answer(network)]
    if into and network.merged:
        lines += [*_changes(into, network.merged, arguments.lang), *_effects(into, network.design, arguments)]
    for line in lines:
        print(line.render(arguments.lang, arguments.units), file=sys.stderr)
    if arguments.mapping and network.dialogue.learnt:
        try:
            learnt = json.dumps(remembered | network.dialogue.learnt, ensure_ascii=False, indent=1)
            arguments.mapping.write_text(learnt + "\n", encoding="utf-8")
        except OSError as error:
            raise BadInput(f"{arguments.mapping}: {error.strerror}") from error
    return network.design


def _read_mapping(path: Path | None) -> dict[str, str]:
    found = read_design(path) if path and path.exists() else {}
    if not isinstance(found, dict) or not all("|" in key and isinstance(v, str) for key, v in found.items()):
        raise BadInput(f"{path}: this is not a file that --mapping wrote")
    return found


def _line(template: str, **values: object) -> Message:
    """Punctuation around messages, the same in every language."""
    return Message(template, **values)


def _places(ids: Sequence[str]) -> str:
    return ", ".join(ids[:_NAMED_PLACES]) + (", …" if len(ids) > _NAMED_PLACES else "")


def _notices(network: Network) -> Iterator[Message]:
    for notice in network.notices:
        yield (
            _line("{said} [{at}]", said=notice.message, at=_places(notice.at))
            if notice.at
            else notice.message
        )
    if network.model and network.model.needs_flow_unit:
        yield _line("--flow-unit {unit}", unit=network.model.suggested_flow_unit or "|".join(FLOW_UNITS))


def _ways_to_answer(network: Network) -> Iterator[Message]:
    for table in network.dialogue.tables if network.merged or network.problems else ():
        choices = [f"{choice.key}={choice.value}" for choice in table.choices]
        for column in (column for column in table.columns if column.use.value != "ignore"):
            unit = f" ({column.unit.value or '?'})" if column.unit else ""
            choices.append(f"{column.use.key}={column.use.value}{unit}")
        yield _line("{title} ({at}): {all}", title=Message("Columns"), at=table.place, all=", ".join(choices))
    for question in (each for each in network.dialogue.questions if each.value is None):
        yield _line(
            "{text}\n  --set '{key}={all}'",
            text=question.text,
            key=question.key,
            all="|".join(question.options),
        )


def _fields(language: str) -> dict[str, Json]:
    """The label and unit of each field, by its key. Where kinds word one differently, the first wording."""
    forms = [form for group in describe_forms(language).values() for form in group.values()]
    return {field["name"]: field for form in reversed(forms) for field in form["fields"]}


def _shown(value: object, unit: str) -> object:
    if value is None or isinstance(value, str):
        return value or "–"
    if unit and isinstance(value, int | float):
        return Quantity(value, unit, 3)
    return f"{textwrap.shorten(json.dumps(value, ensure_ascii=False), 70, placeholder=' …')} {unit}".strip()


def _changes(before: Json, merged: Merged, language: str) -> Iterator[Message]:
    old, fields, changed = Tags(before).by_id, _fields(language), 0
    for name, found in Tags(merged.design).by_id.items():
        was, now = old.get(name, found).part, found.part
        keys = [key for key in was | now if key != "elements" and was.get(key) != now.get(key)]
        changed += bool(keys)
        for key in keys:
            field = fields.get(key, {"label": key, "unit": ""})
            values = {"old": _shown(was.get(key), field["unit"]), "new": _shown(now.get(key), field["unit"])}
            yield _line("{at}, {label}: {old} → {new}", at=name, label=field["label"], **values)
    yield Message("Matched by tag: {matched}. Changed: {changed}.", matched=merged.matched, changed=changed)
    for listed, is_taken, title, hint in (
        (merged.new, True, Message("Added"), ""),
        (merged.new, False, Message("Only in the file, and not added"), " (--set new=add)"),
        (merged.missing, False, Message("Not in the file, and kept"), ""),
        (merged.missing, True, Message("Removed"), ""),
    ):
        if ids := [each.id for each in listed if each.is_taken == is_taken]:
            yield _line("{title}{hint}: {all}", title=title, hint=hint, all=", ".join(ids))


def _effects(before: Json, after: Json, arguments: argparse.Namespace) -> Iterator[Message]:
    results = [calculate_draft(design) for design in (before, after)]
    old, new = (result.verdict(arguments.lang, arguments.units)["receivers"] for result in results)

    def rating(receiver: Json | None) -> str:
        if not receiver or receiver["dba"] is None:
            return "–"
        margin = "" if receiver["margin_db"] is None else f", {receiver['margin_db']:+.1f} dB"
        return f"{receiver['rating_label']} ({receiver['dba']:.1f} dBA{margin})"

    for name in {**old, **new}:
        if (was := rating(old.get(name))) != (now := rating(new.get(name))):
            yield _line("{at}: {old} → {new}", at=name, old=was, new=now)
    known = {(fault.code, fault.at, fault.field) for fault in results[0].faults}
    fields = _fields(arguments.lang)
    for fault in (fault for fault in results[1].faults if (fault.code, fault.at, fault.field) not in known):
        label = fields.get((fault.field or "").partition(".")[0], {}).get("label")
        at = ", ".join(filter(None, (fault.at, label)))
        yield _line("{title}: {at}: {said}", title=Message("To complete"), at=at, said=fault.message)

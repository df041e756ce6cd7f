"""A design's operating cases as the client reads them: what each changes, and the results side by side."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

from django.utils.translation import gettext as _

from ductnoise.engine.read.walk import items, raw_parts
from projects.revisions.captions import Captions
from projects.revisions.differences import CATALOG_LINKS, Difference, Record, differences
from projects.revisions.tally import is_level_difference
from projects.revisions.values import NOTHING, plain_text

_PRIVATE = {"note", "cost", *CATALOG_LINKS}
_MAKERS_TABLES = {"ratings", "tests", "options"}  # of which a client is told only that they differ


class _Change(NamedTuple):
    label: str
    drawn: str
    in_case: str


def case_changes(design: Mapping[str, Any]) -> list[Record]:
    """Each case of a valid design, with its `changes`. Parts that change alike share one."""
    cases = items(design, "cases")
    if not cases:
        return []
    parts = {part["id"]: (str(place[-2]), part) for place, part in raw_parts(design)}
    captions, found = Captions(parts), []
    for case in cases:
        alike: dict[_Change, list[str]] = defaultdict(list)
        for key, change in [*_duties(case), *_overrides(case, parts, captions)]:
            alike[change].append(captions.name(key))
        changes = [{"parts": names, **change._asdict()} for change, names in alike.items()]
        found.append({"id": case["id"], "name": case.get("name") or case["id"], "changes": changes})
    return found


def _duties(case: Record) -> Iterator[tuple[str, _Change]]:
    off = dict.fromkeys(case.get("off") or [])
    for key in off:
        yield key, _Change(_("Operation"), _("Running"), _("Switched off"))
    for key, ratio in (case.get("flow_ratio") or {}).items():
        if key not in off:
            yield key, _Change(_("Airflow"), "100 %", f"{plain_text(100 * ratio, '')} %")
    for key, share in (case.get("pressure_share") or {}).items():
        if key not in off:
            yield key, _Change(_("Share of the pressure held"), NOTHING, f"{plain_text(100 * share, '')} %")


def _overrides(
    case: Record, parts: Mapping[str, tuple[str, Record]], captions: Captions
) -> Iterator[tuple[str, _Change]]:
    for key, fields in (case.get("set") or {}).items():
        form, part = captions.form_of(key), parts[key][1]
        defaults = {field["name"]: field.get("default") for field in reversed(form["fields"])}
        for name, value in fields.items():
            drawn, value = (defaults.get(name) if each is None else each for each in (part.get(name), value))
            if name in _MAKERS_TABLES and drawn != value:
                label = captions.of(form, Difference((name,), None, None))["label"]
                yield key, _Change(label, NOTHING, _("Other data"))
                continue
            for difference in differences(drawn, value, (name,)):
                if _PRIVATE.isdisjoint(difference.path):
                    caption = captions.of(form, difference)
                    yield key, _Change(caption["label"], caption["before_text"], caption["after_text"])


def case_names(verdict: Mapping[str, Any]) -> dict[str, str]:
    """By id, from the engine's verdict or analysis; empty for a design without cases."""
    return {key: case["name"] for key, case in verdict.get("cases", {}).items()}


def with_cases(verdict: Mapping[str, Any], key: str) -> Record:
    """A receiver with the name of its governing case, and its result in each of the `cases`."""
    receiver, cases = verdict["receivers"][key], verdict.get("cases", {})
    results = [
        case["receivers"].get(key, {}) | {"case_name": case["name"], "governs": name == receiver["case"]}
        for name, case in cases.items()
    ]
    governing = next((each["case_name"] for each in results if each["governs"]), "")
    dba = None if is_level_difference(receiver) else receiver["dba"]
    return {**receiver, "id": key, "dba": dba, "case_name": governing, "cases": results}

"""What the firm's and the client's pages both show of a revision. All of it is safe for the client."""

import json
from typing import Any

from django.http import Http404
from django.utils.html import json_script

from ductnoise.web.language import current_language, current_units
from projects.models import Revision
from projects.parts import name_of, parts_by_id
from projects.revisions import cases
from projects.submittal.on_screen import report_on_screen
from projects.uncertainty.reading import least_sure_first, of_one_receiver

_ORDER = {"fail": 0, "incomplete": 1, "silent": 2, "pass": 3}


class _CompactEncoder(json.JSONEncoder):
    """Without spaces, and with Japanese as it is, a room's detail is much smaller."""

    def __init__(self, **options: Any) -> None:
        options.update(ensure_ascii=False, separators=(",", ":"))
        super().__init__(**options)


def verdict(revision: Revision) -> dict[str, Any]:
    """The receivers, failing ones first, the cases, the findings and the report."""
    found = revision.verdict(current_language(), current_units())
    report = report_on_screen(revision)
    uncertainty = revision.uncertainty(current_language(), current_units())
    everywhere = [
        cases.with_cases(found, key) | {"before": report["before"].get(key)} for key in found["receivers"]
    ]
    everywhere.sort(key=lambda receiver: _ORDER.get(receiver["status"], len(_ORDER)))
    return {
        "revision": revision,
        "receivers": [each for each in everywhere if not each["is_helper"]],
        "helper_spaces": [each for each in everywhere if each["is_helper"]],
        "report": report,
        "uncertainty": uncertainty and uncertainty | {"ranked": least_sure_first(uncertainty)},
        "findings": found["findings"],
        "case_changes": cases.case_changes(revision.design) if "cases" in found else [],
        **_case_columns(revision, found),
        **_units_note(revision),
    }


def room(revision: Revision, receiver: str, case: str | None = None) -> dict[str, Any]:
    """By default in its governing case.

    Only the receiver's own detail leaves the server, and of the design only the names that it shows.
    """
    try:
        detail = revision.detail(receiver, current_language(), current_units(), case=case or None)
    except KeyError:
        raise Http404 from None
    parts = parts_by_id(revision.design)
    subjects = {key: name_of(parts[key][1]) for key in _shown_ids(detail) if key in parts}
    boot = {
        "parts": [{"id": key, "name": name} for key, name in subjects.items()],
        "detail": detail | {"route_ids": [key for key in detail["route_ids"] if key in subjects]},
        "units": current_units(),
        "uncertainty": of_one_receiver(revision.uncertainty(current_language(), current_units()), receiver),
    }
    more: dict[str, Any] = {
        "boot_script": json_script(boot, "room-boot", _CompactEncoder),
        **_units_note(revision),
    }
    if detail["case"] is not None:
        found = revision.verdict(current_language(), current_units())
        more |= _case_columns(revision, found) | {
            "receivers": [cases.with_cases(found, receiver)],
            "case_name": cases.case_names(found)[detail["case"]],
        }
    return {"revision": revision, "room": detail, "subjects": subjects, "boot": boot} | more


def _case_columns(revision: Revision, found: dict[str, Any]) -> dict[str, Any]:
    names = list(cases.case_names(found).values())
    return {"case_names": names, "has_all_sheets": bool(names) and revision.has_all_sheets}


def _units_note(revision: Revision) -> dict[str, bool]:
    return {"sentences_stay_si": revision.records_version == 1 and current_units() != "si"}


def _shown_ids(detail: dict[str, Any]) -> list[str]:
    """The receiver, the parts on its sheet, and its sources."""
    blocks = [block for section in detail["sheet"] for block in section["blocks"]]
    sources = [share["source"] for share in detail["shares"]]
    return [each["id"] for each in [detail, *blocks, *detail["arrivals"]]] + sources

"""A revision's report as parts of a web page, from the same templates as its PDF."""

from dataclasses import replace

from ductnoise.web.language import current_language, current_units
from projects.models import Revision
from projects.submittal import _site
from projects.submittal._markup import render_part
from projects.submittal._report import Report
from projects.submittal._versions import report_dossier
from projects.submittal.dossier import Json
from projects.submittal.options import Options


def report_on_screen(revision: Revision) -> Json:
    """The `answer` to put under the verdict, each place's result `before`, and the `chapters` that follow."""
    options = Options(current_language(), sections=("text",), units=current_units())
    dossier = report_dossier(revision, options)
    account = dossier.account
    if account["has_treatment"]:
        options = replace(options, sections=("text", "recommendations", "before_after"))
    common = {"on_screen": True, "has_cases": "cases" in dossier.analysis}
    chapters = [
        {"anchor": anchor, "title": title, "parts": parts}
        for anchor, title, pieces in Report(dossier, options).chapters()
        if (parts := [render_part(each.template, each.context() | common) for each in pieces])
    ]
    site = None
    if (dossier.particulars["site"] or {}).get("items"):
        context = _site.plan(dossier, options) | {"sections": _site.sections(dossier, options)}
        site = render_part("site", context | common)
    return {
        "answer": render_part("report/answer", {"account": account}) if account["has_treatment"] else "",
        "before": {each["id"]: each["before"] for each in account["places"]} if account["before"] else {},
        "chapters": chapters,
        "site": site,
    }

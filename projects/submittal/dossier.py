"""All that a submittal says. It is plain data, so that a revision's comes from storage and not the engine."""

import base64
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from datetime import date
from typing import Any

from ductnoise.engine import Result
from ductnoise.engine.report.records import Records
from ductnoise.engine.report.routes import RouteSheet, route_sheets
from ductnoise.engine.report.treatment import treatment
from ductnoise.engine.report.wording import worded
from projects.selection.documents import tender_of
from projects.submittal._basis import statement_of_method
from projects.submittal.account import Writing, account_of
from projects.submittal.options import Options

Json = dict[str, Any]


def png_url(content: bytes) -> str:
    return f"data:image/png;base64,{base64.b64encode(content).decode()}" if content else ""


@dataclass(frozen=True)
class Issue:
    """A line of the revision table."""

    letter: str
    issued_on: date
    purpose: str
    prepared_by: str
    checked_by: str


@dataclass(frozen=True)
class TitleBlock:
    name: str
    dated: date
    engine_version: str
    letter: str = ""  # none on a draft
    number: str = ""
    client: str = ""
    firm: str = ""
    letterhead: str = ""
    logo: bytes = b""
    issues: Sequence[Issue] = ()


@dataclass(frozen=True)
class Dossier:
    """In one language. `analysis`, `details` and `level_map` are as an engine `Result` gives them.

    Its figures are in SI. Those inside its sentences and captions are in `text_units`.
    """

    title: TitleBlock
    analysis: Json
    details: Sequence[Json]
    particulars: Json
    level_map: Callable[[str], Json | None]
    site_drawing: bytes = b""
    text_units: str = "si"
    design: Json = field(default_factory=dict)  # only of a design with cases, to tell what they change
    has_all_sheets: bool = True
    account: Json = field(default_factory=dict)  # only if one of the report's own sections is wanted
    writing: Writing = field(default_factory=Writing)
    routes: Sequence[RouteSheet] = ()  # only if they are wanted
    plans: Sequence[Json] = ()  # see `projects.plans.chapter`

    @property
    def governing(self) -> Sequence[Json]:
        """Each receiver's detail in its governing case. Any of other cases follow these in `details`."""
        return self.details[: len(self.analysis["receivers"])]

    @classmethod
    def of(
        cls,
        result: Result,
        title: TitleBlock,
        options: Options,
        site_drawing: bytes = b"",
        writing: Writing | None = None,
        *,
        sampled: bool = False,
    ) -> "Dossier":
        """`sampled` says how sure the results are even if the design does not ask for that."""
        wording = options.language, options.units
        analysis = result.analysis(None, *wording)
        details = list(result.details(*wording, all_cases=options.prints_all_cases))
        drawn = result.records.first.design
        design = (
            drawn.model_dump(by_alias=True, exclude_unset=True) if drawn.cases or options.has_report else {}
        )
        about, writing = particulars(result, *wording), writing or Writing()
        if options.wants("uncertainty") and (sampled or drawn.settings.report_uncertainty):
            about["uncertainty"] = worded(result.sampled(all_rows=False), *wording)
        if options.wants("tender"):
            about["tender"] = worded(tender_of(result), *wording)
        account = (
            account_of(result, worded(treatment(design), *wording), writing, options)
            if options.has_report
            else {}
        )
        return cls(
            title,
            analysis,
            details,
            about,
            result.level_map,
            site_drawing,
            options.units,
            design if drawn.cases else {},
            account=account,
            writing=writing,
            routes=routes_of(result.records, options),
        )


def routes_of(records: Records | None, options: Options) -> list[RouteSheet]:
    """A revision of 0.1.0 has no records, and so no route sheets."""
    if records is None or not options.wants("route_sheets"):
        return []
    sheets = route_sheets(records, all_cases=options.all_cases, only_case=options.case)
    return [worded(sheet, options.language, options.units) for sheet in sheets]


def particulars(result: Result, language: str, units: str = "si") -> Json:
    """What a submittal needs beyond the analysis and the details."""
    method: Json = worded(method_statement(result), language, units)
    return result.particulars(language, units) | method


def method_statement(result: Result) -> Json:
    """The part of the particulars that is not the engine's, not yet worded. A revision stores it."""
    return statement_of_method(result.records.outline(), result.records.verdict())

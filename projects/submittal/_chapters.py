"""The submittal as a list of pieces, each of which starts on a new page."""

from collections.abc import Callable, Iterator
from functools import partial

from django.utils.safestring import SafeString, mark_safe
from django.utils.translation import gettext as _

from ductnoise import drawings
from ductnoise.i18n import translate
from projects.plans.chapter import plan_pieces
from projects.revisions import cases
from projects.revisions.tally import is_level_difference
from projects.submittal import (
    _assessment,
    _assumptions,
    _commissioning,
    _receivers,
    _routes,
    _schedule,
    _site,
    _summary,
    _tender,
    _uncertainty,
)
from projects.submittal._long_names import abridged
from projects.submittal._piece import LINES_PER_PIECE, ROWS_PER_PAGE, Heading, Piece, batches
from projects.submittal._references import References
from projects.submittal._report import Report
from projects.submittal.dossier import Dossier, Json
from projects.submittal.options import SECTIONS, Options

_PATHS_DRAWN = {"grille", "transfer_boot", "crosstalk"}


def _svg(markup: str) -> SafeString:
    return mark_safe(markup)  # ductnoise.drawings escapes what users wrote


class Chapters:
    """Build it inside `wording_of`."""

    def __init__(self, dossier: Dossier, options: Options) -> None:
        dossier, long_names = abridged(dossier)
        self._dossier, self._options, self._particulars = dossier, options, dossier.particulars
        self._references = References(dossier.details)
        self._case_names = cases.case_names(dossier.analysis)
        self.pieces: list[Piece] = []
        self._count = 0
        for chapter in Report(dossier, options).chapters():
            self._add(*chapter)
        for section, title in SECTIONS.items():
            write = getattr(self, f"_{section}", None)
            if section == "receivers" and options.wants("sheets"):
                self._add(section, _("Results and calculation sheets"), self._receivers())
            elif write and options.wants(section):
                self._add(section, translate(title, options.language), write())
        if long_names and self.pieces:
            pieces = (
                Piece("long_names", partial(dict, names=batch), [], 1 + len(batch) / 4)
                for batch in batches(long_names, LINES_PER_PIECE // 20)
            )
            self._add("long-names", _("Long names in full"), pieces)

    @property
    def headings(self) -> list[Heading]:
        return [heading for piece in self.pieces for heading in piece.headings]

    def _add(self, section: str, title: str, pieces: Iterator[Piece]) -> None:
        """A chapter with nothing to say is left out."""
        self._number = self._count + 1
        for k, piece in enumerate(pieces):
            if k == 0:
                self._count += 1
                piece.headings.insert(0, Heading(section, str(self._number), title))
            self.pieces.append(
                Piece(piece.template, partial(_with, piece, title), piece.headings, piece.pages)
            )

    def _subheading(self, k: int, anchor: str, title: str, remark: str = "") -> Heading:
        return Heading(anchor, f"{self._number}.{k + 1}", title, 2, remark)

    def _verdict(self) -> Iterator[Piece]:
        verdict = _summary.verdict(self._dossier)
        yield Piece("verdict", lambda: verdict)
        if len(verdict["shown"]) < len(verdict["receivers"]):
            for k, batch in enumerate(batches(verdict["receivers"], LINES_PER_PIECE)):
                headings = [] if k else [self._subheading(0, "all-receivers", _("All receivers"))]
                yield Piece("all_receivers", partial(dict, shown=batch), headings, len(batch) / ROWS_PER_PAGE)

    def _plans(self) -> Iterator[Piece]:
        for k, (piece, storey) in enumerate(plan_pieces(self._dossier)):
            piece.headings.append(self._subheading(k, f"plan-{k}", storey))
            yield piece

    def _cases(self) -> Iterator[Piece]:
        if not self._case_names:
            return
        lines = [
            {"id": case["id"], "name": self._case_names[case["id"]]} | change
            for case in cases.case_changes(self._dossier.design)
            for change in case["changes"] or [{}]
        ]
        for batch in batches(lines, LINES_PER_PIECE):
            yield Piece("cases", partial(dict, lines=batch), [], 1 + len(batch) / ROWS_PER_PAGE)
        for k, table in enumerate(_summary.results_by_case(self._dossier)):
            headings = [] if k else [self._subheading(0, "by-case", _("Results by case"))]
            yield Piece(
                "by_case", partial(dict, table), headings, 2 * len(table["receivers"]) / ROWS_PER_PAGE
            )

    def _assessment(self) -> Iterator[Piece]:
        for k, detail in enumerate(each for each in self._dossier.governing if each["assessments"]):
            tables = _assessment.tables(detail["assessments"])
            heading = self._subheading(k, f"assessment-{k}", detail["name"])
            yield Piece("assessment", partial(dict, tables=tables), [heading], len(tables))

    def _uncertainty(self) -> Iterator[Piece]:
        return _uncertainty.pieces(self._particulars.get("uncertainty"))

    def _commissioning(self) -> Iterator[Piece]:
        return _commissioning.pieces(self._particulars.get("commissioning"), self._options.language)

    def _criteria(self) -> Iterator[Piece]:
        tables = list(batches(_summary.criteria(self._dossier), LINES_PER_PIECE))
        for batch in tables:
            curves = _summary.curves(self._dossier) if batch is tables[-1] else []
            context: Callable[[], Json] = partial(
                dict, receivers=batch, curves=curves, a_weights_db=self._particulars["a_weights_db"]
            )
            yield Piece("criteria", context, [], 1 + len(batch) / ROWS_PER_PAGE)

    def _method(self) -> Iterator[Piece]:
        findings = self._dossier.analysis["findings"]
        context = {
            "basis": self._particulars["basis"],
            "estimates": [method for method in self._references.methods if method["estimate"]],
            "assumptions": [finding for finding in findings if finding["severity"] == "assumption"],
            "notes": self._particulars["notes"] if self._options.notes else [],
            "has_sheets": self._options.wants("sheets"),
            "has_findings": self._options.wants("findings"),
        }
        if self._options.is_for_client:
            told = _assumptions.for_a_client(
                context["estimates"], context["assumptions"], self._options.language
            )
            context["told"] = list(told)
        yield Piece("method", lambda: context)

    def _schematics(self) -> Iterator[Piece]:
        systems = [each for each in self._particulars["systems"] if each["elements"]]
        for k, system in enumerate(systems):
            heading = self._subheading(k, f"system-{k}", system["name"])
            yield Piece(
                "schematic", partial(self._schematic, system), [heading], 1 + len(system["elements"]) / 50
            )
        if paths := [each for each in self._particulars["paths"] if each["kind"] in _PATHS_DRAWN]:
            heading = self._subheading(len(systems), "paths", _("Grilles, boots and crosstalk between rooms"))
            for k, batch in enumerate(batches(paths, LINES_PER_PIECE)):
                rows = list(map(_svg, drawings.path_schematics(batch)))
                yield Piece("paths", partial(dict, rows=rows), [] if k else [heading], len(rows) / 8)

    def _schematic(self, system: Json) -> Json:
        system = system | {"elements": list(map(_as_its_machine, system["elements"]))}
        sheets = drawings.system_schematics(system, self._options.language)
        kinds = {each["symbol"].partition(" ")[0]: each["kind_label"] for each in system["elements"]}
        return {
            "system": system,
            "state": self._dossier.analysis["systems"].get(system["id"]),
            **_schedule.doubts_about_drop(system, self._particulars["schedule"]),
            "sheets": list(map(_svg, sheets)),
            "key": _svg(drawings.symbol_key(kinds)),
        }

    def _receivers(self) -> Iterator[Piece]:
        wants = self._options.wants
        printed = (
            (k, detail)
            for k, detail in enumerate(self._dossier.details)
            if not detail["is_helper"] or (wants("sheets") and detail["sheet"])
        )
        for number, (k, detail) in enumerate(printed):
            sheet = detail["sheet"] if wants("sheets") else []
            governs, case = k < len(self._dossier.governing), self._case_names.get(detail["case"], "")
            title = detail["name"] if governs else f"{detail['name']} – {case}"
            heading = self._subheading(number, f"receiver-{k}", title, _receivers.part_numbers(sheet))
            detail = detail | {"governs": governs, "case_name": case}
            if wants("uncertainty"):
                detail |= _uncertainty.on_receiver(self._particulars.get("uncertainty"), detail)
            for j, parts in enumerate(_receivers.cut_sheet(sheet, LINES_PER_PIECE)):
                pages = (
                    1
                    + sum(len(block["rows"]) + 1 for part in parts for block in part["blocks"])
                    / ROWS_PER_PAGE
                )
                summarised = (
                    wants("receivers") and j == 0 and not (detail["is_helper"] or is_level_difference(detail))
                )
                context = partial(self._receiver, detail, parts, summarised=summarised)
                yield Piece("receiver", context, [] if j else [heading], pages)

    def _receiver(self, detail: Json, parts: list[Json], *, summarised: bool) -> Json:
        context: Json = {"receiver": detail, "parts": [self._references.cited(part) for part in parts]}
        context["is_last"] = bool(parts) and parts[-1]["blocks"][-1] is detail["sheet"][-1]["blocks"][-1]
        context["lacks_other_cases"] = self._options.all_cases and not self._dossier.has_all_sheets
        if summarised:
            language, units = self._options.language, self._options.units
            room = self._particulars["rooms"].get(detail["id"])
            context |= _receivers.ranked(detail) | {
                "room": room,
                "chart": _svg(drawings.spectrum_chart(detail)),
            }
            site = self._particulars["site"]
            if room and (room["items"] or detail["listeners"]):
                level_map = self._dossier.level_map(detail["id"]) if detail["governs"] else None
                plan = drawings.room_plan(room, level_map, _receivers.listeners_m(detail), language, units)
                context |= {"plan": _svg(plan), "level_map": level_map}
            elif site and detail["governs"] and (section := site["sections"].get(detail["id"])):
                context |= {
                    "section": section,
                    "section_drawing": _svg(drawings.site_section(section, language, units)),
                }
        return context

    def _route_sheets(self) -> Iterator[Piece]:
        count = 0
        for piece, receiver in _routes.route_pieces(self._dossier, self._options):
            if receiver:
                piece.headings.append(self._subheading(count, f"route-{count}", receiver))
                count += 1
            yield piece

    def _between_rooms(self) -> Iterator[Piece]:
        if pairs := self._particulars["between_rooms"]:
            for batch in batches(pairs, LINES_PER_PIECE // 5):
                yield Piece("between_rooms", partial(dict, pairs=batch), [], 1 + len(batch) / 10)

    def _site(self) -> Iterator[Piece]:
        if (site := self._particulars["site"]) and site["items"]:
            yield Piece("site", self._site_drawings, [], 2)

    def _site_drawings(self) -> Json:
        """A report has the sections here, unless the receivers' own pages show them."""
        dossier, options = self._dossier, self._options
        has_sections = options.has_report and not options.wants("receivers")
        return _site.plan(dossier, options) | {
            "sections": _site.sections(dossier, options) if has_sections else []
        }

    def _findings(self) -> Iterator[Piece]:
        groups: list[list[Json]] = [[]]
        findings, template = self._dossier.analysis["findings"], "findings"
        if self._options.is_for_client and self._options.wants("method"):  # which tells the assumptions
            findings, template = (
                [_by_message(each) for each in findings if each["severity"] == "warning"],
                "report/warnings",
            )
            if not findings:
                return
        for finding in findings:
            for places in batches(finding["places"], LINES_PER_PIECE):
                if sum(len(each["places"]) for each in groups[-1]) + len(places) > LINES_PER_PIECE:
                    groups.append([])
                groups[-1].append(finding | {"places": places})
        for group in groups:
            lines = sum(len(each["places"]) for each in group)
            yield Piece(template, partial(dict, findings=group), [], 1 + lines / ROWS_PER_PAGE)

    def _equipment(self) -> Iterator[Piece]:
        lines = [_schedule.with_rows(each, self._case_names) for each in self._particulars["equipment"]]
        for batch in batches(lines, LINES_PER_PIECE // 8) if lines else ():
            has_catalogue_nc = any(duty["catalogue_nc"] for line in batch for duty in line["duties"])
            pages = 1 + sum(line["row_count"] for line in batch) / 30
            yield Piece("equipment", partial(dict, lines=batch, has_catalogue_nc=has_catalogue_nc), [], pages)

    def _schedule(self) -> Iterator[Piece]:
        elements = (each for system in self._particulars["systems"] for each in system["elements"])
        empty = [each["name"] for each in elements if each["symbol"] == "silencer empty"]
        lines = [
            _schedule.with_duties(line, self._case_names, own_note=self._options.notes)
            for line in self._particulars["schedule"]
        ]
        tables: list[Json] = [
            {"lines": batch, "estimated": estimated}
            for estimated in (False, True)
            if (alike := [line for line in lines if line["estimated"] == estimated])
            for batch in batches(alike, LINES_PER_PIECE // 4)
        ]
        if empty:
            tables.append((tables.pop() if tables else {"lines": []}) | {"empty_slots": empty})
        for table in tables:
            yield Piece("schedule", partial(dict, table), [], 1 + len(table["lines"]) / 10)

    def _tender(self) -> Iterator[Piece]:
        return _tender.pieces(self._particulars.get("tender"), self._options.language, self._options.units)

    def _sources(self) -> Iterator[Piece]:
        references = self._references
        if references.methods:
            context = {
                "methods": references.methods,
                "sources": references.sources,
                "products": self._particulars["products"],
                "constants": self._particulars.get("constants"),  # 0.1.0 has them in its `basis`
            }
            yield Piece("sources", lambda: context, [], 2)


def _by_message(finding: Json) -> Json:
    """Places of which the same is said share a line."""
    alike: dict[tuple[str, str | None], Json] = {}
    ids: dict[str, set[str]] = {}
    for place in finding["places"]:
        ids.setdefault(place["name"], set()).add(place["at"])
    for place in finding["places"]:
        line = alike.setdefault((place["message"], place["acknowledged"]), place | {"names": []})
        is_ambiguous = len(ids[place["name"]]) > 1 and place["at"] != place["name"]
        line["names"].append(f"{place['at']} {place['name']}" if is_ambiguous else place["name"])
    return finding | {"places": list(alike.values())}


def _as_its_machine(element: Json) -> Json:
    """A fan that stands for a machine's opening is drawn and named as that machine."""
    if not (machine := element.get("machine")):
        return element
    return element | {"name": machine["name"], "symbol": machine["kind"], "kind_label": machine["kind_label"]}


def _with(piece: Piece, chapter: str) -> Json:
    levels = {heading.level: heading for heading in piece.headings}
    return piece.context() | {"chapter_title": chapter, "chapter": levels.get(1), "heading": levels.get(2)}

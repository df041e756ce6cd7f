"""The report's own chapters, which come before the calculation's."""

from collections.abc import Callable, Iterator
from functools import partial

from django.utils.safestring import mark_safe
from django.utils.translation import gettext as _

from ductnoise import drawings
from projects.commissioning.showing import tally_sentence
from projects.revisions.tally import is_level_difference
from projects.submittal import _site, _summary, prose
from projects.submittal._piece import LINES_PER_PIECE, ROWS_PER_PAGE, Piece, batches
from projects.submittal.account import place_called
from projects.submittal.dossier import Dossier, Json
from projects.submittal.options import Options

_MOST_SUMMARISED = 20
_ROWS_PER_CHART = 44

Chapter = tuple[str, str, Iterator[Piece]]  # its anchor, title and pieces


class Report:
    """Use it inside `wording_of`."""

    def __init__(self, dossier: Dossier, options: Options) -> None:
        self._dossier, self._options, self._account = dossier, options, dossier.account
        title = dossier.title
        self._fields = {"project": title.name, "client": title.client, "number": title.number}
        self._fields["firm"] = title.firm

    def chapters(self) -> Iterator[Chapter]:
        wants = self._options.wants
        if wants("summary"):
            yield "summary", _("Summary"), iter([Piece("report/summary", self._summary)])
        yield from self._written(leading=True)
        if wants("recommendations"):
            yield "recommendations", _("Recommendations"), self._recommendations()
        if wants("before_after"):
            title = _("Before and after") if self._account["before"] else _("Predicted levels")
            yield "before_after", title, self._before_after()
        yield from self._written(leading=False)

    def _summary(self) -> Json:
        places = self._account["places"]
        is_cut = len(places) > _MOST_SUMMARISED
        shown = self._account["worst"][:_MOST_SUMMARISED] if is_cut else places
        headline = _summary.headline(self._dossier, self._account["tally"])
        if self._account["chosen_case"]:
            headline["case_count"] = 0
        if measured := self._dossier.particulars.get("commissioning"):
            headline["measured"] = tally_sentence(measured["measurements"])
        return headline | {"account": self._account, "shown": shown, "is_cut": is_cut}

    def _recommendations(self) -> Iterator[Piece]:
        groups = list(batches(self._account["measures"], LINES_PER_PIECE // 2))
        for batch in groups:
            context: Callable[[], Json] = partial(
                dict, account=self._account, measures=batch, is_last=batch is groups[-1]
            )
            yield Piece("report/recommendations", context, [], 0.5 + 3 * len(batch) / ROWS_PER_PAGE)

    def _before_after(self) -> Iterator[Piece]:
        account = self._account

        def context() -> Json:
            charts = [self._chart(key) for key in account["charted"]]
            rows = list(batches(charts, 2)) if charts else []
            is_cut = len(charts) < sum(not is_level_difference(each) for each in account["worst"])
            return {"account": account, "margins": self._margins(), "rows": rows, "is_cut": is_cut}

        if account["worst"]:
            pages = len(account["charted"]) / 6 + len(account["places"]) / _ROWS_PER_CHART
            yield Piece("report/before_after", context, [], pages)

    def _margins(self) -> list[str]:
        rated = [each for each in self._account["places"] if each["margin_db"] is not None]
        return [
            mark_safe(drawings.margins_chart(batch, rated, self._options.language))
            for batch in batches(rated, _ROWS_PER_CHART)
            if batch and self._account["before"]
        ]

    def _chart(self, receiver: str) -> Json:
        detail = self._account["details"][receiver]
        before_db = detail["before"]["lp_db"] if detail["before"] else []
        drawing = drawings.before_after_chart(detail, before_db, self._options.language)
        return {"receiver": detail, "drawing": mark_safe(drawing)}

    def _written(self, *, leading: bool) -> Iterator[Chapter]:
        for k, section in enumerate(self._dossier.writing.sections if self._options.wants("text") else ()):
            if section["leads"] == leading:
                piece = Piece("report/text", partial(self._text, section["body"]))
                yield f"text-{k}", prose.filled(section["title"], self._fields), iter([piece])

    def _text(self, body: str) -> Json:
        blocks = prose.blocks(body, self._fields, self._dossier.writing.pictures)
        return {
            "account": self._account,
            "blocks": [
                each | self._live(each["live"], each["subject"]) if "live" in each else each
                for each in blocks
            ],
        }

    def _live(self, kind: str, subject: str) -> Json:
        """What a live block's template needs; nothing if there is nothing to show."""
        account, site = self._account, self._dossier.particulars.get("site")
        if kind == "chart":
            subject = place_called(subject, account["places"])
            detail = account["details"].get(subject)
            return {"chart": self._chart(subject)} if detail and not is_level_difference(detail) else {}
        if kind == "margins":
            return {"margins": self._margins()}
        if kind == "site":
            return {"site": _site.plan(self._dossier, self._options)} if site and site["items"] else {}
        if kind == "criteria":
            return {"criteria": account["places"]}
        return (
            {"measures": account["measures"]} if kind == "recommendations" else {"shown": account["places"]}
        )

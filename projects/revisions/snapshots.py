"""What a revision stores: its design, and the engine's records once, in no language or units."""

from collections.abc import Callable, Iterator
from typing import Any

from ductnoise.engine import Result
from ductnoise.engine.report.frozen import Frozen, freeze
from ductnoise.engine.report.sounds import sounds_by_receiver
from ductnoise.engine.report.treatment import treatment
from projects.designs import Design
from projects.models import Revision, Snapshot
from projects.revisions.first_version import WordedReport
from projects.selection.documents import tender_of
from projects.submittal.dossier import method_statement

_METHOD, _TREATMENT, _TENDER = "method", "treatment", "tender"
_UNCERTAINTY = "uncertainty"


def snapshots_of(design: Design, result: Result, progress: Callable[[float], None]) -> Iterator[Snapshot]:
    """They are of the engine's `RECORDS_VERSION`."""
    yield Snapshot.of("design", design)
    extras: dict[str, Any] = {
        _METHOD: method_statement(result),
        _TREATMENT: treatment(design, lambda: progress(0), result.records.solved),
        "sounds": sounds_by_receiver(design, result.records.solved),
    }
    if tender := tender_of(result, lambda: progress(0)):
        extras[_TENDER] = tender
    if result.records.first.design.settings.report_uncertainty:
        extras[_UNCERTAINTY] = result.sampled(lambda _: progress(0), all_rows=False)
    for kind, key, content in freeze(result, progress, extras):
        yield Snapshot.of(kind, content, receiver=key)


class StoredReport(Frozen):
    def has_all_sheets(self) -> bool:
        return self.records.has_all_sheets()

    def treatment(self, language: str, units: str) -> dict[str, Any] | None:
        found: dict[str, Any] | None = self.extra(_TREATMENT, language, units)
        return found

    def particulars(self, language: str = "en", units: str = "si") -> dict[str, Any]:
        found = {**super().particulars(language, units), **self.extra(_METHOD, language, units)}
        if uncertainty := self.extra(_UNCERTAINTY, language, units):
            found["uncertainty"] = uncertainty
        return found | {"tender": tender} if (tender := self.extra(_TENDER, language, units)) else found


def report_of(revision: Revision) -> StoredReport | WordedReport:
    """The reader for the version that it was stored in."""
    if revision.records_version > 1:
        return StoredReport(revision.stored)

    def documents(language: str) -> Iterator[dict[str, Any]]:
        stored = revision.snapshots.filter(kind="document", language=language)
        return (snapshot.value for snapshot in stored.order_by("pk"))

    return WordedReport(revision.stored, documents)

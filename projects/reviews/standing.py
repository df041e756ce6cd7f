"""Where each party to a review stands, and so the revision. Every page takes its status from here."""

import unicodedata
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass

from projects.models import Decision

_OBJECTION = Decision.Outcome.CHANGES_REQUESTED


@dataclass(frozen=True)
class Standing:
    decisions: list[Decision]  # each party's latest, objections first
    replaced: list[Decision]  # those that their party has changed or repeated since, latest first

    @classmethod
    def of(cls, decisions: Iterable[Decision]) -> "Standing":
        """`decisions` are one revision's, latest first."""
        latest: dict[tuple[object, str], Decision] = {}
        replaced = [each for each in decisions if latest.setdefault(_party(each), each) is not each]
        return cls(sorted(latest.values(), key=lambda each: each.outcome != _OBJECTION), replaced)

    @property
    def outcome(self) -> str | None:
        """One objection outweighs any number of approvals. None until someone has decided."""
        return self.decisions[0].outcome if self.decisions else None


def _party(decision: Decision) -> tuple[object, str]:
    """A name on a link, since a link can be passed round. Links to one email address are the same link."""
    name = "".join(unicodedata.normalize("NFKC", decision.name).casefold().split())
    return decision.link.email.casefold() or decision.link_id, name


def standings(revision_ids: Iterable[int]) -> dict[int, Standing]:
    """By revision, in one query."""
    wanted = list(revision_ids)
    found: dict[int, list[Decision]] = defaultdict(list)
    for decision in Decision.objects.filter(link__revision__in=wanted).select_related("link"):
        found[decision.link.revision_id].append(decision)
    return {revision_id: Standing.of(found[revision_id]) for revision_id in wanted}


def standing_of(revision_id: int) -> Standing:
    return standings([revision_id])[revision_id]

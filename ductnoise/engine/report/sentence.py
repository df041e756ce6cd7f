"""A receiver's result in one sentence: by how much, in which band, and from what."""

from ductnoise.acoustics import ratings
from ductnoise.acoustics.bands import BANDS_HZ
from ductnoise.engine.plain import tenths
from ductnoise.engine.report.assessment import assessed_levels, assessment_of
from ductnoise.engine.report.shares import Share, WayIn, after_breakout
from ductnoise.engine.report.wording import chosen_label, worded
from ductnoise.engine.solve.solution import Solution
from ductnoise.engine.solve.verdicts import Verdicts
from ductnoise.i18n import Message


class _Mention(Message):
    """A part within a sentence: "fan SF-1", but "Supply fan" where the name already says what it is."""

    __slots__ = ()

    def __init__(self, entry: Share | WayIn) -> None:
        super().__init__("", label=entry["kind_label"], name=entry["name"])

    def render(self, language: str = "en", units: str = "si") -> str:
        label, name = worded([self.values["label"], self.values["name"]], language, units)
        kind = label if label[:2].isupper() else label[:1].lower() + label[1:]
        if label.lower() in name.lower():
            return str(kind if name == label else name)
        return Message("{kind} {name}", kind=kind, name=name).render(language, units)


def sentence(solution: Solution, r: int, shares: list[Share], ways: list[WayIn]) -> Message:
    if not shares:
        in_a_case = solution.network.operation.case is not None
        return (
            Message("No sound reaches it in this case.") if in_a_case else Message("No sound reaches it yet.")
        )
    top, verdict = shares[0], _assessed(solution, r) or _verdict(solution.verdicts, r)
    if solution.hearing(r).kind == "crosstalk":  # the talker is its only source
        return Message("{verdict}.", verdict=verdict)
    source: Message = _Mention(top)
    is_most = top["share"] >= 0.5
    way = next((way for way in ways if way["id"] == top["through"] != top["source"]), None)
    if way and (is_most or top["through_alone"]):  # a percentage is for all of the source's routes
        path: Message = _Mention(way)
        if (duct := top["breakout"]) and duct != way["id"]:
            path = after_breakout(solution.network.elements[solution.network.index[duct]].title, path)
        source = Message("{source} through {path}", source=source, path=path)
    if is_most:
        return Message("{verdict}, mostly from {source}.", verdict=verdict, source=source)
    return Message(
        "{verdict}; the largest share, {percent:.0f} %, is from {source}.",
        verdict=verdict,
        percent=100 * top["share"],
        source=source,
    )


def _assessed(solution: Solution, r: int) -> Message | None:
    assessment, levels = assessment_of(solution, r), assessed_levels(solution, r)
    governing = solution.criteria[r]
    if assessment is None or levels is None or governing is None or governing.whole_after_db is None:
        return None
    margin_db, spare_db = tenths(solution.verdicts.margin_db[r]), solution.design.settings.safety_margin_db
    limit: str | Message = Message(
        "the {limit:g} dB that {method} allows here",
        limit=assessment.reference_dba + assessment.excess_allowed_db,
        method=chosen_label(assessment, "method"),
    )
    if spare_db:
        limit = Message("{criterion} less the {spare:g} dB safety margin", criterion=limit, spare=spare_db)
    return Message(
        "Rating level {rating} dB: {verdict}", rating=levels["rating_dba"], verdict=_against(limit, margin_db)
    )


def _verdict(verdicts: Verdicts, r: int) -> Message:
    criterion, band, spare_db = verdicts.criteria[r], verdicts.band[r], verdicts.settings.safety_margin_db
    if criterion is None:
        return Message("{rating}, set by {band} Hz", rating=verdicts.label(r), band=BANDS_HZ[band])
    limit: str | Message = str(criterion)
    if spare_db:
        limit = Message("{criterion} less the {spare:g} dB safety margin", criterion=limit, spare=spare_db)
    if band >= 0:
        limit = Message("{limit} at {band} Hz", limit=limit, band=BANDS_HZ[band])
    margin_db = tenths(verdicts.margin_db[r]) or 0
    if criterion.scheme == "bands":
        if margin_db < 0:
            return Message("{excess:g} dB short of {limit}", excess=-margin_db, limit=limit)
        return Message("{margin:g} dB better than {limit}", margin=margin_db, limit=limit)
    if not verdicts.unbalanced[r]:
        return _against(limit, margin_db)
    rating = ratings.rate_rc(verdicts.lp_db[r])
    return Message(
        "Fails because the spectrum is not neutral: {rating}, with a QAI of {qai:.1f} dB where {most:g} is the most. "
        "Its level is {verdict}",
        rating=rating.label(),
        qai=float(rating.qai_db),
        most=ratings.NEUTRAL_QAI_DB,
        verdict=_against(limit, margin_db),
    )


def _against(limit: str | Message, margin_db: float) -> Message:
    if margin_db < 0:
        return Message("{excess:g} dB over {limit}", excess=-margin_db, limit=limit)
    return Message("{margin:g} dB under {limit}", margin=margin_db, limit=limit)

"""What a selection for a stated chance has to say: what sampling found, what it costs, or who falls short."""

from collections.abc import Callable, Iterator

from ductnoise.engine.report.uncertainty import caveat, chance_span, span_start_pct
from ductnoise.engine.report.wording import phrase
from ductnoise.engine.selection._confidence import ConfidentPlanner, Trial
from ductnoise.engine.selection._planner import Outcome, Plan
from ductnoise.engine.selection._remarks import Remark, listed
from ductnoise.engine.selection.records import Confidence, ReceiverChance, SelectionPlan
from ductnoise.engine.solve.origins import origins
from ductnoise.engine.solve.sampling import Sampled
from ductnoise.i18n import N_, Message, Quantity

_MOST_EXPLAINED = 6
_OUT_OF_REACH = (
    N_(
        "Even with perfect silencers in the slots, the chance that {name} passes is {chance}; the aim is {aim:g} %."
    ),
    N_("No silencer in the slots can bring these to their aim either: {names}."),
)
_SHORT = (
    N_("With the closest choice found, the chance that {name} passes is {chance}; the aim is {aim:g} %."),
    N_("These fall short too: {names}."),
)


def confidence_record(
    planner: ConfidentPlanner, outcome: Outcome, describe: Callable[[Plan], SelectionPlan]
) -> Confidence | None:
    """None if no choice even passes the calculation."""
    trial, plain = planner.trial(outcome.plan) if outcome.plan else planner.closest, planner.plain
    if trial is None or plain is None:
        return None
    titles = {part.id: part.title for part in planner.brief.audience.receivers}
    receivers: dict[str, ReceiverChance] = {
        name: {
            "name": titles[name],
            "aim_pct": round(100 * planner.aims[name], 6),
            "pass_probability": chance,
            "chance": chance_span(chance),
            "chance_without": chance_span(plain.trial.chances.get(name, 1)),
            "reached_pct": span_start_pct(chance),
        }
        for name, chance in sorted(trial.chances.items(), key=lambda each: each[1] - planner.aims[each[0]])
    }
    return {
        "receivers": receivers,
        "value_without": round(plain.value, 6),
        "extra": round(outcome.value - plain.value, 6) if outcome.plan else None,
        "price": _price(planner, outcome.value, plain.value) if outcome.plan else None,
        "closest": None if outcome.plan else describe(trial.plan),
        "note": caveat(trial.plan.scenarios[0].solution.design),
    }


def _price(planner: ConfidentPlanner, value: float, without: float) -> Message:
    if value <= without * (1 + 1e-9):
        return Message("The confidence costs nothing: no better choice was found without it.")

    def shown(amount: float) -> str | Quantity:
        if planner.brief.request.objective == "pressure_drop":
            return Quantity(amount, "Pa")
        if planner.brief.basis == "volume":
            return Quantity(amount, "m³", figures=3)
        return f"{amount:,.{2 if value < 100 else 0}f}"

    return Message(
        "The confidence costs {extra} more: {value}, against {without} for a choice that only passes the calculation.",
        extra=shown(value - without),
        value=shown(value),
        without=shown(without),
    )


def confidence_remarks(planner: ConfidentPlanner) -> Iterator[Remark]:
    if margin_db := planner.brief.scenarios[0].solution.design.settings.safety_margin_db:
        message = Message(
            "The design's safety margin of {margin:g} dB still holds, but is not added to what the chance needs. "
            "Set it to 0 to rely on the chance alone.",
            margin=margin_db,
        )
        yield Remark("safety_margin_kept", message)


def shortfalls(planner: ConfidentPlanner, trial: Trial) -> Iterator[Remark]:
    """Why the closest plan does not do: first the receivers that no silencer can help, and then the others."""
    titles = {part.id: part.title for part in planner.brief.audience.receivers}

    def explained(chances: dict[str, float], sampled: Sampled, one: str, more: str) -> Iterator[Remark]:
        names, found = sorted(chances, key=lambda name: chances[name] - planner.aims[name]), origins(sampled)
        for name in names[:_MOST_EXPLAINED]:
            aim = round(100 * planner.aims[name], 6)
            message = Message(one, name=titles[name], chance=chance_span(chances[name]), aim=aim)
            at = [name]
            if found[name]:
                foremost = found[name][0].inputs[0]
                at.append(foremost.part.id)
                message = Message(
                    "{message} The largest doubt is in {part}: {label}.",
                    message=message,
                    part=foremost.part.title,
                    label=phrase(foremost.kind.label),
                )
            yield Remark("chance_short", message, list(dict.fromkeys(at)))
        if rest := names[_MOST_EXPLAINED:]:
            yield Remark("chance_short", Message(more, names=listed(map(titles.__getitem__, rest))), rest)

    if planner.out_of_reach:
        yield from explained(planner.out_of_reach, planner.perfect, *_OUT_OF_REACH)
    if others := {name: trial.chances[name] for name in trial.short if name not in planner.out_of_reach}:
        yield from explained(others, planner.sampled(trial.plan), *_SHORT)

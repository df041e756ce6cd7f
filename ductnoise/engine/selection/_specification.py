"""What a silencer in one slot must do in every case, with every other slot as the design has it."""

from collections.abc import Iterator, Sequence

import numpy as np

from ductnoise.acoustics.bands import Flags, Floats, Indexes
from ductnoise.acoustics.duty import SILENCER_EXPONENT
from ductnoise.acoustics.levels import to_db
from ductnoise.engine.plain import exact, tenths
from ductnoise.engine.read.fields import Part
from ductnoise.engine.resolve.performance import Duty
from ductnoise.engine.selection._brief import Brief
from ductnoise.engine.selection._limits import NOISE_SHARE, by_scenario, headroom
from ductnoise.engine.selection._problem import Problem
from ductnoise.engine.selection._ranking import ranked
from ductnoise.engine.selection._remarks import Remark, listed
from ductnoise.engine.selection._reporting import rounded_pa
from ductnoise.engine.selection.records import SlotSpecification
from ductnoise.i18n import N_, Message

_SAFE = 1 - 1e-6  # keeps a value that meets the specification exactly off the rounding edge
_ROUNDING = 1e-9
_WORST_POINT_TRIALS = 4
_BANDS = np.arange(8)


def specification(brief: Brief, s: int) -> SlotSpecification:
    stated = np.where(brief.problem.leader == s, 0, brief.stated_choice())
    _find_worst_points(brief, s, stated)
    slot, alone = brief.slots[s], _Alone(brief.problem, s, stated)
    noise_factor, drop_factor = duty_factors(slot.duties)
    losses_db, entering, noise = map(by_scenario, alone.requirements())
    # The scenario that comes nearest to needing loss governs a band in which none does.
    loss_from = losses_db.max(axis=0).argmax(axis=0)
    governing_db = losses_db[:, loss_from, _BANDS]
    with np.errstate(divide="ignore", invalid="ignore"):  # no air, so no noise and no drop
        noises = np.where(noise_factor[:, np.newaxis] > 0, noise / noise_factor[:, np.newaxis], np.inf)
        moving = drop_factor[: len(brief.cases)] / slot.duties[0].drop_factor
        drops_pa = np.where(moving > 0, alone.spare_pa / moving, np.inf)
    unknown = unknown_drops_in_series(brief, s, stated) if np.isfinite(alone.spare_pa).any() else []
    remarks = list(_remarks(brief, alone, unknown))
    limited = governing_db.max(axis=0) > -np.inf

    def cases(scenarios: Indexes, where: Flags) -> list[str | None]:
        return [brief.scenarios[c].case if there else None for c, there in zip(scenarios, where, strict=True)]

    return {
        "slot": slot.part.id,
        "flow_m3h": slot.duties[0].flow_m3h,
        "entering_lw_db": tenths(to_db(entering[loss_from, _BANDS])),
        "required_loss_db": exact(np.ceil(governing_db.max(axis=0, initial=0) * 10 - 1e-6) / 10 + 0.0),
        "allowed_noise_lw_db": exact(np.floor(to_db(noises.min(axis=0)) * 10) / 10),
        "allowed_drop_pa": None if unknown else rounded_pa(drops_pa.min()),
        "governed_by": [
            brief.audience.receivers[row].id if there else None
            for row, there in zip(governing_db.argmax(axis=0), limited, strict=True)
        ],
        "loss_cases": cases(loss_from, limited),
        "noise_cases": cases(noises.argmin(axis=0), np.isfinite(noises.min(axis=0))),
        "drop_case": brief.cases[drops_pa.argmin()].case if np.isfinite(drops_pa.min()) else None,
        "cost_basis": brief.basis,
        "candidates": ranked(brief, s, stated, alone.rows, alone.spare_pa, spare_is_known=not unknown),
        "notes": [remark.record() for remark in [*remarks, *brief.remarks] if remark.code != "no_budget"],
    }


class _Alone:
    """What each listener hears: `floor`, `reach` times the power leaving the slot, and `crosstalk` times its gain."""

    def __init__(self, problem: Problem, s: int, stated: Indexes) -> None:
        self.limits, routes = problem.limits, problem.routes
        gain, noise = problem.of(problem.gain, stated), problem.of(problem.noise, stated)
        gain[s] = 0
        steady, onward = problem.leaving(gain, noise), problem.response(gain)[:, :, s]
        self.feed, self.feedback = problem.entering(steady)[s], (problem.between[:, s] * onward).sum(axis=1)
        self.reach = np.einsum("bls,bs->lb", problem.reach, onward)
        gain[problem.passes_of(s)] = 0
        self.floor, heard = problem.heard(problem.leaving(gain, noise)), problem.heard(steady)
        self.crosstalk = np.where(heard > self.floor * (1 + _ROUNDING), heard - self.floor, 0)
        loudest = (self.feed + problem.noise[s].max(axis=0)) / (
            1 - self.feedback
        ) * self.reach + self.crosstalk
        self.fails_anyway = self.limits.load(self.floor) > 1
        self.matters = loudest.any(axis=1) & (~self.fails_anyway | (self.limits.load(loudest) > NOISE_SHARE))
        self.rows = np.flatnonzero(self.matters)
        self.spare_pa = routes.tightest_pa(routes.spare_pa(problem.of(problem.drop_pa, stated)))[s]

    def requirements(self) -> tuple[Floats, Floats, Floats]:
        """In each column: the loss that each listener needs, the power entering, and the self-noise allowed.

        A loss is negative by as much as is spare, and has a last row of −inf in case nobody listens.
        """
        spare = np.where(self.matters[:, np.newaxis], headroom(self.limits, self.floor) * _SAFE, np.inf)
        with np.errstate(divide="ignore"):  # where a listener does not hear the slot
            most_leaving = (spare / self.reach).min(axis=0, initial=np.inf)
            entering = self.feed + self.feedback * np.minimum(most_leaving, self.feed / (1 - self.feedback))
            unsilenced = entering * self.reach + self.crosstalk
            # Self-noise may have a tenth of the headroom, or all that the sound passing leaves unused.
            noise = np.maximum(NOISE_SHARE * spare, spare - unsilenced) / self.reach
        loss_db = to_db(unsilenced / (spare * np.where(self.reach > 0, 1 - NOISE_SHARE, 1)))
        return (
            np.vstack([loss_db, np.full(len(entering), -np.inf)]),
            entering,
            noise.min(axis=0, initial=np.inf),
        )


def duty_factors(duties: Sequence[Duty]) -> tuple[Floats, Floats]:
    """In each scenario, a silencer's self-noise and installed drop over its own at the airflow as drawn."""
    drawn = duties[0]
    flow = np.array([each.flow_m3h / drawn.flow_m3h if drawn.flow_m3h else 1.0 for each in duties])
    running = np.array([each.running_share for each in duties])
    system_effect = np.array([each.drop_factor for each in duties])
    return flow ** (SILENCER_EXPONENT / 10) * running, flow**2 * system_effect


def unknown_drops_in_series(brief: Brief, s: int, stated: Indexes) -> list[Part]:
    network, own = brief.network, brief.slots[s].element
    before = set(network.upstream(own))
    return [
        network.elements[i] for i in brief.unknown_drops(stated) if i in before or own in network.upstream(i)
    ]


def _find_worst_points(brief: Brief, s: int, stated: Indexes) -> None:
    """In a room without listeners the worst point moves with the option, so look for it under a few."""
    if not any(hearing.searched for row in brief.audience.hearings for hearing in row.values()):
        return
    count = len(brief.slots[s].candidates)
    by_loss = np.argsort(-brief.problem.gain[s, : count + 1].mean(axis=1))
    for option in np.unique(by_loss[np.linspace(0, count, _WORST_POINT_TRIALS).astype(int)]):
        trial = brief.solved(brief.applied(np.where(brief.problem.leader == s, option, stated)))
        for c, scenario in enumerate(trial):
            for r in scenario.judged:
                brief.audience.add_point(c, scenario.solution.hearing(r))
    brief.listen_again()


def _remarks(brief: Brief, alone: _Alone, unknown_drops: list[Part]) -> Iterator[Remark]:
    audience = brief.audience
    if not len(alone.rows):
        yield Remark("nothing_served", Message("No receiver with a criterion hears this slot."))
    if failing := [audience.receivers[row] for row in np.flatnonzero(alone.matters & alone.fails_anyway)]:
        message = Message(
            "These fail whatever stands here: {names}. Where other sources take a whole limit, this route is "
            "held 10 dB below it.",
            names=listed(part.title for part in failing),
        )
        yield Remark("fails_anyway", message, list(dict.fromkeys(part.id for part in failing)))
    if len(alone.limits.take(alone.rows).sum_rows):
        message = Message(
            "A dBA, dBC or RC limit has been shared among the bands, so a silencer may miss one band and still pass."
        )
        yield Remark("limit_shared", message)
    heard = (hearing for row in alone.rows.tolist() for hearing in audience.hearings[row].values())
    if neutral := [each.receiver for each in heard if any(criterion.neutral for criterion in each.criteria)]:
        template = N_(
            "The figures above meet the RC number, and only the ranking also judges the balance in: {names}."
        )
        yield Remark.naming("balance_not_specified", template, neutral)
    if unknown_drops:
        template = N_(
            "The pressure drop allowed is not known, as these on the same route do not state theirs: {names}."
        )
        yield Remark.naming("drop_unknown", template, unknown_drops)

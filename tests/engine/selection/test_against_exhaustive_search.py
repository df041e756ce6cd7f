import itertools

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ductnoise.acoustics.criteria import Criterion
from ductnoise.acoustics.levels import to_db, to_power
from ductnoise.engine import calculate
from ductnoise.engine.selection import _linear, _search, select_silencers
from ductnoise.engine.selection._answer import Deadline
from ductnoise.engine.selection._limits import Limits
from ductnoise.engine.selection._optimiser import optimise
from ductnoise.engine.selection._problem import Problem, Routes
from tests.engine.selection.networks import passing_combinations, random_building, random_building_in_cases

ENERGY = {"hours_per_year": 4000, "years": 15, "tariff_per_kwh": 0.2, "efficiency_pct": 60}
CRITERIA = [Criterion("NC", 35), Criterion("NR", 40), Criterion("RC", 33), Criterion("dBA", 44)]
OTHER_CRITERIA = [
    Criterion("dBC", 58),
    Criterion("dBA", 41, whole_after_db=0),
    Criterion("dBA", 40.5, whole_after_db=1.9),
    Criterion.of_bands(np.arange(55, 15, -5), basis="bands"),
]
seeded = settings(derandomize=True, deadline=None, database=None)


# With these seeds the cases make the answer dearer than the design as drawn would.
@pytest.mark.parametrize(
    "building, seed",
    [
        *itertools.product([random_building], range(8)),
        *itertools.product([random_building_in_cases], [1, 5, 7, 13]),
    ],
)
def test_each_objective_matches_calculating_every_combination(building, seed):
    design = building(seed)
    passing = list(passing_combinations(design))
    # kW = m³/s × Pa ÷ efficiency ÷ 1000, for 60,000 hours at 0.2.
    expected = {
        ("cost", "cost"): [cost for cost, _, _ in passing],
        ("pressure_drop", "pressure_drop_pa"): [flows @ drops / flows.sum() for _, flows, drops in passing],
        ("life_cycle", "life_cycle_cost"): [c + f @ d / 3600 / 0.6 / 1000 * 12_000 for c, f, d in passing],
    }
    for (objective, key), values in expected.items():
        selection = select_silencers(design, {"objective": objective, "energy": ENERGY})
        assert selection.status == ("optimal" if passing else "infeasible")
        if not passing:
            assert selection.to_dict()["reasons"]
            break
        assert selection.to_dict()[key] == pytest.approx(min(values), abs=1e-3)
        assert calculate(selection.design).passes


def random_problem(seed):
    """Up to six slots in trees and two cases, sometimes with loops, twins and a price on pressure."""
    random = np.random.default_rng(seed)
    own, listeners = random.integers(1, 7, 2)
    cases = random.integers(1, 3)
    leader = np.array([*range(own), *random.integers(own, size=random.choice([0, 0, 2, 4]))])
    slots, columns = len(leader), 8 * cases
    shape, fitted = (slots, 4), (np.arange(4) > 0) * (np.arange(slots) < own)[:, None]
    system = np.sort(random.integers(0, 2, own))[leader]
    between, routes = np.zeros((columns, slots, slots)), np.eye(slots)
    for slot in range(slots):
        if len(upstream := np.flatnonzero(system[:slot] == system[slot])) and random.random() < 0.6:
            parent = random.choice(upstream)
            between[:, slot, parent] = random.uniform(0.1, 0.5, columns)
            routes[slot] += routes[parent]
    between += (
        (random.random() < 0.3)
        * (random.random((slots, slots)) < 0.3)
        * random.uniform(0, 0.5 / slots, between.shape)
    )
    price = np.zeros((cases, 2))
    price[random.integers(cases)] = random.choice([0, 0.3], 2) * random.integers(2) * np.isin([0, 1], system)
    criteria = [[random.choice(CRITERIA, random.integers(3)) for _ in range(listeners)] for _ in range(cases)]
    return Problem(
        allowed=np.ones(shape, dtype=bool),
        gain=to_power(-random.uniform(2, 18, (*shape, columns)) * (np.arange(4) > 0)[:, None])[leader],
        noise=to_power(random.uniform(10, 35, (*shape, columns))) * fitted[..., None],
        cost=random.integers(1, 30, shape) * 1.0 * fitted,
        drop_pa=random.integers(5, 60, (*shape, cases)) * 1.0 * fitted[..., None],
        system=system,
        feed=to_power(random.uniform(38, 50, (slots, columns))),
        between=between,
        floor=np.full((listeners, columns), 10.0),
        reach=(random.random((listeners, slots)) < 0.45)
        * to_power(-random.uniform(3, 25, (columns, listeners, slots))),
        limits=Limits.of(criteria, "guide", 0),
        routes=Routes(
            np.tile(routes[:own], (cases, 1)),
            random.choice([0, 10.0], own * cases),
            np.arange(cases).repeat(own),
            np.tile(system[:own], cases),
            random.choice([70, 100, np.inf], (cases, 2)),
            price,
        ),
        leader=leader,
    )


def optimum(problem):
    own = itertools.product(range(4), repeat=problem.leads.sum())
    choices = np.array(list(own))[:, problem.leader]
    return min(map(problem.value, choices[problem.passes(choices)]), default=np.inf)


@settings(seeded, max_examples=70)
@given(seed=st.integers(0, 10**6), listed=st.sampled_from([1, 16]), trees=st.sampled_from([0, 3]))
def test_branching_and_highs_find_the_optimum_where_nothing_is_small_enough_to_list(seed, listed, trees):
    problem = random_problem(seed)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(_search, "MAX_LISTED", listed)
        patch.setattr(_linear, "LEAST_TREES", trees)
        patch.setattr(_linear, "FIRST_CORE", 4)
        answer = optimise(problem, Deadline.after(600))
    assert answer.complete
    assert answer.choice is None or (answer.choice == answer.choice[problem.leader]).all()
    assert answer.value == pytest.approx(optimum(problem))


@settings(seeded, max_examples=50)
@given(seed=st.integers(0, 10**6), looks=st.integers(0, 60), depth=st.sampled_from([0, 1, 150]))
def test_a_search_stopped_at_any_moment_or_depth_keeps_a_valid_bound(seed, looks, depth):
    problem, clock = random_problem(seed), itertools.count()
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(_search, "MAX_LISTED", 1)
        patch.setattr(_search, "MAX_DEPTH", depth)
        patch.setattr("ductnoise.engine.selection._answer._now", lambda: next(clock) / 10)
        answer = optimise(problem, Deadline.after(looks / 10))
    best = optimum(problem)
    assert answer.bound <= best + 1e-6 and best <= answer.value + 1e-6
    assert answer.choice is None or problem.passes(answer.choice)
    assert not answer.complete or answer.value == pytest.approx(best)


@pytest.mark.parametrize("margin_db", [0, 1, 1.25])
@pytest.mark.parametrize(
    "criterion", [*CRITERIA, Criterion("NC", 33), Criterion("dBA", 41.3), *OTHER_CRITERIA], ids=str
)
def test_limits_on_energy_give_the_ratings_verdict_rounding_included(criterion, margin_db):
    random = np.random.default_rng(1)
    levels = np.array([58, 50, 44, 38, 33, 28, 24, 20]) + random.uniform(-2, 2, (2000, 8))
    levels += (criterion.margin_db(levels) - margin_db)[:, None] + random.uniform(-0.7, 0.7, (2000, 1))
    heard = to_power(levels)
    verdict = np.round(criterion.margin_db(to_db(heard)) - margin_db, 6) >= 0
    assert 0.05 < verdict.mean() < 0.97
    assert ((Limits.of([[[criterion]]], "guide", margin_db).load(heard[:, None])[:, 0] <= 1) == verdict).all()

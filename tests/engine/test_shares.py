"""Who is blamed for a room's level, and what is too faint to list."""

import numpy as np
import pytest

from ductnoise.engine import calculate
from tests.engine.builders import (
    design,
    duct,
    fan,
    flat,
    part,
    plain_end,
    room,
    sheet_rows,
    silencer,
    storeys,
)


def with_sources(*levels, criterion="NC-65"):
    sources = [
        {
            "id": f"S{k}",
            "room": "office",
            "lw_db": level if isinstance(level, list) else flat(level),
            "room_effect_db": flat(0),
        }
        for k, level in enumerate(levels)
    ]
    return calculate(design(sources=sources, rooms=[room(criterion=criterion)])).detail("office")["shares"]


def breaking_out(into, **fields):
    wall = duct(id="D-3", passes={"room": into, "sheet_mm": 0.6})
    return design(
        fan(95, id="F-1", width_mm=600, height_mm=400), wall, silencer(60), plain_end(room="store"), **fields
    )


def test_faint_sources_are_summed_into_the_rest():
    *listed, rest = with_sources(50, 11, 9, 9)
    assert [share["source"] for share in listed] == ["S0", "S1"]  # 39 dB down is listed, 41 dB is not
    assert (rest["kind"], rest["source"], rest["count"], rest["name"]) == ("rest", "", 2, "The rest")
    assert rest["lp_db"] == flat(12.0)  # twice the energy is 3 dB more
    assert sum(share["share"] for share in (*listed, rest)) == pytest.approx(1, abs=1e-12)


def test_a_source_that_counts_in_a_single_band_is_listed():
    shares = with_sources([50] * 7 + [0], [0] * 7 + [5], -50, -50)
    assert {share["source"] for share in shares} == {"S0", "S1", ""}


@pytest.mark.parametrize("criterion", ["NC-25", "NR-25", "RC-25", "30 dBA"])
def test_a_source_that_a_far_louder_one_hides_is_listed_if_it_is_near_the_criterion(criterion):
    shares = with_sources(100, 40, 20, -60, -60, criterion=criterion)
    assert [share["source"] for share in shares] == ["S0", "S1", "S2", ""]
    assert max(shares[1]["required_loss_db"]) > 0
    assert not any(shares[-1]["required_loss_db"])


def test_what_a_room_lists_does_not_grow_with_the_building():
    low, high = (calculate(storeys(count)).detail("room-0-0") for count in (6, 20))
    for key in ("shares", "machines", "route_ids", "sheet"):
        assert len(low[key]) == len(high[key]), key
    assert high["shares"][-1]["count"] == low["shares"][-1]["count"] + 14  # a fan for each storey
    assert np.sum([share["band_shares"] for share in high["shares"]], axis=0) == pytest.approx(np.ones(8))
    assert {block["id"] for section in high["sheet"] for block in section["blocks"]} <= {
        "room-0-0",
        *high["route_ids"],
    }


def test_break_out_above_a_ceiling_is_ranked_with_its_duct():
    ceiling = part("ceiling", "ceiling-1", to="office", effect_db=flat(15), **{"from": "void"})
    rooms = [room(), room("void", criterion=None), room("store")]
    detail = calculate(breaking_out("void", rooms=rooms, paths=[ceiling])).detail("office")
    top = detail["shares"][0]

    assert (top["source"], top["breakout"], top["through"]) == ("F-1", "D-3", "ceiling-1")
    assert top["via"] == "via break-out from D-3, then ceiling-1"
    assert detail["sentence"].endswith("mostly from fan F-1 through break-out from D-3, then ceiling-1.")


def test_break_out_in_the_room_and_sound_from_an_outlet_are_told_apart():
    result = calculate(breaking_out("office", rooms=[room(), room("store")]))
    assert result.detail("office")["shares"][0]["via"] == "via break-out from D-3"
    by_outlet = next(share for share in result.detail("store")["shares"] if share["source"] == "F-1")
    assert (by_outlet["via"], by_outlet["breakout"]) == ("via outlet", None)


@pytest.mark.parametrize(("machine_db", "traced"), [(0, False), (130, True)])
def test_break_in_that_is_too_faint_to_trace_is_still_on_the_sheet(machine_db, traced):
    machine = {"id": "machine", "room": "office", "lw_db": flat(machine_db)}
    raw = breaking_out("office", rooms=[room(), room("store")], sources=[machine])
    raw["systems"][0]["elements"][1]["passes"] = {"room": "office", "tl_out_db": flat(60)}
    rows = sheet_rows(calculate(raw).detail("store"))
    (row,) = (row for row in rows if row["label"].startswith("D-3 (Break-in)"))

    assert (row["refers_to"] is not None, row["label"].endswith("too faint to be traced")) == (
        traced,
        not traced,
    )
    assert None not in row["values"]

"""What a revision stores reads back as the result that it was made from."""

import json

import pytest

from ductnoise import i18n
from ductnoise.engine import DesignError, calculate, calculate_draft
from ductnoise.engine.report.frozen import Frozen, freeze
from ductnoise.engine.report.wording import phrase
from ductnoise.i18n import Message, Named, Quantity
from tests.engine.builders import design, fan, plain_end, storeys
from tests.engine.every_part import SETTINGS
from tests.engine.random_designs import random_design

READERS = [("en", "si"), ("ja", "jp"), ("en", "us")]


def stored(result, **options):
    rows = [
        (kind, key, json.dumps(content, allow_nan=False)) for kind, key, content in freeze(result, **options)
    ]
    assert len({row[:2] for row in rows}) == len(rows)
    return {(kind, key): text for kind, key, text in rows}


def reader(rows, loaded=None):
    def load(kind, key):
        if loaded is not None:
            loaded.append((kind, key))
        return json.loads(rows.get((kind, key), "null"))

    return Frozen(load)


def everything(report, language, units):
    receivers = list(report.verdict()["receivers"])
    return {
        "result": report.to_dict(language, units),
        "analysis": report.analysis(receivers[0], language, units),
        "own": [report.detail(receiver, language, units) for receiver in receivers],
        "document": list(report.details(language, units)),
        "maps": [report.level_map(receiver) for receiver in receivers],
        "particulars": report.particulars(language, units),
    }


@pytest.mark.parametrize(("language", "units"), READERS)
def test_it_reads_as_the_result_did(examples, language, units):
    for raw in [*examples, random_design(1), random_design(8)]:
        assert everything(reader(stored(calculate(raw))), language, units) == everything(
            calculate(raw), language, units
        )


def test_the_sheet_of_every_kind_of_part_reads_as_it_did():
    for name, setting in SETTINGS.items():
        result = calculate(setting.design)
        frozen = reader(stored(result))
        assert list(frozen.details("ja", "us")) == list(result.details("ja", "us")), name
        assert frozen.verdict("ja", "us") == result.verdict("ja", "us"), name


def test_japanese_outlives_the_catalog(examples, monkeypatch):
    result = calculate(examples[0])
    rows, before = stored(result), everything(result, "ja", "si")

    monkeypatch.setattr(i18n, "LANGUAGES", ("en",))
    for cached in (i18n.translate, i18n._own_text):
        cached.cache_clear()
    try:
        assert result.verdict("ja") == result.verdict("en")
        assert everything(reader(rows), "ja", "si") == before
    finally:
        for cached in (i18n.translate, i18n._own_text):
            cached.cache_clear()


def test_a_callers_own_record_is_kept_unworded():
    size = Message("{name}", name=Quantity((609.6, 406.4), "mm"))
    endless = Message("{name}", name=Quantity(float("inf"), "m"))
    extras = {"basis": [size, endless, Named("Up to 3.048 m", "3.048 m まで"), phrase("Fan"), "{a user's}"]}
    frozen = reader(stored(calculate(design(fan(), plain_end())), extras=extras))

    assert frozen.extra("basis", "en", "us") == ["24 × 16 in", "∞ ft", "Up to 10 ft", "Fan", "{a user's}"]
    assert frozen.extra("basis", "ja")[2] == "3.048 m まで"
    assert frozen.extra("other") is None


def test_an_unknown_receiver_has_no_detail_and_a_draft_cannot_be_frozen():
    frozen = reader(stored(calculate(design(fan(), plain_end()))))
    with pytest.raises(KeyError):
        frozen.detail("nowhere")
    assert frozen.analysis("nowhere")["detail"] is frozen.level_map("nowhere") is None
    with pytest.raises(DesignError):
        stored(calculate_draft(design(fan(), plain_end(room="nowhere"))))


def test_a_block_that_every_room_prints_is_stored_once():
    rows = stored(calculate(storeys(1)))
    blocks = [
        block for (kind, _), text in rows.items() if kind == "blocks" for block in json.loads(text).values()
    ]
    assert len([block for block in blocks if block["kind"] == "fan"]) == 1


def test_storage_grows_in_step_with_the_building_and_one_room_not_at_all():
    def sizes(count):
        rows, loaded = stored(calculate(storeys(count))), []
        detail = reader(rows, loaded).detail("room-0-1")
        assert {kind for kind, _ in loaded} == {"receiver", "blocks", "sheets", "phrases"}
        return sum(map(len, rows.values())), sum(len(rows[row]) for row in loaded), len(json.dumps(detail))

    small, large = sizes(12), sizes(36)
    assert large[0] < 3.2 * small[0]
    assert large[1:] == pytest.approx(small[1:], rel=0.05)


def test_progress_rises_to_the_end():
    seen = []
    stored(calculate(storeys(1)), progress=seen.append)
    assert seen == sorted(seen)
    assert seen[-1] == pytest.approx(1)

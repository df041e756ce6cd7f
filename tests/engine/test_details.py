import gc
import json
import weakref
from pathlib import Path

import jsonschema
import pytest

from ductnoise.engine import Result, calculate, describe_forms, design_json_schema
from ductnoise.engine.solve.cases import solve_cases
from tests.engine.builders import design, fan, flat, part, plain_end, room, sheet_rows, silencer

TWO_ROOMS = design(
    fan(lw_db=[70, 76, 60, 50, 40, 40, 40, 40], id="SF-1"),
    silencer(17),
    part("branch", flow_noise=False),
    plain_end("D-3"),
    plain_end("D-4", after="branch", room="store"),
    rooms=[room(), room("store")],
)


def test_the_sentence_says_how_much_where_and_from_what():
    # 76 − 17 − 3 = 56 dB at 125 Hz, where NC-35 is 52.
    sentence = calculate(TWO_ROOMS).detail("office")["sentence"]
    assert sentence == "4 dB over NC-35 at 125 Hz, mostly from fan SF-1 through terminal D-3."


def test_the_route_holds_only_what_leads_to_the_room():
    assert set(calculate(TWO_ROOMS).detail("store")["route_ids"]) == {"SF-1", "silencer", "branch", "D-4"}


def test_in_one_document_shared_rows_are_printed_once_and_referred_to():
    first, second = calculate(TWO_ROOMS).details()
    assert [block["id"] for block in second["sheet"][0]["blocks"]] == ["branch", "D-4", "store"]
    carried = sheet_rows(second)[0]
    assert (carried["role"], carried["refers_to"]) == ("carried", first["sheet"][0]["key"])
    assert carried["values"] == [53, 59, 43, 33, 23, 23, 23, 23]


def test_sources_with_one_tag_are_added_up_as_a_machine():
    casing = {
        "id": "casing",
        "room": "office",
        "lw_db": flat(40),
        "room_effect_db": flat(0),
        "equipment": "AHU",
    }
    result = calculate(
        design(fan(40, equipment="AHU"), plain_end(generated_lw_db=flat(40)), sources=[casing])
    )
    assert result.detail("office")["machines"] == [{"equipment": "AHU", "share": pytest.approx(2 / 3)}]


def test_an_acknowledgement_gives_its_reason_to_one_place():
    reason = {"code": "no_noise_data", "at": "a", "reason": "Open end"}
    ends = plain_end("a", flow_noise=True), plain_end("b", after="branch", flow_noise=True)
    findings = calculate(design(fan(), part("branch"), *ends, acknowledgements=[reason])).analysis()[
        "findings"
    ]
    (places,) = (finding["places"] for finding in findings if finding["code"] == "no_noise_data")
    assert [(place["at"], place["acknowledged"]) for place in places] == [("a", "Open end"), ("b", None)]


def test_forms_carry_units_limits_and_choices():
    fields = {field["name"]: field for field in describe_forms("ja")["elements"]["terminal"]["fields"]}
    assert (fields["flow_m3h"]["unit"], fields["flow_m3h"]["min"], fields["flow_m3h"]["required"]) == (
        "m³/h",
        0,
        True,
    )
    assert (fields["generated_lw_db"]["type"], fields["position_m"]["type"]) == ("spectrum", "vector")
    assert len(fields["terminal_type"]["choices"]) == 16
    assert fields["end_reflection"]["label"] == "開口端反射減衰"


def test_the_json_schema_accepts_the_examples_and_refuses_an_unknown_key(examples):
    validator = jsonschema.Draft202012Validator(design_json_schema())
    assert all(map(validator.is_valid, examples))
    assert not validator.is_valid(design(fan(colour="red"), plain_end()))


def test_a_share_says_whether_one_route_brings_it():
    ends = [plain_end("D-3"), plain_end("D-4", after="branch")]
    two_outlets = design(fan(), part("branch", flow_noise=False), *ends)
    assert calculate(TWO_ROOMS).detail("office")["shares"][0]["through_alone"]
    assert not calculate(two_outlets).detail("office")["shares"][0]["through_alone"]  # half by each


def test_a_dropped_result_frees_its_arrays_without_the_collector():
    gc.disable()
    try:
        solved = solve_cases(json.loads(Path("ductnoise/examples/five-routes.json").read_text("utf-8")))
        result, network = Result(solved), weakref.ref(solved.drawn.network)
        result.analysis("office")
        del result, solved
        assert network() is None
    finally:
        gc.enable()

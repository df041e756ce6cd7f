import io
import json
import zipfile

import pytest

from ductnoise.files.ifc import IfcError, _extract, _loading, is_ifc, read_ifc


def zipped(**members):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for extension, content in members.items():
            archive.writestr(f"model.{extension}", content)
    return buffer.getvalue()


def refusal(data, **options):
    with pytest.raises(IfcError) as caught:
        read_ifc(data, **options)
    return caught.value.code


def test_a_zipped_model_is_read_by_a_child_process(build):
    data = zipped(IFC=build().branched().data(), txt="notes")
    assert is_ifc(data)
    answer = json.loads(json.dumps(read_ifc(data, name="Option B").to_dict(), allow_nan=False))
    assert answer["design"]["name"] == "Option B"
    assert answer["flow_options"][0]["total_m3h"] == 1440


def test_a_model_that_the_parser_rejects_is_refused(build):
    assert refusal(build().branched().data().replace(b"'IFC4'", b"'CIS2'")) == "unreadable"


@pytest.mark.usefixtures("in_process")
@pytest.mark.parametrize(
    ("encoding", "name"),
    [("utf-8-sig", "会議室"), ("utf-16", "会議室"), ("cp932", "機能ソフト室"), ("cp1252", "Büro Süd")],
)
def test_names_survive_raw_text_and_windows_line_ends(build, encoding, name):
    text = build().branched().data().decode().replace("'office'", f"'{name}'").replace("\n", "\r\n")
    result = read_ifc(text.encode(encoding))
    assert result.design["rooms"][0]["name"] == name
    assert ("encoding-assumed" in [notice.code for notice in result.notices]) == encoding.startswith("cp")


@pytest.mark.usefixtures("in_process")
def test_a_faulty_line_is_reported(build):
    data = build().branched().data()
    assert "damaged" not in [notice.code for notice in read_ifc(data).notices]
    assert "damaged" in [
        notice.code for notice in read_ifc(data.replace(b"IFCDAMPER(", b"IFCDAMPR(")).notices
    ]


@pytest.mark.parametrize("data", [b"", b"name,63,125", zipped(xml="<workbook/>")])
def test_other_files_are_not_taken_for_models(data):
    assert not is_ifc(data)
    assert refusal(data) == "not-ifc"


def test_a_file_cut_short_is_refused_and_not_half_read(build):
    data = build().branched().data()
    assert refusal(data[:-500]) == refusal(zipped(ifc=data)[:-50]) == "unreadable"


def test_the_size_limit_holds_packed_and_unpacked(build, monkeypatch):
    data = build().branched().data()
    monkeypatch.setattr(_loading, "MAX_IFC_BYTES", len(data) - 1)
    assert refusal(data) == refusal(zipped(ifc=data)) == "too-large"


def test_a_read_that_takes_too_long_is_stopped(build, monkeypatch):
    monkeypatch.setattr(_loading, "MAX_SECONDS", 0)
    assert refusal(build().branched().data()) == "too-large"


@pytest.mark.usefixtures("in_process")
def test_too_many_parts_are_refused(build, monkeypatch):
    monkeypatch.setattr(_extract, "MAX_PARTS", 12)  # the model has 11 parts and 2 spaces
    assert refusal(build().branched().data()) == "too-large"


def test_an_unknown_airflow_unit_is_refused():
    assert refusal(b"", flow_unit="gallons") == "unknown-unit"


def test_without_ifcopenshell_the_error_says_what_to_install(monkeypatch):
    monkeypatch.setattr(_loading, "find_spec", lambda name: None)
    with pytest.raises(IfcError, match="uv sync --all-extras"):
        read_ifc(b"")


@pytest.mark.parametrize("schema", [b"IFC2X4_RC4", b"IFC4_ADD2"])
def test_a_draft_or_an_addendum_is_read_as_ifc4(build, in_process, schema):
    result = read_ifc(build().branched().data().replace(b"'IFC4'", b"'" + schema + b"'"))
    assert len(result.design["rooms"]) == 2
    assert "schema-assumed" in [notice.code for notice in result.notices]

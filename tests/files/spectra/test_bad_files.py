import io
import json
import random
import zipfile

import pytest

from ductnoise.files import limits
from ductnoise.files.errors import UnreadableFile
from ductnoise.files.spectra import KINDS
from tests.files.spectra.helpers import BANDS, FAN, FAN_CELLS, LOSS_CELLS, read, workbook


def packed(size):
    saved = io.BytesIO()
    with zipfile.ZipFile(saved, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr("xl/sharedStrings.xml", bytes(size))
    return saved.getvalue()


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: b"", "empty"),
        (lambda: b"%PDF-1.7", "PDF is damaged"),
        (lambda: b"\xd0\xcf\x11\xe0", "Save it as XLSX"),
        (lambda: workbook(A=[[1]])[:500], "damaged"),
        (lambda: b"a" * (limits.MAX_FILE_BYTES + 1), "larger than 20 MB"),
        (lambda: packed(limits.MAX_UNPACKED_BYTES + 1), "unpacks to more than 100 MB"),
        (lambda: b"a,1\n" * (limits.MAX_ROWS + 1), "more than 50,000 rows"),
        (lambda: b"a," * (limits.MAX_COLUMNS + 1), "more than 1,024 columns"),
    ],
)
def test_a_file_that_cannot_be_read_is_refused_with_its_cause(make, cause):
    with pytest.raises(UnreadableFile, match=cause):
        read(make())


SEEDS = [
    f'Title\nMark,CFM,Inlet,,,,,,,,Outlet\n,,{BANDS},{BANDS},dB(A)\nF1,"1,200",{FAN_CELLS},{FAN_CELLS},81\n',
    f"Model;Size;Price;{BANDS}\n*Short\nS1;600x400;1.200;{LOSS_CELLS}\n".replace(",", ";"),
    "Lp at 1 m\n  Hz    63   125   250   500   1k  Total\n  Fan 1   70    72    71    66   60   67\n",
    "Hz\tA\tB\n100\t.1\t.2\n125\t.2\t.3\n160\t.3\t.4\n200\t.4\t.5\n250\t.5\t.6\n315\t.5\t.6\n",
]
SPLINTERS = [
    *',;\t\n"-.%0 x\0',
    "  ",
    "\n\n",
    "1e99",
    "nan",
    "9" * 400,
    "63",
    "1k",
    "Hz",
    "dB(A)",
    "²",
    "٣",
    "１",
    "{x}",
    "\x0c",
    "\u2028",
]


def mutated(text, chance):
    for _ in range(chance.randint(1, 8)):
        start = chance.randrange(len(text) + 1)
        end = start + chance.choice([0, 0, 1, 3, 20])
        text = text[:start] + chance.choice([*SPLINTERS, "", text[start:end] * 2]) + text[end:]
    return text


def read_or_refuse(content, kind, **answers):
    try:
        reading = read(content, kind, **answers)
    except UnreadableFile as error:
        assert error.render("ja")
        return 0
    json.dumps(reading.to_dict("ja"), allow_nan=False)
    assert all(len(item.values) == 8 and item.name for item in reading.items)
    identities = [(item.properties.get("manufacturer"), item.name, item.role) for item in reading.items]
    assert len(set(identities)) == len(identities)
    return len(reading.items)


def test_damaged_text_is_read_or_refused_and_never_crashes():
    chance = random.Random(8)
    counts = []
    for _ in range(600):
        content = mutated(chance.choice(SEEDS), chance).encode(
            chance.choice(["utf-8", "utf-16", "cp932"]), "replace"
        )
        answers = chance.choice([{}, {"fill": "nearest"}, {"separator": "spaces"}, {"header_row": "2"}])
        counts.append(read_or_refuse(content, chance.choice(KINDS), **answers))
    assert 0 in counts and sum(map(bool, counts)) > 100


def test_a_damaged_workbook_is_read_or_refused_and_never_crashes():
    chance = random.Random(8)
    with zipfile.ZipFile(io.BytesIO(workbook(A=[["Tag", *BANDS.split(",")], ["F1", *FAN]]))) as archive:
        parts = {name: archive.read(name).decode() for name in archive.namelist()}
    counts = []
    for _ in range(60):
        saved, damaged = io.BytesIO(), chance.choice(list(parts))
        with zipfile.ZipFile(saved, "w") as archive:
            for name, xml in parts.items():
                archive.writestr(name, mutated(xml, chance) if name == damaged else xml)
        counts.append(read_or_refuse(saved.getvalue(), "sources"))
    assert set(counts) == {0, 1}

"""The submittal as a document: its pages, contents, fonts and what it may load."""

import io
import json
import re
from dataclasses import replace
from datetime import date
from importlib.resources import files

import pytest
from django.conf import settings
from django.utils import translation
from fontTools.ttLib import TTFont
from PIL import Image

from ductnoise.engine import calculate
from ductnoise.engine.workings import METHODS
from ductnoise.i18n import translate
from projects.submittal import _chapters, pdf
from projects.submittal.dossier import Dossier, Issue, TitleBlock
from projects.submittal.options import SECTIONS, Options
from projects.submittal.printable import printable_page

TITLE = TitleBlock("Job", date(2030, 1, 2), "1.0")


def made(design, **options):
    options = Options(**options)
    return pdf.make_pdf(Dossier.of(calculate(design), TITLE, options), options)


def flattened(outline):
    return [item for each in outline for item in (flattened(each) if isinstance(each, list) else [each])]


def test_a_document_in_parts_is_numbered_listed_and_linked_as_one(design, printed, monkeypatch):
    monkeypatch.setattr(pdf, "PAGES_PER_PART", 3)
    monkeypatch.setattr(_chapters, "LINES_PER_PIECE", 8)
    document = printed(made(design, paper="letter"))
    reader, count = document.reader, len(document.pages)

    for number, text in enumerate(document.pages, 1):
        assert "DRAFT" in text
        assert (f"Page {number} of {count}" in text) == (number > 1)
    assert {tuple(sorted(page.mediabox[2:])) for page in reader.pages} == {(612, 792)}
    assert "(continued)" in document.text
    bookmarks = {item.title: reader.get_destination_page_number(item) for item in flattened(reader.outline)}
    assert {"1 Summary of results", "4.1 SA", "5.1 Office", "7 Silencer schedule"} <= set(bookmarks)
    for title, page in bookmarks.items():
        assert title in document.pages[page]
        assert re.search(rf"{re.escape(title)} (parts 1–2 )?{page + 1} ", document.pages[1])
    targets = [
        reader.get_page_number(link.get_object()["/Dest"][0].get_object())
        for link in reader.pages[1]["/Annots"]
    ]
    assert list(dict.fromkeys(targets)) == list(dict.fromkeys(bookmarks.values()))
    fonts = {font for page in reader.pages for font in page["/Resources"]["/Font"].values()}
    assert len({font.get_object()["/BaseFont"] for font in fonts}) == len(fonts) > 4


def test_the_verdict_on_many_rooms_is_one_page_with_the_worst_first(design, printed):
    room = design["rooms"][0]
    design["rooms"] = [room | {"id": f"r{k}", "name": f"Room {k}"} for k in range(45)]
    design["sources"] = [
        {"id": f"s{k}", "room": f"r{k}", "lw_db": [20 + k] * 8, "distance_m": 2} for k in range(45)
    ]
    design["systems"] = []
    verdict, *rest = printed(made(design, sections=("verdict",), paper="letter")).pages

    listed = [int(k) for k in re.findall(r"Room (\d+) NC", verdict)]
    assert listed == list(range(44, 44 - len(listed), -1))
    assert f"lists the {len(listed)} with the least margin. All 45 follow" in verdict
    assert "1.1 All receivers" in rest[0]
    assert re.findall(r"Room (\d+) NC", " ".join(rest)) == [str(k) for k in range(45)]


def test_each_sheet_of_a_schematic_fits_one_page_with_its_caption(design, printed):
    fan, *_, outlet = design["systems"][0]["elements"]
    outlets = [outlet | {"id": f"T{k}", "after": "tee"} for k in range(22)]
    design["systems"][0]["elements"] = [fan, {"id": "tee", "kind": "branch"}, *outlets]
    pages = printed(made(design, sections=("schematics",))).pages

    assert len(pages) == 3
    assert all(f"Sheet {number} of 3" in text for number, text in enumerate(pages, 1))


def test_japanese_is_set_in_our_own_embedded_font(design, printed, caplog):
    design["rooms"][0]["name"] = "役員会議室"
    document = printed(made(design, language="ja", sections=("sheets", "schedule")))

    for words in ("役員会議室", "消音計算書", "開口端反射減衰", "所要減音量", "⊕", "Δ", "π", "Σ"):
        assert words in document.text
    for font in {font for page in document.reader.pages for font in page["/Resources"]["/Font"].values()}:
        descriptor = font.get_object()["/DescendantFonts"][0].get_object()["/FontDescriptor"]
        assert "Noto-Sans-JP" in descriptor["/FontName"]
        assert descriptor["/FontFile2"].get_data()[:4] == b"\0\1\0\0"
    assert (
        not caplog.records
    )  # WeasyPrint warns of each glyph that it draws as a box, and each rule it ignores


@pytest.mark.parametrize("language", ["en", "ja"])
def test_the_fonts_have_every_character_of_every_formula_and_page(language):
    page, options = "", Options(language, sections=tuple(SECTIONS))
    for example in ("five-routes", "hotel"):
        design = json.loads(files("ductnoise").joinpath(f"examples/{example}.json").read_text("utf-8"))
        with translation.override(language):
            response = printable_page(Dossier.of(calculate(design), TITLE, options), options, {})
        page += response.content.decode().partition("<main>")[2]
    texts = [translate(text, language) for m in METHODS.values() for text in (m.title, m.source, m.range)]
    characters = {
        each for each in "".join([page, *texts, *(m.formula for m in METHODS.values())]) if not each.isspace()
    }

    assert set("⊕λΔ√δ") <= characters
    assert all(
        f'id="{name}"' in page
        for name in SECTIONS.keys()
        - {"cover", "contents", "sheets", "text", "commissioning", "plans", "uncertainty"}
    )
    for weight in ("Regular", "Bold"):
        glyphs = TTFont(
            settings.STATICFILES_DIRS[0] / "fonts" / f"NotoSansJP-{weight}.ttf", lazy=True
        ).getBestCmap()
        assert {each for each in characters if ord(each) not in glyphs} == set()


def test_a_very_long_name_is_cut_short_where_it_is_used_and_printed_whole_once(design, printed):
    names = ["".join(f"W{k:03d}" for k in range(length)) for length in (499, 500)]
    fan, silencer, *_ = design["systems"][0]["elements"]
    fan["name"], silencer["name"] = names
    *pages, last = printed(made(design)).pages

    assert not any("W020" in page for page in pages)
    assert "mostly from fan †1 W000W001" in " ".join(pages)
    assert "†2 W000W001" in next(page for page in pages if "Qty" in page)
    assert f"Longnamesinfull†1{names[0]}†2{names[1]}" in last.replace(" ", "")


@pytest.mark.parametrize(
    ("letterhead", "count"),
    [("Line of the address\n" * 50, 3), ("a\n" * 500, 1), ("東京都千代田区" * 142, 8), ("Street\n" * 10, 40)],
    ids=["many lines", "most lines", "widest", "many revisions"],
)
@pytest.mark.parametrize("paper", ["a4", "letter"])
def test_the_cover_is_one_page_and_loses_nothing(design, printed, letterhead, count, paper):
    logo = io.BytesIO()
    Image.new("RGB", (400, 120)).save(logo, "PNG")
    issues = [Issue(f"P{k}", TITLE.dated, "For approval " * 6, "A. Preparer", "") for k in range(count)]
    about = {
        "firm": "Firm " * 20,
        "client": "Client " * 25,
        "number": "J-1",
        "name": "A long job's name " * 3,
    }
    title = replace(TITLE, letterhead=letterhead, logo=logo.getvalue(), issues=issues, **about)
    options = Options(paper=paper, sections=("cover",))
    cover, *others = printed(pdf.make_pdf(Dossier.of(calculate(design), title, options), options)).pages

    assert "".join(letterhead.split()) in re.sub("[ ·]", "", cover)
    assert "Calculated with" in cover
    assert all("Revision history" in page and "DRAFT" in page for page in others)
    assert count > 3 or not others
    assert re.findall(r"P(\d+) 2030", " ".join([cover, *others])) == [str(k) for k in reversed(range(count))]


def test_nothing_is_left_in_the_temporary_folder_even_by_a_job_that_is_stopped(design, tmp_path, monkeypatch):
    def stop(done):
        assert list(tmp_path.iterdir())
        raise KeyboardInterrupt

    monkeypatch.setattr("tempfile.tempdir", str(tmp_path))
    made(design, sections=("cover",))
    with pytest.raises(KeyboardInterrupt):
        pdf.make_pdf(Dossier.of(calculate(design), TITLE, Options()), Options(), stop)

    assert not list(tmp_path.iterdir())


def test_the_renderer_loads_our_fonts_and_no_other_file(tmp_path):
    fetcher, other = pdf.own_files_only(), tmp_path / "logo.png"
    other.write_bytes(b"not ours")

    assert fetcher.fetch(f"{pdf._BASE_URL}/static/fonts/NotoSansJP-Bold.ttf").read()[:4] == b"\0\1\0\0"
    for address in (other.as_uri(), f"{pdf._BASE_URL}/static/site.css", "data:image/svg+xml,<svg/>"):
        with pytest.raises(ValueError, match="does not load"):
            fetcher.fetch(address)

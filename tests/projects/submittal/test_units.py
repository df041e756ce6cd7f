"""The submittal in the reader's units."""

import html
import json
import re
from importlib.resources import files

import pytest
from django.core.management import call_command

from projects.models import Revision
from tests.compatibility.releases import FOLDER, owners_client

METRIC = re.compile(
    r"(?<![A-Za-zµ])(?:m³/h|m/s|m²|m³|kg|°C|mm|k?Pa|dB/km)(?![A-Za-z])|[\d(]\s?m(?![A-Za-z])(?! →)"
)
EXAMPLES = sorted(
    each.name for each in files("ductnoise").joinpath("examples").iterdir() if ".json" in each.name
)


def text_of(page):
    return " ".join(html.unescape(re.sub("<[^>]+>", " ", page.partition("<main>")[2])).split())


def users_texts(record):
    if isinstance(record, str):
        return [record] * bool(METRIC.search(record))
    inner = record.values() if isinstance(record, dict) else record if isinstance(record, list) else ()
    return [text for each in inner for text in users_texts(each)]


@pytest.mark.parametrize("example", EXAMPLES)
def test_a_us_document_has_no_metric_unit_but_in_its_formulas(example, make_project, issue, page_of):
    design = json.loads(files("ductnoise").joinpath("examples", example).read_text("utf-8"))
    project = make_project(design)
    for query in ("lang=en", f"lang=ja&revision={issue(project).pk}"):
        page = page_of(project, f"units=us&{query}")
        text = text_of(re.sub(r'(?s)<(\w+) class="[^"]*in-si">.*?</\1>', "", page))
        for own in sorted(users_texts(design), key=len, reverse=True):
            text = text.replace(own, "")

        assert [text[found.start() - 40 : found.end() + 10] for found in METRIC.finditer(text)] == []
        assert "cfm" in text
        assert re.search("inputs are in the SI units|入力値は SI 単位", text)


@pytest.fixture
def american(design, make_project):
    """A 24 × 16 × 9 ft room, and 2,400 cfm through a 24 × 18 in silencer, 5 ft long, that takes 0.25 in. w.g."""
    fan, silencer, *_, outlet = design["systems"][0]["elements"]
    design["rooms"][0] |= {"length_m": 7.3152, "width_m": 4.8768, "height_m": 2.7432}
    fan |= {"width_mm": 609.6, "height_mm": 457.2}
    silencer |= {"length_m": 1.524, "pressure_drop_pa": 62.272}
    outlet |= {"flow_m3h": 4077.6259, "position_m": [1.2192, 2.4384, 2.7432], "distance_m": None}
    design["systems"][0]["elements"] = [fan, silencer, outlet]
    return make_project(design)


def test_what_an_american_typed_is_printed_as_typed(american, page_of):
    text = text_of(page_of(american, "units=us"))

    assert "24 × 16 × 9" in text
    # By hand: 2,400 cfm through 3 ft² is 800 fpm.
    assert "24 × 18 × 60 2,400 Forward 800 0.25" in text
    assert "W = 24 in; H = 18 in; L = 5 ft; Q = 2,400 cfm; U = 800 fpm; Δp = 0.25 in. w.g." in text
    assert "24×18 2,400 cfm" in text
    assert "5 ft ● Listener" in text


@pytest.mark.parametrize(
    ("units", "flow", "drop"),
    # By hand: 4077.6 / 3.6 = 1132.7, and 62.272 / 9.80665 = 6.35.
    [("si", "4,078 m³/h", "62 Pa"), ("si_ls", "1,133 L/s", "62 Pa"), ("jp", "4,078 CMH", "6.3 mmAq")],
)
def test_the_metric_systems_differ_in_airflow_and_pressure(american, page_of, units, flow, drop):
    text = text_of(page_of(american, f"units={units}"))

    assert f"Q = {flow}; U = 4.1 m/s; Δp = {drop}" in text
    assert f"{flow} · Silencers on any one route: at most {drop}" in text
    assert "7.32 × 4.88 × 2.74" in text


def test_the_users_own_units_hold_unless_others_are_chosen(american, viewer, client, page_of, printed):
    viewer.units = "us"
    viewer.save()
    over_the_api = client.get(f"/api/v1/projects/{american.pk}/report/?sections=criteria")

    assert "24 × 16 × 9" in printed(over_the_api.content).text
    assert "7.32 × 4.88 × 2.74" in page_of(american, "sections=criteria&units=si")


def test_a_review_links_document_is_in_the_links_units(american, issue, owner, client_for, printed):
    links = f"/api/v1{issue(american).get_absolute_url()}links/"
    link = client_for(owner).post(links, {"label": "Client", "units": "us"}).json()["url"]

    assert "24 × 16 × 9" in printed(client_for(None).get(f"{link}report.pdf").content).text


@pytest.mark.slow
def test_a_revision_of_the_first_release_prints_in_any_units_and_says_what_is_still_si(
    transactional_db, printed
):
    call_command("restore", str(FOLDER / "0.1.0" / "database.backup.gz"))
    revision = Revision.objects.get()
    address = f"/projects/{revision.project_id}/report.pdf?revision={revision.pk}"
    text = printed(owners_client().get(f"{address}&units=us&lang=en").content).text
    page = owners_client().get(address.replace(".pdf", "/") + "&units=si&lang=en").text

    assert "Size, L × W × H (ft)" in text
    assert "Sizes are in mm" in text
    assert "are in SI units, as issued" in text
    assert "as issued" not in page

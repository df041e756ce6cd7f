import io
import re

import pytest
from pypdf import PdfReader

from projects.submittal import delivery


class Printed:
    """A PDF as a reader sees it. Runs of spaces are one space, and a minus sign is a hyphen."""

    def __init__(self, content):
        self.reader = PdfReader(io.BytesIO(content))
        self.pages = [" ".join(page.extract_text().replace("−", "-").split()) for page in self.reader.pages]
        self.text = " ".join(self.pages)

    def has_in_order(self, spectra):
        """Whether each spectrum is printed, to 0.1 dB, after the one before."""
        text, start = self.text.replace("*", " "), 0
        for values in spectra:
            figures = r"\s+".join("–" if value is None else re.escape(f"{value:z.1f}") for value in values)
            found = re.compile(rf"(?<![\d.-]){figures}(?!\d)").search(text, start)
            assert found, f"{values} is not printed after {text[start - 80 : start]}"
            start = found.end()
        return True


@pytest.fixture(autouse=True)
def no_worker_is_coming(monkeypatch):
    monkeypatch.setattr("projects.submittal._waiting.WORKER_TAKES_WITHIN_S", 0)
    # Starting a process for each PDF would double the time of these tests.
    monkeypatch.setattr(delivery, "make_pdf_apart", lambda *arguments: delivery.make_pdf(*arguments))


@pytest.fixture
def printed():
    return Printed


@pytest.fixture
def client(client_for, viewer):
    return client_for(viewer)


@pytest.fixture
def pdf_of(client):
    def get(project, query=""):
        response = client.get(f"/projects/{project.pk}/report.pdf?{query}")
        assert (response.status_code, response["Content-Type"]) == (200, "application/pdf")
        return Printed(response.content)

    return get


@pytest.fixture
def page_of(client):
    def get(project, query=""):
        response = client.get(f"/projects/{project.pk}/report/?{query}")
        assert response.status_code == 200
        return response.content.decode()

    return get

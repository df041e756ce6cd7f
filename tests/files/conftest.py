import pytest


@pytest.fixture
def in_process(monkeypatch):
    """Spares a test that reads many PDFs a child process for each."""
    monkeypatch.setattr(
        "ductnoise.files._documents.call_apart", lambda read, *arguments, **_: read(*arguments)
    )

"""Heavy requests take turns."""

import threading
import time
from concurrent.futures import ThreadPoolExecutor
from fnmatch import filter as matching

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import URLResolver, get_resolver

from ductnoise.web import gate
from ductnoise.web.errors import Refusal
from projects.jobs import admission


def wait_until_waiting(lane, count):
    deadline = time.monotonic() + 60
    while len(lane._waiting) < count:
        assert time.monotonic() < deadline
        time.sleep(0.001)


def test_turns_come_in_order_and_whoever_finds_no_place_is_refused_at_once(monkeypatch):
    monkeypatch.setattr(gate, "LONGEST_WAIT_S", 120)
    lane, served = gate.Lane(turns=1, places=4), []

    def ask(asker):
        with lane.turn(asker):
            served.append(asker)

    with ThreadPoolExecutor(4) as pool, lane.turn("first"):
        for count, asker in enumerate("aabc", start=1):
            pool.submit(ask, asker)
            wait_until_waiting(lane, count)
            if count >= 2:
                with pytest.raises(Refusal):
                    ask("a")  # it has half the places
        with pytest.raises(Refusal):
            ask("d")
    assert sorted(served) == list("aabc")
    assert served[0] == "a"


def test_one_asker_cannot_take_every_turn(monkeypatch):
    monkeypatch.setattr(gate, "LONGEST_WAIT_S", 0.01)
    lane = gate.Lane(turns=2, places=4)
    with lane.turn("a"):
        with pytest.raises(Refusal), lane.turn("a"):
            pass
        with lane.turn("b"):
            pass


def test_no_more_run_at_once_than_there_are_turns():
    lane, running, most = gate.Lane(turns=2, places=100), set(), []

    def work(number):
        with lane.turn(str(number % 7)):
            running.add(threading.get_ident())
            time.sleep(0.002)
            most.append(len(running))
            running.remove(threading.get_ident())

    with ThreadPoolExecutor(12) as pool:
        list(pool.map(work, range(60)))
    assert (len(most), max(most)) == (60, 2)


@pytest.mark.parametrize("threads", [4, 8, 24, 100])
def test_a_quarter_of_the_threads_is_never_held(threads):
    assert sum(lane.turns + lane.places for lane in gate._lanes(threads)) <= threads * 3 / 4


@pytest.fixture
def close(monkeypatch):
    return lambda name: monkeypatch.setattr(gate, name, gate.Lane(turns=0, places=0))


def test_while_large_work_is_refused_small_work_goes_on(
    close, client_for, owner, project, design, monkeypatch
):
    close("LARGE")
    client, url = client_for(owner), f"/api/v1/projects/{project.pk}/"
    assert client.post("/api/v1/analyse/", {"design": design}).status_code == 200
    assert client.get(f"{url}result/").status_code == 200

    monkeypatch.setattr(admission, "LARGE_DESIGN_PARTS", 4)
    refused = [
        client.post("/api/v1/analyse/", {"design": design | {"note": " " * 500_000}}),
        client.post(f"{url}site-drawings/", {"file": SimpleUploadedFile("a.png", bytes(5000))}, "multipart"),
        client.get(f"{url}result/"),
    ]
    assert {(each.status_code, each["Retry-After"]) for each in refused} == {(503, "2")}


def test_saves_and_the_health_check_wait_for_no_turn(close, client_for, owner, project, design):
    close("LARGE"), close("SMALL")
    client = client_for(owner)
    assert client.put(f"/api/v1/projects/{project.pk}/design/", design).status_code == 200
    assert client.get("/healthz").status_code == 200
    page = client.get(f"/projects/{project.pk}/checklist/")
    assert (page.status_code, page["Refresh"]) == (503, "2")


def route_names(resolver, prefix=""):
    for each in resolver.url_patterns:
        if isinstance(each, URLResolver):
            yield from route_names(each, f"{prefix}{each.namespace}:" if each.namespace else prefix)
        else:
            yield f"{prefix}{each.name}"


def test_every_route_named_as_heavy_exists():
    names = list(route_names(get_resolver()))
    listed = admission.HEAVY_ROUTES + admission.HEAVY_WHEN_POSTED + admission.LIGHT_ROUTES
    assert [pattern for pattern in listed if not matching(names, pattern)] == []

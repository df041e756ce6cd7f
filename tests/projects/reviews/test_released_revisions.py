"""Revisions and links as 0.1.0 stored them."""

from importlib import import_module

from django.apps import apps
from django.core.management import call_command
from pydantic import TypeAdapter

from ductnoise.engine.report.detail import Detail
from ductnoise.engine.report.records import Analysis, Results
from ductnoise.engine.report.schedule import ScheduleLine
from projects.models import ReviewLink, Revision, Snapshot
from projects.revisions.comparison import compare
from tests.compatibility.releases import FOLDER

migration = import_module("projects.migrations.0002_recount_revisions_and_give_links_units")


def test_they_are_counted_again_without_the_rooms_that_nothing_reaches(revision):
    statuses = {"a": "pass", "b": "pass", "c": "fail", "d": "silent", "e": "no_criterion"}
    revision.snapshots.all().delete()
    analysis = Snapshot.of("analysis", {"receivers": {k: {"status": v} for k, v in statuses.items()}}, "en")
    revision.snapshots.add(analysis, bulk=False)
    Revision.objects.update(rated_count=4, failing_count=1)

    migration.recount(apps, None)
    assert Revision.objects.values_list("rated_count", "failing_count", "silent_count").get() == (3, 1, 1)


def test_a_link_keeps_the_units_of_whoever_made_it(link, owner):
    owner.units = "us"
    owner.save()
    migration.keep_units(apps, None)
    assert ReviewLink.objects.get().units == "us"


def test_they_open_in_any_units_with_the_figures_that_were_issued(transactional_db, client):
    call_command("restore", str(FOLDER / "0.1.0" / "database.backup.gz"))
    revision = Revision.objects.get()
    issued = revision.stored("analysis", language="en")["receivers"]
    ReviewLink.objects.update(units="us", language="en")
    link = ReviewLink.objects.get().path

    verdict = client.get(link)
    assert {each["id"]: each["dba"] for each in verdict.context["receivers"]} == {
        key: each["dba"] for key, each in issued.items()
    }
    for room, summary in issued.items():
        page = client.get(f"{link}room/", {"id": room})
        assert page.context["boot"]["detail"]["lp_db"] == summary["lp_db"]
        assert "its sentences are in SI units" in page.text
    assert client.get(f"{link}room/?id=attic").status_code == 404

    # They have every key that today's answers promise.
    TypeAdapter(Results).validate_python(revision.to_dict("ja", "us"))
    TypeAdapter(Analysis).validate_python(revision.analysis(next(iter(issued)), "ja", "us"))
    TypeAdapter(list[Detail]).validate_python(list(revision.details()))
    TypeAdapter(list[ScheduleLine]).validate_python(revision.particulars()["schedule"])
    assert any(share["via"].startswith("via ") for each in revision.details() for share in each["shares"])
    assert {each["dba_change_db"] for each in compare(revision, revision)["receivers"]} <= {0, None}

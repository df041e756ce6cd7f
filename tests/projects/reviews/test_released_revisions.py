"""Revisions and links as 0.1.0 stored them."""

from importlib import import_module

from django.apps import apps

from projects.models import ReviewLink, Revision, Snapshot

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

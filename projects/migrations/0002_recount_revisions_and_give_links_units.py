import json
import zlib
from collections import Counter

from django.db import migrations, models


def recount(apps, schema_editor):
    """0.1.0 counted a room that no source reaches as one that meets its criterion."""
    analyses = apps.get_model("projects", "Snapshot").objects.filter(kind="analysis", language="en")
    revisions = apps.get_model("projects", "Revision").objects
    for analysis in analyses.iterator(chunk_size=20):
        receivers = json.loads(zlib.decompress(analysis.content))["receivers"]
        found = Counter(receiver["status"] for receiver in receivers.values())
        revisions.filter(pk=analysis.revision_id).update(
            rated_count=found["pass"] + found["fail"],
            failing_count=found["fail"],
            silent_count=found["silent"],
        )


def keep_units(apps, schema_editor):
    """0.1.0 showed a link in the units of whoever made it."""
    links = apps.get_model("projects", "ReviewLink").objects
    for units in ["si_ls", "jp", "us"]:
        links.filter(created_by__units=units).update(units=units)


class Migration(migrations.Migration):
    dependencies = [
        ("projects", "0001_initial"),
    ]

    operations = [
        migrations.AddField(
            model_name="reviewlink",
            name="units",
            field=models.CharField(
                choices=[
                    ("si", "SI (mm, m³/h, Pa)"),
                    ("si_ls", "SI (mm, L/s, Pa)"),
                    ("jp", "Japanese (mm, CMH, mmAq)"),
                    ("us", "US (in, cfm, in. w.g.)"),
                ],
                default="si",
                max_length=8,
                verbose_name="Units",
            ),
        ),
        migrations.AddField(
            model_name="revision",
            name="records_version",
            field=models.PositiveSmallIntegerField(default=1, editable=False),
        ),
        migrations.AddField(
            model_name="revision",
            name="silent_count",
            field=models.PositiveIntegerField(default=0),
        ),
        migrations.RunPython(recount, migrations.RunPython.noop),
        migrations.RunPython(keep_units, migrations.RunPython.noop),
    ]

from django.db import migrations
from django.db.models import Q


def move(apps, _editor):
    """A site drawing was lent to its project's options, so they and all their revisions hold it."""
    SiteDrawing, Drawing, Project, Revision = (
        apps.get_model("projects", name) for name in ("SiteDrawing", "Drawing", "Project", "Revision")
    )
    for key in list(SiteDrawing.objects.values_list("pk", flat=True)):
        old = SiteDrawing.objects.get(pk=key)
        first = old.project.option_of_id or old.project_id
        family = Project.objects.filter(Q(pk=first) | Q(option_of=first))
        fields = {"kind": "image", "is_site_picture": True, "content": old.png}
        drawing, _is_new = Drawing.objects.update_or_create(fields, team_id=old.project.team_id, digest=old.digest)
        drawing.projects.add(*family.values_list("pk", flat=True))
        drawing.revisions.add(*Revision.objects.filter(project__in=family).values_list("pk", flat=True))


class Migration(migrations.Migration):
    dependencies = [("projects", "0008_remember_schedule_mappings")]

    operations = [migrations.RunPython(move)]

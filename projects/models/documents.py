"""Documents that are made once and kept."""

from django.db import models

from projects.models.revisions import Revision


class KeptPdf(models.Model):
    """A revision's submittal for one set of choices. Deleting it costs only the time to make it again."""

    revision = models.ForeignKey(Revision, models.CASCADE, related_name="pdfs", db_index=False)
    key = models.CharField(max_length=200)
    content = models.BinaryField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["revision", "key"], name="kept_pdf_key")]

    def __str__(self) -> str:
        return self.key

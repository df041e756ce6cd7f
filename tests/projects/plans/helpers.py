from django.core.files.uploadedfile import SimpleUploadedFile

from projects.jobs import Run, run_pending
from projects.plans import jobs, store


class _Unwatched(Run):
    def progress(self, fraction, message=""):
        pass


def add_drawing(project, content, kind="pdf", file_name="plan.pdf"):
    """Store and read a drawing, and give its digest."""
    drawing = store.add(project, content, kind=kind, file_name=file_name)
    return jobs.read_drawing(_Unwatched(0, 0), project.pk, drawing.pk)["drawing"]


def finished(client, response):
    assert response.status_code == 202, response.content
    run_pending()
    return client.get(response.json()["url"]).json()


def upload(client, project, content, name="plan.pdf"):
    file = {"file": SimpleUploadedFile(name, content)}
    return client.post(f"/api/v1/projects/{project.pk}/drawings/", file, format="multipart")

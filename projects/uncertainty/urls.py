from django.urls import path

from projects.uncertainty import api

app_name = "uncertainty"
urlpatterns = [
    path("api/v1/projects/<int:project_id>/uncertainty/", api.sample, name="sample"),
    path(
        "api/v1/projects/<int:project_id>/revisions/<int:revision_id>/uncertainty/", api.issued, name="issued"
    ),
]

from django.urls import path

from projects.commissioning import api, pages

_PROJECT = "projects/<int:project_id>/"

app_name = "commissioning"
urlpatterns = [
    path(f"{_PROJECT}measurements/", pages.measurements, name="page"),
    path("api/v1/commissioning/", api.of_design, name="api-design"),
    path("api/v1/read-meter/", api.read_meter_file, name="api-meter"),
    path(f"api/v1/{_PROJECT}commissioning/", api.of_project, name="api-project"),
    path(f"api/v1/{_PROJECT}commissioning/adopt/", api.adopt, name="api-adopt"),
    path(
        f"api/v1/{_PROJECT}revisions/<int:revision_id>/commissioning/", api.of_revision, name="api-revision"
    ),
]

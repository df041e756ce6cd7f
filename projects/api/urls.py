from django.urls import path

from projects.api import calculation, following, jobs, parts, paste, projects
from projects.parts import COLLECTIONS

app_name = "api"
urlpatterns = [
    path("calculate/", calculation.calculate, name="calculate"),
    path("analyse/", calculation.analyse, name="analyse"),
    path("level-map/", calculation.level_map, name="level-map"),
    path("read-paste/", paste.read_paste, name="read-paste"),
    path("forms/", calculation.forms, name="forms"),
    path("projects/", projects.ProjectList.as_view(), name="projects"),
    path("projects/<int:project_id>/", projects.ProjectDetail.as_view(), name="project"),
    path("projects/<int:project_id>/design/", projects.ProjectDesign.as_view(), name="design"),
    path("projects/<int:project_id>/latest/", following.latest, name="latest"),
    path("projects/<int:project_id>/replaced/", following.replaced, name="replaced"),
    path("projects/<int:project_id>/result/", projects.result, name="result"),
    path("projects/<int:project_id>/analysis/", projects.analysis, name="analysis"),
    path("projects/<int:project_id>/copy/", projects.copy, name="copy"),
    path("projects/<int:project_id>/options/", projects.options, name="options"),
    path("projects/<int:project_id>/recover/", projects.recover, name="recover"),
    *(route for collection in COLLECTIONS for route in parts.routes(collection)),
    path("jobs/<int:job_id>/", jobs.detail, name="job"),
    path("jobs/<int:job_id>/cancel/", jobs.cancel, name="job-cancel"),
    path("jobs/<int:job_id>/file/", jobs.file, name="job-file"),
]

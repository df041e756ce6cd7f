from django.urls import path

from projects.pages import listing, project

app_name = "projects"
urlpatterns = [
    path("", listing.project_list, name="list"),
    path("projects/deleted/", listing.deleted_projects, name="deleted"),
    path("projects/new/", project.new_project, name="new"),
    path("projects/create/", project.create, name="create"),
    path("projects/<int:project_id>/", project.editor, name="editor"),
    path("projects/<int:project_id>/details/", project.details, name="details"),
    path("projects/<int:project_id>/design.json", project.design_file, name="file"),
    path("projects/<int:project_id>/copy/", project.copy, name="copy"),
    path("projects/<int:project_id>/delete/", project.delete, name="delete"),
    path("projects/<int:project_id>/recover/", project.recover, name="recover"),
    path("jobs/<int:job_id>/", project.job, name="job"),
]

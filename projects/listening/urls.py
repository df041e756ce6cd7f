from django.urls import path

from projects.listening import views

app_name = "listening"
urlpatterns = [
    path("api/v1/projects/<int:project_id>/sounds/", views.of_draft, name="draft"),
    path("api/v1/sound/", views.wav, name="wav"),
    path("projects/<int:project_id>/revisions/<int:revision_id>/sounds/", views.of_issued, name="issued"),
    path("review/<slug:token>/sounds/", views.of_link, name="link"),
    path("review/<slug:token>/sound/", views.link_wav, name="link-wav"),
]

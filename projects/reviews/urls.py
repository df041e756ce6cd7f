from django.urls import path

from projects.reviews import api, pages

_LINKS = "api/v1/projects/<int:project_id>/revisions/<int:revision_id>/links/"
_THREADS = "api/v1/projects/<int:project_id>/threads/"

app_name = "review"
urlpatterns = [
    path("review/<slug:token>/", pages.verdict, name="verdict"),
    path("review/<slug:token>/picture/", pages.picture, name="picture"),
    path("review/<slug:token>/room/", pages.room, name="room"),
    path("review/<slug:token>/logo.png", pages.logo, name="logo"),
    path("review/<slug:token>/report.pdf", pages.pdf, name="pdf"),
    path("review/<slug:token>/report.xlsx", pages.route_workbook, name="route-workbook"),
    path("review/<slug:token>/plans.pdf", pages.plans, name="plans"),
    path("review/<slug:token>/report/", pages.pdf_job, name="pdf-job"),
    path(_LINKS, api.LinkList.as_view(), name="api-links"),
    path(f"{_LINKS}<int:link_id>/", api.revoke_link, name="api-link"),
    path(_THREADS, api.threads, name="api-threads"),
    path(f"{_THREADS}<int:thread_id>/comments/", api.answer, name="api-answer"),
    path(f"{_THREADS}<int:thread_id>/comments/<int:comment_id>/", api.delete_comment, name="api-comment"),
    path(f"{_THREADS}<int:thread_id>/resolution/", api.resolve, name="api-resolve"),
]

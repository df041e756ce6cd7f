from django.urls import path

from projects.plans import api, delivery, differences

_PROJECT = "api/v1/projects/<int:project_id>/"
_DRAWING = f"{_PROJECT}drawings/<slug:digest>/"
_PAGE = f"{_DRAWING}pages/<int:number>/"

app_name = "plans"
urlpatterns = [
    path(f"{_PROJECT}drawings/", api.DrawingList.as_view(), name="drawings"),
    path(f"{_PROJECT}drawing-differences/", differences.differences, name="differences"),
    path(f"{_PROJECT}marked-up-plan/", delivery.marked_up, name="marked-up"),
    path(
        "projects/<int:project_id>/revisions/<int:revision_id>/plans.pdf",
        delivery.revision_pdf,
        name="revision-pdf",
    ),
    path(_DRAWING, api.DrawingDetail.as_view(), name="drawing"),
    path(f"{_DRAWING}file/", api.file, name="file"),
    path(_PAGE, api.page, name="page"),
    path(f"{_PAGE}lines/", api.lines, name="lines"),
    path(f"{_PAGE}tiles/<int:level>/<int:column>/<int:row>.png", api.tile, name="tile"),
]

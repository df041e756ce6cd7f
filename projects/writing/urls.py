from django.urls import path

from projects.writing import api, pages

_PROJECT = "projects/<int:project_id>/"
_REVISION = f"{_PROJECT}revisions/<int:revision_id>/"

app_name = "writing"
urlpatterns = [
    path(f"{_PROJECT}writing/", pages.outline, name="outline"),
    path(f"{_PROJECT}writing/section/", pages.section, name="section"),
    path(f"{_PROJECT}writing/template/", pages.section, {"is_template": True}, name="template"),
    path(f"{_REVISION}picture/", pages.issued_picture, name="picture"),
    path(f"api/v1/{_PROJECT}report/sections/", api.SectionList.as_view(), name="api-sections"),
    path(
        f"api/v1/{_PROJECT}report/sections/<int:section_id>/", api.SectionDetail.as_view(), name="api-section"
    ),
    path(f"api/v1/{_PROJECT}report/outline/", api.ReportOutline.as_view(), name="api-outline"),
    path(f"api/v1/{_PROJECT}report/pictures/", api.pictures, name="api-pictures"),
    path(f"api/v1/{_REVISION}sections/", api.issued, name="api-issued"),
    path("api/v1/report-templates/", api.SectionList.as_view(), name="api-templates"),
    path("api/v1/report-templates/<int:section_id>/", api.SectionDetail.as_view(), name="api-template"),
]

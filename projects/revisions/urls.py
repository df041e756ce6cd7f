from django.urls import path

from projects.revisions import api, pages

_ALL = "projects/<int:project_id>/revisions/"
_ONE = f"{_ALL}<int:revision_id>/"

app_name = "revisions"
urlpatterns = [
    path(_ALL, pages.revision_list, name="list"),
    path(f"{_ALL}compare/", pages.compare, name="compare"),
    path(_ONE, pages.detail, name="detail"),
    path(f"{_ONE}room/", pages.room, name="room"),
    path(f"{_ONE}design.json", pages.design_file, name="file"),
    path(f"{_ONE}restore/", pages.restore, name="restore"),
    path(f"{_ONE}links/<int:link_id>/revoke/", pages.revoke_link, name="revoke-link"),
    path(f"{_ONE}comments/<int:comment_id>/delete/", pages.delete_comment, name="delete-comment"),
    path(f"api/v1/{_ALL}", api.RevisionList.as_view(), name="api-list"),
    path(f"api/v1/{_ALL}compare/", api.compare, name="api-compare"),
    path(f"api/v1/{_ONE}", api.detail, name="api-detail"),
    path(f"api/v1/{_ONE}design/", api.design, name="api-design"),
    path(f"api/v1/{_ONE}result/", api.result, name="api-result"),
    path(f"api/v1/{_ONE}analysis/", api.analysis, name="api-analysis"),
    path(f"api/v1/{_ONE}restore/", api.restore, name="api-restore"),
]

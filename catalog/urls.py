from django.urls import include, path
from rest_framework.routers import SimpleRouter

from catalog import api, usage_api, views
from catalog.models import KINDS

_router = SimpleRouter()
for _kind, _model in KINDS.items():
    _router.register(_kind, api.Entries.of(_model), basename=_kind)

app_name = "catalog"
urlpatterns = [
    path("catalog/", views.entries, name="index"),
    path("catalog/<slug:kind>/", views.entries, name="list"),
    path("api/v1/catalog/", api.Kinds.as_view()),
    path("api/v1/catalog/pick/", usage_api.pick, name="pick"),
    path("api/v1/catalog/uses/", usage_api.uses, name="uses"),
    path("api/v1/catalog/update/", usage_api.update, name="update"),
    path("api/v1/catalog/box-sizes/", usage_api.box_sizes, name="box-sizes"),
    path("api/v1/catalog/", include(_router.urls)),
]

from django.urls import path

from projects.data_sheets import api, filling

_SHEETS = "api/v1/data-sheets/"

app_name = "data-sheets"
urlpatterns = [
    path(_SHEETS, api.upload, name="upload"),
    path(f"{_SHEETS}<slug:digest>/", api.file, name="file"),
    path(f"{_SHEETS}<slug:digest>/pages/<int:number>.png", api.page, name="page"),
    path("api/v1/import/part/", filling.fill, name="fill"),
]

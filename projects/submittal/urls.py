from django.urls import path

from projects.submittal import views

_PROJECT = "projects/<int:project_id>/"

app_name = "submittal"
urlpatterns = [
    path(f"{_PROJECT}submittal/", views.choose, name="choose"),
    path(f"{_PROJECT}report/", views.page, name="page"),
    path(f"{_PROJECT}report.pdf", views.pdf, name="pdf"),
    path(f"{_PROJECT}report.docx", views.pdf, {"ending": "docx"}, name="word"),
    path(f"api/v1/{_PROJECT}report.docx", views.api_word, name="api-word"),
    path(f"{_PROJECT}report.xlsx", views.pdf, {"ending": "xlsx"}, name="route-workbook"),
    path(f"api/v1/{_PROJECT}report.xlsx", views.api_route_workbook, name="api-route-workbook"),
    path(f"api/v1/{_PROJECT}report/", views.api, name="api"),
]

from django.urls import path

from projects.selection import api, offer_preview, tender

app_name = "selection"
urlpatterns = [
    path("api/v1/selection/", api.request_fields, name="request"),
    path("api/v1/selection/slot/", api.slot, name="slot"),
    path("api/v1/projects/<int:project_id>/selection/", api.start, name="start"),
    path("api/v1/projects/<int:project_id>/tender/", tender.start, name="tender"),
    path("api/v1/jobs/<int:job_id>/tender/offers/", tender.offers, name="tender-offers"),
    path(
        "api/v1/jobs/<int:job_id>/tender/offers/preview/", offer_preview.preview, name="tender-offers-preview"
    ),
    path("api/v1/jobs/<int:job_id>/tender/<str:filename>", tender.file, name="tender-file"),
]

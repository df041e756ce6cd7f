from django.urls import include, path

urlpatterns = [
    path("", include("projects.pages.urls")),
    path("", include("projects.revisions.urls")),
    path("", include("projects.submittal.urls")),
    path("", include("projects.writing.urls")),
    path("", include("projects.reviews.urls")),
    path("api/v1/", include("projects.api.urls")),
    path("", include("projects.options.urls")),
    path("", include("projects.data_sheets.urls")),
    path("", include("projects.exchange.urls")),
    path("", include("projects.selection.urls")),
    path("", include("projects.uncertainty.urls")),
    path("", include("projects.listening.urls")),
    path("", include("projects.site.urls")),
    path("", include("projects.plans.urls")),
    path("", include("projects.calculators.urls")),
    path("", include("projects.checklist.urls")),
    path("", include("projects.commissioning.urls")),
]

from django.urls import path

from projects.exchange import catalog_import, exports, mappings, network_import, pages, rating_paste

app_name = "exchange"
_PROJECT = "api/v1/projects/<int:project_id>/"
urlpatterns = [
    path("import/catalog/", pages.catalog_import, name="catalog-import"),
    path("import/network/", pages.network_import, name="network-import"),
    path("projects/<int:project_id>/exchange/", pages.project_files, name="project"),
    path("api/v1/import/catalog/", catalog_import.commit, name="api-catalog"),
    path("api/v1/import/catalog/preview/", catalog_import.preview, name="api-catalog-preview"),
    path("api/v1/import/ratings/", rating_paste.read_ratings, name="api-ratings"),
    path("api/v1/import/network/", network_import.create, name="api-network"),
    path("api/v1/import/network/preview/", network_import.preview_new, name="api-network-preview"),
    path(f"{_PROJECT}import/", network_import.replace_design, name="api-replace"),
    path(f"{_PROJECT}import/preview/", network_import.preview_replacement, name="api-replace-preview"),
    path(f"{_PROJECT}merge/", network_import.merge, name="api-merge"),
    path(f"{_PROJECT}merge/preview/", network_import.preview_merge, name="api-merge-preview"),
    path("api/v1/import/mapping/", mappings.firms_mapping, name="api-mapping"),
    path(f"{_PROJECT}export/<str:filename>", exports.export, name="export"),
    path("api/v1/schedule-template.xlsx", exports.template, name="template"),
    path("api/v1/design-schema.json", exports.design_schema, name="design-schema"),
]

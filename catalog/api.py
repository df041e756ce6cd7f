"""/api/v1/catalog/: the kinds, and the entries of each."""

from typing import Any

from django.db import IntegrityError, transaction
from django.db.models import FloatField, QuerySet
from django.utils.translation import gettext as _
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema, extend_schema_view
from rest_framework import exceptions, viewsets
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.serializers import BaseSerializer
from rest_framework.views import APIView

from catalog.description import describe_kinds
from catalog.models import Entry, Machine
from catalog.search import matching, ordered
from catalog.serializers import SearchSerializer, serializer_for
from catalog.upsert import copy_entry, lock_catalog
from ductnoise.accounts.permissions import team_of
from ductnoise.web.api import Pages
from ductnoise.web.errors import Refusal
from ductnoise.web.language import current_language


class Kinds(APIView):
    @extend_schema(operation_id="catalog_kinds", responses=OpenApiTypes.OBJECT)
    def get(self, request: Request) -> Response:
        """Every kind of entry, with its fields and how many entries the firm can see."""
        return Response({"kinds": describe_kinds(team_of(request))})


_IF_MATCH = OpenApiParameter(
    "If-Match",
    location="header",
    description="The entry's `etag` as last read. If it has changed since: 412.",
)
_CHANGES = ("update", "partial_update", "destroy")


@extend_schema_view(
    list=extend_schema(parameters=[SearchSerializer]),
    **{action: extend_schema(parameters=[_IF_MATCH]) for action in _CHANGES},
)
class Entries(viewsets.ModelViewSet[Entry]):
    """The built-in entries, which are read-only, and the firm's own."""

    model: type[Entry]
    pagination_class = Pages

    @classmethod
    def of(cls, model: type[Entry]) -> type["Entries"]:
        members = {
            "model": model,
            "serializer_class": serializer_for(model),
            "queryset": model.objects.none(),
        }
        return type(f"{model.__name__}Entries", (cls,), members)

    def get_queryset(self) -> QuerySet[Entry]:
        if getattr(self, "swagger_fake_view", False):
            return self.model.objects.none()
        return self.model.visible_to(team_of(self.request))

    def filter_queryset(self, queryset: QuerySet[Any]) -> QuerySet[Any]:
        search = SearchSerializer(data=self.request.query_params)
        search.is_valid(raise_exception=True)
        origin, order = search.validated_data.get("origin"), search.validated_data.get("order", "")
        sortable = ["name", *(f.name for f in self.model._meta.fields if isinstance(f, FloatField))]
        if order and order.removeprefix("-") not in sortable:
            raise exceptions.ValidationError({"order": ", ".join(sortable)})
        if self.model is Machine and (machine_type := search.validated_data.get("machine_type")):
            queryset = queryset.filter(machine_type=machine_type)
        if origin:
            queryset = queryset.filter(team__isnull=origin == "built_in")
        return ordered(matching(queryset, search.validated_data.get("q", "")), order)

    def check_object_permissions(self, request: Request, obj: Entry) -> None:
        if self.action not in _CHANGES:
            return
        if obj.built_in:
            raise Refusal(_("A built-in entry cannot be changed. Copy it and change the copy."), status=403)
        tags = request.headers.get("If-Match", "*").strip()
        if tags != "*" and obj.etag.strip('"') not in tags:  # a proxy may have added to the tag
            stale = _("Someone has changed this entry since you opened it.")
            raise Refusal(stale, status=412, headers={"ETag": obj.etag})

    def retrieve(self, request: Request, *args: Any, **kwargs: Any) -> Response:
        return _tagged(super().retrieve(request, *args, **kwargs))

    def update(self, request: Request, *args: Any, **kwargs: Any) -> Response:
        with transaction.atomic():
            lock_catalog(team_of(request))
            return _tagged(super().update(request, *args, **kwargs))

    def perform_create(self, serializer: BaseSerializer[Entry]) -> None:
        self.perform_update(serializer)

    def perform_update(self, serializer: BaseSerializer[Entry]) -> None:
        try:
            with transaction.atomic():
                serializer.save(team=team_of(self.request))
        except IntegrityError:
            detail = _("Your catalog already has an entry with this manufacturer and name.")
            raise Refusal(detail, status=409) from None

    @extend_schema(request=None)
    @action(detail=True, methods=["post"])
    def copy(self, request: Request, pk: str) -> Response:
        """Make the firm its own copy of an entry."""
        entry = copy_entry(self.get_object(), team_of(request), current_language())
        return Response(self.get_serializer(entry).data, status=201)


def _tagged(response: Response) -> Response:
    response["ETag"] = response.data["etag"]
    return response

"""Which requests are heavy, and how heavy. They wait for their turn at `ductnoise.web.gate`."""

from collections.abc import Callable, Mapping
from contextlib import ExitStack
from fnmatch import fnmatchcase
from typing import Any

from django.http import HttpRequest, HttpResponse

from ductnoise.accounts.models import digest_of
from ductnoise.accounts.rate_limits import client_address
from ductnoise.web import gate
from ductnoise.web.errors import Refusal
from ductnoise.web.middleware import DATABASE_LOST, Handler, database_failed
from projects.models import Element, Path, ReviewLink, Room

# The routes that calculate a design or read a whole result. Saves are not among them.
HEAVY_ROUTES = [
    "api:calculate",
    "api:analyse",
    "api:level-map",
    "api:read-paste",
    "api:result",
    "api:analysis",
    "catalog:box-sizes",
    "catalog:pick",
    "catalog:update",
    "catalog:uses",
    "checklist:*",
    "commissioning:api-*",
    "data-sheets:file",
    "data-sheets:fill",
    "exchange:api-*",
    "exchange:export",
    "listening:*",
    "options:*",
    "plans:differences",
    "plans:file",
    "plans:marked-up",
    "plans:revision-pdf",
    "review:room",
    "revisions:*compare",
    "revisions:api-analysis",
    "revisions:api-result",
    "revisions:room",
    "selection:slot",
    "selection:start",
    "site:*",
    "submittal:page",
]
HEAVY_WHEN_POSTED = ["revisions:list", "revisions:api-list"]
LIGHT_ROUTES = ["site:drawing"]
PAINTED_ROUTES = ["data-sheets:page", "plans:tile"]

LARGE_DESIGN_PARTS = 3000  # elements, rooms and paths
LARGE_DESIGN_BYTES = 400_000
LARGE_SAVE_BYTES = 4 * 2**20
# A file's size says little: 40 megapixels of one colour, or a million cells, pack into a few kilobytes.
_FORM_WITHOUT_A_FILE_BYTES = 2000
_TURN = "ductnoise.turn"  # in a request's META


class Admission:
    def __init__(self, get_response: Handler) -> None:
        self.get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponse:
        with ExitStack() as request.META[_TURN]:
            return self.get_response(request)

    def process_view(
        self, request: HttpRequest, view: Callable[..., object], _arguments: object, named: Mapping[str, Any]
    ) -> HttpResponse | None:
        try:
            if lane := _lane_for(request, named):
                request.META[_TURN].enter_context(lane.turn(_asker(request)))
        except Refusal as refusal:
            return refusal.response(request)
        except DATABASE_LOST as error:
            return database_failed(request, error)
        return None


def _lane_for(request: HttpRequest, named: Mapping[str, Any]) -> gate.Lane | None:
    length = str(request.META.get("CONTENT_LENGTH", ""))
    size = int(length) if length.isdecimal() else 0
    is_upload = request.content_type == "multipart/form-data" and size > _FORM_WITHOUT_A_FILE_BYTES
    if is_upload or size > LARGE_SAVE_BYTES:
        return gate.LARGE
    route = request.resolver_match.view_name if request.resolver_match else ""
    if route in PAINTED_ROUTES:
        return gate.PAINTING
    patterns = HEAVY_ROUTES + HEAVY_WHEN_POSTED if request.method == "POST" else HEAVY_ROUTES
    if route in LIGHT_ROUTES or not any(fnmatchcase(route, pattern) for pattern in patterns):
        return None
    return gate.LARGE if size > LARGE_DESIGN_BYTES or _names_a_large_project(named) else gate.SMALL


def _names_a_large_project(named: Mapping[str, Any]) -> bool:
    """The draft's size stands for that of its revisions too."""
    project_id = named.get("project_id")
    if "token" in named:
        links = ReviewLink.objects.filter(digest=digest_of(named["token"]))
        project_id = links.values_list("revision__project", flat=True).first()
    counts = (table.objects.filter(project=project_id).count() for table in (Element, Room, Path))
    return bool(project_id) and sum(counts) > LARGE_DESIGN_PARTS


def _asker(request: HttpRequest) -> str:
    if request.user.is_authenticated:
        return f"user {request.user.pk}"
    return digest_of(request.headers.get("Authorization") or client_address(request))

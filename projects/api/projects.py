"""Projects and their design files."""

from typing import Any

from django.db.models import QuerySet
from django.utils.translation import gettext as _
from drf_spectacular.utils import OpenApiParameter, extend_schema, extend_schema_view
from rest_framework import generics, serializers
from rest_framework.decorators import api_view
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from ductnoise import engine
from ductnoise.accounts.permissions import team_of, user_of
from ductnoise.web.api import Pages, validated
from ductnoise.web.language import current_language, current_units
from projects import designs
from projects.access import get_project, projects_of
from projects.api.calculation import CASE, UNCERTAINTY, calculated_draft, result_response
from projects.api.openapi import ANALYSIS, DRAFT, IF_MATCH, OBJECT, RESULT, DraftField, json_body, list_of
from projects.examples import examples
from projects.models import Project

RECEIVER = OpenApiParameter("receiver", description="The id of the room or site receiver to explain.")
WRITER = OpenApiParameter(
    "Ductnoise-Writer",
    location="header",
    description="A name of up to 40 characters that the client makes up, to ask `latest` about a lost answer.",
)


class ProjectSerializer(serializers.ModelSerializer[Project]):
    url = serializers.CharField(source="get_absolute_url", read_only=True, help_text="The editor's page.")
    etag = serializers.CharField(read_only=True)

    class Meta:
        model = Project
        fields = ["id", "url", "name", "client", "number", "option_of", "etag"]
        fields += ["created_at", "updated_at", "deleted_at"]
        read_only_fields = ["option_of", "deleted_at"]


class NewProjectSerializer(serializers.ModelSerializer[Project]):
    design = DraftField(required=False)
    template = serializers.CharField(required=False, help_text="The key of an example, such as `office`.")

    class Meta:
        model = Project
        fields = ["name", "client", "number", "design", "template"]
        extra_kwargs = {"name": {"required": False}}

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        if "template" in attrs:
            if "design" in attrs or attrs["template"] not in examples():
                keys = {"keys": ", ".join(examples())}
                raise serializers.ValidationError(
                    {"template": _("Give a design, or one of: %(keys)s.") % keys}
                )
            attrs["design"] = examples()[attrs.pop("template")]
        if "design" not in attrs and "name" not in attrs:
            raise serializers.ValidationError(
                {"name": self.fields["name"].error_messages["required"]}, "required"
            )
        design = designs.check_storable(attrs.get("design", designs.blank_design("")))
        attrs["design"] = design | {"name": attrs.pop("name")} if "name" in attrs else design
        return attrs


class CopySerializer(serializers.Serializer[Any]):
    name = serializers.CharField(max_length=200)


def project_response(project: Project, status: int = 200) -> Response:
    return Response(ProjectSerializer(project).data, status=status, headers={"ETag": project.etag})


@extend_schema_view(
    get=extend_schema(parameters=[OpenApiParameter("deleted", bool, description="List the deleted ones.")])
)
class ProjectList(generics.ListAPIView[Project]):
    """The firm's projects, the latest changed first."""

    serializer_class = ProjectSerializer
    pagination_class = Pages

    def get_queryset(self) -> QuerySet[Project]:
        return projects_of(self.request, deleted=self.request.query_params.get("deleted") == "true")

    @extend_schema(request=NewProjectSerializer, responses={201: ProjectSerializer})
    def post(self, request: Request) -> Response:
        """Create a project: blank, from a template or from a design file."""
        asked = validated(NewProjectSerializer, request)
        return project_response(designs.create_project(team_of(request), user=user_of(request), **asked), 201)


class ProjectDetail(APIView):
    serializer_class = ProjectSerializer

    def get(self, request: Request, project_id: int) -> Response:
        return project_response(get_project(request, project_id))

    def patch(self, request: Request, project_id: int) -> Response:
        """Change the name, which is also the design's, the client or the job number."""
        project = get_project(request, project_id, edit=True)
        serializer = ProjectSerializer(data=request.data, partial=True)
        serializer.is_valid(raise_exception=True)
        designs.change_details(project, user_of(request), **serializer.validated_data)
        return project_response(project)

    def delete(self, request: Request, project_id: int) -> Response:
        """It can be recovered for 30 days."""
        designs.delete_project(get_project(request, project_id, edit=True))
        return Response(status=204)


class ProjectDesign(APIView):
    @extend_schema(responses={200: DRAFT})
    def get(self, request: Request, project_id: int) -> Response:
        """The design file, with its version as the ETag."""
        project = get_project(request, project_id)
        design = designs.load_design(project)
        return Response(design, headers={"ETag": project.etag})

    @extend_schema(request=json_body(DRAFT), parameters=[IF_MATCH, WRITER], responses=ProjectSerializer)
    def put(self, request: Request, project_id: int) -> Response:
        """Replace the design. An unfinished one is saved too."""
        project = get_project(request, project_id, edit=True)
        if_match, writer = request.headers.get("If-Match"), request.headers.get(WRITER.name, "")[:40]
        designs.save_design(project, request.data, user_of(request), if_match, writer=writer)
        return project_response(project)


@extend_schema(request=CopySerializer, responses={201: ProjectSerializer})
@api_view(["POST"])
def copy(request: Request, project_id: int) -> Response:
    """Copy the project as a design option."""
    project = get_project(request, project_id, edit=True)
    name = validated(CopySerializer, request)["name"]
    return project_response(designs.copy_project(project, name, user_of(request)), 201)


@extend_schema(request=None, responses=ProjectSerializer)
@api_view(["POST"])
def recover(request: Request, project_id: int) -> Response:
    """Bring back a deleted project."""
    project = get_project(request, project_id, edit=True, deleted=True)
    designs.recover_project(project)
    return project_response(project)


@extend_schema(parameters=[CASE, UNCERTAINTY], responses={200: RESULT})
@api_view(["GET"])
def result(request: Request, project_id: int) -> Response:
    """Calculate the stored design. One with faults is refused with all of them."""
    design = designs.load_design(get_project(request, project_id))
    return result_response(request, design)


@extend_schema(parameters=[RECEIVER, CASE], responses={200: ANALYSIS})
@api_view(["GET"])
def analysis(request: Request, project_id: int) -> Response:
    """Analyse the stored design, finished or not."""
    asked = request.query_params
    draft = calculated_draft(designs.load_design(get_project(request, project_id)), asked.get("case"))
    return Response(draft.analysis(asked.get("receiver") or None, current_language(), current_units()))


@extend_schema(responses={200: list_of(OBJECT)})
@api_view(["GET"])
def options(request: Request, project_id: int) -> Response:
    """The project and its design options, each with `id`, `name`, `receivers` and `systems`."""
    summaries = []
    for option in get_project(request, project_id).family():
        found = engine.calculate_draft(designs.load_design(option)).analysis(None, current_language())
        summaries.append(
            {"id": option.pk, "name": option.name} | {k: found[k] for k in ["receivers", "systems"]}
        )
    return Response(summaries)

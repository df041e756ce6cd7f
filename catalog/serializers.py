"""An entry as JSON."""

import copy
from functools import cache
from typing import Any, cast

from django.utils.translation import gettext as _
from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from catalog.fields import plain
from catalog.models import Entry, Silencer
from catalog.upsert import faults_of
from ductnoise.accounts.permissions import team_of
from ductnoise.web.language import current_language

_NUMBER = {"type": ["number", "null"]}
_SPECTRUM = {"type": "array", "items": _NUMBER, "minItems": 8, "maxItems": 8}
_TEST_POINT = {
    "velocity_m_s": _NUMBER | {"description": "Face velocity; negative for reverse flow."},
    "attenuation_db": _SPECTRUM,
    "generated_lw_db": _SPECTRUM,
    "pressure_drop_pa": _NUMBER,
}
_DERIVED = ["id", "kind", "title", "built_in", "digest", "etag", "updated_at", "data_sheet"]


@extend_schema_field(_SPECTRUM)
class _Spectrum(serializers.JSONField):
    pass


@extend_schema_field({"type": "array", "items": {"type": "object", "properties": _TEST_POINT}})
class _TestPoints(serializers.JSONField):
    pass


@extend_schema_field({"type": "array", "items": {"type": "object"}})
class _Ratings(serializers.JSONField):
    pass


class EntrySerializer(serializers.ModelSerializer[Entry]):
    kind = serializers.CharField(read_only=True)
    title = serializers.SerializerMethodField(help_text="Manufacturer and name, in the request's language.")
    built_in = serializers.BooleanField(read_only=True)
    digest = serializers.CharField(read_only=True, help_text="Changes when one of the entry's values does.")
    etag = serializers.CharField(read_only=True, help_text="Send it as `If-Match` when you change the entry.")
    data_sheet = serializers.DictField(
        read_only=True,
        allow_null=True,
        help_text="The file that it was imported from: its SHA-256 as `file`, `file_name` and `pages`.",
    )

    def get_title(self, entry: Entry) -> str:
        return entry.title(current_language())

    def build_standard_field(self, field_name: str, model_field: Any) -> Any:
        field_class, arguments = super().build_standard_field(field_name, model_field)
        if field_class is serializers.JSONField:
            field_class = {"test_points": _TestPoints, "ratings": _Ratings}.get(field_name, _Spectrum)
        return field_class, arguments

    def to_representation(self, instance: Entry) -> dict[str, Any]:
        data = {name: plain(value) for name, value in super().to_representation(instance).items()}
        return data | instance.texts(current_language())

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        model = cast(type[Entry], self.Meta.model)
        entry = copy.copy(self.instance) if self.instance else model(team=team_of(self.context["request"]))
        for name, value in attrs.items():
            setattr(entry, name, value)
        unknown = self.initial_data.keys() - self.fields.keys()
        faults = dict.fromkeys(unknown, _("Entries of this kind have no such field.")) | dict(
            faults_of(entry)
        )
        namesakes = model.objects.filter(team=entry.team_id, manufacturer=entry.manufacturer, name=entry.name)
        if namesakes.exclude(id=entry.id).exists():
            faults["name"] = _("Your catalog already has an entry with this manufacturer and name.")
        if faults:
            raise serializers.ValidationError(faults)
        return {name: getattr(entry, name) for name in model.writable_names()}


@cache
def serializer_for(model: type[Entry]) -> type[EntrySerializer]:
    extra = {"estimated_loss_db": _Spectrum(read_only=True, allow_null=True)} if model is Silencer else {}
    meta = type("Meta", (), {"model": model, "fields": [*_DERIVED, *model.writable_names(), *extra]})
    return type(f"Catalog{model.__name__}Serializer", (EntrySerializer,), {"Meta": meta, **extra})


class SearchSerializer(serializers.Serializer[Any]):
    q = serializers.CharField(required=False, allow_blank=True, help_text="Words that must all occur.")
    origin = serializers.ChoiceField(["own", "built_in"], required=False, allow_blank=True)
    machine_type = serializers.CharField(required=False, allow_blank=True, help_text="Only for machines.")
    order = serializers.CharField(
        required=False, allow_blank=True, help_text="`name` or a numeric field; a leading minus reverses it."
    )

"""The forms that create a project and change its details."""

from typing import Any

from django import forms
from django.conf import settings
from django.utils.translation import gettext_lazy as _

from ductnoise.web import strict_json
from ductnoise.web.errors import Refusal
from projects.designs import Design, blank_design, check_storable
from projects.examples import examples, template_choices
from projects.models import Project


class DetailsForm(forms.ModelForm):  # type: ignore[type-arg]
    class Meta:
        model = Project
        fields = ["name", "client", "number"]


class CopyForm(forms.Form):
    option_name = forms.CharField(label=_("Name of the option"), max_length=200)


class NewProjectForm(DetailsForm):
    """The page asks for a file. A request may name an example instead, or neither for a blank project."""

    template = forms.ChoiceField(required=False, choices=template_choices, widget=forms.HiddenInput)
    file = forms.FileField(
        label=_("Design file"), required=False, widget=forms.FileInput({"accept": ".json", "required": True})
    )

    field_order = ["template", "file"]

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        self.fields["name"].required = False
        self.fields["name"].help_text = _("Leave it empty to keep the name in the file.")

    def clean_file(self) -> Design | None:
        if not (upload := self.cleaned_data["file"]):
            return None
        limit = settings.DATA_UPLOAD_MAX_MEMORY_SIZE
        if upload.size > limit:
            raise forms.ValidationError(
                _("The request is larger than the limit of %(size)d MB.") % {"size": limit // 2**20}
            )
        try:
            return check_storable(strict_json.loads(upload.read()))
        except Refusal as refusal:
            raise forms.ValidationError(refusal.detail) from None

    def design(self) -> Design:
        chosen = self.cleaned_data
        design = (
            chosen["file"] or examples().get(chosen["template"]) or blank_design(str(_("Untitled project")))
        )
        return design | {"name": chosen["name"]} if chosen["name"] else design

"""The forms of a review: the firm's for a link, and the client's."""

from datetime import date, datetime, time
from typing import Any

from django import forms
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from projects.models import Decision, ReviewLink
from projects.models.reviews import MAX_COMMENT_LENGTH

_LAST_YEAR = 9000  # the end of a later day can overflow when it is converted to UTC


class LinkForm(forms.ModelForm):  # type: ignore[type-arg]
    expires_at = forms.DateField(
        label=_("Last day (optional)"), required=False, widget=forms.DateInput({"type": "date"}, "%Y-%m-%d")
    )
    password = forms.CharField(
        label=_("Password (optional)"),
        required=False,
        max_length=200,
        strip=False,
        # A refused form keeps it, or the link would be made without it once the form was corrected.
        widget=forms.PasswordInput({"autocomplete": "new-password"}, render_value=True),
    )

    field_order = ["label", "email", "language", "units"]

    class Meta:
        model = ReviewLink
        fields = ["label", "email", "language", "units"]
        labels = {"email": _("Email (optional)")}

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        self.fields["units"].required = False

    def clean_expires_at(self) -> datetime | None:
        day: date | None = self.cleaned_data["expires_at"]
        if day and not timezone.localdate() <= day < date(_LAST_YEAR, 1, 1):
            raise forms.ValidationError(_("Choose today or a later day."))
        return timezone.make_aware(datetime.combine(day, time.max)) if day else None


class UnlockForm(forms.Form):
    password = forms.CharField(
        label=_("Password"),
        strip=False,
        widget=forms.PasswordInput({"autocomplete": "off", "autofocus": True}),
    )


class SignedForm(forms.Form):
    name = forms.CharField(label=_("Your name"), max_length=150)

    def clean_name(self) -> str:
        return " ".join(self.cleaned_data["name"].split())


class CommentForm(SignedForm):
    subject = forms.CharField(required=False, strip=False)
    thread = forms.IntegerField(required=False)
    text = forms.CharField(label=_("Comment"), max_length=MAX_COMMENT_LENGTH)


class DecisionForm(SignedForm):
    outcome = forms.ChoiceField(choices=Decision.Outcome.choices)
    note = forms.CharField(label=_("Remarks (optional)"), max_length=MAX_COMMENT_LENGTH, required=False)

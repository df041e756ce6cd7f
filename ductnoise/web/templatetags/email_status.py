"""`{% email_status link %}` says what became of the latest email about a link or an invitation, if any."""

from django import template
from django.db.models import Model

from ductnoise.web import mail

register = template.Library()


@register.inclusion_tag("partials/email_status.html")
def email_status(about: Model) -> dict[str, object]:
    return {"email": mail.latest_about(about)}

"""The marked-up plan, for the pages that show a revision."""

from typing import Any

from django import template

from projects.models import Revision
from projects.plans.on_screen import plan_on_screen

register = template.Library()


@register.inclusion_tag("revisions/marked_plan.html", takes_context=True)
def marked_plan(context: template.RequestContext, revision: Revision) -> dict[str, Any]:
    return {"plan": plan_on_screen(revision, context.request)}

"""Reading a page's form."""

from typing import Any, TypeVar

from django.forms import BaseForm
from django.http import HttpRequest

_Form = TypeVar("_Form", bound=BaseForm)


def form_for(request: HttpRequest, form_class: type[_Form], **options: Any) -> _Form:
    """Bound to what was posted, even if that is nothing; blank on any other method."""
    if request.method == "POST":
        return form_class(data=request.POST, files=request.FILES, **options)
    return form_class(**options)


def is_page_form(request: HttpRequest) -> bool:
    return request.method == "POST" and not request.path.startswith("/api/")


def unify_line_breaks(request: HttpRequest) -> None:
    """A browser counts a line break as one character against `maxlength`, and then sends two."""
    posted = request.POST.copy()
    for field, values in request.POST.lists():
        posted.setlist(field, [value.replace("\r\n", "\n") for value in values])
    request.POST = posted  # type: ignore[assignment]

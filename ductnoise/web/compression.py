"""Compressing pages and JSON."""

from django.http import HttpRequest, HttpResponseBase
from django.middleware.gzip import GZipMiddleware

from ductnoise.web.once import SHOWN_COOKIE

_COMPRESSIBLE = ("text/", "application/json", "application/vnd.oai.openapi", "image/svg+xml")


class Compression(GZipMiddleware):
    """The length of a compressed page can betray a secret in it to a site that has it fetched often (BREACH).

    Django pads each answer by a random amount. Besides that, nothing is compressed that another site asked for,
    or that shows a new token or link.
    """

    def process_response(self, request: HttpRequest, response: HttpResponseBase) -> HttpResponseBase:
        if (
            not response.get("Content-Type", "").startswith(_COMPRESSIBLE)
            or request.headers.get("Sec-Fetch-Site") in {"cross-site", "same-site"}
            or SHOWN_COOKIE in request.COOKIES
        ):
            return response
        etag = response.get("ETag")
        response = super().process_response(request, response)
        if etag:  # Django has marked it weak, but it names a design's version and programs compare it as text
            response["ETag"] = etag
        return response

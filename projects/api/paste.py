"""Reading what is pasted into a band cell of the editor. Nothing here is stored."""

import re
from typing import Any

from django.utils.translation import gettext as _
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import api_view, permission_classes
from rest_framework.permissions import IsAuthenticated
from rest_framework.request import Request
from rest_framework.response import Response

from ductnoise.acoustics.bands import BAND_COUNT, BANDS_HZ, WEIGHTS_DB
from ductnoise.files.errors import UnreadableFile
from ductnoise.files.spectra import Item, Kind, Reading, read_spectra
from ductnoise.web.api import validated
from ductnoise.web.errors import Refusal
from ductnoise.web.language import current_language, current_units
from projects.api.openapi import OBJECT

_MAX_CHARACTERS = 200_000
# For each quantity, the kinds of table to try in turn, and the spectra of such a table that it may take.
_POWER = ("sound_power", "outlet", "inlet", "casing")
_SEARCHES: dict[str, list[tuple[Kind, tuple[str, ...]]]] = {
    "power": [("sources", _POWER)],
    "generated": [("silencers", ("self_noise",)), ("sources", _POWER)],
    "loss": [("silencers", ("insertion_loss",))],
    "tl": [("tl", ("transmission_loss", "break_in"))],
    "absorption": [("absorption", ("absorption",))],
}
# A field takes only the figures, and its label says that they are sound power.
_BESIDE_THE_POINT = {"name_above", "cells_above", "repeated_names", "one_product", "power"}
_MOST_REMARKS = 8
_FIGURE = re.compile(r"[-−]?\d+([.,]\d+)?|[-–—]")


class PasteSerializer(serializers.Serializer[Any]):
    text = serializers.CharField(trim_whitespace=False)
    quantity = serializers.ChoiceField(list(_SEARCHES))
    weighting = serializers.ChoiceField(
        list(WEIGHTS_DB), default="Z", help_text="The weighting that the receiving field declares."
    )

    def validate_text(self, text: str) -> str:
        if len(text) > _MAX_CHARACTERS:
            message = _("Paste at most %(count)s characters.") % {"count": f"{_MAX_CHARACTERS:,}"}
            raise serializers.ValidationError(message, code="too_large")
        return text


def _with_headings(text: str, *, may_have_total: bool) -> str | None:
    """Head one line of eight bands, perhaps after a label and before a total. None for any other text."""
    words = text.split("\t") if "\t" in text else text.split()
    words = [word.strip() for word in words]
    figures: list[str] = []
    while words and _FIGURE.fullmatch(words[-1]):
        figures.insert(0, words.pop())
    if "\n" in text.strip() or not BAND_COUNT <= len(figures) <= BAND_COUNT + may_have_total:
        return None
    headings = ["Name", *map(str, BANDS_HZ), "Total"][: len(figures) + 1]
    return "\t".join(headings) + "\n" + "\t".join([" ".join(words), *figures])


def _read(text: str, kind: Kind) -> Reading:
    try:
        return read_spectra(text, kind, name="–")
    except UnreadableFile:
        headed = _with_headings(text, may_have_total=kind == "sources")
    if headed is None:
        raise Refusal(_("Which bands are these? Paste eight numbers, or include the row of frequencies."))
    reading = read_spectra(headed, kind, name="–")
    if any(warning.code == "total_mismatch" for warning in reading.warnings):
        raise Refusal(
            _("The ninth number is not the total of the other eight. Include the row of frequencies.")
        )
    return reading


def _find(text: str, quantity: str) -> tuple[Reading, list[Item]]:
    *preferred, (kind, roles) = _SEARCHES[quantity]
    for other_kind, other_roles in preferred:
        try:
            reading = read_spectra(text, other_kind, name="–")
        except UnreadableFile:
            continue
        if items := [item for item in reading.items if item.role in other_roles]:
            return reading, items
    reading = _read(text, kind)
    return reading, [item for item in reading.items if item.role in roles]


def _values(item: Item, weighting: str) -> list[float | None]:
    """The reader has removed any stated weighting; a field that will remove its own needs it back."""
    weights = WEIGHTS_DB["Z" if item.weighting == "Z" else weighting]
    pairs = zip(item.values, weights.tolist(), strict=True)
    return [None if value is None else round(value + weight, 3) for value, weight in pairs]


@extend_schema(request=PasteSerializer, responses={200: OBJECT}, tags=["calculation"])
@api_view(["POST"])
@permission_classes([IsAuthenticated])
def read_paste(request: Request) -> Response:
    """The octave-band spectra in text copied from a spreadsheet or a PDF: `items` and `warnings`."""
    asked, language = validated(PasteSerializer, request), current_language()
    try:
        reading, items = _find(asked["text"], asked["quantity"])
    except UnreadableFile as error:
        raise Refusal(error.render(language)) from error
    # A quiet part's own noise may well be low: in a field that is a warning, not a question.
    if questions := [each for each in reading.open_questions if not each.key.startswith("low.")]:
        question = questions[0].to_dict(language)["text"]
        raise Refusal(
            _("%(question)s To answer, import the table into the catalog.") % {"question": question}
        )
    if not items:
        raise Refusal(_("The text holds no spectrum that this field can take."))
    unsaid = _BESIDE_THE_POINT | ({"weighting"} if asked["weighting"] != "Z" else set())
    remarks = [remark for remark in reading.warnings + reading.assumptions if remark.code not in unsaid]
    return Response(
        {
            "items": [
                {
                    "name": f"{item.name} · {item.to_dict(language)['role_label']}".removeprefix("– · "),
                    "values": _values(item, asked["weighting"]),
                }
                for item in items
            ],
            "warnings": [
                remark.message.render(language, current_units()) for remark in remarks[:_MOST_REMARKS]
            ],
        }
    )

"""Laying marks over the original pages, which keep their vectors, their layers and their scale."""

from collections.abc import Sequence
from io import BytesIO
from typing import Any

import numpy as np
from pypdf import PdfReader, PdfWriter
from pypdf.generic import (
    ArrayObject,
    DecodedStreamObject,
    DictionaryObject,
    FloatObject,
    NameObject,
    RectangleObject,
)
from pypdfium2 import raw

from ductnoise.files.plans._documents import OpenPdf, box_around, listed_in, matrix_of, moved, to_sheet
from ductnoise.files.plans._painting import greys
from ductnoise.files.plans.records import MarkedPage, PageSize, Paper, Window

_SURVEY_PX = 1600
# The engineer's own mark-up stays. Links, forms and attachments would bring other pages and scripts with them.
_KEPT_NOTES = {
    "/FreeText",
    "/Line",
    "/Square",
    "/Circle",
    "/Polygon",
    "/PolyLine",
    "/Highlight",
    "/Ink",
    "/Stamp",
}
_NOTE_LINKS = ("/P", "/Parent", "/Popup", "/IRT", "/A", "/AA", "/StructParent")


def paper(pdfs: Sequence[OpenPdf], size: PageSize) -> Paper:
    (pdf,) = pdfs
    width_pt, height_pt = pdf.page(size["page"]).get_size()
    ink = 1 - greys(pdf, Window.whole(size, _SURVEY_PX)).astype(np.float32) / np.float32(255)
    return Paper(width_pt, height_pt, float(_entries(pdf, size["page"]).user_unit), ink)


def _entries(pdf: OpenPdf, number: int) -> Any:
    try:
        page = pdf.objects.pages[number - 1]
        page.get_contents()
    except Exception:  # pypdf is the stricter, and PDFium writes the file as it understood it
        pdf.pdfium.save(mended := BytesIO(), flags=raw.FPDF_REMOVE_SECURITY)
        pdf.objects = PdfReader(mended)
        page = pdf.objects.pages[number - 1]
    return page


def bound(
    pdfs: Sequence[OpenPdf], pages: Sequence[MarkedPage], layers: bytes, about: dict[str, str]
) -> bytes:
    """`layers` is a PDF with the marks of each page."""
    writer = PdfWriter()
    for pdf, page, layer in zip(pdfs, pages, PdfReader(BytesIO(layers)).pages, strict=True):
        _add_page(writer, pdf, page, layer)
        writer.add_outline_item(title=page.title, page_number=len(writer.pages) - 1)
    _keep_layers(writer, list(dict.fromkeys(pdfs)))
    writer.add_metadata(about)
    writer.create_viewer_preferences()[NameObject("/PrintScaling")] = NameObject("/None")
    writer.pdf_header = "%PDF-1.7"
    writer.write(file := BytesIO())
    return file.getvalue()


def _add_page(writer: PdfWriter, pdf: OpenPdf, marked: MarkedPage, layer: Any) -> None:
    shown, original = pdf.page(marked.number), _entries(pdf, marked.number)
    from_sheet, height_pt = np.linalg.inv(to_sheet(shown)), shown.get_height()
    # The layer hangs from the page's upper left corner.
    place = matrix_of(
        marked.zoom, 0, 0, marked.zoom, 0, height_pt - marked.zoom * float(layer.mediabox.height)
    )
    page = writer.add_blank_page(1, 1).rotate(shown.get_rotation())
    page.mediabox = RectangleObject(tuple(box_around(moved([0, 0, marked.width_pt, height_pt], from_sheet))))  # type: ignore[arg-type]
    if original.user_unit != 1:
        page[NameObject("/UserUnit")] = FloatObject(original.user_unit)
    forms = {
        "/Sheet": _form(writer, original, shown.get_bbox()),
        "/Marks": _form(writer, layer, layer.mediabox),
    }
    page[NameObject("/Resources")] = _dictionary({"/XObject": _dictionary(forms)})
    matrix = " ".join(f"{each:.6f}" for each in (place @ from_sheet)[:, :2].ravel())
    page.replace_contents(_stream(f"/Sheet Do q {matrix} cm /Marks Do Q".encode()))
    notes = [each.get_object() for each in listed_in(original, "/Annots")]
    page[NameObject("/Annots")] = ArrayObject(
        _added(writer, _dictionary({k: v for k, v in note.items() if k not in _NOTE_LINKS}).clone(writer))
        for note in notes
        if isinstance(note, dict) and note.get("/Subtype") in _KEPT_NOTES
    )


def _dictionary(entries: dict[str, Any]) -> DictionaryObject:
    return DictionaryObject({NameObject(key): value for key, value in entries.items()})


def _stream(data: bytes) -> Any:
    stream = DecodedStreamObject()
    stream.set_data(data)
    return stream.flate_encode()


def _added(writer: PdfWriter, value: Any) -> Any:
    """pypdf has no public way to give an object of one's own a number."""
    return writer._add_object(value)


def _form(writer: PdfWriter, page: Any, bounds: Any) -> Any:
    """A page's content as a form, in which it can neither leave a state behind nor clash with another's names."""
    contents = page.get_contents()
    data = b"" if contents is None else contents.get_data()
    resources = dict(page["/Resources"]) if "/Resources" in page else {}
    if "/XObject" in resources:  # a set may list every sheet's pictures on each page
        listed = resources["/XObject"].get_object()
        resources["/XObject"] = _dictionary(
            {name: each for name, each in listed.items() if _is_named(name, data)}
        )
    form = _stream(data)
    entries = {
        "/Type": NameObject("/XObject"),
        "/Subtype": NameObject("/Form"),
        "/BBox": RectangleObject(bounds),
    }
    form.update(_dictionary(entries | {"/Resources": _dictionary(resources).clone(writer)}))
    return _added(writer, form)


def _is_named(name: str, content: bytes) -> bool:
    """A name with odd letters may be spelt in several ways, and is taken to be."""
    return not (name.isascii() and name[1:].replace("_", "").isalnum()) or name.encode() in content


def _keep_layers(writer: PdfWriter, pdfs: Sequence[OpenPdf]) -> None:
    """Without their list, the layers that the engineer switched off would show."""
    groups, off = ArrayObject(), ArrayObject()
    for pdf in pdfs:
        layers: Any = pdf.objects.root_object.get("/OCProperties")
        if (layers := layers and layers.get_object()) and "/OCGs" in layers and "/D" in layers:
            listed, start = listed_in(layers, "/OCGs"), layers["/D"]
            hidden = listed_in(start, "/OFF")
            if start.get("/BaseState") == "/OFF":
                hidden = [each for each in listed if each not in listed_in(start, "/ON")]
            groups += [each.clone(writer) for each in listed]
            off += [each.clone(writer) for each in hidden]
    if groups:
        start = _dictionary({"/OFF": off, "/Order": groups})
        writer.root_object[NameObject("/OCProperties")] = _dictionary({"/OCGs": groups, "/D": start})

"""Joining the parts into one PDF, with the page numbers, links and bookmarks that cross between them."""

import io
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, cast

from pypdf import PageObject, PdfReader, PdfWriter
from pypdf.generic import (
    ArrayObject,
    DecodedStreamObject,
    DictionaryObject,
    FloatObject,
    IndirectObject,
    NameObject,
    NullObject,
    NumberObject,
    RectangleObject,
    TextStringObject,
)

from ductnoise.drawings.text import shortened
from projects.submittal._piece import Heading

_PT_PER_PX = 0.75
_ABOVE_ANCHOR_PT = 60


@dataclass(frozen=True)
class PrintedPages:
    """Some pages, printed. Places are in points from the bottom left, on pages counted from 0."""

    content: bytes
    wide: list[bool]
    anchors: dict[str, tuple[int, float]]
    links: list[tuple[int, tuple[float, float, float, float], str]]

    @classmethod
    def of(cls, document: Any) -> "PrintedPages":
        """Of a WeasyPrint document, which would drop the links whose targets are in another part."""
        anchors: dict[str, tuple[int, float]] = {}
        links = []
        for k, page in enumerate(document.pages):
            for name, (_, top, *_rest) in page.anchors.items():
                anchors.setdefault(name, (k, (page.height - top) * _PT_PER_PX))
            for _, target, (left, top, right, bottom), _box in page.links:
                x0, y0, x1, y1 = (
                    _PT_PER_PX * px for px in (left, page.height - bottom, right, page.height - top)
                )
                links.append((k, (x0, y0, x1, y1), target))
            page.anchors, page.links = {}, []
        return cls(
            document.write_pdf(), [page.width > page.height for page in document.pages], anchors, links
        )


def bind(
    parts: Sequence[PrintedPages],
    numbers: bytes,
    headings: Sequence[Heading],
    about: Mapping[str, str],
    language: str,
) -> bytes:
    writer = PdfWriter()
    writer.pdf_header = "%PDF-1.7"
    anchors: dict[str, tuple[int, float]] = {}
    links = []
    # pypdf knows what it has copied by its reader's id(), so every reader must outlive the copying.
    readers = [PdfReader(io.BytesIO(content)) for content in (*(part.content for part in parts), numbers)]
    for k, reader in enumerate(readers):
        _rename_fonts(reader, k)
    for part, reader in zip(parts, readers, strict=False):
        first = len(writer.pages)
        anchors |= {name: (first + page, top) for name, (page, top) in part.anchors.items()}
        links += [(first + page, area, target) for page, area, target in part.links]
        for page in reader.pages:
            writer.add_page(page)
    _overlay(writer, readers[-1].pages)
    for number, area, target in links:
        if target in anchors:
            _link(writer, number, area, *anchors[target])
    parent = None
    for heading in headings:
        title = f"{heading.number} {shortened(heading.title, 80)}"
        above = parent if heading.level > 1 else None
        item = writer.add_outline_item(title=title, page_number=anchors[heading.anchor][0], parent=above)
        parent = item if heading.level == 1 else parent
    writer.add_metadata({"/Creator": "ductnoise", **about})
    writer.root_object[NameObject("/Lang")] = TextStringObject(language)
    writer.page_mode = "/UseOutlines"
    output = io.BytesIO()
    writer.write(output)
    return output.getvalue()


def _rename_fonts(reader: PdfReader, part: int) -> None:
    """Each part embeds its own glyphs under the same name, and some printers keep only one font of a name."""
    fonts = cast(Any, reader.pages[0]["/Resources"])["/Font"]
    for k, key in enumerate(fonts):
        tag = "".join(chr(ord("A") + int(digit)) for digit in f"{part:04d}{k:02d}")
        name = NameObject(f"/{tag}+{fonts[key]['/BaseFont'].partition('+')[2]}")
        fonts[key][NameObject("/BaseFont")] = name
        for descendant in (each.get_object() for each in fonts[key].get("/DescendantFonts", ())):
            descendant[NameObject("/BaseFont")] = descendant["/FontDescriptor"][NameObject("/FontName")] = (
                name
            )


def _dictionary(**entries: Any) -> DictionaryObject:
    return DictionaryObject({NameObject(f"/{key}"): value for key, value in entries.items()})


def _stream(writer: PdfWriter, content: bytes, **entries: Any) -> IndirectObject:
    stream = DecodedStreamObject()
    stream.set_data(content)
    stream.update(_dictionary(**entries))
    return writer._add_object(stream)


def _overlay(writer: PdfWriter, overlays: Sequence[PageObject]) -> None:
    """As a form on each page. `merge_page` would parse and rewrite every page, which takes far longer."""
    save = _stream(writer, b"q\n")
    for k, (page, overlay) in enumerate(zip(writer.pages, overlays, strict=True)):
        form = _stream(
            writer,
            cast(Any, overlay["/Contents"]).get_data(),
            Subtype=NameObject("/Form"),
            BBox=overlay.mediabox,
            Resources=overlay.raw_get("/Resources").clone(writer),
        )
        resources: Any = page["/Resources"]  # shared by the pages of a part
        resources["/XObject"][NameObject(f"/Number{k}")] = form
        draw = _stream(writer, f"\nQ /Number{k} Do".encode())
        page[NameObject("/Contents")] = ArrayObject([save, page.raw_get("/Contents"), draw])


def _link(
    writer: PdfWriter, page: int, area: tuple[float, float, float, float], target: int, top: float
) -> None:
    view = [NameObject("/XYZ"), NullObject(), FloatObject(top + _ABOVE_ANCHOR_PT), NullObject()]
    link = _dictionary(
        Type=NameObject("/Annot"),
        Subtype=NameObject("/Link"),
        Rect=RectangleObject(area),
        Border=ArrayObject([NumberObject(0)] * 3),
        Dest=ArrayObject([writer.pages[target].indirect_reference, *view]),
    )
    annotations: Any = writer.pages[page].setdefault(NameObject("/Annots"), ArrayObject())
    annotations.append(writer._add_object(link))

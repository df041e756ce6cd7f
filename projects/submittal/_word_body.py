"""The submittal's HTML as Word's paragraphs, lists, tables and pictures."""

import base64
import io
import re
from dataclasses import dataclass, replace
from typing import Any

import resvg_py
from docx.enum.text import WD_ALIGN_PARAGRAPH, WD_TAB_ALIGNMENT
from docx.opc.constants import RELATIONSHIP_TYPE
from docx.oxml.ns import qn
from docx.shared import Pt
from docx.table import _Cell
from lxml import html
from PIL import Image

from projects.submittal._word_styles import TABLE, box, element
from projects.submittal.pdf import font_files

_STYLE_OF_TAG = {f"h{level}": f"Heading {level}" for level in range(1, 5)} | {"blockquote": "Quote"}
_STYLE_OF_CLASS = {"note": "Note", "answer": "Verdict", "kind": "Subtitle", "stamp": "Stamp"}
_STYLE_OF_CLASS |= {"caption": "Caption", "caveat": "Note", "headline": "Verdict Text"}
_STYLE_OF_CLASS |= {"route-verdict": "Verdict Text"}
_BLOCKS = {*_STYLE_OF_TAG, "section", "div", "p", "li", "ul", "ol", "pre", "hr", "dl", "dt", "dd"}
_BOLD, _SHADED = {"strong", "total", "part", "governs"}, {"level", "total", "machine", "governs"}
_COLUMN_WIDTH = re.compile(r"\.([\w-]+) \{ width: ([\d.]+)pt")
_SVG_NAMES = {"viewbox": "viewBox", "clippath": "clipPath", "preserveaspectratio": "preserveAspectRatio"}
_SVG_NAME = re.compile(r'(?<=<)clippath|(?<=</)clippath| (?:viewbox|preserveaspectratio)(?==")')
_DRAWING_DPI, _TALLEST_PICTURE_PT, _BAND_PT, _LEAST_COLUMN_PT = 220, 380, 26, 20
_WHOLE_PT, _LETTER_PT = 16, 12  # on a route sheet, a column of decibels and that of the letters


@dataclass(frozen=True)
class _Context:
    """Where text goes, and how it looks there."""

    holder: Any  # the document, or a cell
    width_pt: float
    style: str = "Normal"
    character: str = ""
    italic: bool = False
    raised: bool = False
    alignment: Any = None
    link: str = ""
    keeps_lines: bool = False
    keeps_with_next: bool = False
    depth: int = 0  # of lists


class Body:
    def __init__(self, document: Any, stylesheet: str) -> None:
        self._document, self.has_begun, self.is_after_front = document, False, False
        self._widths = {name: float(width) for name, width in _COLUMN_WIDTH.findall(stylesheet)}
        self._ids = {style.name: style.style_id for style in document.styles}  # its own look-up is slow
        self._open: Any = None  # the paragraph being written
        self._breaks = self._is_cover = False
        self._numbering: int | None = None

    def break_page(self) -> None:
        self._breaks = True

    def write(self, section: Any) -> None:
        page = self._document.sections[-1]
        self._is_cover, self.has_begun = "cover" in section.classes, True
        self._node(
            section,
            _Context(self._document, (page.page_width - page.left_margin - page.right_margin) / Pt(1)),
        )

    def _paragraph(self, context: _Context) -> Any:
        if self._open is None:
            self._open = paragraph = context.holder.add_paragraph()
            paragraph._p.style = self._ids[context.style]
            if context.alignment is not None:
                paragraph.alignment = context.alignment
            if context.keeps_with_next:
                paragraph.paragraph_format.keep_with_next = True
            if self._breaks:
                paragraph.paragraph_format.page_break_before, self._breaks = True, False
            if self._numbering is not None and context.style.startswith("List Number"):
                paragraph._p.pPr.get_or_add_numPr().get_or_add_numId().val = self._numbering
        return self._open

    def _text(self, text: str | None, context: _Context) -> None:
        text = text or ""
        if not context.keeps_lines:
            text = re.sub(r"[ \t\r\n]+", " ", text)
        if self._open is None:
            text = text.lstrip(" \n")
        if not text:
            return
        paragraph = self._paragraph(context)
        run = paragraph.add_run(text)
        if context.character:
            run.element.style = self._ids[context.character]
        if context.italic:
            run.italic = True
        if context.raised:
            run.font.superscript = True
        if context.link:
            link = element("hyperlink")
            link.set(qn("r:id"), paragraph.part.relate_to(context.link, RELATIONSHIP_TYPE.HYPERLINK, True))
            run.element.addprevious(link)
            link.append(run.element)

    def _children(self, node: Any, context: _Context) -> None:
        self._text(node.text, context)
        for child in node:
            self._node(child, context)
            self._text(child.tail.lstrip("\n") if child.tag == "br" and child.tail else child.tail, context)

    def _node(self, node: Any, context: _Context) -> None:
        if node.tag == "br":
            self._paragraph(context).add_run().add_break()
        elif node.tag in ("svg", "img"):
            self._picture(node, context)
        elif node.tag == "table":
            self._table(node, context)
        elif node.tag in _BLOCKS or "caption" in node.classes:
            outer, self._open = self._numbering, None
            if node.tag == "ol":
                self._numbering = self._new_numbering(context.depth, int(node.get("start", 1)))
            self._children(node, self._within(node, context))
            self._open, self._numbering = None, outer
        else:
            self._children(node, self._within(node, context))

    def _within(self, node: Any, context: _Context) -> _Context:
        tag, classes, changes = node.tag, set(node.classes), dict[str, Any]()
        if tag in _STYLE_OF_TAG:
            changes["style"] = "Title" if self._is_cover and tag == "h1" else _STYLE_OF_TAG[tag]
        elif tag in ("ul", "ol"):
            changes = {"style": _list_style(tag, context.depth), "depth": context.depth + 1}
        for name in classes & _STYLE_OF_CLASS.keys():
            changes["style"] = _STYLE_OF_CLASS[name]
        if tag == "small" or "whole" in classes:
            changes["character"] = "Small" if tag == "small" else "Figures"
        elif {"status", "fail"} <= classes:
            changes["character"] = "Fail"
        elif tag in ("b", "strong") or classes & _BOLD:
            changes["character"] = "Strong"
        if tag == "a" and not node.get("href", "#").startswith("#"):
            changes |= {"link": node.get("href"), "character": "Hyperlink"}
        if classes & {"num", "centred"}:
            changes["alignment"] = WD_ALIGN_PARAGRAPH.RIGHT if "num" in classes else WD_ALIGN_PARAGRAPH.CENTER
        flags = {
            "italic": tag == "em",
            "raised": tag == "sup",
            "keeps_lines": tag == "pre" or "lines" in classes,
        }
        flags["keeps_with_next"] = "advice" in classes and context.holder is self._document
        changes |= {name: True for name, holds in flags.items() if holds}
        return replace(context, **changes) if changes else context

    def _new_numbering(self, depth: int, start: int) -> int:
        """Each numbered list counts afresh."""
        numbering = self._document.part.numbering_part.element
        shared = self._document.styles[_list_style("ol", depth)].element.pPr.numPr.numId.val
        own = numbering.add_num(numbering.num_having_numId(shared).abstractNumId.val)
        own.add_lvlOverride(0).add_startOverride(start)
        return int(own.numId)

    def _picture(self, node: Any, context: _Context) -> None:
        if node.tag == "svg":
            content, width_pt = _rasterised(node), float(node.get("width").removesuffix("pt"))
        else:
            content = base64.b64decode(node.get("src").partition(",")[2])
            across, up = Image.open(io.BytesIO(content)).size
            width_pt = min(0.75 * across, across / up * (60 if self._is_cover else _TALLEST_PICTURE_PT))
        self._open = None
        paragraph = self._paragraph(context)
        paragraph.paragraph_format.keep_with_next = node.tag == "img" and bool(node.get("alt"))
        picture = paragraph.add_run().add_picture(io.BytesIO(content), Pt(min(width_pt, context.width_pt)))
        picture._inline.attrib.update({"distL": "0", "distR": "0"})  # or LibreOffice indents it
        picture._inline.docPr.set("descr", node.get("alt") or node.get("aria-label") or "")
        self._open = None

    def _table(self, node: Any, context: _Context) -> None:
        rows = node.xpath("tr | */tr")
        if not rows:
            return
        # Word ignores a page break inside a cell, and joins two tables that touch.
        if self._breaks or context.holder._element.xpath(
            "(. | w:body)/*[not(self::w:sectPr)][last()][self::w:tbl]"
        ):
            self._open = None
            self._paragraph(replace(context, style="Table Text", keeps_with_next=True))
        widths = self._column_widths(node, rows, context.width_pt)
        table = context.holder.add_table(0, len(widths))
        table.autofit = False
        if node.get("role") != "presentation" and "facts" not in node.classes:
            table._tbl.tblStyle_val = self._ids[TABLE]
        for column, width in zip(table.columns, widths, strict=True):
            column.width = Pt(width)
        is_route = "route-lines" in node.classes
        shaded, text_style = ({"total"}, "Route Line") if is_route else (_SHADED, "Table Text")
        for row in rows:
            line, is_head, at = table._tbl.add_tr(), row.getparent().tag == "thead", 0
            if "tall" not in row.classes:
                line.get_or_add_trPr().append(element("cantSplit"))
            if is_head:
                line.get_or_add_trPr().append(element("tblHeader"))
            style = "Normal" if self._is_cover else "Table Heading" if is_head else text_style
            for source in row.xpath("td | th"):
                span = int(source.get("colspan", 1))
                cell, width = _Cell(line.add_tc(), table), sum(widths[at : at + span])
                cell.width, at = Pt(width), at + span
                if span > 1:
                    cell._tc.grid_span = span
                if "signature" in source.classes:
                    cell._tc.get_or_add_tcPr().append(box())
                if shaded & {*row.classes, *source.classes}:
                    cell._tc.get_or_add_tcPr().append(element("shd", val="clear", fill="ECEFF1"))
                inside = _Context(cell, width - 6, style, keeps_with_next=is_head)
                self._cell(source, self._within(source, self._within(row, inside)))
        self._open = None

    def _cell(self, source: Any, context: _Context) -> None:
        context.holder._tc.clear_content()
        self._open = None
        if {"run", "whole"} & set(source.classes):  # a spectrum, whose figures stand at tab stops
            stops = self._paragraph(context).paragraph_format.tab_stops
            lead = 10 * bool(source.find_class("lead"))
            pitch, count = (_BAND_PT, 10) if "run" in source.classes else (_WHOLE_PT, 18)
            for band in range(1, count + 1):
                stops.add_tab_stop(Pt(lead + band * pitch), WD_TAB_ALIGNMENT.RIGHT)
            for figure in source.xpath("span[not(@class)]"):
                figure.text = "\t" + figure.text_content().strip()
                if figure.tail and figure.tail.strip():  # the number of its formula
                    figure.tail = "\t" + figure.tail.strip()
            context = replace(context, keeps_lines=True)
        elif "what" in source.classes:  # a route's line, which hangs from its letter
            layout = self._paragraph(context).paragraph_format
            layout.left_indent, layout.first_line_indent = Pt(_LETTER_PT), Pt(-_LETTER_PT)
            context = replace(context, keeps_lines=True)
        self._children(source, context)
        if "apart" in source.classes and "run" not in source.classes:
            for paragraph in context.holder.paragraphs:
                paragraph.paragraph_format.left_indent = Pt(7)
        if not context.holder._tc.xpath("*[last()][self::w:p]"):
            self._open = None
            self._paragraph(context)

    def _column_widths(self, table: Any, rows: list[Any], total_pt: float) -> list[float]:
        count = max(sum(int(cell.get("colspan", 1)) for cell in row.xpath("td | th")) for row in rows)
        given = [
            max((self._widths.get(name, 0) for name in column.classes), default=0)
            for column in table.xpath("col | colgroup/col")
            for _ in range(int(column.get("span", 1)))
        ]
        given = (given + [0] * count)[:count]
        share = max(_LEAST_COLUMN_PT, (total_pt - sum(given)) / max(1, given.count(0)))
        widths = [width or share for width in given]
        return [width * total_pt / sum(widths) for width in widths]


def _list_style(tag: str, depth: int) -> str:
    return ("List Number" if tag == "ol" else "List Bullet") + ("", " 2", " 3")[min(depth, 2)]


def _rasterised(svg: Any) -> bytes:
    """An HTML parser has put the names of SVG in lower case."""
    text = html.tostring(svg, encoding="unicode", method="xml", with_tail=False)
    text = _SVG_NAME.sub(lambda name: name[0].replace(name[0].strip(), _SVG_NAMES[name[0].strip()]), text)
    fonts = list(map(str, font_files()))
    return bytes(resvg_py.svg_to_bytes(text, background="#fff", dpi=_DRAWING_DPI, font_files=fonts))

"""The styles of the Word document. A firm changes its look by changing these, in Word."""

from typing import Any

from docx.enum.style import WD_STYLE_TYPE
from docx.oxml import OxmlElement, parse_xml
from docx.oxml.ns import nsdecls, qn
from docx.shared import Pt, RGBColor

TABLE = "Report Table"
_NAVY, _GREY, _BLACK = "17364D", "444444", "000000"
# Size, space before and space after in points, whether it is bold, and its colour.
_PARAGRAPHS = {
    "Normal": (9.5, 0, 5, False, _BLACK),
    "Title": (24, 0, 18, True, _BLACK),
    "Subtitle": (14, 110, 6, False, _NAVY),
    "Heading 1": (14, 16, 6, True, _NAVY),
    "Heading 2": (11.5, 10, 4, True, _NAVY),
    "Heading 3": (10, 10, 3, True, _BLACK),
    "Heading 4": (9.5, 8, 2, True, _GREY),
    "TOC Heading": (14, 0, 6, True, _NAVY),
    "toc 1": (10, 5, 1, True, _BLACK),
    "toc 2": (9, 0, 1, False, _BLACK),
    "Stamp": (12, 2, 10, True, _BLACK),
    "Verdict": (12, 2, 0, True, _BLACK),
    "Verdict Text": (9.5, 0, 8, False, _BLACK),
    "Caption": (8, 2, 8, False, _GREY),
    "Note": (8, 4, 4, False, _GREY),
    "Table Text": (8, 1.5, 1.5, False, _BLACK),
    "Route Line": (7, 0.5, 0.5, False, _BLACK),
    "Table Heading": (7.5, 1, 1, True, _BLACK),
    "Header": (7.5, 0, 0, False, _GREY),
    "Footer": (7.5, 0, 0, False, _GREY),
}
_CHARACTERS = {"Small": (7, _GREY), "Figures": (6.5, _BLACK), "Fail": (None, "8F1D14")}
_TABLE_STYLE = f"""<w:style {nsdecls("w")} w:type="table" w:customStyle="1" w:styleId="ReportTable">
<w:name w:val="{TABLE}"/><w:basedOn w:val="TableNormal"/>
<w:tblPr><w:tblBorders><w:bottom w:val="single" w:sz="4" w:color="BBBBBB"/>
<w:insideH w:val="single" w:sz="4" w:color="BBBBBB"/></w:tblBorders>
<w:tblCellMar><w:left w:w="50" w:type="dxa"/><w:right w:w="50" w:type="dxa"/></w:tblCellMar></w:tblPr>
</w:style>"""


def set_styles(document: Any) -> None:
    styles = document.styles
    for name, (size, before, after, bold, colour) in _PARAGRAPHS.items():
        if name not in styles:
            styles.add_style(name, WD_STYLE_TYPE.PARAGRAPH, name.startswith("toc")).base_style = styles[
                "Normal"
            ]
        style = styles[name]
        for inherited in style.element.xpath("w:rPr | w:pPr/w:pBdr | w:pPr/w:tabs"):
            inherited.getparent().remove(inherited)
        style.font.size, style.font.bold, style.font.color.rgb = Pt(size), bold, RGBColor.from_string(colour)
        layout = style.paragraph_format
        layout.space_before, layout.space_after, layout.line_spacing = Pt(before), Pt(after), 1.05
    styles["Route Line"].paragraph_format.line_spacing = Pt(9)  # or a Japanese font overfills the page
    _decorate(styles["Heading 1"], "bottom", 10)
    for name in ("Verdict", "Verdict Text"):
        _decorate(styles[name], "left", 24, fill="ECEFF1")
    for name, (small, colour) in _CHARACTERS.items():
        font = styles.add_style(name, WD_STYLE_TYPE.CHARACTER).font
        font.size, font.bold, font.color.rgb = small and Pt(small), not small, RGBColor.from_string(colour)
    styles.add_style("Hyperlink", WD_STYLE_TYPE.CHARACTER, builtin=True).font.underline = True
    styles.element.append(parse_xml(_TABLE_STYLE))
    (fonts,), (spoken,) = (styles.element.xpath(f"w:docDefaults//w:{tag}") for tag in ("rFonts", "lang"))
    fonts.attrib.clear()
    for script, name in {"ascii": "Arial", "hAnsi": "Arial", "cs": "Arial", "eastAsia": "Yu Gothic"}.items():
        fonts.set(qn(f"w:{script}"), name)
    spoken.set(qn("w:val"), "en-GB")  # of Latin letters; as Japanese, their words would break anywhere
    spoken.set(qn("w:eastAsia"), "ja-JP")


def _decorate(style: Any, side: str, eighths_pt: int, fill: str = "") -> None:
    """A rule along one side. Word wants it, and then any shading, just before the spacing."""
    borders, spacing = element("pBdr"), style.element.pPr.spacing
    borders.append(element(side, val="single", sz=eighths_pt, space=4, color=_NAVY))
    spacing.addprevious(borders)
    if fill:
        spacing.addprevious(element("shd", val="clear", fill=fill))


def box() -> Any:
    """The borders of a cell."""
    borders = element("tcBorders")
    borders.extend(
        element(side, val="single", sz=6, color=_BLACK) for side in ("top", "left", "bottom", "right")
    )
    return borders


def element(tag: str, **attributes: object) -> Any:
    return OxmlElement(f"w:{tag}", {qn(f"w:{name}"): str(value) for name, value in attributes.items()})


def field_mark(paragraph: Any, kind: str, instruction: str = "") -> None:
    """The "begin" of a field, with its instruction, or its "end". Between them stands its last result."""
    paragraph.add_run().element.append(element("fldChar", fldCharType=kind))
    if instruction:
        code = element("instrText")
        code.text = instruction
        paragraph.add_run().element.append(code)
        field_mark(paragraph, "separate")


def add_field(paragraph: Any, instruction: str) -> None:
    field_mark(paragraph, "begin", instruction)
    paragraph.add_run("1")
    field_mark(paragraph, "end")

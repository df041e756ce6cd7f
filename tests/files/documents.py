"""Small PDF, DOCX and ODS files, written from rows of cells."""

import io
import zipfile
from xml.sax.saxutils import escape

import docx

A4 = (595, 842)


def text(x, y, words, size=8):
    """In points from the page's upper left corner to the baseline."""
    escaped = str(words).replace("\\", "\\\\").replace("(", r"\(").replace(")", r"\)")
    return f"BT /F1 {size} Tf {x:.1f} {A4[1] - y:.1f} Td ({escaped}) Tj ET"


def rule(x0, y0, x1, y1):
    return f"{x0} {A4[1] - y0} m {x1} {A4[1] - y1} l S"


def table(rows, top=100, left=40, first=90, step=34, pitch=14, ruled=False, right_aligned=False):
    """A ruled table has no rule above a cell that is None."""
    width = max(map(len, rows))
    edges = [left, *(left + first + step * column for column in range(width))]
    marks = []
    for index, row in enumerate(rows):
        y = top + pitch * index
        for column, cell in enumerate(row):
            is_right = right_aligned and index and column
            x = edges[column + 1] - 3 - 4.45 * len(str(cell)) if is_right else edges[column] + 3
            marks += [text(x, y + pitch - 4, cell)] if cell not in ("", None) else []
            marks += [rule(edges[column], y, edges[column + 1], y)] if ruled and cell is not None else []
    bottom = top + pitch * len(rows)
    if ruled:
        marks += [rule(left, bottom, edges[-1], bottom), *(rule(x, top, x, bottom) for x in edges)]
    return "\n".join(marks)


def pdf(*pages, rotate=0):
    """Each page is a list of what `text`, `rule` and `table` give."""
    kids = " ".join(f"{4 + 2 * index} 0 R" for index in range(len(pages)))
    objects = [
        "<< /Type /Catalog /Pages 2 0 R >>",
        f"<< /Type /Pages /Kids [{kids}] /Count {len(pages)} >>",
        "<< /Type /Font /Subtype /Type1 /BaseFont /Helvetica /Encoding /WinAnsiEncoding >>",
    ]
    for marks in pages:
        stream = "\n".join(marks)
        objects += [
            f"<< /Type /Page /Parent 2 0 R /MediaBox [0 0 {A4[0]} {A4[1]}] /Rotate {rotate} "
            f"/Resources << /Font << /F1 3 0 R >> >> /Contents {len(objects) + 2} 0 R >>",
            f"<< /Length {len(stream)} >>\nstream\n{stream}\nendstream",
        ]
    body, offsets = "%PDF-1.4\n", []
    for number, content in enumerate(objects, 1):
        offsets.append(f"{len(body):010} 00000 n \n")
        body += f"{number} 0 obj\n{content}\nendobj\n"
    count = len(objects) + 1
    end = f"trailer\n<< /Size {count} /Root 1 0 R >>\nstartxref\n{len(body)}\n%%EOF"
    return f"{body}xref\n0 {count}\n0000000000 65535 f \n{''.join(offsets)}{end}".encode("cp1252")


def word(*blocks, adjust=None):
    """A text is a paragraph, and a list of rows is a table."""
    document = docx.Document()
    for block in blocks:
        if isinstance(block, str):
            document.add_paragraph(block)
            continue
        grid = document.add_table(len(block), max(map(len, block)))
        for row, cells in zip(grid.rows, block, strict=True):
            for cell, value in zip(row.cells, cells, strict=False):
                cell.text = str(value)
    if adjust:
        adjust(document)
    saved = io.BytesIO()
    document.save(saved)
    return saved.getvalue()


def ods_row(cells, attributes=""):
    """A cell that starts with "<" is XML."""

    def xml(cell):
        if not isinstance(cell, str):
            return f'<table:table-cell office:value-type="float" office:value="{cell}"/>'
        return (
            cell
            if cell.startswith("<")
            else f"<table:table-cell><text:p>{escape(cell)}</text:p></table:table-cell>"
        )

    return f"<table:table-row {attributes}>{''.join(map(xml, cells))}</table:table-row>"


def ods(*rows, styles=""):
    spaces = {"office": "office", "table": "table", "text": "text", "style": "style", "number": "datastyle"}
    names = " ".join(f'xmlns:{k}="urn:oasis:names:tc:opendocument:xmlns:{v}:1.0"' for k, v in spaces.items())
    return packed(
        {
            "mimetype": "application/vnd.oasis.opendocument.spreadsheet",
            "META-INF/manifest.xml": "<manifest/>",
            "content.xml": f"<office:document-content {names}><office:automatic-styles>{styles}"
            f'</office:automatic-styles><table:table table:name="Fans">{"".join(rows)}</table:table>'
            "</office:document-content>",
        }
    )


def packed(parts):
    saved = io.BytesIO()
    with zipfile.ZipFile(saved, "w") as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    return saved.getvalue()

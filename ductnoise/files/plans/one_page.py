"""Writing the PDF that stands for a DXF, an image or a blank sheet."""

import zlib
from collections.abc import Iterable

LONG_SIDE_PT = 2384  # of A1, for a drawing that has no size on paper


def stream(entries: str, data: bytes) -> bytes:
    return b"<<%s/Length %d>>\nstream\n%s\nendstream" % (entries.encode(), len(data), data)


def one_page_pdf(
    width_pt: float, height_pt: float, content: str, images: Iterable[bytes] = (), fonts: str = ""
) -> bytes:
    """`images` are streams, which the content names /I0, /I1 and so on. `fonts` are entries of the resources."""
    images = list(images)
    names = "".join(f"/I{index} {index + 5} 0 R" for index in range(len(images)))
    page = (
        f"<</Type/Page/Parent 2 0 R/MediaBox[0 0 {width_pt:.4f} {height_pt:.4f}]"
        f"/Resources<</XObject<<{names}>>/Font<<{fonts}>>>>/Contents 4 0 R>>"
    )
    objects = [
        b"<</Type/Catalog/Pages 2 0 R>>",
        b"<</Type/Pages/Kids[3 0 R]/Count 1>>",
        page.encode(),
        stream("/Filter/FlateDecode", zlib.compress(content.encode(), 3)),
        *images,
    ]
    file, table = bytearray(b"%PDF-1.4\n%\xe2\xe3\xcf\xd3\n"), b"0000000000 65535 f \n"
    for number, body in enumerate(objects, start=1):
        table += b"%010d 00000 n \n" % len(file)
        file += b"%d 0 obj\n%s\nendobj\n" % (number, body)
    size = len(objects) + 1
    file += b"xref\n0 %d\n%strailer\n<</Size %d/Root 1 0 R>>\nstartxref\n%d\n%%%%EOF\n" % (
        size,
        table,
        size,
        len(file),
    )
    return bytes(file)

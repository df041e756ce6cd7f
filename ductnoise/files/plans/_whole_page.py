"""A picture of one page of any PDF, which need not have been read as a drawing."""

from ductnoise.files.plans._documents import OpenPdf
from ductnoise.files.plans._painting import png
from ductnoise.files.plans.records import PageSize, Window


def whole_page(pdfs: list[OpenPdf], number: int, longest_px: int) -> bytes | None:
    if not 1 <= number <= len(pdfs[0].pdfium):
        return None
    width, height = pdfs[0].page(number).get_size()
    return png(
        pdfs, Window.whole(PageSize(page=number, label="", width=width, height=height), longest_px), False
    )

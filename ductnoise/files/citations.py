"""The data sheet that a reference in a draft cites, in words. A draft may hold anything, anywhere."""

from ductnoise.engine.read.walk import items
from ductnoise.engine.report.products import citation


def cited_in(reference: object, language: str) -> str:
    """Empty if it cites none."""
    sheet = reference.get("data_sheet") if isinstance(reference, dict) else None
    if not (isinstance(sheet, dict) and isinstance(sheet.get("file_name"), str)):
        return ""
    return citation(sheet["file_name"], items(sheet, "pages")).render(language)

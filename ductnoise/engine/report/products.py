"""Where a design's product data came from: the catalog entries and data sheets that its parts name."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import Any

from typing_extensions import TypedDict

from ductnoise.engine.checks._catalog import references_of
from ductnoise.engine.read.fields import CatalogReference
from ductnoise.engine.report.wording import Text
from ductnoise.i18n import Message


class CopiedProduct(TypedDict):
    name: str
    source: Text
    parts: list[str]


def citation(file_name: str, pages: Sequence[object]) -> Message:
    """Only a PDF has pages."""
    if len(pages) > 1:
        return Message("{file}, pages {pages}", file=file_name, pages=", ".join(map(str, pages)))
    if pages:
        return Message("{file}, page {page}", file=file_name, page=str(pages[0]))
    return Message("{file}", file=file_name)


def copied_products(parts: Iterable[Any]) -> list[CopiedProduct]:
    """Of a part's surfaces, panels and duct wall, only those with a data sheet are listed."""
    products: dict[str, CopiedProduct] = {}
    users: dict[str, dict[str, str]] = defaultdict(dict)
    for part in parts:
        own = (getattr(part, "data", None) or part).catalog
        for each in (each for each in references_of(part) if each is own or each.data_sheet):
            key = each.model_dump_json(include={"name", "source", "data_sheet"})
            if key not in products:
                products[key] = {"name": each.name, "source": _source(each), "parts": []}
            users[key][part.id] = part.title
    return [product | {"parts": list(users[key].values())} for key, product in products.items()]


def _source(reference: CatalogReference) -> Text:
    if not (sheet := reference.data_sheet):
        return reference.source
    cited = citation(sheet.file_name, sheet.pages)
    # An import gives the file's name as the source, unless it is told another.
    more = " / ".join(each for each in reference.source.split(" / ") if each and each != sheet.file_name)
    return Message("{citation} / {source}", citation=cited, source=more) if more else cited

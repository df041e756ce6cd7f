"""From the rating tables read in a file to rows of the catalog."""

from typing import Any

from catalog.matching import Row
from catalog.merging import NOTE_SEPARATOR
from ductnoise.files.duties import DutyReading, Product, read_duties
from ductnoise.files.errors import FileTooLarge, UnreadableFile
from ductnoise.files.spectra import Choice, Item
from ductnoise.files.spectra._model import Text
from ductnoise.i18n import Message

_LAYOUTS: dict[str, Text] = {
    "duties": Message("One entry for each model or size, with its rating table"),
    "rows": Message("One entry for each row"),
}
_OF_BOXES = ("inlet_diameter_mm", "outlet_width_mm", "outlet_height_mm")


def rating_tables(
    content: bytes | str, kind: str, answers: dict[str, str], **naming: str
) -> tuple[DutyReading | None, Choice | None]:
    """The file as rating tables, unless it is better read row by row, and the choice between the two if there is one."""
    if kind == "machine":
        return read_duties(content, kind, answers=answers, **naming), None
    if kind not in ("box", "terminal"):
        return None, None
    wanted = answers.pop("layout", "")
    try:
        is_rated = _is_rated(read_duties(content, kind, answers=_structural(answers), **naming), kind)
    except FileTooLarge:
        raise
    except UnreadableFile:
        return None, None
    layout = wanted if wanted in _LAYOUTS else "duties" if is_rated else "rows"
    found = read_duties(content, kind, answers=answers, **naming) if layout == "duties" else None
    return found, Choice("layout", Message("Entries to make"), _LAYOUTS, layout)


def _structural(answers: dict[str, str]) -> dict[str, str]:
    keys = ("encoding", "separator", "header_row")
    return {key: value for key, value in answers.items() if key in keys or key.startswith("mark.")}


def _is_rated(found: DutyReading, kind: str) -> bool:
    """Insertion losses, and spectra at one duty each, are read row by row."""
    if found.has_other_data:
        return False
    asks_units = any(each.key.startswith("unit.") for each in found.reading.open_questions)
    items = found.reading.items
    if kind == "terminal":
        return True
    has_duties = asks_units or any({"flow_m3h", "pressure_pa"} <= item.properties.keys() for item in items)
    is_grid = len({item.name for item in items}) < len(items)
    return has_duties and (is_grid or any(item.role != "sound_power" for item in items))


def rated_rows(
    found: DutyReading, kind: str, about: dict[str, str], language: str, *, is_pasted: bool
) -> list[tuple[Row, list[Item]]]:
    """`about` has the `manufacturer` and `source` of the products that state none."""

    def row(product: Product) -> Row:
        values: dict[str, Any] = {
            k: v for k, v in product.values.items() if kind == "box" or k not in _OF_BOXES
        }
        values |= {
            "name": product.name[:200],
            "manufacturer": (product.manufacturer or about["manufacturer"])[:200],
        }
        note = NOTE_SEPARATOR.join(each.render(language, found.reading.units) for each in product.notes)
        values |= {name: text for name, text in (("source", about["source"]), ("note", note[:2000])) if text}
        return Row(values, stem=product.stem, is_unnamed=is_pasted and product.is_unnamed)

    def is_settled(product: Product) -> bool:
        return all(question.value is not None for question in found.reading.questions_about(product.items))

    return [(row(each), each.items) for each in found.products if is_settled(each)]

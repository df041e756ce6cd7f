"""A model and a duty that a PDF gives under its table, or on the pages before it."""

import re
from typing import NamedTuple

from ductnoise.files._grid import Row, Sheet
from ductnoise.files._vocabulary import term
from ductnoise.files.spectra._log import Log
from ductnoise.files.spectra._model import Text
from ductnoise.files.spectra._rows import Entry
from ductnoise.files.spectra._titles import duty_in, labelled_product, line_of
from ductnoise.files.spectra._words import USES, heading_use
from ductnoise.i18n import Message

_PAGES_BEFORE = 10
# In a page's plain text, only a space is left between a label and its value.
_LABEL = re.compile(rf"^({term('label.tag', 'label.model', 'label.type').pattern})\.? (?=\S*\d|\S+ \d)", re.I)


class Line(NamedTuple):
    page: int
    text: str


def text_elsewhere(sheet: Sheet, after: list[Row], log: Log) -> list[Line]:
    """The pages since the last table of bands, and the rows `after` this one on its own; the nearest last."""
    page = sheet.page
    earlier = [
        each.origin.page for each in log.reading.tables[:-1] if each.origin and each.origin.page < page
    ]
    sheets = log.reading.sheets[max([*earlier, page - 1 - _PAGES_BEFORE, 0]) : max(page - 1, 0)]
    lines = [Line(each.page, line_of(row)) for each in sheets for row in each.rows]
    return lines + [Line(page, line_of(row)) for row in after if page]


def model_from(lines: list[Line], number: int, log: Log) -> str:
    """The model that the lines name, or "". Of several, the user says which."""
    labelled = {labelled_product([_LABEL.sub(r"\1: ", line.text)]): line.page for line in lines}
    pages = {name: page for name, page in labelled.items() if name}
    if not pages:
        return ""
    name: str | None = list(pages)[-1]
    if len(pages) > 1:
        options: dict[str, Text] = {each: each for each in pages} | {"none": Message("None of these")}
        question = Message("The table names no model, and the text before it names several. Which is it?")
        name = log.ask(
            f"model.{number}", question, options, code="ambiguous_model", at=log.reading.tables[-1].place
        )
    if name is None or name not in pages:
        return ""
    message = Message("The model “{name}” was taken from page {page}.", name=name, page=pages[name])
    log.assume("model_elsewhere", message, about=name)
    return name


def state_duty_from(lines: list[Line], entries: list[Entry], log: Log) -> None:
    """For the rows of one machine, the only airflow and the only pressure that the lines label as such."""
    machines = {entry.machine for entry in entries if entry.machine}
    for use in ("flow_m3h", "pressure_pa") if len(machines) == 1 else ():
        own = [line for line in lines if heading_use(re.split(r"\d", line.text)[0]) == use]
        value = duty_in([line.text for line in own]).get(use)
        if value and not any(use in entry.properties for entry in entries):
            for entry in entries:
                entry.properties[use] = value
            page = next(line.page for line in own if use in duty_in([line.text]))
            message = Message(
                "{quantity} was taken from page {page}.", quantity=Message(USES[use]), page=page
            )
            log.assume("duty_elsewhere", message, about=f"{use} {page}")

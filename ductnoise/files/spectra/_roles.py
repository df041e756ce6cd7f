"""What each spectrum of a table is: a loss or a noise, and which side of a fan."""

from itertools import pairwise

from ductnoise.files._grid import fold
from ductnoise.files._numbers import plain_number
from ductnoise.files.spectra._groups import Group
from ductnoise.files.spectra._layout import Table
from ductnoise.files.spectra._log import Log
from ductnoise.files.spectra._model import ROLES, ROLES_OF_KIND, TableReading, Text
from ductnoise.files.spectra._rows import Entry
from ductnoise.files.spectra._words import ALPHA, OTHER_QUANTITY, SELF_NOISE, USES, role_in
from ductnoise.i18n import Message

BY_ROW = "rows"  # the role of a group of bands in which each row's own words decide
_LOWEST_LEVEL_DB = 20  # at 125 Hz; a silencer's loss there is less, and rises from it


class Roles:
    def __init__(
        self, table: Table, groups: list[Group], entries: list[Entry], titles: tuple[str, ...], log: Log
    ) -> None:
        self._table, self._groups, self._entries, self._titles, self._log = (
            table,
            groups,
            entries,
            titles,
            log,
        )
        # Under a row of "a" or "α", "s" is scattering. Elsewhere it is a size.
        self._scattering = {
            below.row.number
            for above, below in pairwise(entries if log.kind == "absorption" else [])
            if [("s" if word == "a" or ALPHA.fullmatch(word) else word) for word in _words(above)]
            == _words(below)
            != _words(above)
        }

    def of_groups(self, number: int, shown: TableReading) -> list[str]:
        log, sheet = self._log, self._table.sheet
        options: dict[str, Text] = {role: Message(ROLES[role]) for role in ROLES_OF_KIND[log.kind]}
        options["ignore"] = Message(USES["ignore"])
        if sheet.role in options:
            return [sheet.role] * len(self._groups)
        stated = [
            role_in(group.caption, log.kind) or role_in(group.label, log.kind) for group in self._groups
        ]
        unlabelled = [group.caption for group, role in zip(self._groups, stated, strict=True) if role is None]
        roles = []
        for index, (group, role) in enumerate(zip(self._groups, stated, strict=True), 1):
            key, title = f"role.{number}.{index}", group.title(sheet)
            if role is None and (question := self._question(group, unlabelled.count(group.caption) > 1)):
                roles.append(log.ask(key, question, options, code="ambiguous_role") or BY_ROW)
            else:
                choice = log.choose(
                    key, title, {BY_ROW: Message("As each row says"), **options}, role or BY_ROW
                )
                shown.choices.append(choice)
                roles.append(choice.value or BY_ROW)
        return roles

    def _question(self, group: Group, has_twin: bool) -> Message | None:
        title = group.title(self._table.sheet)
        if has_twin:
            return Message(
                "{spectrum}: the row has several spectra, and the headings do not say which this is. What is it?",
                spectrum=title,
            )
        if self._log.kind != "silencers" or any(self.of_row(entry, BY_ROW) for entry in self._entries):
            return None
        texts = (*self._titles, *(row.text() for row in self._table.notes), *self._table.nearby)
        text = next((text for text in texts if SELF_NOISE.search(fold(text))), None)
        if text is None or not all(_could_be_level(entry, group) for entry in self._entries):
            return None
        return Message(
            "{spectrum}: the table does not say what these are, and other text says “{text}”. What are they?",
            spectrum=title,
            text=text[:120],
        )

    def of_row(self, entry: Entry, group_role: str) -> str | None:
        """The role that the nearest words give: the row's, its section's, the heading's, the title's."""
        kind, is_alone = self._log.kind, len(self._groups) == 1
        if OTHER_QUANTITY.fullmatch(fold(entry.printed_name)) or entry.row.number in self._scattering:
            return "ignore"
        if kind == "absorption" and is_alone and any(ALPHA.fullmatch(fold(text)) for text in entry.labels):
            return "absorption"  # whatever else its words say, such as "0.5 m² per seat"
        # "Supply" in a fan's row names its system as often as its side, so there the heading decides.
        if group_role != BY_ROW and (kind == "sources" or not is_alone):
            return group_role
        # A name such as "Diffusion panel" describes the product, not the figures.
        is_label = len(entry.printed_name.split()) == 1 or kind == "sources" or bool(entry.machine)
        stated = [role_in(text, kind) for text in entry.labels if len(text) < 60]
        stated.append(role_in(entry.printed_name, kind, is_label=is_label))
        if is_alone:
            stated.append(
                role_in(entry.section, kind, is_label=kind == "silencers" and len(entry.section) < 40)
            )
        if group_role != BY_ROW:
            stated.append(group_role)
        elif is_alone:
            stated += [role_in(text, kind, is_label=False) for text in self._titles]
        return next(filter(None, stated), None)


def _words(entry: Entry) -> list[str]:
    return [fold(text) for text in (entry.printed_name, *entry.labels)]


def _could_be_level(entry: Entry, group: Group) -> bool:
    low, middle = (plain_number(entry.row.at(group.columns.get(hz, -1))) for hz in (125, 1000))
    return bool(low and middle and low.readings[0] >= min(_LOWEST_LEVEL_DB, middle.readings[0]) > 0)

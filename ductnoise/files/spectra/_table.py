"""Reading one table into items."""

import re
from collections import Counter
from statistics import median

from ductnoise.files._grid import Row, cell_text, fold
from ductnoise.files._numbers import is_blank, plain_number
from ductnoise.files.spectra._air_handlers import part_into_fans
from ductnoise.files.spectra._bands import OCTAVES_HZ
from ductnoise.files.spectra._columns import Column, Columns, map_columns
from ductnoise.files.spectra._elsewhere import Line, model_from, state_duty_from, text_elsewhere
from ductnoise.files.spectra._evidence import Evidence
from ductnoise.files.spectra._groups import Group, find_groups
from ductnoise.files.spectra._layout import Table
from ductnoise.files.spectra._levels import (
    Spectrum,
    check_totals,
    remove_weighting,
    settle_pressure,
    without_corrections,
)
from ductnoise.files.spectra._log import Log
from ductnoise.files.spectra._model import (
    LOSS_ROLES,
    ROLES_OF_KIND,
    Item,
    TableReading,
    Text,
    is_level,
)
from ductnoise.files.spectra._names import Named
from ductnoise.files.spectra._origin import Origin
from ductnoise.files.spectra._references import refer_to_picowatt, state_face_area
from ductnoise.files.spectra._roles import BY_ROW, Roles
from ductnoise.files.spectra._rows import Entry, band_figures, entries
from ductnoise.files.spectra._spectrum import octaves, partial_octaves
from ductnoise.files.spectra._surroundings import speaking
from ductnoise.files.spectra._titles import lack_a_product, name_products, state_duties
from ductnoise.files.spectra._velocities import match_drops, split_names, state_velocity
from ductnoise.files.spectra._words import (
    OTHER_QUANTITY,
    PER_LENGTH,
    QUANTITY_ONLY,
    SETTING,
)
from ductnoise.i18n import Message

_NEGATIVE = Message("Losses written as negative numbers were read as positive losses.")
_OCTAVES_AMONG_THIRDS = Message(
    "In a table of third octaves, a row with figures only at the octaves' centres was read as octave bands."
)
_THIRDS = {
    "level": Message("Third octaves were added on energy, three to an octave."),
    "loss": Message("Third-octave losses were averaged on the energy that they pass, three to an octave."),
    "absorption": Message("Third-octave absorption was averaged, three to an octave."),
}


class TableReader:
    def __init__(self, table: Table, number: int, shown: TableReading, decimal: str | None, log: Log) -> None:
        self.table, self.number, self.shown, self.log = table, number, shown, log
        rows = [row for row in table.body if table.has_figures(row)] or table.body
        self.columns: Columns = map_columns(table, rows, number, shown, log)
        self.groups = find_groups(table, self.columns.bands)
        # Headings over empty columns, such as unused ones for scattering, raise no question.
        self.groups = [
            group
            for group in self.groups
            if group.label
            or any(not is_blank(row.at(c)) for row in table.body for c in group.columns.values())
        ] or self.groups
        self.entries = list(entries(table, self.columns, number, decimal, log))
        first_band = min(self.columns.bands, default=0)
        self._unread = [
            c for c in self.columns.used_as("ignore") if c.cells and c.heading and c.index < first_band
        ]
        self.footnotes = " ".join(row.text() for row in speaking(table.notes))
        self._text_above = [*table.titles, *reversed(table.above)]
        self._columns_used = [c.index for c in self.columns.others if c.use != "ignore"]
        # The corner above the names often says what the figures are.
        corner = [
            c.heading
            for c in self.columns.others
            if c.use in ("name", "label") or (c.use == "ignore" and not c.cells)
        ]
        self.titles = (
            " ".join(corner),
            *(row.text() for row in reversed(table.own_titles)),
            table.sheet.name,
        )

    def read(self, fallback_name: str) -> list[Named]:
        if self.log.kind == "silencers" and (split := split_names([entry.name for entry in self.entries])):
            for entry, (name, velocity) in zip(self.entries, split, strict=True):
                entry.name = entry.printed_name = name
                entry.labels = [*entry.labels, velocity]
        self._drop_scattering()
        elsewhere = text_elsewhere(self.table.sheet, [*self.table.notes, *self.table.beyond], self.log)
        self._name_rows(fallback_name, elsewhere)
        if self.log.kind == "sources":
            state_duties(self.entries, self._text_above, self.table.notes, self.log)
            state_duty_from(elsewhere, self.entries, self.log)
        self._warn_of_unheaded_figures()
        self._roles = Roles(self.table, self.groups, self.entries, self.titles, self.log)
        roles = self._roles.of_groups(self.number, self.shown)
        found: list[tuple[int, int, Named]] = []
        for index, (group, role) in enumerate(zip(self.groups, roles, strict=True), 1):
            if role == "ignore":
                self.log.skip(
                    "other_quantity", group.title(self.table.sheet), Message("These columns are not read.")
                )
                continue
            spectra = self._read_group(group, index, role)
            if self.log.kind == "sources" and role == BY_ROW:
                part_into_fans([(each.entry, each.item) for each in spectra], self.log)
            for spectrum in spectra:
                entry = spectrum.entry
                named = Named(
                    spectrum.item,
                    [
                        group.caption,
                        *entry.labels,
                        entry.section,
                        *self.titles[1:2],
                        self.table.sheet.name,
                        *self._settings(entry),
                    ],
                )
                found.append((entry.row.number, index, named))
        if self.log.kind == "silencers" and (drops := self.columns.used_as("pressure_drop_pa")):
            match_drops([named.item for _, _, named in found], drops[0].heading, self.number, self.log)
        return [named for _, _, named in sorted(found, key=lambda one: one[:2])]

    def _settings(self, entry: Entry) -> list[str]:
        """The unread figures before the bands, such as an air gap, which may be all that tells two rows apart."""
        return [f"{column.heading} {cell_text(entry.row.at(column.index))}" for column in self._unread]

    def _drop_scattering(self) -> None:
        unnamed = [entry for entry in self.entries if not entry.name]
        if self.log.kind == "absorption" and len(unnamed) == len(self.entries) == 2 and not unnamed[1].labels:
            options: dict[str, Text] = {
                "scattering": Message("Scattering, not read"),
                "material": Message("Another material"),
            }
            choice = self.log.choose(
                f"second_row.{self.number}", Message("The second unlabelled row is"), options, "scattering"
            )
            self.shown.choices.append(choice)
            if choice.value == "scattering":
                message = Message(
                    "Of two unlabelled rows, the second was taken for scattering coefficients, as "
                    "room-acoustics programs write them, and is not read."
                )
                self.log.skip_data("scattering", self.entries.pop().place, message)

    def _name_rows(self, fallback_name: str, elsewhere: list[Line]) -> None:
        # A report's columns of uncertainty or reverberation time are no products.
        measured = [entry for entry in self.entries if not OTHER_QUANTITY.fullmatch(fold(entry.name))]
        titles = self._text_above
        if lack_a_product(measured, titles, self.log.kind) and (
            model := model_from(elsewhere, self.number, self.log)
        ):
            titles = [*titles, Row(0, ["Tag:", model])]
        name_products(measured, titles, fallback_name, self.log)
        unnamed = [entry for entry in self.entries if not entry.name]
        sections = Counter(entry.section for entry in unnamed)
        for entry in unnamed:
            entry.is_unnamed = not entry.section or sections[entry.section] > 1
            entry.name = fallback_name if entry.is_unnamed else entry.section
        if not self.columns.used_as("name") and any(SETTING.search(fold(c.heading)) for c in self._unread):
            self._name_by_dimensions()

    def _name_by_dimensions(self) -> None:
        """A table of splitter silencers may know them only by their thickness, gap and length."""
        columns = [c for c in self.columns.others if c.use == "length_mm" or SETTING.search(fold(c.heading))]
        for entry in self.entries if self.log.kind == "silencers" else []:
            sizes = ", ".join(_with_figure(c.heading, cell_text(entry.row.at(c.index))) for c in columns)
            entry.name = f"{entry.name} ({sizes})"

    def _warn_of_unheaded_figures(self) -> None:
        for column in self.columns.used_as("ignore"):
            beside_bands = any(column.index + step in self.columns.bands for step in (-1, 1))
            if beside_bands and not column.heading and column.cells and plain_number(column.cells[0]):
                message = Message(
                    "Column {column}, beside the bands, has figures such as {example} but no heading. It "
                    "is not read: check that the headings stand over the right columns.",
                    column=self.table.sheet.column_label(column.index),
                    example=cell_text(column.cells[0]),
                )
                self.log.warn("unheaded_column", self.shown.place, message)

    def _spectrum(self, entry: Entry, group: Group, index: int, role: str) -> Spectrum | None:
        if role == "ignore":
            message = Message("“{text}” is another quantity.", text=entry.row.text()[:40])
            self.log.skip_data("other_quantity", entry.place, message)
            return None
        if not (figures := band_figures(entry, group, self.table, self.log)):
            return None
        key = f"{self.number}.{entry.row.number}.{index}"
        item = Item(key, entry.name, role, [], entry.place, dict(entry.properties), product=entry.machine)
        item.drops_pa, item.is_unnamed = entry.drops_pa, entry.is_unnamed
        item.origin = Origin(self.table.sheet, entry.row.number, group.in_order, self._columns_used)
        name = entry.printed_name
        if re.fullmatch(r"[\w./-]+", name, re.A) and not (
            name.isalpha() or QUANTITY_ONLY.fullmatch(fold(name))
        ):
            name = ""  # LP-3 says nothing of pressure
        texts = (*entry.labels, name, group.label, entry.section, *self.titles)
        if self.log.kind == "silencers":
            state_velocity(item, [group.label, *entry.labels, name], [entry.section, *self.titles], self.log)
        # A label that seems to be over other bands may be meant for these too.
        beside = (other.label for other in self.groups if other is not group and not group.label)
        evidence = Evidence(
            tuple(filter(None, texts)), self.footnotes, (*entry.earlier_sections, *beside, *self.table.nearby)
        )
        return Spectrum(item, entry, figures, evidence)

    def _read_group(self, group: Group, index: int, group_role: str) -> list[Spectrum]:
        log, key = self.log, f"{self.number}.{index}"
        is_chosen = group_role != BY_ROW and (
            f"role.{key}" in log.answers or self.table.sheet.role == group_role
        )
        roles = (group_role if is_chosen else self._roles.of_row(entry, group_role) for entry in self.entries)
        found = (
            self._spectrum(entry, group, index, role or ROLES_OF_KIND[log.kind][0])
            for entry, role in zip(self.entries, roles, strict=True)
        )
        spectra = [spectrum for spectrum in found if spectrum]
        if log.kind == "sources":
            spectra = without_corrections(spectra, key, log)
        elif log.kind == "silencers":
            self._warn_of_other_losses(spectra)
        if levels := [spectrum for spectrum in spectra if is_level(spectrum.item.role)]:
            totals = self._totals_of(group)
            remove_weighting(levels, totals, key, group.title(self.table.sheet), self.shown, log)
            check_totals(levels, totals, log)
            kept = settle_pressure(
                levels, totals, self.columns.used_as("distance_m"), key, log, is_chosen=is_chosen
            )
            refer_to_picowatt(kept, key, self.shown, log)
            state_face_area(kept, key, log)
            spectra = kept + [spectrum for spectrum in spectra if not is_level(spectrum.item.role)]
        if log.kind == "absorption" and spectra:
            self._scale_percentages(spectra, group, key)
        for spectrum in spectra:
            self._finish(spectrum, group)
        return spectra

    def _warn_of_other_losses(self, spectra: list[Spectrum]) -> None:
        places = {text: s.item.place for s in spectra if not is_level(s.item.role) for text in s.evidence.own}
        for text, place in places.items():
            if PER_LENGTH.search(fold(text)):
                message = Message(
                    "“{text}” is a loss for each unit of length, but would be used as the whole loss. "
                    "Multiply it by the length first.",
                    text=text[:80],
                )
                self.log.warn("loss_per_length", place, message)
            elif "noise reduction" in fold(text):
                message = Message(
                    "A louvre's free-field noise reduction is 6 dB more than its transmission loss. "
                    "Check that “{text}” is the loss that you mean.",
                    text=text[:80],
                )
                self.log.warn("noise_reduction", place, message)

    def _totals_of(self, group: Group) -> list[Column]:
        """A total belongs to the bands before it, unless the table puts its totals first."""
        totals = self.columns.used_as("total")
        if len(self.groups) == 1 or not totals:
            return totals
        if all(c.index > self.groups[-1].last for c in totals) and len(totals) > 1:
            return totals if len(totals) >= len(self.groups) else []
        if totals[0].index < self.groups[0].first:
            start = max((other.last for other in self.groups if other.last < group.first), default=-1)
            return [column for column in totals if start < column.index < group.first]
        end = min(
            (other.first for other in self.groups if other.first > group.last), default=self.table.width
        )
        return [column for column in totals if group.last < column.index < end]

    def _scale_percentages(self, spectra: list[Spectrum], group: Group, key: str) -> None:
        in_percent = median(max(spectrum.figures.values()) for spectrum in spectra) > 2
        options: dict[str, Text] = {
            "coefficient": Message("Coefficients, 0 to 1"),
            "percent": Message("Per cent"),
        }
        if in_percent and "%" not in " ".join((group.label, *self.titles)):
            question = Message(
                "The figures are too large for absorption coefficients. Are they per cent? Absorption "
                "areas in m² or sabins cannot be imported."
            )
            scale = self.log.ask(f"scale.{key}", question, options, code="ambiguous_scale") or "percent"
        else:
            choice = self.log.choose(
                f"scale.{key}",
                Message("The figures are"),
                options,
                "percent" if in_percent else "coefficient",
            )
            self.shown.choices.append(choice)
            scale = choice.value or ""
        for spectrum in spectra if scale == "percent" else []:
            spectrum.figures = {hz: round(value / 100, 9) for hz, value in spectrum.figures.items()}

    def _finish(self, spectrum: Spectrum, group: Group) -> None:
        item, figures = spectrum.item, spectrum.figures
        if item.role in LOSS_ROLES and sum(figures.values()) < 0:
            figures = {hz: -value for hz, value in figures.items()}
            self.log.assume("negative_losses", _NEGATIVE)
        in_thirds = group.in_thirds
        if in_thirds and len(figures) > 2 and figures.keys() <= OCTAVES_HZ:
            in_thirds = False
            self.log.assume("octaves_among_thirds", _OCTAVES_AMONG_THIRDS)
            item.notes.append(_OCTAVES_AMONG_THIRDS)
        item.values = octaves(figures, item.role, in_thirds=in_thirds)
        if in_thirds:
            rule = "level" if is_level(item.role) else "loss" if item.role in LOSS_ROLES else "absorption"
            self.log.assume("third_octaves", _THIRDS[rule], about=rule)
            item.notes.append(_THIRDS[rule])
            for hz in partial_octaves(figures):
                message = Message(
                    "The {hz} Hz octave lacks one of its three thirds and is left missing.", hz=hz
                )
                self.log.assume("partial_octave", message, about=str(hz))


def _with_figure(heading: str, figure: str) -> str:
    """ "Gap (mm)" and "60" give "Gap 60 mm"."""
    words, unit = re.sub(r" ?[(\[]?\b(mm|in)\b[)\]]?$", r"|\1", heading).partition("|")[::2]
    return f"{words} {figure} {unit}".strip()

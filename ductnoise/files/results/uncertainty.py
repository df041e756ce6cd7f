"""How sure the results are, as tables."""

from ductnoise.engine.report.uncertainty_records import Uncertainty
from ductnoise.engine.report.wording import worded
from ductnoise.files.printed import Heading, Line, Table
from ductnoise.files.results._base import Json, Tables
from ductnoise.i18n import N_


class UncertaintyTables(Tables):
    def tables(self, record: Uncertainty) -> list[Table]:
        """Each receiver's chance and levels, where its doubt comes from, and each row's deviation."""
        found: Json = worded(record, self._language, self._units)
        receivers = {key: one for key, one in found["receivers"].items() if not one["is_helper"]}
        notes = [found["note"], found["limits"]]
        return [
            self._chances(receivers, found["all_chance"], notes),
            self._origins(receivers, notes[:1]),
            self._deviations(found["rows"], notes[:1]),
        ]

    @property
    def _names(self) -> list[Heading]:
        return [self._heading(N_("Id"), 16), self._heading(N_("Name"), 28)]

    def _chances(self, receivers: Json, all_chance: str | None, notes: list[str]) -> Table:
        bands = [
            heading._replace(decimals=0) for prefix in ("95 %", "5 %") for heading in self._bands(prefix)
        ]
        headings = [
            *self._names,
            self._heading(N_("Chance of passing"), 14),
            self._heading(N_("95 % level (dBA)"), 11, decimals=0),
            self._heading(N_("95 % margin (dB)"), 11, decimals=0),
            *bands,
        ]
        lines = [
            Line(
                [
                    *(key, one["name"], one["chance"], _whole(one["level_95"]), _whole(one["margin_95"])),
                    *one["lp_95_db"],
                    *one["lp_5_db"],
                ]
            )
            for key, one in receivers.items()
        ]
        if all_chance and len(lines) > 1:
            lines.append(
                Line([None, self._text(N_("All at once")), all_chance, *[None] * (2 + len(bands))], "strong")
            )
        return self._table(N_("How sure"), headings, lines, notes)

    def _origins(self, receivers: Json, notes: list[str]) -> Table:
        headings = [
            *self._names,
            self._heading(N_("Share of the doubt"), 11, "%", 0),
            self._heading(N_("Input"), 44),
            self._heading(N_("Parts"), 36),
            self._heading(N_("What would narrow it"), 60),
        ]
        lines = [
            Line([key, one["name"], round(100 * each["share"]), each["label"], each["names"], each["advice"]])
            for key, one in receivers.items()
            for each in one["origins"]
        ]
        return self._table(N_("Where the doubt comes from"), headings, lines, notes)

    def _deviations(self, rows: list[Json], notes: list[str]) -> Table:
        headings = [
            *self._names,
            self._heading(N_("Input"), 44),
            *self._bands(),
            self._heading(N_("Basis"), 12),
        ]
        bases = {True: self._text(N_("Entered")), False: self._text(N_("Default"))}
        lines = [
            Line([row["id"], row["name"], row["label"], *row["deviation_db"], bases[row["stated"]]])
            for row in rows
        ]
        return self._table(N_("Standard deviations"), headings, lines, notes)


def _whole(printed: str) -> int | None:
    return None if printed == "–" else int(printed.replace("−", "-"))

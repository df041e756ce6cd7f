"""`ductnoise select`: the cheapest silencers for a design file's slots."""

import argparse
import contextlib
import io
import json
import os
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

from ductnoise.cli import _specify
from ductnoise.cli._calc import _aligned, _one_line
from ductnoise.cli._import import _answer
from ductnoise.cli._input import BadInput, read_design
from ductnoise.engine import DesignError
from ductnoise.engine.selection import (
    generic_round_silencers,
    generic_splitters,
    select_silencers,
    specify_slot,
)
from ductnoise.i18n import LANGUAGES, N_, translate
from ductnoise.units import UNIT_SYSTEMS, display_unit, format_quantity, format_value

_ENERGY = {
    "hours": "hours_per_year",
    "years": "years",
    "tariff": "tariff_per_kwh",
    "efficiency": "efficiency_pct",
}
_MEAN_DROP = N_("The total pressure drop is not a sum: it is each system's worst route, averaged by airflow.")
_BANDS = ["63", "125", "250", "500", "1k", "2k", "4k", "8k"]


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("file", metavar="FILE", help="a design file, or - for standard input")
    add("--format", choices=("table", "json"), default="table")
    add(
        "-o",
        "--output",
        metavar="OUT",
        type=Path,
        help="write the design with the choice made, or with --specify the schedule as .xlsx or .csv",
    )
    add("--objective", choices=("cost", "pressure_drop", "life_cycle"), default="cost")
    add(
        "--budget",
        metavar="PA",
        type=float,
        help="the pressure budget, in every case, of systems that state none",
    )
    add("--max-length", metavar="MM", type=float, help="the longest silencer that any slot may take")
    add(
        "--generic",
        action="store_true",
        help="offer generic splitters and round silencers to slots that are empty or state a space",
    )
    add("--propose", action="store_true", help="also try generic silencers where no slot is marked")
    add(
        "--chance",
        metavar="[ID=]PER_CENT",
        action="append",
        type=_chance,
        default=[],
        help="the chance with which each receiver, or the one named, must pass; confirmed by sampling",
    )
    add("--alternatives", action="store_true", help="also find other balances of cost and pressure drop")
    add("--leave-out", metavar="ID", action="append", default=[], help="a receiver that need not pass")
    add("--time-limit", metavar="SECONDS", type=float, default=60, help="then return the best so far (60)")
    add("--gap", metavar="PER_CENT", type=float, default=0, help="stop once proven this close to the optimum")
    add("--slot", metavar="ID", help="specify this slot and rank its candidates, in place of selecting")
    add("--lang", choices=LANGUAGES, default="en")
    add("--units", choices=UNIT_SYSTEMS, default="si", help="of what is printed; options and JSON stay SI")
    add = parser.add_argument_group("tender schedule").add_argument
    add("--specify", action="store_true", help="specify all the slots together, naming no product")
    add(
        "--all-silencers",
        action="store_true",
        help="specify fitted silencers too, where there are open slots",
    )
    add("--form", metavar="OUT", type=Path, help="write an empty form for an offer, as .xlsx or .csv")
    add("--offers", metavar="TABLE", type=Path, help="judge the silencers offered in this table")
    add(
        "--set",
        dest="answers",
        action="append",
        default=[],
        type=_answer,
        metavar="KEY=VALUE",
        help="answer a question about the table of --offers",
    )
    add = parser.add_argument_group("life-cycle cost").add_argument
    add("--hours", type=float, help="running hours a year")
    add("--years", type=float)
    add("--tariff", type=float, help="the price of 1 kWh")
    add("--efficiency", type=float, help="of fan and motor, in per cent")


def _chance(text: str) -> tuple[str, float]:
    name, _, percent = text.rpartition("=")
    try:
        return name, float(percent.removesuffix("%"))
    except ValueError:
        raise argparse.ArgumentTypeError(f"write a chance like 90 or office=80, not {text!r}") from None


def run(arguments: argparse.Namespace) -> int:
    if arguments.slot is not None and arguments.output:
        raise BadInput("--slot chooses nothing, so there is no design for --output")
    if arguments.specify and (arguments.slot is not None or arguments.propose):
        raise BadInput(
            "--specify covers the design's own slots together, so it takes neither --slot nor --propose"
        )
    if not arguments.specify and (arguments.all_silencers or arguments.form or arguments.offers):
        raise BadInput("--all-silencers, --form and --offers need --specify")
    if arguments.answers and not arguments.offers:
        raise BadInput("--set answers a question about an offer, so it needs --offers")
    if arguments.chance and (arguments.specify or arguments.slot is not None):
        raise BadInput("--chance is for choosing silencers, so it takes neither --specify nor --slot")
    design, language, units = read_design(arguments.file), arguments.lang, arguments.units
    catalog = (
        [*generic_splitters(), *generic_round_silencers()] if arguments.generic or arguments.propose else []
    )
    try:
        if arguments.specify:
            with _standard_output_shut():
                found = _specify.specified(design, _request(arguments), arguments)
        elif arguments.slot is not None:
            found = specify_slot(
                design,
                arguments.slot,
                catalog=catalog,
                default_budget_pa=arguments.budget,
                max_length_mm=arguments.max_length,
                language=language,
                units=units,
            )
        else:
            with _standard_output_shut():
                selection = select_silencers(design, _request(arguments), catalog=catalog)
            found = selection.to_dict(language, units)
            if arguments.output and selection.design:
                _write(arguments.output, selection.design)
    except DesignError as error:
        faults = ((fault.at, fault.field, fault.message.render(language, units)) for fault in error.faults)
        raise BadInput("\n".join(": ".join(filter(None, fault)) for fault in faults)) from None
    if isinstance(sys.stdout, io.TextIOWrapper):  # a pipe on Windows is not UTF-8 unless told
        sys.stdout.reconfigure(encoding="utf-8")
    if arguments.format == "json":
        print(json.dumps(found, ensure_ascii=False, allow_nan=False))
    elif arguments.specify:
        print("\n".join(_specify.printed(found, language, units)))
    else:
        names = {case["id"]: case.get("name") or case["id"] for case in design.get("cases") or ()}
        lines = _selection if arguments.slot is None else _specification
        print("\n".join(lines(found, _Reader(language, units, names))))
    return 0


def _request(arguments: argparse.Namespace) -> dict[str, Any]:
    energy = {
        field: value for flag, field in _ENERGY.items() if (value := getattr(arguments, flag)) is not None
    }
    chances = dict(arguments.chance)
    return {
        "chance_pct": chances.pop("", None),
        "chances_pct": chances,
        "objective": arguments.objective,
        "energy": energy or None,
        "default_budget_pa": arguments.budget,
        "max_length_mm": arguments.max_length,
        "propose_slots": arguments.propose,
        "alternatives": arguments.alternatives,
        "time_limit_s": arguments.time_limit,
        "gap_pct": arguments.gap,
        "leave_out": arguments.leave_out,
    }


@contextlib.contextmanager
def _standard_output_shut() -> Iterator[None]:
    # HiGHS sometimes prints a line of its own from C++, which would spoil the JSON.
    kept = os.dup(1)
    try:
        with Path(os.devnull).open("wb") as nowhere:
            os.dup2(nowhere.fileno(), 1)
        yield
    finally:
        os.dup2(kept, 1)
        os.close(kept)


def _write(path: Path, design: dict[str, Any]) -> None:
    try:
        path.write_text(json.dumps(design, ensure_ascii=False, indent=1) + "\n", "utf-8")
    except OSError as error:
        raise BadInput(f"{path}: {error.strerror}") from None


def _figure(value: float | None, decimals: int = 1) -> str:
    return "–" if value is None else f"{value:,.{decimals}f}"


class _Reader(NamedTuple):
    language: str
    units: str
    case_names: dict[str, str]

    def case(self, case: str | None) -> str:
        return "–" if case is None else self.case_names.get(case) or self.say(N_("As drawn"))

    def in_case(self, text: str, case: str | None) -> str:
        return text if case is None else f"{text} ({self.case(case)})"

    def say(self, text: str, unit: str = "") -> str:
        heading = translate(text, self.language)
        return f"{heading} ({display_unit(unit, self.units).label})" if unit else heading

    def drop(self, drop_pa: float | None) -> str:
        return self.say(N_("Unknown")) if drop_pa is None else format_value(drop_pa, "Pa", self.units)

    def cost(self, cost: float | None, basis: str) -> str:
        return (
            _figure(cost, 2)
            if basis == "price" or cost is None
            else format_value(cost, "m³", self.units, figures=3)
        )

    def headings(self, basis: str) -> list[str]:
        cost = self.say(N_("Price")) if basis == "price" else self.say(N_("Volume"), "m³")
        return [
            self.say(N_("Silencer")),
            self.say(N_("Size"), "mm"),
            self.say(N_("Pressure drop"), "Pa"),
            cost,
        ]

    def cells(self, candidate: dict[str, Any], basis: str) -> list[str]:
        def shown(size_mm: float) -> str:
            return format_value(size_mm, "mm", self.units).replace(",", "")

        diameter, length = candidate["face_diameter_mm"], candidate["length_m"]
        face = f"φ{shown(diameter)}" if diameter else "×".join(map(shown, candidate["face_mm"] or ()))
        size = f"{face} L{shown(length * 1000)}".strip() if length else face
        return [
            candidate["name"],
            size,
            self.drop(candidate["pressure_drop_pa"]),
            self.cost(candidate["cost"], basis),
        ]


def _selection(found: dict[str, Any], reader: _Reader) -> Iterator[str]:
    yield found["summary"]
    if found["feasible"]:
        basis = found["cost_basis"]
        rows = [[reader.say(N_("Slot")), *reader.headings(basis)]]
        rows += [[row["slot"], *reader.cells(row, basis)] for row in found["schedule"]]
        labels = [N_("Total"), *[N_("Alternative")] * len(found["alternatives"])]
        for label, plan in zip(labels, [found, *found["alternatives"]], strict=True):
            rows.append(
                [
                    reader.say(label),
                    "",
                    "",
                    reader.drop(plan["pressure_drop_pa"]),
                    reader.cost(plan["cost"], basis),
                ]
            )
        if found["life_cycle_cost"] is not None:
            rows.append([reader.say(N_("Life-cycle cost")), "", "", "", _figure(found["life_cycle_cost"], 2)])
        yield from _aligned(rows)
        if len(found["schedule"]) > 1:
            yield reader.say(_MEAN_DROP)
        if found["tightest_case"]:
            margin = f"{_figure(found['least_margin_db'])} dB, {found['tightest_receiver']}"
            yield _one_line(
                f"{reader.say(N_('Least margin'))}: {reader.in_case(margin, found['tightest_case'])}"
            )
    if confidence := found.get("confidence"):
        yield from _confidence(confidence, reader)
    yield from (_one_line(remark["message"]) for remark in [*found["reasons"], *found["notes"]])
    if not found["feasible"] and any(note["code"] == "no_slots" for note in found["notes"]):
        yield reader.say(N_("Add --propose to try silencers where no slot is marked."))


def _confidence(confidence: dict[str, Any], reader: _Reader) -> Iterator[str]:
    heads = [N_("Receiver"), N_("Aim"), N_("Chance of passing"), N_("Without an aim")]
    rows = [
        [each["name"], f"{each['aim_pct']:g} %", each["chance"], each["chance_without"]]
        for each in confidence["receivers"].values()
    ]
    yield from _aligned([list(map(reader.say, heads)), *rows])
    yield from filter(None, [confidence["price"], confidence["note"]])


def _specification(found: dict[str, Any], reader: _Reader) -> Iterator[str]:
    spectra = {
        "entering_lw_db": N_("Sound power entering"),
        "required_loss_db": N_("Insertion loss required"),
        "allowed_noise_lw_db": N_("Self-noise allowed"),
    }
    rows = [[reader.say(label), *map(_figure, found[key])] for key, label in spectra.items()]
    if reader.case_names:
        for place, key in ((3, "noise_cases"), (2, "loss_cases")):
            rows.insert(place, ["  " + reader.say(N_("Governing case")), *map(reader.case, found[key])])
    yield from _aligned([["dB", *_BANDS], *rows])
    if (allowed_pa := found["allowed_drop_pa"]) is not None:
        allowed = reader.in_case(format_quantity(allowed_pa, "Pa", reader.units), found["drop_case"])
        yield _one_line(f"{reader.say(N_('Pressure drop allowed'))}: {allowed}")
    basis = found["cost_basis"]
    rows = [[*reader.headings(basis), reader.say(N_("Margin"), "dB"), reader.say(N_("Result"))]]
    for row in found["candidates"]:
        margin = reader.in_case(_figure(row["margin_db"]), row["governing_case"])
        rows.append([*reader.cells(row, basis), margin, reader.say(_verdict(row))])
    yield from _aligned(rows)
    yield from (_one_line(remark["message"]) for remark in found["notes"])


def _verdict(candidate: dict[str, Any]) -> str:
    if candidate["passes"] is None:
        return N_("Size unknown") if candidate["fits"] is None else N_("Drop unknown")
    if candidate["fits"] is False:
        return N_("Does not fit")
    if candidate["within_budget"] is False:
        return N_("Over budget")
    if not candidate["balanced"] and candidate["margin_db"] >= 0:
        return N_("Unbalanced")
    return N_("Pass") if candidate["passes"] else N_("Fail")

"""The schedules that go to suppliers: silencers, and machines and boxes."""

from collections.abc import Iterator

from ductnoise.acoustics.bands import BANDS_HZ
from ductnoise.engine.read.cases import AS_DRAWN
from ductnoise.files.printed import Heading, Line, Table
from ductnoise.files.results._base import STATUSES, Json, Tables
from ductnoise.i18n import N_

_AS_USED = N_(
    "Sound power is as the calculation uses it: unweighted, at the duty, and after any adjustment. "
    "A catalogue NC assumes the lined duct, flexible duct and ceiling of AHRI 885, appendix E."
)


class ScheduleTables(Tables):
    def silencers(self) -> Table:
        columns = {
            "tags": self._heading(N_("Tag"), 22),
            "quantity": self._heading(N_("Number of units"), 9, decimals=0),
            "system": self._heading(N_("System"), 18),
            "rooms": self._heading(N_("Rooms"), 30),
            "model": self._heading(N_("Model"), 22),
            "width_mm": self._heading(N_("Width"), 8, "mm", 0),
            "height_mm": self._heading(N_("Height"), 8, "mm", 0),
            "diameter_mm": self._heading(N_("Diameter"), 9, "mm", 0),
            "length_mm": self._heading(N_("Length"), 8, "mm", 0),
            "flow_m3h": self._heading(N_("Airflow"), 9, "m³/h", 0),
            "direction_label": self._heading(N_("Direction"), 12),
            "face_velocity_m_s": self._heading(N_("Face velocity"), 9, "m/s", 1),
            "pressure_drop_pa": self._heading(N_("Pressure drop"), 9, "Pa", 0),
        }
        spectra = {"insertion_loss_db": N_("Insertion loss"), "self_noise_lw_db": N_("Self-noise")}
        bands = [
            heading._replace(width=10)
            for label in spectra.values()
            for heading in self._bands(self._text(label))
        ]
        schedule = self._result.schedule(self._language, self._units)
        has_cases = any(one["cases"] for one in schedule)
        lines = [
            Line(
                [
                    *(", ".join(one[key]) if isinstance(one[key], list) else one[key] for key in columns),
                    *(value for key in spectra for value in one[key] or [None] * len(BANDS_HZ)),
                    " ".join(one["notes"]),
                    *([one["case"], self._case_name(one["governing_case"])] if has_cases else []),
                ]
            )
            for line in schedule
            for one in self._duties(line)
        ]
        headings = [*columns.values(), *bands, self._heading(N_("Note"), 40)]
        headings += (
            [self._heading(N_("Case"), 16), self._heading(N_("Governing case"), 16)] if has_cases else []
        )
        return self._table(N_("Silencer schedule"), headings, lines, self._caveats())

    def _duties(self, line: Json) -> Iterator[Json]:
        """As drawn, then in each case that differs. Only the first has the number of units, so that they add up."""
        yield line | {"case": self._case_name(AS_DRAWN) if line["governing_case"] or line["cases"] else None}
        for duty in line["cases"].values():
            yield (
                line
                | duty
                | {
                    "case": duty["name"],
                    "quantity": None,
                    "notes": line["notes"] if line["estimated"] else [],
                }
            )

    def equipment(self) -> Table:
        """A line for each spectrum of each duty of each machine or box."""
        titles = {
            N_("Kind"): 18,
            N_("Model"): 22,
            N_("Room it stands in"): 22,
            N_("Case"): 18,
            N_("Speed setting"): 10,
        }
        headings = [
            self._heading(N_("Tag"), 22),
            self._heading(N_("Number of units"), 9, decimals=0),
            *(self._heading(title, width) for title, width in titles.items()),
            self._heading(N_("Airflow"), 9, "m³/h", 0),
            self._heading(N_("Pressure difference"), 11, "Pa", 0),
            self._heading(N_("Sound power"), 22),
            *self._bands("Lw"),
            Heading("dB(A)", 8, 1),
            self._heading(N_("Catalogue NC, discharge"), 12),
            self._heading(N_("Catalogue NC, radiated"), 12),
            self._heading(N_("Room nearest to its limit"), 34),
            self._heading(N_("Bands filled in, Hz"), 14),
        ]
        lines = []
        for one in self._result.equipment(self._language, self._units):
            sounds = [(duty, sound) for duty in one["duties"] for sound in duty["sound"] or [None]]
            for index, (duty, sound) in enumerate(sounds):
                unit = [
                    ", ".join(one["tags"]),
                    None if index else one["quantity"],
                    one["kind_label"],
                    one["model"],
                ]
                running = [duty[key] for key in ("case_names", "speed", "flow_m3h", "pressure_pa")]
                if sound and sound["flow_m3h"] is not None:
                    running[2] = sound["flow_m3h"]
                filled = ", ".join(str(BANDS_HZ[band]) for band in sound["extrapolated"]) if sound else ""
                silence = [
                    self._text(N_("Switched off")) if duty["is_off"] else None,
                    *[None] * (len(BANDS_HZ) + 1),
                ]
                power = [sound["label"], *sound["lw_db"], sound["dba"]] if sound else silence
                rated = [(duty["catalogue_nc"] or {}).get(side) for side in ("discharge", "radiated")]
                room = None if index else self._worst_room(one["worst_room"])
                lines.append(
                    Line([*unit, ", ".join(one["rooms"]), *running, *power, *rated, room, filled or None])
                )
        return self._table(
            N_("Equipment schedule"), headings, lines, [self._text(_AS_USED), *self._caveats()]
        )

    def _worst_room(self, room: Json | None) -> str | None:
        if room is None:
            return None
        facts = [room["rating_label"], self._text(STATUSES[room["status"]]), self._case_name(room["case"])]
        return f"{room['name']}: {', '.join(filter(None, facts))}"

    def _caveats(self) -> list[str]:
        return (
            [self._text(N_("The design has faults, so this schedule may be incomplete."))]
            if self._result.faults
            else []
        )

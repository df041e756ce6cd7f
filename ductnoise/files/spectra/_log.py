"""The user's answers going in, and the account of the reading coming out."""

import math
from collections.abc import Mapping

from ductnoise.files._grid import tidy
from ductnoise.files._numbers import plain_number
from ductnoise.files.errors import UnreadableFile
from ductnoise.files.spectra._model import Choice, Kind, Reading, Remark, Text
from ductnoise.i18n import Message, Quantity
from ductnoise.units import display_unit, from_display


class Log:
    def __init__(self, kind: Kind, answers: Mapping[str, str], units: str = "si") -> None:
        self.kind = kind
        self.reading = Reading(units=units)
        self.answers = {key: value for key, value in answers.items() if value != ""}
        self.unused = set(self.answers)
        self.old_reference = ""  # a note re 10⁻¹³ W, which may hold for tables other than its own
        self._assumed: set[str] = set()
        self._asked: dict[str, Choice] = {}

    def choose(self, key: str, text: Text, options: dict[str, Text], default: str | None) -> Choice:
        self.unused.discard(key)
        if key in self.answers and options and self.answers[key] not in options:
            raise UnreadableFile(
                Message("The answer to {key} must be one of: {options}.", key=key, options=", ".join(options))
            )
        return Choice(key, text, options, self.answers.get(key, default))

    def ask(
        self, key: str, text: Message, options: dict[str, Text], *, code: str, at: Text = ""
    ) -> str | None:
        """The answer to what the file leaves open. Until there is one, the question is a warning too."""
        if key not in self._asked:
            question = self._asked[key] = self.choose(key, text, options, None)
            question.is_question = True
            self.reading.questions.append(question)
            if question.value is None:
                self.warn(code, at, text)
        return self._asked[key].value

    def number(self, key: str, lowest: float, highest: float, unit: str = "") -> float | None:
        """An answer, in the stored `unit`. The user gives it in their own."""
        if key not in self.answers:
            return None
        self.unused.discard(key)
        number = plain_number(tidy(self.answers[key]))
        # "1,000 fpm" is a thousand, and "2,500 m/s" is not.
        typed = number.readings[-1 if self.unit_label(unit) == "fpm" else 0] if number else math.nan
        value = round(from_display(typed, unit, self.reading.units), 6)
        if not lowest <= value <= highest:
            raise UnreadableFile(
                Message(
                    "“{answer}” ({key}) must be a number from {lowest} to {highest}.",
                    answer=self.answers[key][:40],
                    key=key,
                    lowest=Quantity(lowest, unit),
                    highest=Quantity(highest, unit),
                )
            )
        return value

    def unit_label(self, unit: str) -> str:
        return display_unit(unit, self.reading.units).label

    def warn(self, code: str, at: Text, message: Message) -> None:
        self.reading.warnings.append(Remark(code, at, message))

    def skip(self, code: str, at: Text, message: Message) -> None:
        self.reading.skipped.append(Remark(code, at, message))

    def skip_data(self, code: str, at: Text, message: Message) -> None:
        """Skip a row that the user may have expected to be read."""
        self.skip(code, at, message)
        self.warn(code, at, message)

    def assume(self, code: str, message: Message, *, about: str = "") -> None:
        if code + about not in self._assumed:
            self._assumed.add(code + about)
            self.reading.assumptions.append(Remark(code, "", message))

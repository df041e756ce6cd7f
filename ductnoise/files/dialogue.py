"""What passes between the user and the import of a network: answers in, and questions and notices out."""

from collections.abc import Mapping

from ductnoise.files.errors import UnreadableFile
from ductnoise.files.ifc import Notices
from ductnoise.files.spectra._model import Choice, TableReading, Text
from ductnoise.i18n import Message

LONGEST_TOPIC = 300


class Dialogue:
    """`remembered` holds answers given to earlier files, by topic. This file's are collected in `learnt`."""

    def __init__(self, answers: Mapping[str, str], remembered: Mapping[str, str]) -> None:
        self.answers = {key: value for key, value in answers.items() if value}
        self.unused = set(self.answers)
        self.learnt: dict[str, str] = {}
        self.notices = Notices()
        self.problems: list[Message] = []  # while there is one, nothing may be imported
        self.questions: list[Choice] = []
        self.choices: list[Choice] = []
        self.tables: list[TableReading] = []
        self._remembered = remembered

    def given(self, key: str, topic: str = "") -> str | None:
        """The answer to `key`, or else the remembered one. It may be anything."""
        return self.answers.get(key) or self._remembered.get(topic[:LONGEST_TOPIC])

    def choose(
        self, key: str, text: Text, options: dict[str, Text], default: str | None, topic: str = ""
    ) -> Choice:
        self.unused.discard(key)
        given = self.given(key, topic)
        if key in self.answers and given not in options:
            raise UnreadableFile(
                Message("The answer to {key} must be one of: {options}.", key=key, options=", ".join(options))
            )
        if key in self.answers and topic:
            self.learnt[topic[:LONGEST_TOPIC]] = self.answers[key]
        elif key not in self.answers and given in options and given != default:
            message = Message(
                "Choices that were made for an earlier file were used again. Check the columns."
            )
            self.notices.add("remembered", message)
        return Choice(key, text, options, given if given in options else default)

    def ask(self, key: str, text: Message, options: dict[str, Text], topic: str = "") -> Choice:
        """What the file leaves open. Its value is None until it is answered."""
        if asked := next((question for question in self.questions if question.key == key), None):
            return asked
        question = self.choose(key, text, options, None, topic)
        question.is_question = True
        self.questions.append(question)
        return question

"""The refusal of a file."""

from ductnoise.i18n import Message


class UnreadableFile(ValueError):
    """A file cannot be used. Each message names a cause and, where there is one, the remedy."""

    def __init__(self, *messages: Message) -> None:
        super().__init__(*messages)
        self.messages = messages

    def render(self, language: str = "en", units: str = "si") -> str:
        return "\n".join(message.render(language, units) for message in self.messages)

    def __str__(self) -> str:
        return self.render()


class FileTooLarge(UnreadableFile):
    """A file is past one of the limits."""

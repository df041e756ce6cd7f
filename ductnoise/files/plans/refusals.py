"""What the user is told of a drawing that the parsers could not get through."""

from ductnoise.files.apart import ParserCrashed, ParserFailed, ParserOutOfMemory, ParserOverran
from ductnoise.files.errors import FileTooLarge, UnreadableFile
from ductnoise.files.plans import limits
from ductnoise.i18n import Message


def damaged() -> UnreadableFile:
    return UnreadableFile(Message("The drawing is damaged or cut short. Save or copy it again."))


def refusal_for(failure: ParserFailed, seconds: float) -> UnreadableFile:
    if isinstance(failure, ParserOutOfMemory):
        return FileTooLarge(
            Message(
                "The drawing needs more than {limit:,} MB of memory. Save the floor plans alone, with fewer layers.",
                limit=limits.MAX_MEMORY_MB,
            )
        )
    if isinstance(failure, ParserOverran):
        return FileTooLarge(
            Message(
                "The drawing took more than {limit:g} s to read. Save the floor plans alone, with fewer layers.",
                limit=seconds,
            )
        )
    if isinstance(failure, ParserCrashed):
        return UnreadableFile(
            Message(
                "The drawing is damaged, or needs more than {limit:,} MB of memory. Save the floor plans again, alone.",
                limit=limits.MAX_MEMORY_MB,
            )
        )
    return damaged()

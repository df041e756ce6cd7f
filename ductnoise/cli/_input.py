"""Reading the files named on the command line, and writing what is made of them."""

import sys
from pathlib import Path
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from ductnoise.engine import Result

MAX_DESIGN_BYTES = 50_000_000


class BadInput(Exception):
    """The user's input cannot be used. Its text goes to standard error and the command exits 2."""


def read_design(name: str | Path) -> Any:
    """The JSON in a file, or on standard input for "-". It is not yet validated."""
    from ductnoise.files.design_file import DesignFileError, parse_design_file

    try:
        if str(name) == "-":
            content = sys.stdin.buffer.read(MAX_DESIGN_BYTES + 1)
        else:
            with Path(name).open("rb") as file:
                content = file.read(MAX_DESIGN_BYTES + 1)
    except OSError as error:
        raise BadInput(f"{name}: {error.strerror}") from None
    if len(content) > MAX_DESIGN_BYTES:
        raise BadInput(f"{name}: a design file is at most {MAX_DESIGN_BYTES // 10**6} MB")
    try:
        return parse_design_file(content)
    except DesignFileError as error:
        raise BadInput(f"{name}: {error}") from None


def calculate_file(name: str | Path) -> "Result":
    """Calculate a design file, or raise `BadInput` with every fault."""
    from ductnoise.engine import DesignError, calculate

    try:
        return calculate(read_design(name))
    except DesignError as error:
        raise BadInput(str(error)) from None


def write_output(output: Path, content: str | bytes, design_file: str, what: str) -> None:
    """Never over the design file. `what` names the content in that refusal, such as "the results"."""
    try:
        if design_file != "-" and output.exists() and output.samefile(design_file):
            raise BadInput(f"{output}: {what} would overwrite the design file")
        if isinstance(content, str):
            output.write_text(content, "utf-8")
        else:
            output.write_bytes(content)
    except OSError as error:
        raise BadInput(f"{output}: {error.strerror}") from None

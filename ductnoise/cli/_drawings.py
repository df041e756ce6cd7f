"""Finding the drawings that a design file names."""

import argparse
import hashlib
import sys
from collections.abc import Sequence
from functools import cache
from pathlib import Path, PureWindowsPath
from typing import TYPE_CHECKING, Any

from ductnoise.cli._input import BadInput

if TYPE_CHECKING:
    from ductnoise.files.plans.records import Document, PageSize
    from projects.plans.marking import FindDrawing


def add_drawing_argument(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--drawing",
        type=Path,
        action="append",
        default=[],
        metavar="FILE",
        help="a drawing that the design is traced on, unless it lies beside the design under its own name",
    )


def drawing_finder(arguments: argparse.Namespace, design: dict[str, Any]) -> "FindDrawing":
    """A file is known by its SHA-256, so another issue of the same name is never taken for it."""
    from ductnoise.drawings.traced import storeys_of
    from ductnoise.files.errors import UnreadableFile
    from ductnoise.files.plans import reading
    from ductnoise.files.plans.records import Document
    from projects.plans.shipped import lettering_font, shipped_drawings

    names = {sheet.drawing: sheet.file_name or "" for storey in storeys_of(design) if (sheet := storey.sheet)}
    paths = dict(shipped_drawings())
    for path in arguments.drawing:
        if (digest := _digest_of(path)) not in names:
            raise BadInput(f"{path}: the design is not traced on this file, or on this issue of it")
        paths[digest] = path
    folder = Path(arguments.file).parent
    beside = {digest: folder / PureWindowsPath(name).name for digest, name in names.items()}
    inputs = [Path(arguments.file), *arguments.drawing, *beside.values()]
    if _is_file(arguments.output) and any(
        _is_file(each) and each.samefile(arguments.output) for each in inputs
    ):
        raise BadInput(f"{arguments.output}: that is the design file or one of its drawings")

    @cache
    def find(digest: str) -> "tuple[Document, Sequence[PageSize]] | None":
        near = beside[digest]
        path = paths.get(digest) or (near if _is_file(near) and _digest_of(near) == digest else None)
        if path is None:
            print(
                f"The drawing {names[digest] or digest!r} was not found. Name it with --drawing.",
                file=sys.stderr,
            )
            return None
        content = path.read_bytes()
        try:
            read = reading.read_drawing(content, lettering_font())
        except UnreadableFile as error:
            raise BadInput(f"{path}: {error}") from None
        return Document(digest, lambda: read.pdf or content), read.pages

    return find


def _is_file(path: Path) -> bool:
    try:
        return path.is_file()
    except OSError:  # a name from the design may be too long for this system
        return False


def _digest_of(path: Path) -> str:
    try:
        with path.open("rb") as file:
            return hashlib.file_digest(file, "sha256").hexdigest()
    except OSError as error:
        raise BadInput(f"{path}: {error.strerror}") from None

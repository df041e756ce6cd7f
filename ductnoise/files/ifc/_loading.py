"""From uploaded bytes to a `Model`, within limits of size and time."""

import codecs
import io
import pickle
import re
import subprocess
import sys
import tempfile
import zipfile
import zlib
from importlib.util import find_spec
from pathlib import Path

from ductnoise.i18n import Message

from ._model import Model
from ._result import IfcError

MAX_IFC_BYTES = 200_000_000
MAX_SECONDS = 120
_SCHEMAS = {
    "IFC2X3": r"IFC2X3\w*",
    "IFC4X3_ADD2": r"IFC4X[123]\w*",
    "IFC4": r"IFC2X4\w*|IFC4(_?(ADD|RC|TC)\w*)?",
}
_UTF16_MARKS = (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)
_ZIP_ERRORS = (zipfile.BadZipFile, zlib.error, RuntimeError, EOFError, OSError, ValueError)


def is_ifc(data: bytes) -> bool:
    """Whether the content is an IFC model in STEP form, or a zip archive that holds one."""
    if not data.startswith(b"PK"):
        return _is_step(data)
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            return bool(_models_in(archive))
    except _ZIP_ERRORS:
        return False


def load_model(data: bytes) -> Model:
    if find_spec("ifcopenshell") is None:
        raise IfcError(
            "not-installed",
            Message("Reading IFC needs IfcOpenShell. In ductnoise's folder, run: uv sync --all-extras"),
        )
    _check_size(len(data))
    if data.startswith(b"PK"):
        data = _unzip(data)
    if not _is_step(data):
        raise _not_ifc()
    data, assumed_encoding = _to_ascii(data)
    if b"END-ISO-10303-21" not in data[-4096:]:
        raise IfcError("unreadable", Message("The IFC file is cut short. Export or copy it again."))
    data, edition = _as_known_schema(data)
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "model.ifc")
        path.write_bytes(data[data.index(b"ISO-10303-21") :])
        model = _extract_apart(path)
    if edition:
        message = Message(
            "The model declares the schema {schema}, and was read as {known}.",
            schema=edition[0],
            known=edition[1],
        )
        model.notices.add("schema-assumed", message)
    if assumed_encoding:
        message = Message("Names were read as {encoding} text. Check them.", encoding=assumed_encoding)
        model.notices.add("encoding-assumed", message)
    return model


def _as_known_schema(data: bytes) -> tuple[bytes, tuple[str, str] | None]:
    """The parser refuses the names of drafts and addenda. Also gives the name that was replaced, and by what."""
    if not (match := re.search(rb"FILE_SCHEMA\s*\(\s*\(\s*'(\w{1,24})'", data[:65536], re.I)):
        return data, None
    declared = match[1].decode()
    known = next(
        (name for name, pattern in _SCHEMAS.items() if re.fullmatch(pattern, declared, re.I)), declared
    )
    renamed = data[: match.start(1)] + known.encode() + data[match.end(1) :] if known != declared else data
    return renamed, None if declared.upper() in (known.upper(), "IFC4X3") else (declared, known)


def unreadable() -> IfcError:
    return IfcError(
        "unreadable", Message("The IFC file is damaged, or is not IFC2x3, IFC4 or IFC4.3. Export it again.")
    )


def _extract_apart(path: Path) -> Model:
    """Parse in a child process: the parser is native code, which a damaged model can crash or stall."""
    answer = path.with_suffix(".pickle")
    command = [sys.executable, "-P", "-m", f"{__package__}._extract", str(path), str(answer)]
    try:
        subprocess.run(command, capture_output=True, check=True, timeout=MAX_SECONDS)
    except subprocess.TimeoutExpired:
        message = Message(
            "The model took more than {seconds} s to read. Export only the air systems and spaces.",
            seconds=MAX_SECONDS,
        )
        raise IfcError("too-large", message) from None
    except subprocess.CalledProcessError as error:
        raise unreadable() from error
    outcome: Model | IfcError = pickle.loads(answer.read_bytes())  # written by our own child
    if isinstance(outcome, IfcError):
        raise outcome
    return outcome


def _not_ifc() -> IfcError:
    return IfcError(
        "not-ifc", Message("This is not an IFC model. Use an .ifc file, or a zip that holds one.")
    )


def _is_step(data: bytes) -> bool:
    return b"ISO-10303-21" in data[:1024].replace(b"\0", b"")


def _check_size(size: int) -> None:
    if size > MAX_IFC_BYTES:
        message = Message(
            "The model is larger than {limit} MB. Export only the air systems and spaces.",
            limit=MAX_IFC_BYTES // 1_000_000,
        )
        raise IfcError("too-large", message)


def _models_in(archive: zipfile.ZipFile) -> list[zipfile.ZipInfo]:
    return [
        member
        for member in archive.infolist()
        if member.filename.lower().endswith(".ifc") and not member.filename.startswith("__MACOSX/")
    ]


def _unzip(data: bytes) -> bytes:
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            models = _models_in(archive)
            # Other methods of compression unpack without a bound on memory.
            if len(models) != 1 or models[0].compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
                raise _not_ifc()
            _check_size(models[0].file_size)
            with archive.open(models[0]) as member:
                return member.read(models[0].file_size)
    except IfcError:
        raise
    except _ZIP_ERRORS as error:
        raise unreadable() from error


def _to_ascii(data: bytes) -> tuple[bytes, str | None]:
    """Escape raw non-ASCII text as STEP requires. Also gives the encoding, if that had to be assumed."""
    if data.isascii():
        return data, None
    assumed = None
    try:
        text = data.decode("utf-16" if data.startswith(_UTF16_MARKS) else "utf-8-sig")
    except UnicodeDecodeError:
        text, assumed = data.decode("cp932", "replace"), "Shift_JIS"
        if "\ufffd" in text or not re.search("[\u3040-\u9fff]{2}", text):
            text, assumed = data.decode("cp1252", "replace"), "Windows-1252"
    escaped = re.sub(
        r"[^\0-\x7f]+", lambda run: f"\\X2\\{run[0].encode('utf-16-be').hex().upper()}\\X0\\", text
    )
    return escaped.encode("ascii"), assumed

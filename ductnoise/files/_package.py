"""The zip archive of XML parts that XLSX, DOCX and ODS files are, read within the limits."""

import io
import posixpath
import zipfile
import zlib
from collections.abc import Container, Iterator
from contextlib import contextmanager
from xml.etree.ElementTree import Element, ParseError, fromstring, iterparse

from ductnoise.files.errors import UnreadableFile
from ductnoise.files.limits import MAX_CELLS, check_table_size, check_unpacked_size
from ductnoise.i18n import Message

_DAMAGE = (
    zipfile.BadZipFile,
    zlib.error,
    ParseError,
    LookupError,
    ValueError,
    OverflowError,
    RuntimeError,
    EOFError,
    OSError,
)
_MAX_ELEMENTS = 4 * MAX_CELLS  # a cell, its formula and its value, and as many again that are only formatted
_MAX_TREE_ELEMENTS = MAX_CELLS  # of a part that is held in memory whole


@contextmanager
def opened_package(data: bytes) -> Iterator["Package"]:
    """Whatever a damaged part makes the block raise becomes a refusal."""
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            check_unpacked_size(sum(part.file_size for part in archive.infolist()))
            yield Package(archive)
    except UnreadableFile:
        raise
    except _DAMAGE as error:
        raise UnreadableFile(
            Message("This is not an XLSX, ODS or DOCX file, or it is damaged. Open it and save it again.")
        ) from error


class Package:
    def __init__(self, archive: zipfile.ZipFile) -> None:
        self._archive = archive
        self.names = set(archive.namelist())
        self._rows = self._cells = self._elements = 0

    def xml(self, path: str) -> bytes:
        """A part, measured before it is parsed."""
        # Other methods of compression unpack without a bound on memory.
        if self._archive.getinfo(path).compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise ValueError(path)
        xml = self._archive.read(path)
        if b"<!DOCTYPE" in xml or b"\0" in xml:  # entities could unpack without limit
            raise ValueError(path)
        self._rows += xml.count(b"</c></row>")
        self._cells += xml.count(b"</c>")
        self._elements += _count_elements(xml)
        check_table_size(rows=self._rows, cells=max(self._cells, self._elements * MAX_CELLS // _MAX_ELEMENTS))
        return xml

    def tree(self, path: str) -> Element:
        xml = self.xml(path)
        check_table_size(cells=_count_elements(xml) * MAX_CELLS // _MAX_TREE_ELEMENTS)
        return fromstring(xml)

    def streamed(self, path: str, tags: Container[str]) -> Iterator[Element]:
        """Each element with one of the tags, as it ends. It is emptied afterwards."""
        for _, element in iterparse(io.BytesIO(self.xml(path))):
            if element.tag in tags:
                yield element
                element.clear()

    def related(self, path: str) -> dict[str, str]:
        """The parts that a part refers to, by the reference's id and by its type."""
        folder, name = posixpath.split(path)
        found = {}
        for link in self.tree(posixpath.join(folder, "_rels", f"{name}.rels")):
            target = posixpath.normpath(posixpath.join(folder, link.attrib["Target"])).lstrip("/")
            found[link.attrib["Id"]] = found[link.attrib["Type"].rpartition("/")[2]] = target
        return found


def _count_elements(xml: bytes) -> int:
    return xml.count(b"<") - xml.count(b"</")

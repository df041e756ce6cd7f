"""A draft design from a building model or a design workbook, whichever a file is."""

from dataclasses import dataclass
from typing import Any

from ductnoise.files.design_workbook import read_design_workbook
from ductnoise.files.errors import FileTooLarge, UnreadableFile
from ductnoise.files.ifc import IfcError, IfcImport, Notice, is_ifc, read_ifc


@dataclass(frozen=True)
class Network:
    design: dict[str, Any]
    notices: list[Notice]
    model: IfcImport | None = None  # with its airflows and velocities, if the file is IFC


def read_network(content: bytes, *, name: str = "", flow_unit: str | None = None) -> Network:
    """`flow_unit` is the true unit of an IFC model's airflows. Raises `UnreadableFile`."""
    if not is_ifc(content):
        return Network(*read_design_workbook(content, name=name))
    try:
        model = read_ifc(content, name=name, flow_unit=flow_unit)
    except IfcError as error:
        refusal = FileTooLarge if error.code == "too-large" else UnreadableFile
        raise refusal(error.message) from error
    return Network(model.design, model.notices, model)

"""Read the air systems and spaces of an IFC2x3, IFC4 or IFC4.3 model into a draft design file."""

from collections.abc import Collection

from ductnoise.i18n import Message

from ._draft import draft_design
from ._flows import FLOW_UNITS
from ._loading import MAX_IFC_BYTES, is_ifc, load_model
from ._result import FlowOption, IfcError, IfcImport, Notice, Notices, Velocity

__all__ = [
    "FLOW_UNITS",
    "MAX_IFC_BYTES",
    "FlowOption",
    "IfcError",
    "IfcImport",
    "Notice",
    "Notices",
    "Velocity",
    "is_ifc",
    "read_ifc",
    "read_revision",
]


def read_ifc(
    data: bytes, *, name: str = "", flow_unit: str | None = None, outlines: bool = False
) -> IfcImport:
    """Read a plain or zipped model. What it does not state is left out of the draft and listed.

    `flow_unit`, a key of `FLOW_UNITS`, is the unit of the airflows that the model gives as bare numbers.
    Where every terminal's airflow has a unit, it replaces that unit. With `outlines`, rooms get their outlines
    on the plan in place of a length and a width. Raises `IfcError`.
    """
    return read_revision(data, name, flow_unit, () if outlines else None)


def read_revision(data: bytes, name: str, flow_unit: str | None, boxed: Collection[str] | None) -> IfcImport:
    """The spaces whose GlobalIds are `boxed` get a length and a width, and not an outline. None means all."""
    if flow_unit is not None and flow_unit not in FLOW_UNITS:
        raise IfcError(
            "unknown-unit",
            Message("The airflow unit must be one of {units}.", units=", ".join(FLOW_UNITS)),
        )
    return draft_design(load_model(data), name, flow_unit, boxed)

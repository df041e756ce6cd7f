"""Octave-band spectra from the tables that engineers have: workbooks, data sheets and text."""

from ductnoise.files.spectra._model import KINDS, ROLES, Choice, Item, Kind, Reading, Remark
from ductnoise.files.spectra._open import source_sheets
from ductnoise.files.spectra._origin import sheet_to_dict
from ductnoise.files.spectra._properties import face_area_m2
from ductnoise.files.spectra._read import read_spectra

__all__ = [
    "KINDS",
    "ROLES",
    "Choice",
    "Item",
    "Kind",
    "Reading",
    "Remark",
    "face_area_m2",
    "read_spectra",
    "sheet_to_dict",
    "source_sheets",
]

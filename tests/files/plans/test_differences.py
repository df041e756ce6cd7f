"""Comparing two sheets. What changed is known from how the drawings were written."""

import numpy as np
import pytest

from ductnoise.drawings.placement import Placement
from ductnoise.drawings.traced import traced_parts
from ductnoise.files.plans import reading
from ductnoise.files.plans.records import Placed
from projects.plans.differences import touched
from tests.files.plans.helpers import document, read
from tests.plan_files import (
    METRES_PER_UNIT,
    ORIGIN,
    ROOMS,
    office_dxf,
    office_plan,
    office_scan,
    traced_office,
)

AS_DRAWN = Placement(METRES_PER_UNIT, ORIGIN, 0)


def compared(new, old=None, placements=(AS_DRAWN, AS_DRAWN), align=True):
    files = old or office_plan(), new
    sheets = tuple(Placed(read(file).pages[0], place) for file, place in zip(files, placements, strict=True))
    return reading.compare(
        *map(document, files), sheets, [*ROOMS["OFFICE"], *ROOMS["MEETING ROOM"]] if align else None
    )


def touched_ids(found):
    return {each["id"] for each in touched(traced_parts(traced_office())["L1"], found)}


def test_the_same_drawing_stored_turned_has_no_differences():
    found = compared(office_plan(rotate=270))
    assert (found.regions, found.placement, touched_ids(found)) == ([], AS_DRAWN, set())


def test_a_scan_differs_from_its_original_nowhere():
    scanned = Placement(METRES_PER_UNIT * 72 / 150, tuple(np.multiply(ORIGIN, 150 / 72)), 0)
    assert compared(office_scan(), placements=(AS_DRAWN, scanned), align=False).regions == []


@pytest.mark.parametrize("shift", [(0, 0), (83.3, -41.7)])
def test_a_moved_branch_is_found_with_the_parts_on_it_wherever_the_building_now_lies_on_its_page(shift):
    found = compared(office_plan(revised=True, shift=shift))
    assert found.placement.origin == pytest.approx(np.add(ORIGIN, shift), abs=0.2)
    # The branch at x = 4 m went and one at 6 m came, both off the main. The meeting room is as it was.
    assert touched_ids(found) == {"office", "SD-2", "BR-1", "SD-3", "D-1", "SD-4"}

    def change_at(x_m, y_m):
        u, v = found.placement.on_sheet([x_m, y_m])[0]
        return [
            region["change"]
            for region, cells in zip(found.regions, found.cells, strict=True)
            if any(left < u < right and bottom < v < top for left, bottom, right, top in cells)
        ]

    assert [change_at(x_m, 3) for x_m in (3.875, 6.125, 10.8)] == [["removed"], ["added"], []]
    # Nor has the title block changed, though the building has moved against it.
    assert max(region["box"][2] for region in found.regions) < found.placement.on_sheet([8, 0])[0, 0]


def test_a_dxf_whose_extent_grew_is_laid_on_the_old_one():
    def wider(drawing):
        drawing.modelspace().add_circle((95_000, 203_000), 1000)

    def west_wall(content):
        office = next(text for text in read(content).read[0].record["texts"] if text["text"] == "OFFICE")
        return office["box"][0] - 1000, office["box"][1] - 800

    old, new = office_dxf(), office_dxf(change=wider)
    placement = Placement(0.001, west_wall(old), 0)
    found = compared(new, old, (placement, placement))
    assert found.placement.origin == pytest.approx(west_wall(new), abs=5)
    assert [region["change"] for region in found.regions] == ["added"]
    assert touched_ids(found) == set()

import numpy as np
import pytest

from ductnoise.acoustics.tables import load_table, table_names


@pytest.mark.parametrize("name", table_names())
def test_a_table_names_its_source_and_is_rectangular(name):
    table = load_table(name)
    assert table.title and table.source and len(table)
    assert all(None not in row and None not in row.values() for row in table.rows)
    if "key" in table.rows[0]:
        for language in ("en", "ja"):
            keys, names = zip(*table.choices(language), strict=True)
            assert len(set(keys)) == len(table) and all(names)
        assert not any(
            row["name_ja"].isascii()
            for row in table.rows
            if "ALC" not in row["name_ja"] and "BL-" not in row["name_ja"]
        )


def test_an_empty_cell_is_unpublished_and_repeats_its_neighbour_when_filled():
    table = load_table("transmission_loss")
    row = table.index("aerated_concrete_100")
    assert np.isnan(table.spectra[row, [0, 7]]).all()
    assert table.filled_spectra[row].tolist() == [34, 34, 35, 30, 37, 45, 50, 50]


def test_a_shared_array_cannot_be_changed():
    with pytest.raises(ValueError, match="read-only"):
        load_table("nc_curves").spectra[0, 0] = 0


def test_an_unknown_table_or_key_is_named():
    with pytest.raises(ValueError, match="nothing"):
        load_table("nothing")
    with pytest.raises(ValueError, match="paddle"):
        load_table("fan_types").row("paddle")


def test_zone_4_at_night_has_the_range_of_the_national_notification():
    row = load_table("outdoor_limits").row("regulation_4_night")
    assert (row["dba"], row["dba_high"]) == ("55", "65")

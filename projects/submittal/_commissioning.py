"""The pages that set what was measured beside what was predicted."""

from collections.abc import Iterator, Sequence
from functools import partial

from projects.commissioning.showing import charted, tally_sentence
from projects.submittal._piece import LINES_PER_PIECE, Piece, batches
from projects.submittal.dossier import Json

_ROWS_PER_PAGE, _MEASUREMENTS_PER_PAGE = 30, 2


def pieces(found: Json | None, language: str) -> Iterator[Piece]:
    if not found:
        return
    measurements = found["measurements"]
    tables = list(batches([*measurements, *found["unmeasured"]], LINES_PER_PIECE // 2))
    for batch in tables:
        context = {
            "sentence": tally_sentence(measurements) if batch is tables[0] else "",
            "lines": batch,
            "whole": found if batch is tables[-1] else None,
        }
        yield Piece("commissioning", partial(dict, context), [], 0.5 + len(batch) / _ROWS_PER_PAGE)
    for batch in batches(measurements, 10 * _MEASUREMENTS_PER_PAGE):
        yield Piece(
            "measurements", partial(_in_full, batch, language), [], len(batch) / _MEASUREMENTS_PER_PAGE
        )


def _in_full(measurements: Sequence[Json], language: str) -> Json:
    return {"measurements": [charted(each, language) for each in measurements]}

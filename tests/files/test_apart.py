import math
import os
import sys
import time

import pytest

from ductnoise.files.apart import ParserFailed, ParserOverran, call_apart
from ductnoise.files.errors import FileTooLarge
from ductnoise.files.limits import check_file_size


def test_a_result_and_a_refusal_come_back_from_another_process():
    assert call_apart(os.getpid, seconds=60) != os.getpid()
    with pytest.raises(FileTooLarge, match="larger than 20 MB"):
        call_apart(check_file_size, 21_000_000, seconds=60)


def test_a_parser_that_fails_or_stalls_takes_nothing_with_it():
    with pytest.raises(ParserFailed, match="ValueError"):
        call_apart(math.sqrt, -1, seconds=60)
    with pytest.raises(ParserOverran):
        call_apart(time.sleep, 60, seconds=0.2)


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces the memory")
def test_a_parser_is_held_to_its_memory():
    with pytest.raises(ParserOverran):
        call_apart(bytearray, 300_000_000, seconds=60, megabytes=200)

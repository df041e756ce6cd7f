"""The tower's route sheets for all 280 rooms: the PDF within 45 s and 600 MB, and the workbook.

usage: python benchmarks/routes.py [pdf] [xlsx]

Each is one run of the command, in a process of its own. On a busy machine read the CPU time.
"""

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from pypdf import PdfReader

TOWER = Path(__file__).resolve().parent / "designs" / "tower.json"
_COMMAND = "import sys; from ductnoise.cli import main; sys.exit(main(sys.argv[1:]))"


def report(ending: str) -> None:
    with tempfile.TemporaryDirectory() as folder:
        output, start = Path(folder) / f"routes.{ending}", time.perf_counter()
        arguments = ["report", str(TOWER), "--sections", "route_sheets", "-o", str(output)]
        _, status, used = os.wait4(subprocess.Popen([sys.executable, "-c", _COMMAND, *arguments]).pid, 0)
        elapsed = time.perf_counter() - start
        if status:
            raise SystemExit(1)
        what = (
            f"{len(PdfReader(output).pages)} pages (target 45 s, 600 MB)" if ending == "pdf" else "workbook"
        )
        size_mb = output.stat().st_size / 1e6
    peak_mb = used.ru_maxrss * (1 if sys.platform == "darwin" else 1024) / 1e6
    print(
        f"tower, {what}: {elapsed:.1f} s elapsed, {used.ru_utime + used.ru_stime:.1f} s CPU,"
        f" peak memory {peak_mb:.0f} MB, file {size_mb:.1f} MB"
    )


if __name__ == "__main__":
    for name in sys.argv[1:] or ("pdf", "xlsx"):
        report(name)

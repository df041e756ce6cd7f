"""The documents' time and memory.

The client report: the example's within 2 s in a running process, and the tower's within 10 s.
The calculation: the example's within 4 s, and the tower's within 1 GB.

usage: python benchmarks/report.py [client] [client-word] [tower-client] [example] [tower]

Each runs in a process of its own. On a busy machine read the CPU time, not the elapsed time.
"""

import json
import resource
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from pypdf import PdfReader

from ductnoise.cli import main

ROOT = Path(__file__).resolve().parent.parent
OFFICE, TOWER = (
    ROOT / "ductnoise" / "examples" / "office.json",
    ROOT / "benchmarks" / "designs" / "tower.json",
)
CLIENT = ["--preset", "client"]
CASES = {  # the design, its flags and ending, how many more times a started process prints it, and the target
    "client": (OFFICE, CLIENT, "pdf", 5, "2 s without the imports"),
    "client-word": (OFFICE, CLIENT, "docx", 5, "2 s without the imports"),
    "tower-client": (TOWER, CLIENT, "pdf", 2, "10 s"),
    "example": (OFFICE, [], "pdf", 3, "4 s"),
    "tower": (TOWER, [], "pdf", 0, "1 GB"),
}


def measure(case: str, output: str) -> None:
    """The first run pays for the imports, as the command does; the others are without them."""
    design, flags, _ending, repeats, _target = CASES[case]
    runs = []
    for _ in range(1 + repeats):
        elapsed, cpu = time.perf_counter(), time.process_time()
        if main(["report", str(design), "-o", output, *flags]):
            raise SystemExit(1)
        runs.append((time.perf_counter() - elapsed, time.process_time() - cpu))
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * (1 if sys.platform == "darwin" else 1024)
    print(json.dumps({"runs": runs, "peak_mb": peak / 1e6}))


def report(case: str) -> None:
    with tempfile.TemporaryDirectory() as folder:
        output = Path(folder) / f"report.{CASES[case][2]}"
        command = [sys.executable, __file__, "--measure", case, str(output)]
        found = json.loads(subprocess.run(command, check=True, stdout=subprocess.PIPE).stdout)
        pages = f"{len(PdfReader(output).pages)} pages, " if output.suffix == ".pdf" else ""
        size_mb = output.stat().st_size / 1e6
    first, *later = found["runs"]
    print(f"{case} (target {CASES[case][4]}): {pages}{size_mb:.1f} MB; peak memory {found['peak_mb']:.0f} MB")
    print(f"  from the command line: {first[0]:.1f} s elapsed, {first[1]:.1f} s CPU")
    if later:
        elapsed, cpu = sorted(later)[len(later) // 2]
        print(f"  without the imports, median of {len(later)}: {elapsed:.1f} s elapsed, {cpu:.1f} s CPU")
        print(f"  their CPU times: {', '.join(f'{cpu:.1f}' for _, cpu in later)} s")


if __name__ == "__main__":
    if sys.argv[1:2] == ["--measure"]:
        measure(*sys.argv[2:])
    else:
        for name in sys.argv[1:] or CASES:
            report(name)

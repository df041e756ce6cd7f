"""Time 2,000 draws, from the design file to the worded record with the origins of each receiver's doubt.

usage: python benchmarks/uncertainty.py [--runs 5]

Each design has a process of its own, whose peak memory is given. Imports are not counted.
The targets are 0.3 s on the example, and 5 s and 500 MB on the tower. The connected tower runs as a job.
"""

import argparse
import json
import multiprocessing
import resource
import statistics
import sys
import time
from pathlib import Path

from ductnoise.engine import calculate

ROOT = Path(__file__).resolve().parent.parent
DESIGNS = {
    "Example (target 0.3 s)": "ductnoise/examples/office.json",
    "Hotel floor, four cases": "ductnoise/examples/hotel.json",
    "Tower (target 5 s, 500 MB)": "benchmarks/designs/tower.json",
    "Connected tower": "benchmarks/designs/tower-connected.json",
}


def measure(title: str, runs: int) -> None:
    design, times = json.loads((ROOT / DESIGNS[title]).read_text("utf-8")), []
    for _ in range(runs + 1):
        clock, processor = time.perf_counter(), time.process_time()
        calculate(design).to_dict(uncertainty=True)
        times.append((time.perf_counter() - clock, time.process_time() - processor))
    elapsed, used = zip(*times[1:], strict=True)
    peak_mb = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)
    print(
        f"{title:<28}{statistics.median(elapsed):6.2f} s ({min(elapsed):.2f} to {max(elapsed):.2f}); "
        f"processor {statistics.median(used):.2f} s ({min(used):.2f} to {max(used):.2f}); {peak_mb:.0f} MB",
        flush=True,
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--runs", type=int, default=5)
    runs = parser.parse_args().runs
    for title in DESIGNS:
        process = multiprocessing.get_context("spawn").Process(target=measure, args=(title, runs))
        process.start()
        process.join()


if __name__ == "__main__":
    main()

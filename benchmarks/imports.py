"""How long 10,000 catalog rows and a 100-page data sheet take to import, and the memory that they need.

usage: python benchmarks/imports.py

Each case is one request to the import API in a fresh process with an empty SQLite database: reading the file,
validating the rows and storing them. Exits 1 if a case takes more than 5 s of processor time or 300 MB, or
the data sheet more than 10 s or 400 MB. Its figures include those of the child process that reads the PDF.
"""

import csv
import io
import os
import random
import resource
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

ROWS = 10_000
LIMIT_S, LIMIT_MB = 5, 300
PAGES, ROWS_ON_A_PAGE = 100, 15
PDF_LIMIT_S, PDF_LIMIT_MB = 10, 400
BANDS = [63, 125, 250, 500, 1000, 2000, 4000, 8000]


def catalog_rows() -> list[list[object]]:
    """Invented silencers, each with a size, a drop, a price, a loss and self-noise."""
    chance = random.Random(1)
    facts = [
        "Model",
        "Width (mm)",
        "Height (mm)",
        "Length (mm)",
        "Velocity (m/s)",
        "Pressure drop (Pa)",
        "Price",
    ]
    rows: list[list[object]] = [
        [*facts, *(f"{label} {hz} Hz" for label in ("IL", "Self-noise") for hz in BANDS)]
    ]
    for number in range(ROWS):
        sizes = [chance.randrange(300, 2400, 50) for _ in range(3)]
        loss = [typical + chance.randint(0, 6) for typical in (3, 8, 16, 26, 32, 27, 19, 12)]
        noise = [typical + chance.randint(0, 6) for typical in (50, 46, 42, 40, 38, 35, 31, 26)]
        rows.append(
            [f"S-{number}", *sizes, 5, chance.randint(10, 90), chance.randint(200, 9000), *loss, *noise]
        )
    return rows


def data_sheet() -> str:
    """The worst case: every page has prose, a ruled table of sound data and one of dimensions."""
    chance = random.Random(1)

    def table(rows: list[list[object]]) -> str:
        return f"<table><tr>{'<tr>'.join(''.join(f'<td>{cell}' for cell in row) for row in rows)}</table>"

    pages = []
    for page in range(PAGES):
        losses: list[list[object]] = [["Model", "Length (mm)", *BANDS, "Pressure drop (Pa)"]]
        sizes: list[list[object]] = [["Model", *"ABCDEFG"]]
        for number in range(ROWS_ON_A_PAGE):
            loss = [typical + chance.randint(0, 6) for typical in (3, 8, 16, 26, 32, 27, 19, 12)]
            losses.append([f"S-{page}-{number}", 900, *loss, chance.randint(10, 90)])
            sizes.append([f"S-{page}-{number}", *(chance.randrange(300, 2400, 50) for _ in range(7))])
        prose = "The casing is of galvanised steel, and the splitters are faced with glass cloth. " * 12
        pages.append(
            f"<h1>Range {page}</h1><p>{prose}<h2>Insertion loss, dB</h2>{table(losses)}<h2>Sizes</h2>{table(sizes)}"
        )
    style = "body{font-size:7pt}h1{break-before:page}table{border-collapse:collapse}td{border:.5pt solid;padding:1pt 6pt}"
    return f"<style>{style}</style>{''.join(pages)}"


def write_files(folder: Path) -> list[Path]:
    import weasyprint
    import xlsxwriter

    rows, text = catalog_rows(), io.StringIO()
    csv.writer(text).writerows(rows)
    (folder / "catalog.csv").write_text(text.getvalue())
    (folder / "catalog.txt").write_text("\n".join("".join(f"{cell:>21}" for cell in row) for row in rows))
    with xlsxwriter.Workbook(folder / "catalog.xlsx") as book:
        sheet = book.add_worksheet()
        for number, row in enumerate(rows):
            sheet.write_row(number, 0, row)
    weasyprint.HTML(string=data_sheet()).write_pdf(folder / "catalog.pdf")
    return [folder / f"catalog.{suffix}" for suffix in ("csv", "xlsx", "txt", "pdf")]


def usage() -> tuple[float, float]:
    """Processor time in seconds and peak memory in MB, of this process and its largest child together."""
    both = [resource.getrusage(who) for who in (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN)]
    per_mb = 2**20 if sys.platform == "darwin" else 2**10
    return sum(each.ru_utime + each.ru_stime for each in both), sum(each.ru_maxrss for each in both) / per_mb


def measure(path: Path) -> bool:
    import django

    django.setup()
    from django.core.management import call_command
    from rest_framework.test import APIRequestFactory, force_authenticate

    from ductnoise.accounts.models import Membership, Team, User
    from projects.exchange.catalog_import import commit

    call_command("migrate", verbosity=0)
    user = User.objects.create(email="benchmark@example.com")
    Membership.objects.create(user=user, team=Team.objects.create(name="Benchmark"), role="owner")
    within_limits = True
    rows, limit_s, limit_mb = (
        (PAGES * ROWS_ON_A_PAGE, PDF_LIMIT_S, PDF_LIMIT_MB)
        if path.suffix == ".pdf"
        else (ROWS, LIMIT_S, LIMIT_MB)
    )
    for case, count in (("new", "created"), ("again", "unchanged")):
        with path.open("rb") as file:
            request = APIRequestFactory().post("/", {"kind": "silencer", "file": file}, format="multipart")
        force_authenticate(request, user)
        started, cpu_started = time.perf_counter(), usage()[0]
        reply = commit(request).data
        wall_s, cpu_s, peak_mb = time.perf_counter() - started, usage()[0] - cpu_started, usage()[1]
        if reply.get(count) != rows:
            sys.exit(f"{path.name}: {reply}")
        print(f"{path.name:13} {case:6} {cpu_s:4.1f} s CPU {wall_s:5.1f} s elapsed {peak_mb:4.0f} MB peak")
        within_limits &= cpu_s <= limit_s and peak_mb <= limit_mb
    return within_limits


def main() -> int:
    if len(sys.argv) > 1:
        return int(not measure(Path(sys.argv[1])))
    print(f"{ROWS:,} rows; target {LIMIT_S} s and {LIMIT_MB} MB", flush=True)
    print(f"{PAGES} pages of PDF; target {PDF_LIMIT_S} s and {PDF_LIMIT_MB} MB", flush=True)
    codes = []
    with tempfile.TemporaryDirectory() as folder:
        # A process starts with its parent's peak memory, and laying out the PDF takes far more than reading it.
        with ProcessPoolExecutor(1) as apart:
            paths = apart.submit(write_files, Path(folder)).result()
        for path in paths:
            settings = {"DJANGO_SETTINGS_MODULE": "ductnoise.settings", "DUCTNOISE_DATA": f"{path}-data"}
            environment = {
                key: value for key, value in os.environ.items() if key != "DATABASE_URL"
            } | settings
            codes.append(subprocess.run([sys.executable, __file__, path], env=environment).returncode)
    return max(codes)


if __name__ == "__main__":
    sys.exit(main())

"""Times a price that is chained monthly over decades: python -m benchmarks.long_chain"""

from datetime import date
from pathlib import Path
from tempfile import TemporaryDirectory
from time import process_time

from site_builder import prices
from tests.support.hostile import monthly_chain
from tests.support.projects import write_project


def seconds(folder):
    start = process_time()
    prices("t", date(2025, 1, 1), project=folder)
    return process_time() - start


if __name__ == "__main__":
    for years in (10, 20, 40, 80):
        with TemporaryDirectory() as folder:
            write_project(Path(folder), monthly_chain(12 * years))
            best = min(seconds(folder) for _ in range(5))
        print(f"{years} years: {best * 1000:.0f} ms, {best / years / 12 * 1e6:.0f} µs a month")

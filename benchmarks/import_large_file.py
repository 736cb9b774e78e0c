"""Time and peak memory of `index import` for flat files of growing size. Needs Linux or macOS."""

import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from itertools import count
from pathlib import Path

MEGABYTES = (12.5, 25, 50, 100)
ATTRIBUTE_COLUMNS = ("code", "label", "attribute_code", "attribute_label")


def flat_lines() -> Iterator[str]:
    """Yield an endless flat file, with thirty years of monthly values for each kind of goods."""
    variables = ";".join(f"{n}_variable_{name}" for n in (1, 2) for name in ATTRIBUTE_COLUMNS)
    yield (
        f"statistics_code;statistics_label;time_code;time_label;time;{variables};"
        "value;value_unit;value_variable_code;value_variable_label;value_q\n"
    )
    for goods in count():
        for month in range(360):
            yield (
                f"61241;Erzeugerpreise;JAHR;Jahr;{1995 + month // 12};"
                f"MONAT;Monate;MONAT{month % 12 + 1:02};Monat;"
                f"GP19M6;Güter;GP19-{goods:06};Güterart {goods};"
                f"{80 + (goods + month) % 90},{month % 10};2021=100;PRE001;Erzeugerpreisindex;e\n"
            )


def write_download(path: Path, size: float) -> int:
    """Write a flat file of `size` bytes and return its number of rows."""
    lines, rows = flat_lines(), 0
    with path.open("wb") as stream:
        while size > 0:
            size -= stream.write(next(lines).encode())
            rows += 1
    return rows


def measure(project: Path, download: Path) -> tuple[float, float]:
    """Import the file and return the CPU seconds and peak megabytes."""
    command = [sys.executable, "-m", "site_builder", "index", "import", str(download)]
    command += ["--into", "goods", "--series", "GP19-000007", "--project", str(project)]
    with subprocess.Popen(command, stdout=subprocess.DEVNULL) as process:
        _, status, usage = os.wait4(process.pid, 0)
    if status or "2024-12" not in (project / "content/indices/goods.yaml").read_text("utf-8"):
        sys.exit("The import failed.")
    peak_bytes = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024)
    return usage.ru_utime + usage.ru_stime, peak_bytes / 1e6


def main() -> None:
    print("file MB      rows   wall s   CPU s   peak MB")
    for megabytes in MEGABYTES:
        with tempfile.TemporaryDirectory() as name:
            project = Path(name)
            (project / "content").mkdir()
            rows = write_download(project / "flat.csv", megabytes * 1e6)
            start = time.perf_counter()
            seconds, peak = measure(project, project / "flat.csv")
            wall = time.perf_counter() - start
            print(f"{megabytes:7} {rows:9} {wall:8.1f} {seconds:7.1f} {peak:9.0f}")


if __name__ == "__main__":
    main()

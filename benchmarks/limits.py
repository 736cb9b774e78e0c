"""Times `site-builder prices` past each limit, and on growing input: python -m benchmarks.limits"""

import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

from tests.support.hostile import FIXED, GROWING, PAST_A_LIMIT, TARIFF
from tests.support.projects import write_project

# The child reports its own peak, because wait4 would include the parent's memory.
CHILD = """
import atexit, re, sys, time
from site_builder.cli import main

def report():
    peak = re.search(r"VmHWM:\\s*(\\d+)", open("/proc/self/status").read())[1]
    print(time.process_time(), int(peak) // 1024, file=sys.stderr)

atexit.register(report)
main()
"""


def measure(label, files):
    with TemporaryDirectory() as folder:
        write_project(Path(folder), {name: text.encode() for name, text in files.items()})
        arguments = ["prices", "t", "--on", "2025-01-01", "--json", "--project", folder]
        done = subprocess.run([sys.executable, "-c", CHILD, *arguments], capture_output=True)
    seconds, megabytes = done.stderr.split()[-2:]
    print(f"{label:45} exit {done.returncode}  {float(seconds):5.2f} s  {int(megabytes):4} MB")


if __name__ == "__main__":
    measure("one fixed price", {TARIFF: FIXED})
    for name, files in PAST_A_LIMIT.items():
        measure(name, files())
    for name, (count, files) in GROWING.items():
        for n in (count, 4 * count):
            measure(f"{n} {name}", files(n))

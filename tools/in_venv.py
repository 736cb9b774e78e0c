#!/usr/bin/env python3
"""Runs a program of .venv on any system: tools/in_venv.py PROGRAM [ARGUMENT...]"""

import shutil
import subprocess
import sys

from setup_env import PYTHON

if __name__ == "__main__":
    name, *arguments = sys.argv[1:]
    if (program := shutil.which(name, path=PYTHON.parent)) is None:
        sys.exit(f"{name} is not installed. Run: python tools/setup_env.py lint")
    sys.exit(subprocess.run([program, *arguments]).returncode)

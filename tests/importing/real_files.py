"""Real downloads, which are not part of the project. Tests that need them skip without them."""

import json
import os
from pathlib import Path

import pytest

FOLDER = os.environ.get("SITE_BUILDER_INDEX_FILES")


def real_file(name):
    if not FOLDER:
        pytest.skip("SITE_BUILDER_INDEX_FILES does not name a folder of real downloads")
    return Path(FOLDER, name)


def expectations():
    return json.loads(real_file("expected.json").read_text("utf-8")) if FOLDER else []

"""The example, built once with its PDFs."""

import shutil

import pytest
from filelock import FileLock

import site_builder
from tests.support import ROOT


@pytest.fixture(scope="session")
def example_site(tmp_path_factory, worker_id):
    base = tmp_path_factory.getbasetemp()
    folder = (base if worker_id == "master" else base.parent) / "example"
    with FileLock(f"{folder}.lock"):
        if not (folder / "public").exists():
            shutil.copytree(ROOT / "content", folder / "content", dirs_exist_ok=True)
            assert site_builder.build(project=folder)["warnings"] == []
    return folder / "public"

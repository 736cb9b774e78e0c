"""The example, built once with its PDFs."""

import shutil

import pytest
from filelock import FileLock

import site_builder
from tests.support import ROOT
from tests.support.sheets import ENGINES


@pytest.fixture(scope="session")
def example_site(tmp_path_factory, worker_id):
    return _built_once(tmp_path_factory, worker_id, "weasyprint")


@pytest.fixture(scope="session", params=ENGINES)
def site_of_each_engine(tmp_path_factory, worker_id, request):
    return _built_once(tmp_path_factory, worker_id, request.param)


def _built_once(tmp_path_factory, worker_id, engine):
    base = tmp_path_factory.getbasetemp()
    folder = (base if worker_id == "master" else base.parent) / f"example-{engine}"
    with FileLock(f"{folder}.lock"):
        if not (folder / "public").exists():
            shutil.copytree(ROOT / "content", folder / "content", dirs_exist_ok=True)
            assert site_builder.build(project=folder, pdf_engine=engine)["warnings"] == []
    return folder / "public"

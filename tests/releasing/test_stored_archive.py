"""An archive in format 1, as it was written then. Never remake it: every version must read it."""

import asyncio
import json
import shutil
from concurrent.futures import ThreadPoolExecutor

import pytest

from site_builder import verify
from site_builder.releasing.archive import sound_releases
from site_builder.releasing.stored import to_json
from tests.support import ROOT
from tests.support.releases import build, findings, published_price

FIXTURE = ROOT / "tests/fixtures/archive-1"
# By hand, 100.00 × (0.5 × W/100 + 0.5 × G/2.5) + 1.00, with W 110, 120, 122 and G 3.0, 3.5, 3.5.
PRICES = {
    "2024-04-01/v1": ("116.00", "138.04"),
    "2024-10-01/v1": ("131.00", "155.89"),
    "2024-10-01/v2": ("132.00", "157.08"),
}


def test_it_is_read_whole():
    versions = [version for sheet in sound_releases(FIXTURE, "sued").values() for version in sheet]
    assert len(versions) == len(PRICES)
    for version in versions:
        read = {"manifest": version.manifest, "sheet": version.sheet(), "tariff": version.tariff()}
        for name, value in read.items():
            stored = (FIXTURE / version.name / f"{name}.json").read_bytes()
            assert json.loads(to_json(value)) == json.loads(stored)


@pytest.mark.parametrize("with_live_files", [True, False])
def test_it_is_published(tmp_path, with_live_files):
    project = shutil.copytree(FIXTURE, tmp_path / "project")
    assert not findings(project, "release-altered") + findings(project, "release-input-changed")
    for name in () if with_live_files else ("tariffs", "indices"):
        shutil.rmtree(project / "content" / name)
    outcome = build(project)
    assert outcome.status == 0, outcome.err
    for version, price in PRICES.items():
        folder = project / "public/sued" / version
        stored = (FIXTURE / "content/releases/sued" / version / "sheet.pdf").read_bytes()
        assert (folder / f"sued-{version[:10]}.pdf").read_bytes() == stored
        assert published_price(project, folder) == price
        assert price[1].replace(".", ",") in (folder / "index.html").read_text("utf-8")


@pytest.mark.parametrize("version", PRICES)
def test_its_pdfs_verify(version):
    pdf = FIXTURE / "content/releases/sued" / version / "sheet.pdf"
    result = verify(pdf, trust=[FIXTURE / "certificate.pem"])
    assert result["problems"] == (["The PDF is not signed."] if "04-01" in version else [])
    assert (result["prices"][0]["net"], result["prices"][0]["gross"]) == PRICES[version]


def test_verify_gives_the_same_answer_inside_an_event_loop():
    pdf = FIXTURE / "content/releases/sued/2024-10-01/v2/sheet.pdf"

    async def in_a_loop():
        return verify(pdf, trust=[FIXTURE / "certificate.pem"])

    with ThreadPoolExecutor(1) as thread:  # a browser test may hold this thread's loop
        assert thread.submit(asyncio.run, in_a_loop()).result()["signature"]["intact"] is True

"""Sheet, page and `cost` give the same lines and cents for a price that is shared out."""

import importlib
from datetime import date
from decimal import Decimal
from functools import cache

import pytest

import site_builder
from site_builder.loading.project import load_project
from tests.support.calculator_reader import redo_worked_lines
from tests.support.projects import write_project
from tests.support.random_tariffs import linked_tariff, yearly_tariff
from tests.support.site import built, parsed, rows, words

STAND = date(2024, 1, 1)
COUNT, LINKED = 24, 12


def amount(text):
    return Decimal(text.split()[0].translate(str.maketrans("−,", "-.", ".")))


@pytest.fixture(scope="module")
def project(tmp_path_factory):
    tariffs = {f"tariffs/t{seed}.yaml": yearly_tariff(seed) for seed in range(COUNT)}
    tariffs |= {f"tariffs/l{seed}.yaml": linked_tariff(seed) for seed in range(LINKED)}
    folder = write_project(tmp_path_factory.mktemp("core"), tariffs)
    built(folder, "--today", STAND)
    with pytest.MonkeyPatch.context() as patch:  # `cost` would read the project for every case
        patch.setattr(
            importlib.import_module("site_builder.services.cost"),
            "load_project",
            cache(load_project),
        )
        yield folder


def test_each_vat_rate_is_rounded_by_itself(tmp_path):
    tariff = "name: T\nprices: {GP: {unit: EUR/a, net: 400.00}}\n"
    write_project(
        tmp_path, {"tariffs/t.yaml": tariff + "sheets: {2024-01-01: {until: 2024-12-31}}"}
    )
    sheet = parsed(built(tmp_path, "--today", STAND) / "t/2024-01-01")
    # 99,45 × 1,07 = 106,4115 and 300,55 × 1,19 = 357,6545. Added up first, they would give 464,07.
    assert "106,41 + 357,65 = 464,06" in words(sheet)
    assert site_builder.cost("t", sheet=STAND, kwh=0, project=tmp_path)["gross"] == "464.06"


@pytest.mark.parametrize("seed", range(COUNT))
def test_sheet_page_and_bill_agree(project, seed):
    html = (project / f"public/t{seed}/2024-01-01/index.html").read_text("utf-8")
    redo_worked_lines(html)
    sheet = parsed(project / f"public/t{seed}/2024-01-01")
    groups = {words(body.select_one("th")): body for body in sheet.select("#preise tbody")}
    for variant in "ab":
        bill = site_builder.cost(
            f"t{seed}", sheet=STAND, kwh=0, choose={"GP": variant}, project=project
        )
        *periods, last = rows(groups[f"GP, {variant}"].wrap(sheet.new_tag("table")))[1:]
        lines = [amount(row[-2]) for row in periods or [last]]
        assert lines == [Decimal(line["net"]) for line in bill["lines"]]
        assert [amount(cell) for cell in last[-2:]] == [Decimal(bill[k]) for k in ("net", "gross")]
    default = site_builder.cost(f"t{seed}", sheet=STAND, kwh=27000, project=project)
    case = parsed(project / f"public/t{seed}").select(".standard-cases dd")[1]
    assert amount(words(case)) == Decimal(default["gross"])


@pytest.mark.parametrize("seed", range(LINKED))
def test_the_worked_lines_of_percentages_and_gross_prices_can_be_redone(project, seed):
    html = (project / f"public/l{seed}/2024-01-01/index.html").read_text("utf-8")
    assert redo_worked_lines(html)

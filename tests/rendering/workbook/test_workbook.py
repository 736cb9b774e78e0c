"""What a workbook shows, what it keeps private, and where the site has it."""

import io
import shutil
import zipfile

import pytest

from tests.support import ROOT, archives
from tests.support.projects import write_project
from tests.support.releases import GAS, HEAT, edit, sample_project
from tests.support.site import awkward_project, built, parsed
from tests.support.workbooks import opened, table, texts, workbooks

APRIL = "nord/2024-04-01/nord-2024-04-01.xlsx"


def only_workbook(folder, tariff):
    ((_, data),) = workbooks(write_project(folder, {"tariffs/t.yaml": tariff}))
    return data


def row_of(book, sheet, start):
    return next(row for row in book[sheet].iter_rows() if str(row[0].value).startswith(start))


def test_a_sheet_links_to_its_workbook_and_a_draft_has_none(tmp_path):
    site = built(sample_project(tmp_path))
    assert [path.relative_to(site).as_posix() for path in site.rglob("*.xlsx")] == [APRIL]
    assert parsed(site / "nord/2024-04-01").select('a[href="nord-2024-04-01.xlsx"]')
    book = opened((site / APRIL).read_bytes())
    price = row_of(book, "Preise", "Arbeitspreis")
    assert [cell.value for cell in price[2:9]] == ["€/MWh", 115, 115, 19, 136.85, 136.85, "stimmt"]
    assert price[3].number_format == "#,##0.00"
    assert "29.137" in texts(book) and "34.271" not in texts(book)
    assert "Datenlizenz Deutschland" in texts(book)


def test_the_same_figures_give_the_same_bytes(tmp_path):
    ((_, first),), ((_, second),) = (workbooks(sample_project(tmp_path / n)) for n in "ab")
    assert first == second
    assert opened(first).properties.modified.date().isoformat() == "2024-04-01"


def test_withheld_quotes_leave_only_their_mean_as_an_input(tmp_path):
    edit(sample_project(tmp_path), GAS, "unit:", "withhold_quotes: true\nunit:")
    book = opened(workbooks(tmp_path)[0][1])
    assert "29.137" not in texts(book) and "30.863" not in texts(book)
    mean = row_of(book, "Eingaben", "Gaspreis")
    assert (mean[3].value, mean[6].value) == (30, "Börse, Tageswerte nicht veröffentlicht")


def test_a_provisional_value_is_marked_and_so_is_its_price(tmp_path):
    edit(sample_project(tmp_path), HEAT, "111.0", "{value: 111.0, provisional: true}")
    book = opened(workbooks(tmp_path)[0][1])
    assert row_of(book, "Indexwerte", "Februar 2024")[3].value.endswith("100, vorläufig")
    assert row_of(book, "Indexwerte", "Januar 2024")[3].value.endswith("100")
    assert row_of(book, "Preise", "Arbeitspreis")[9].value == "vorläufig"


def test_variants_share_the_cell_of_a_common_value(tmp_path):
    tariff = """
        name: T
        prices:
          GP:
            unit: EUR/a
            formula: GP_0 * L/L_0
            symbols: {L: 110.5, L_0: 100.1}
            variants: {a: {symbols: {GP_0: 10.00}}, b: {symbols: {GP_0: 20.00}}}
        sheets: {2025-01-01: }
    """
    inputs = table(opened(only_workbook(tmp_path, tariff)), "Eingaben")[4:]
    assert sorted(row[3] for row in inputs) == [10, 19, 20, 100.1, 110.5]


@pytest.mark.parametrize("name", ["=1+1", "{=1+1}", "https://example.org/", "<r><t>&</r>"])
def test_a_name_stays_text(tmp_path, name):
    price = f"{{name: '{name}', unit: EUR/a, net: 5.00}}"
    data = only_workbook(tmp_path, f"name: T\nprices: {{GP: {price}}}\nsheets: {{2025-01-01: }}\n")
    cell = row_of(opened(data, formulas=True), "Preise", name)[0]
    assert (cell.value.strip(), cell.data_type, cell.hyperlink) == (name, "s", None)


def test_awkward_content_gives_a_workbook_without_links(tmp_path):
    _, data = next(book for book in workbooks(awkward_project(tmp_path)) if book[0].tariff == "t")
    assert "Alle berechneten Werte stimmen" in texts(opened(data))
    assert not [n for n in zipfile.ZipFile(io.BytesIO(data)).namelist() if "worksheets/_rels" in n]


def test_each_released_version_keeps_its_own_figures(tmp_path):
    project = shutil.copytree(ROOT / "tests/fixtures/archive-1", tmp_path / "p")
    edit(project, "content/indices/heat.yaml", "119.0", "150.0")
    folder = built(project) / "sued/2024-10-01"
    first, second, latest = (folder / v / "sued-2024-10-01.xlsx" for v in ("v1", "v2", ""))
    assert latest.read_bytes() == second.read_bytes()
    books = [opened(path.read_bytes()) for path in (first, second)]
    assert [row_of(book, "Preise", "Arbeitspreis")[3].value for book in books] == [131, 132]
    assert ["durch die Fassung 2 ersetzt" in texts(book) for book in books] == [True, False]


def test_a_withdrawn_sheet_says_so(tmp_path):
    archives.withdraw(archives.released_project(tmp_path), archives.MARCH)
    book = opened((built(tmp_path) / "west/2025-03-01/west-2025-03-01.xlsx").read_bytes())
    assert "Dieses Preisblatt gilt nicht." in book["Preise"]["A2"].value
    assert all("zurückgezogen" in sheet.oddFooter.left.text for sheet in book)

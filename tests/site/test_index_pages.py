"""Index pages: sources, values, the windows that sheets use, and withheld quotes."""

import re
from datetime import date

import pytest

from tests.support.projects import SITE, write_project
from tests.support.site import built, daily_quotes, files_holding, parsed, rows, words

FILES = {
    "tariffs/t.yaml": """
        name: Netz
        prices:
          AP:
            unit: ct/kWh
            adjusts: [01-01]
            formula: (M + Q + F + L + B/B_0) / 100
            symbols:
              M: {index: monthly, mean: -3..-2}
              Q: {index: quotes, mean: -60..-1}
              F: {index: futures, product: "Cal-{yy}", mean: previous year}
              L: {index: wage, at: 0}
              B: {index: rebased, mean: previous year}
              B_0: {index: rebased, mean: 2018-01..2018-12, chain_from: 2015}
        sheets: {2025-01-01: }
    """,
    "indices/monthly.yaml": """
        name: Monatsindex
        base: 2020
        source: {publisher: Amt, table: 61111-0006, code: CC13-77, url: "https://example.org/t"}
        retrieved: 2024-12-10
        values:
          2024-09: {value: 99.0, retrieved: 2024-10-11}
          2024-10: 101.0
          2024-11: {value: 104.0, provisional: true}
          2024-12: 555.5
    """,
    "indices/quotes.yaml": f"name: Kurse\nvalues:\n{daily_quotes(date(2019, 12, 1), 1900)}",
    "indices/futures.yaml": """
        name: Terminpreis
        unit: EUR/MWh
        products: {Cal-25: {values: {2024: 41.20}}, Cal-26: {values: {2024: 666.6}}}
    """,
    "indices/wage.yaml": "name: Lohn\nvalid_from: {2023-03-01: 20.00, 2024-03-01: 21.00}",
    "indices/rebased.yaml": """
        name: Umbasiert
        bases:
          2015: {values: {2018: 103.0}}
          2021: {from: 2024-08-01, factor: 0.9, values: {2024: 115.0}}
    """,
    "indices/unused.yaml": "name: Unbenutzt\nvalues: {2024: 1}",
}
A_QUOTE = re.compile(rb"\b[3-6]\d[.,]\d{3,4}7\b")


def site_of(folder, **replaced):
    return built(write_project(folder, FILES | replaced), "--today", "2025-02-01")


@pytest.fixture(scope="module")
def indices(tmp_path_factory):
    return site_of(tmp_path_factory.mktemp("project")) / "indizes"


def test_only_indices_that_sheets_use_are_listed(indices):
    names = [each.text for each in parsed(indices).select("h2")]
    assert names == ["Kurse", "Lohn", "Monatsindex", "Terminpreis", "Umbasiert"]
    assert not (indices / "unused").exists()


def test_a_page_names_source_values_and_the_sheets_that_use_them(indices):
    page = parsed(indices / "monthly")
    assert (
        words(page.select_one(".facts")) == "Veröffentlicht von Amt Tabelle 61111-0006 Code CC13-77"
    )
    assert page.select_one("a[href='https://example.org/t']")
    assert rows(page.select_one("#verwendet")) == [
        [
            "Mittelwert Oktober 2024 bis November 2024 "
            "eigene Berechnung · vorläufig · abgerufen am 10.12.2024",
            "102,5 2020 = 100",
            "Netz, 01.01.2025",
        ]
    ]
    assert rows(page.select_one("#werte")) == [
        ["November 2024 (vorläufig)", "104,0", "10.12.2024"],
        ["Oktober 2024", "101,0", "10.12.2024"],
        ["September 2024", "99,0", "11.10.2024"],
    ]


def test_the_averaged_window_is_marked(indices):
    # Of the 123 days from 1 September to 1 January, the window is days 31 to 91.
    plot = parsed(indices / "monthly").select_one(".plot")
    assert (plot.rect["x"], plot.rect["width"]) == ("24.3%", "49.6%")
    assert re.fullmatch(r"M243 \d+H739", plot.select_one(".mark")["d"])


def test_products_wages_and_bases(indices):
    assert rows(parsed(indices / "futures"))[0][:2] == [
        "Mittelwert Januar 2024 bis Dezember 2024 Produkt Cal-25",
        "41,20 €/MWh",
    ]
    assert files_holding(indices, "666,6") == files_holding(indices, "555,5") == []
    wages = rows(parsed(indices / "wage").select_one("#werte"))
    assert [row[:2] for row in wages] == [["01.03.2024", "21,00"], ["01.03.2023", "20,00"]]
    rebased = parsed(indices / "rebased")
    assert [row[1] for row in rows(rebased)] == ["115,0 2021 = 100", "103,0 2015 = 100"]
    assert "Basis 2021 statt 2015. Alter Wert × 0,9" in words(rebased.select_one("#basis"))


def test_thousands_of_quotes_are_listed_by_month(indices):
    page = parsed(indices / "quotes")
    assert len(page.select("#werte details")) == 60
    assert len(page.select("#werte tbody tr")) == 5 * 365 + 2
    assert A_QUOTE.search((indices / "quotes/index.html").read_bytes())


@pytest.mark.parametrize("file", ["site.yaml", "indices/quotes.yaml"])
def test_withheld_quotes_are_in_no_file(tmp_path, file):
    site = site_of(tmp_path, **{file: "withhold_quotes: true\n" + FILES.get(file, SITE)})
    page = parsed(site / "indizes/quotes")
    ((window, mean, _),) = rows(page)
    assert "aus 1827 Tageswerten" in window and not page.select(".trace")
    quotes = set(A_QUOTE.findall(FILES["indices/quotes.yaml"].encode()))
    for path in filter(lambda each: each.is_file(), site.rglob("*")):
        found = {each.replace(b",", b".") for each in A_QUOTE.findall(path.read_bytes())}
        assert not found & quotes, path
    assert mean.startswith("≈ 49,") and parsed(site / "indizes/monthly").select("#werte")

"""A sheet beside the one before. The arithmetic behind the figures is in support/preview.py."""

from datetime import date

import pytest

from site_builder.loading.project import load_project
from site_builder.publishing.catalogue import tariff_view
from site_builder.sheets.review import review
from tests.support.preview import GAS, NORD
from tests.support.projects import write_project
from tests.support.sheets import printed_sheets
from tests.support.tariffs import Trial

FIXED = """\
name: Fest
prices:
  MP:
    name: Messpreis
    unit: EUR/a
    variants:
      a: {name: klein, net: 60.00}
      b: {name: groß, net: 120.00}
sheets:
  2025-01-01:
  2026-01-01: {draft: true}
"""


@pytest.fixture
def sheets(tmp_path):
    def published_and_draft(tariff=NORD, gas=GAS):
        write_project(tmp_path, {"tariffs/t.yaml": tariff, "indices/gas.yaml": gas})
        view = tariff_view(load_project(tmp_path), "t", with_drafts=True)
        return view.published[-1].sheet, view.drafts[0].sheet

    return published_and_draft


@pytest.fixture
def compared(sheets):
    """Compare with an earlier sheet made from its own files, as a release would keep it."""
    return lambda old, new, gas=GAS: review(sheets(new, gas)[1], sheets(old, gas)[0])


def figures(comparison):
    texts = (comparison.old, comparison.new, comparison.difference, comparison.percent)
    return tuple(text.replace("\u00a0", " ") for text in texts)


def changed_wording(result):
    return {row.subject: row for row in result.wording if row.status != "same"}


def test_prices_and_index_values_with_their_changes(compared):
    result = compared(NORD, NORD)
    (price,) = result.prices
    assert result.previous == date(2025, 1, 1)
    assert figures(price.net) == ("10,60", "11,26", "+0,66", "+6,2 %")
    assert figures(price.gross) == ("12,61", "13,40", "+0,79", "+6,3 %")
    values = {row.symbol: row for row in result.values}
    assert figures(values["G"].value) == ("110,0", "121,0", "+11,0", "+10,0 %")
    assert "2024" in values["G"].old_window and "2025" in values["G"].window
    assert {name: (row.status, row.moves) for name, row in values.items()} == {
        "AP_0": ("same", False),
        "G": ("changed", True),
        "G_0": ("same", False),
    }
    assert not changed_wording(result)


def test_a_first_sheet_is_all_new(sheets):
    result = review(sheets()[1], None)
    assert result.previous is None
    assert {row.status for row in (*result.prices, *result.values, *result.wording)} == {"added"}
    assert figures(result.prices[0].net) == ("", "11,26", "", "")


def test_a_correction_is_compared_with_the_version_that_it_replaces(sheets):
    result = review(sheets(gas=GAS.replace("121.0", "120.0"))[1], sheets()[1])
    assert figures(result.prices[0].net) == ("11,26", "11,20", "−0,06", "−0,5 %")
    assert result.prices[0].net.trend == "down"


def test_added_and_dropped_variants(compared):
    result = compared(FIXED, FIXED.replace("b: {name: groß", "c: {name: riesig"))
    assert [(row.label, row.name, row.status) for row in result.prices] == [
        ("MP.a", "Messpreis, klein", "same"),
        ("MP.c", "Messpreis, riesig", "added"),
        ("MP.b", "Messpreis, groß", "dropped"),
    ]


@pytest.mark.parametrize(
    ("old", "new", "expected"),
    [
        ("net: 60.00", "net: 5.50, unit: EUR/month", ("60,00", "5,50", "+0,50", "+10,0 %")),
        ("net: 60.00", "net: 5.50, unit: EUR/kW/a", ("60,00", "5,50", "", "")),
        ("net: 0.00", "net: 60.00", ("0,00", "60,00", "+60,00", "")),
        ("net: -10.00", "net: -5.00", ("−10,00", "−5,00", "+5,00", "Nachlass 50,0 % kleiner")),
    ],
)
def test_a_percentage_is_given_only_where_it_means_something(compared, old, new, expected):
    result = compared(*(FIXED.replace("net: 60.00", text) for text in (old, new)))
    assert result.prices[0].status == "changed"
    assert figures(result.prices[0].net) == expected


def test_a_change_of_vat_alone_changes_the_price(compared):
    result = compared(FIXED, FIXED.replace("{draft: true}", "{draft: true, vat: 7}"))
    assert result.prices[0].status == "changed"
    assert figures(result.prices[0].gross) == ("71,40", "64,20", "−7,20", "−10,1 %")
    assert list(changed_wording(result)) == ["Messpreis: Umsatzsteuer"]


def test_each_period_of_a_sheet_is_compared(compared):
    changing = FIXED.replace(
        "sheets:", "    changes:\n      2026-07-01: {variants: {a: {net: 66.00}}}\nsheets:"
    )
    result = compared(FIXED, changing.replace("draft: true", "draft: true, until: 2026-12-31"))
    assert [(r.when, r.net.difference) for r in result.prices if r.label == "MP.a"] == [
        ("Januar bis Juni 2026", ""),
        ("Juli bis Dezember 2026", "+6,00"),
    ]


def test_a_rebased_value_gets_no_percentage(compared):
    gas = (
        "name: Gasindex\nbases:\n  2015: {values: {2024: 110.0}}\n"
        "  2021: {from: 2025-06-01, factor: 0.8, values: {2025: 96.8}}\n"
    )
    tariff = NORD.replace("{value: 100.0}", "{value: 100.0, index: gas, chain_from: 2015}")
    result = compared(tariff, tariff, gas)
    rebased = {row.symbol: figures(row.value) for row in result.values if row.status == "rebased"}
    assert rebased == {"G": ("110,0", "96,8", "", ""), "G_0": ("100,0", "80,0", "", "")}
    assert result.prices[0].net.new == "11,26"


def test_a_new_formula_has_its_differences_marked(compared):
    new = NORD.replace("0.4 + 0.6 * G/G_0", "0.45 + 0.6 * G/B").replace("G_0: {", "B: {")
    result = compared(NORD, new)
    pieces = changed_wording(result)["Arbeitspreis: Formel"].pieces
    assert [(p.kind, p.text) for p in pieces if p.kind != "same"] == [
        ("removed", "0.4"),
        ("inserted", "0.45"),
        ("removed", "G_0"),
        ("inserted", "B"),
    ]
    statuses = {row.symbol: row.status for row in result.values}
    assert (statuses["B"], statuses["G_0"]) == ("added", "dropped")


def test_names_notes_and_clause_text(compared):
    old = NORD + "note: Alt.\nclause: Wir passen einmal im Jahr an.\n"
    new = NORD.replace("Arbeitspreis", "Wärmepreis") + "clause: Wir passen jedes Quartal an.\n"
    rows = changed_wording(compared(old, new))
    assert {subject: row.status for subject, row in rows.items()} == {
        "Wärmepreis: Name": "changed",
        "Hinweise zu den Preisen": "dropped",
        "Preisänderungsklausel": "changed",
    }
    assert [piece.text for piece in rows["Preisänderungsklausel"].pieces] == [
        "Wir passen ",
        "einmal im Jahr",
        "jedes Quartal",
        " an.",
    ]


def test_spaces_and_line_breaks_are_no_change(compared):
    old = NORD + "clause: |\n  Wir passen\n  jährlich an.\n"
    new = NORD.replace("G/G_0", "G / G_0") + "clause: Wir passen jährlich an.\n"
    assert not changed_wording(compared(old, new))


def test_a_year_is_no_quantity(compared):
    tariff = NORD.replace("G/G_0)", "G/G_0) + 0.1 * (YEAR - 2025)")
    (year,) = (row for row in compared(tariff, tariff).values if row.symbol == "YEAR")
    assert figures(year.value) == ("2025", "2026", "", "")


def test_a_provisional_price_is_marked_on_its_own_side(tmp_path):
    tariff = """
    prices: {AP: {unit: ct/kWh, adjusts: [01-01], formula: G, symbols: {G: {index: g, at: 0}}}}
    sheets: {2024-01-01: , 2025-01-01: }
    """
    Trial(tmp_path, tariff, g="values: {2024: {value: 9, provisional: true}, 2025: 10}")
    (old, _), (new, _) = printed_sheets(tmp_path)
    (row,) = review(new, old).prices
    assert (row.old_provisional, row.provisional) == (True, False)

"""The section on changes. All expected figures are worked out by hand, at 19 % unless stated."""

from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from site_builder.pricing.figures import sheet_figures
from site_builder.sheets.changes_section import changes_section
from site_builder.sheets.document import Change, Paragraph, Table
from site_builder.sheets.news import price_news
from tests.support.tariffs import Trial

SHEETS = "sheets: {2025-01-01: , 2025-07-01: }\n"


class Compared:
    """The last sheet of a tariff, compared with the one before it."""

    def __init__(self, folder, prices, sheets=SHEETS):
        lines = "".join(f"  {price}\n" for price in prices)
        pricer = Trial(folder, f"{sheets}prices:\n{lines}").pricer()
        *earlier, last = (sheet_figures(pricer, entry) for entry in pricer.tariff.sheets.values())
        previous = earlier[-1] if earlier else None
        section = changes_section(last, previous)
        self.blocks = section.blocks if section else ()
        self.news = plain(price_news(last, previous))
        self.changes = [block for block in self.blocks if isinstance(block, Change)]
        self.accounts = [change for change in self.changes if not change.price]
        self.text = plain(" ".join(b.text for b in self.blocks if isinstance(b, Paragraph)))

    def overview(self):
        assert isinstance(self.blocks[0], Table)
        return [[plain(cell.text) for cell in row.cells] for row in self.blocks[0].groups[0].rows]


def plain(text):
    return text.replace("\u00a0", " ")


def rows(change):
    return [(row.label, str(row.net), str(row.gross)) for row in (*change.causes, change.total)]


def july(keys):
    return f"changes: {{2025-07-01: {{{keys}}}}}"


WORK = "AP: {name: Arbeit, unit: ct/kWh, net: 10.00}"
DEARER_WORK = f"AP: {{name: Arbeit, unit: ct/kWh, net: 10.00, {july('net: 10.30')}}}"
ENDING_LEVY = "U: {name: Umlage, unit: ct/kWh, net: 1.00, until: 2025-06-30}"
NEW_LEVY = "E: {name: Emission, unit: EUR/MWh, net: 4.50, from: 2025-07-01}"


def test_the_total_leads_and_accounts_for_prices_that_change_begin_and_end(tmp_path):
    found = Compared(tmp_path, [DEARER_WORK, ENDING_LEVY, NEW_LEVY])
    total = found.blocks[0]
    assert plain(total.sentence) == (
        "Der Gesamtpreis sinkt von 13,09 auf 12,79 ct/kWh brutto (−2,3 %); "
        "wichtigste Ursache: Umlage (entfällt)."
    )
    assert rows(total) == [
        ("Umlage (entfällt)", "-1.000", "-1.19"),
        ("Emission (neu)", "0.450", "0.54"),
        ("Arbeit", "0.300", "0.36"),
        ("Rundung", "0.000", "-0.01"),
        ("Änderung insgesamt", "-0.250", "-0.30"),
    ]
    assert "– Gesamtpreis je kWh: 12,79 ct/kWh statt 13,09 ct/kWh; Arbeit" in found.news
    assert "Emission: 0,54 ct/kWh (neu); Umlage: entfällt" in found.news


@pytest.mark.parametrize(
    ("other", "figures"), [(ENDING_LEVY, "13,09 auf 11,90"), (NEW_LEVY, "11,90 auf 12,44")]
)
def test_one_side_may_have_a_single_price(tmp_path, other, figures):
    assert figures in Compared(tmp_path, [WORK, other]).blocks[0].sentence


def test_a_single_price_is_its_own_total_and_comes_first(tmp_path):
    base = f"GP: {{unit: EUR/a, net: 100.00, {july('net: 110.00')}}}"
    found = Compared(tmp_path, [base, f"AP: {{unit: EUR/MWh, net: 100.00, {july('net: 90.00')}}}"])
    assert [change.price for change in found.changes] == ["AP", "GP"]
    assert "10,71 ct/kWh statt 11,90 ct/kWh" in plain(found.blocks[0].sentence)


def test_a_new_vat_rate_has_its_own_row(tmp_path):
    levy = "U: {name: Umlage, unit: ct/kWh, net: 1.00, until: 2024-03-31}"
    found = Compared(tmp_path, [WORK, levy], "sheets: {2024-01-01: , 2024-04-01: }\n")
    assert "11,77 auf 11,90" in found.blocks[0].sentence  # 11 × 1.07, and 10 × 1.19
    assert rows(found.blocks[0])[:2] == [
        ("Umlage (entfällt)", "-1.00", "-1.07"),
        ("Umsatzsteuer", "0.00", "1.20"),
    ]


def test_changes_that_cancel_out_are_still_accounted_for(tmp_path):
    levy = "U: {name: Umlage, unit: ct/kWh, net: 0.30, until: 2025-06-30}"
    total = Compared(tmp_path, [DEARER_WORK, levy]).blocks[0]
    assert plain(total.sentence) == "Der Gesamtpreis bleibt bei 12,26 ct/kWh brutto."
    assert len(total.causes) == 2


def test_a_sheet_that_lists_periods_leads_each_with_its_total(tmp_path):
    levy = "U: {name: Umlage, unit: ct/kWh, net: 1.00, from: 2025-04-01, until: 2025-09-30}"
    found = Compared(tmp_path, [DEARER_WORK, levy], "sheets: {2025-01-01: {until: 2025-12-31}}\n")
    assert [(total.heading, str(total.total.gross)) for total in found.accounts] == [
        ("Gesamtpreis je kWh ab 1. April 2025", "1.19"),
        ("Gesamtpreis je kWh ab 1. Juli 2025", "0.36"),
        ("Gesamtpreis je kWh ab 1. Oktober 2025", "-1.19"),
    ]


def test_what_ended_during_the_previous_sheet_does_not_end_again(tmp_path):
    sheets = "sheets: {2025-01-01: {until: 2025-12-31}, 2026-01-01: }\n"
    assert Compared(tmp_path, [WORK, ENDING_LEVY], sheets).blocks == ()


BANDS = "banding: whole, variants: {a: {up_to: 20 MWh, net: 10.00}, b: {net: 8.00}}"


def test_every_band_has_its_total(tmp_path):
    found = Compared(tmp_path, [f"AP: {{unit: ct/kWh, {BANDS}}}", ENDING_LEVY])
    assert found.overview() == [
        ["bis 20 MWh im Jahr", "13,09", "11,90", "−1,19"],
        ["über 20 MWh im Jahr", "10,71", "9,52", "−1,19"],
    ]
    assert len(found.accounts) == 1


def test_a_moved_limit_changes_the_total_of_those_in_between(tmp_path):
    moved = july("variants: {a: {up_to: 30 MWh}}")
    found = Compared(tmp_path, [f"AP: {{unit: ct/kWh, {BANDS}, {moved}}}"])
    assert [row[1:] for row in found.overview()] == [
        ["11,90", "11,90", "0,00"],
        ["9,52", "11,90", "+2,38"],
        ["9,52", "9,52", "0,00"],
    ]
    assert found.overview()[1][0] == "bis 30 MWh im Jahr, bisher über 20 MWh im Jahr"
    assert "11,90 ct/kWh statt 9,52 ct/kWh" in found.news


def test_a_seasonal_price_counts_in_its_months_only(tmp_path):
    winter = "W: {name: Winter, unit: ct/kWh, net: 2.00, season: 10..3, from: 2025-07-01}"
    assert Compared(tmp_path, [WORK, winter]).overview() == [
        ["Oktober bis März", "11,90", "14,28", "+2,38"],
        ["April bis September", "11,90", "11,90", "0,00"],
    ]


def test_other_prices_that_begin_end_or_change_their_unit_are_named(tmp_path):
    found = Compared(
        tmp_path,
        [
            WORK,
            "M: {name: Messung, unit: EUR/a, net: 60.00, from: 2025-07-01}",
            "B: {name: Bonus, unit: EUR/a, net: -50.00, until: 2025-06-30}",
            f"G: {{name: Grund, unit: EUR/a, net: 400.00, {july('net: 30.00, unit: EUR/kW/a')}}}",
        ],
    )
    assert found.text == (
        "Der Gesamtpreis je kWh bleibt bei 11,90 ct/kWh brutto. "
        "Neu: Messung (71,40 €/Jahr brutto). Entfällt: Bonus (59,50 €/Jahr Nachlass brutto). "
        "Anders berechnet: Grund (35,70 €/kW/Jahr brutto statt 476,00 €/Jahr brutto)."
    )


@pytest.mark.parametrize(
    ("new", "sentence", "row", "news"),
    [
        ("-1.00", "Der Nachlass sinkt von 2,38 auf 1,19", "kleinerer", "1,19 ct/kWh Nachlass"),
        ("-3.00", "Der Nachlass wächst von 2,38 auf 3,57", "größerer", "3,57 ct/kWh Nachlass"),
        ("0.00", "Der Nachlass sinkt von 2,38 auf 0,00", "kleinerer", "0,00 ct/kWh"),
        ("1.00", "Statt 2,38 ct/kWh Nachlass gelten nun 1,19", "Bonus", "1,19 ct/kWh"),
    ],
)
def test_a_discount_is_worded_as_a_discount(tmp_path, new, sentence, row, news):
    bonus = f"B: {{name: Bonus, unit: ct/kWh, net: -2.00, {july(f'net: {new}')}}}"
    found = Compared(tmp_path, [WORK, bonus])
    assert plain(found.changes[1].sentence).startswith(sentence)
    assert row in found.changes[0].causes[0].label
    assert f"Bonus: {news} statt 2,38 ct/kWh Nachlass" in found.news


nets = st.none() | st.integers(-300, 2000)


@settings(derandomize=True, deadline=None, max_examples=40)
@given(
    prices=st.lists(st.tuples(nets, nets, st.sampled_from(["ct/kWh", "EUR/MWh"])), max_size=3),
    year=st.sampled_from([2024, 2025]),  # in April 2024, VAT rose from 7 % to 19 %
)
def test_the_rows_add_up_to_the_change_of_the_total(tmp_path_factory, prices, year):
    lines = [WORK, f"U: {{unit: ct/kWh, net: 0.37, until: {year}-03-31}}"]
    sums = [Fraction(1037, 100), Fraction(10)]
    for n, (old, new, unit) in enumerate(prices):
        for side, (net, key) in enumerate(((old, f"until: {year}-03-31"), (new, "from"))):
            if net is not None:
                sums[side] += Fraction(net, 100 if unit == "ct/kWh" else 1000)
                key += f": {year}-04-01" * side
                lines.append(f"P{n}{side}: {{unit: {unit}, net: {net / 100:.2f}, {key}}}")
    sheets = f"sheets: {{{year}-01-01: , {year}-04-01: }}\n"
    (total,) = Compared(tmp_path_factory.mktemp("total"), lines, sheets).accounts
    rates = (Fraction("1.07" if year == 2024 else "1.19"), Fraction("1.19"))
    old, new = (int(s * rate * 100 + Fraction(1, 2)) for s, rate in zip(sums, rates, strict=True))
    assert sum(row.net.value for row in total.causes) == sums[1] - sums[0]
    assert sum(row.gross.value for row in total.causes) == Fraction(new - old, 100)
    rounding = [row.gross.value for row in total.causes if row.label == "Rundung"]
    assert all(abs(value) <= Fraction(len(total.causes) + 2, 200) for value in rounding)


def test_a_new_vat_rate_costs_nothing_on_a_price_that_is_agreed_gross(tmp_path):
    levy = "U: {name: Umlage, unit: ct/kWh, gross: 1.07}"
    found = Compared(tmp_path, [WORK, levy], "sheets: {2024-01-01: , 2024-04-01: }\n")
    assert rows(found.blocks[0]) == [
        ("Umlage", "-0.10", "0.00"),  # 1.07 ÷ 1.19 = 0.90
        ("Umsatzsteuer", "0.00", "1.20"),
        ("Änderung insgesamt", "-0.10", "1.20"),
    ]


def test_a_season_that_a_name_states_is_not_repeated(tmp_path):
    seasons = "variants: {w: {%s season: 10..3, net: 9.00}, s: {season: 4..9, net: 7.00}}"
    named = seasons % "name: Winter (Oktober bis März),"
    prices = [f"A: {{unit: ct/kWh, {named}}}", f"B: {{unit: ct/kWh, {seasons % ''}}}", ENDING_LEVY]
    labels = [row[0] for row in Compared(tmp_path, prices).overview()]
    assert labels == ["Winter (Oktober bis März)", "April bis September"]

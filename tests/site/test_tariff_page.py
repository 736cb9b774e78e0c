"""Which prices and sheets a tariff's pages show on which day."""

from datetime import date

import pytest

from site_builder.loading.project import load_project
from site_builder.publishing.catalogue import tariff_view
from site_builder.rendering.site.tariff_files import pdf_editions
from tests.support.projects import write_project
from tests.support.site import built, dead_links, files_holding, pages, parsed, rows, words

# By hand, at 19 %: AP is 10.00 → 11.90 from January, 12.00 → 14.28 from July, and 15.00 → 17.85
# from July of the next year. No sheet covers the half year before that.
FILES = {
    "tariffs/t.yaml": """
        name: Netz
        network: {year: 2024, losses_mwh: 1200, primary_energy_factor: 0.00}
        clause: Die **Klausel**.
        prices:
          GP: {name: Grundpreis, unit: EUR/a, net: 100.00, changes: {2025-10-01: {net: 200.00}}}
          AP:
            name: Arbeitspreis
            unit: EUR/MWh
            adjusts: [01-01, 07-01]
            formula: 100 * G/100
            symbols: {G: {index: gas, mean: -1, role: fuel}}
        sheets: {2025-01-01: , 2025-07-01: , 2026-07-01: , 2027-01-01: {draft: true}}
    """,
    "tariffs/geheim.yaml": """
        name: Geheimtarif
        prices:
          AP: {unit: ct/kWh, formula: H, symbols: {H: {index: holz, at: 0}}}
        sheets: {2025-01-01: {draft: true}}
    """,
    "indices/gas.yaml": """
        name: Gas
        values: {2024-12: 100, 2025-06: 120, 2026-06: 150, 2026-12: 777.7}
    """,
    "indices/holz.yaml": "name: Geheimindex\nvalues: {2025: 8.00}",
    "pages/agb.md": "# Unsere AGB",
    "pages/impressum.md": "# Impressum",
}


@pytest.fixture(scope="module")
def project(tmp_path_factory):
    return write_project(tmp_path_factory.mktemp("project"), FILES)


@pytest.mark.parametrize(
    ("today", "status", "span", "prices"),
    [
        ("2024-12-31", "Angekündigt", "01.01.2025 bis 30.06.2025", ["11,90", "119,00"]),
        ("2025-06-30", "Aktuell", "01.01.2025 bis 30.06.2025", ["11,90", "119,00"]),
        ("2025-09-30", "Aktuell", "01.07.2025 bis 30.09.2025", ["14,28", "119,00"]),
        ("2025-10-01", "Aktuell", "01.10.2025 bis 31.12.2025", ["14,28", "238,00"]),
        ("2026-01-01", "Angekündigt", "01.07.2026 bis 31.12.2026", ["17,85", "238,00"]),
        ("2027-01-01", "Nicht mehr gültig", "01.07.2026 bis 31.12.2026", ["17,85", "238,00"]),
    ],
)
def test_start_and_tariff_page_lead_with_the_gross_prices_of_the_day(
    project, today, status, span, prices
):
    site = built(project, "--today", today)
    start, tariff = parsed(site), parsed(site / "t")
    assert words(start.select_one(".validity")) == f"{status} {span}"
    assert [element.text for element in start.select(".tariff dd b")] == prices
    assert tariff.select_one("#preise .badge").text == status
    assert [element.text for element in tariff.select("#preise .amount b")] == prices
    assert ("Aktuelles Preisblatt" in words(tariff)) == (status == "Aktuell")
    badges = [parsed(page).select_one(".badge.current") for page in pages(site)]
    assert any(badges) == (status == "Aktuell")


def test_a_fixed_price_says_what_comes_until_it_has_come(project):
    before = parsed(built(project, "--today", "2025-09-30") / "t")
    assert words(before.select_one(".coming")) == "ab 01.10.2025: 238,00"
    assert not before.select("#rechner .notice")
    after = parsed(built(project, "--today", "2025-10-01") / "t")
    assert not after.select(".coming")
    assert "zu den Preisen vom 1. Oktober 2025" in words(after.select_one("#rechner"))


def test_each_sheet_states_its_status_and_leads_to_the_current_one(project):
    site = built(project, "--today", "2025-08-01") / "t"
    stated = [parsed(page).select_one(".validity") for page in sorted(site.glob("20*"))]
    assert [element.span.text for element in stated] == [
        "Nicht mehr gültig",
        "Aktuell",
        "Angekündigt",
    ]
    assert "galt bis zum 30. Juni 2025" in words(stated[0])
    assert stated[0].a["href"] == stated[2].a["href"] == "../../t/2025-07-01/index.html"


def test_the_tariff_page_says_why_and_names_network_clause_and_terms(project):
    page = parsed(built(project, "--today", "2025-08-01") / "t")
    change = page.select_one("#aenderung .change")
    assert "steigt von 119,00 auf 142,80" in words(change.p)
    assert [element.text for element in change.select("svg text")][:2] == ["Gas", "+23,80"]
    assert rows(change)[0] == ["Gas (Brennstoff)", "+20,00", "+23,80"]
    assert [words(element) for element in page.select("#netz .amount")] == [
        "0,00",
        "1.200 MWh im Jahr",
    ]
    assert page.select_one("#regeln strong").text == "Klausel"
    assert [a.text for a in page.select("#regeln a[href*=seiten]")] == ["Unsere AGB"]


def test_history_keeps_gaps_and_joins_what_stays_the_same(project):
    energy, fixed = parsed(built(project, "--today", "2025-08-01") / "t/verlauf").select("section")
    gap = ["Für die Zeit dazwischen ist kein Preis veröffentlicht."]
    assert rows(energy) == [
        ["01.07.2026 bis 31.12.2026", "15,000", "19 %", "17,85", "–"],
        gap,
        ["01.07.2025 bis 31.12.2025", "12,000", "19 %", "14,28", "+20,0 %"],
        ["01.01.2025 bis 30.06.2025", "10,000", "19 %", "11,90", "–"],
    ]
    assert rows(fixed)[-1] == ["01.01.2025 bis 30.09.2025", "100,00", "19 %", "119,00", "–"]
    assert energy.select_one(".plot .trace")["d"].count("M") == 2


def test_nothing_of_a_draft_is_public(project):
    site = built(project, "--today", "2027-02-01")
    for secret in ("Geheim", "geheim", "holz", "777,7", "777.7", "2027-01-01", "ENTWURF"):
        assert files_holding(site, secret) == []
    assert not (site / "static/preview").exists()


def test_a_preview_marks_drafts_and_links_to_their_review(project, tmp_path):
    site = built(project, "--today", "2027-02-01", "--drafts", out=tmp_path / "preview")
    draft = parsed(site / "t/2027-01-01")
    assert "ENTWURF" in draft.h1.text and draft.select_one("meta[name=robots][content=noindex]")
    reviews = {a["href"] for a in parsed(site).select("a[href$='review.html']")}
    assert reviews == {"t/2027-01-01/review.html", "geheim/2025-01-01/review.html"}
    assert parsed(site / "geheim").select_one("#preise .badge").text == "ENTWURF"
    assert dead_links(site) == []


@pytest.mark.parametrize(
    ("today", "stand"),
    [
        (date(2024, 12, 31), None),
        (date(2025, 7, 1), date(2025, 7, 1)),
        (date(2026, 3, 1), date(2025, 7, 1)),
        (date(2030, 1, 1), date(2026, 7, 1)),
    ],
)
def test_the_stable_pdf_is_of_the_latest_sheet_that_has_begun(project, today, stand):
    view = tariff_view(load_project(project), "t", with_drafts=True)
    edition = pdf_editions(view, today).get("t/preisblatt.pdf")
    assert (edition and edition.stand) == stand

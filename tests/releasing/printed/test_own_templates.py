"""Pages that a project's own template sets, from HTML to the verdict of `verify`."""

import pytest

from site_builder import verify
from site_builder.releasing.printed.comparison import compare_printed_prices
from tests.rendering.pdf.samples import page, render
from tests.support.projects import run
from tests.support.releases import APRIL, ARCHIVE, release, sample_project
from tests.support.sheets import printed_sheets


@pytest.fixture(scope="module")
def figures(tmp_path_factory):
    """AP is 115,00 and 136,85 €/MWh, or 11,500 and 13,69 ct/kWh. GP is 200,00 and 238,00 €."""
    return printed_sheets(sample_project(tmp_path_factory.mktemp("nord")))[0][0].figures


def table(head, *rows):
    def line(tag, cells):
        return f"<tr>{''.join(f'<{tag}>{cell}</{tag}>' for cell in cells.split('|'))}</tr>"

    return f"<table>{line('th', head)}{''.join(line('td', row) for row in rows)}</table>"


PLAIN = table("Preis|netto|brutto", "Arbeitspreis|115,00|136,85", "Grundpreis|200,00|238,00")
LAYOUTS = {
    "no units": PLAIN,
    "gross first, numbered": table(
        "Nr.|Bestandteil|Bruttopreis|Nettopreis",
        "1|Arbeitspreis|136,85 €/MWh|115,00 €/MWh",
        "2|Grundpreis|238,00 €<sup>1</sup>|200,00 €",
    ),
    "only gross": table(
        "Preis|inkl. 19 % MwSt.|Einheit", "Arbeitspreis|13,69|Cent je kWh", "Grundpreis|238,00|€"
    ),
    "a price without gross": PLAIN.replace("136,85", "–"),
    "ids and points": table("|netto|brutto", "AP|115.00|136.85", "GP|200.00|238.00"),
    "turned": table("|Arbeitspreis|Grundpreis", "netto|115,00|200,00", "brutto|136,85|238,00"),
    "old beside new": table(
        "Preis|bisher netto|netto|brutto|Änderung brutto",
        "Arbeitspreis|99,00|115,00|136,85|+19,04",
        "Grundpreis|190,00|200,00|238,00|+11,90",
    ),
    "an example first": "<h2>Rechenbeispiel</h2>"
    + table("Posten|netto|brutto", "Arbeitspreis|3.105,00|3.694,95")
    + f"<h2>Tarif</h2>{PLAIN}",
    "sentences": "<p>Arbeitspreis: netto 11,50 ct/kWh, brutto 13,69 ct/kWh</p>"
    "<ul><li>Grundpreis 238,00 € brutto (200,00 € netto, 19,0 % USt.)</li></ul>",
    "a tariff named Basis": f"<h1>Fernwärme Basis</h1>{PLAIN}",
    "translucent": f"<div style='opacity: 0.9'>{PLAIN}</div>",
}


@pytest.mark.parametrize("name", LAYOUTS)
def test_a_layout_passes_when_true_and_fails_when_false(figures, name):
    result = compare_printed_prices(render(page(LAYOUTS[name])), figures)
    assert (result.problems, list(result.agrees.values())) == ([], [True, True])
    [problem] = compare_printed_prices(
        render(page(LAYOUTS[name].replace("238", "283"))), figures
    ).problems
    assert "gross figure of 'GP'" in problem and "283" in problem and "238,00" in problem


def test_right_figures_under_a_wrong_unit(figures):
    body = table("Preis|netto|brutto|Einheit", "Grundpreis|200,00|238,00|€/Monat")
    [problem] = compare_printed_prices(render(page(body)), figures).problems
    assert "printed as '€/Monat', but the attachment gives '€/Jahr'" in problem


def released_with(project, key, template):
    (project / "templates").mkdir()
    (project / "templates/sheet-pdf.html").write_text(template, "utf-8")
    return release(project, APRIL, "--key", key), project / ARCHIVE / APRIL / "v1/sheet.pdf"


def test_a_misprint_fails_though_the_worked_lines_are_right(project, key, trusted):
    sections = '{{ show.blocks(sheet.sections, none, 2) | replace("136,85", "136,58", 1) }}'
    first_only = '{% import "sheet-macros.html" as show %}' + page(sections)
    released, pdf = released_with(project, key, first_only)
    assert "printed as 136,58, but the attachment gives 136,85" in released.err
    outcome = run(project, "verify", pdf, "--trust", trusted)
    assert outcome.status == 1 and "DIFFER" in outcome.out and "136,58" in outcome.err
    assert [row["printed"] for row in verify(pdf)["prices"]] == [False, False, True]


def test_a_price_that_is_not_found_is_no_fault_but_is_said(project, key, trusted):
    body = table("Preis|netto|brutto", "Arbeitspreis|115,00|136,85", "Pauschale|200,00|238,00")
    _, pdf = released_with(project, key, page(body))
    outcome = run(project, "verify", pdf, "--trust", trusted)
    assert outcome.status == 0 and "1 of 2 prices found" in outcome.out
    assert "compare them yourself: 'GP'" in outcome.out
    assert outcome.out.endswith("But not every price could be compared with the pages.\n")

"""`sections` chooses what a PDF holds."""

import pytest

from site_builder.releasing.attachment import attached_calculation
from tests.support import releases, stationery
from tests.support.certificates import authority, identity
from tests.support.projects import SITE, run, write_project
from tests.support.releases import APRIL, OCTOBER, TARIFF
from tests.support.sheets import ENGINES, page_texts, printed_sheets, text_of

TITLES = {
    "calculation": "So werden die Preise berechnet",
    "changes": "Warum sich die Preise ändern",
    "appendix": "Veröffentlicht von",
}


def project(folder, sections, site="", own=""):
    write_project(releases.sample_project(folder), {"site.yaml": SITE + site})
    releases.edit(folder, TARIFF, "prices:", f"sections: {sections}\nprices:")
    releases.edit(folder, TARIFF, "{draft: true}", own)
    return folder


def texts(folder):
    return {str(sheet.stand): text_of(html) for sheet, html in printed_sheets(folder)}


@pytest.mark.parametrize(
    "parts", [[], ["calculation"], ["changes"], ["appendix"], ["changes", "calculation"], [*TITLES]]
)
def test_the_pdf_holds_the_chosen_parts_with_their_sources(parts, tmp_path):
    text = texts(project(tmp_path, f"[{', '.join([*parts, 'prices'])}]"))[OCTOBER]
    assert {part for part, title in TITLES.items() if title in text} == set(parts)
    assert "154,70" in text
    assert ("Das vollständige Preisblatt" in text) == (len(parts) < 3)
    assert ("den Gründen der Preisänderung" in text) == ("changes" not in parts)
    assert text.count("Datenlizenz Deutschland") == text.count("Börse") == bool(parts)


def test_a_sheet_overrides_its_tariff_and_nothing_absent_is_promised(tmp_path):
    found = texts(project(tmp_path, "prices", own="{sections: [prices, changes]}"))
    assert TITLES["changes"] in found[OCTOBER]
    assert "mit der Berechnung der Preise, allen Indexwerten und den Quellen finden" in found[APRIL]
    assert "auf unserer Website." in found[APRIL]
    first_sheet = texts(project(tmp_path, "[prices, calculation, appendix]"))[APRIL]
    assert "vollständige" not in first_sheet  # it has no changes to leave out


def test_a_provisional_price_keeps_its_mark(tmp_path):
    releases.edit(
        project(tmp_path, "[prices]"), releases.HEAT, "121.0", "{value: 121.0, provisional: true}"
    )
    assert "Ein vorläufiger Preis beruht" in texts(tmp_path)[OCTOBER]


@pytest.mark.parametrize(
    ("sections", "cause"),
    [
        ("[calculation]", "always holds its prices"),
        ("[]", "always holds its prices"),
        ("[prices, calculations]", "'calculation'"),
    ],
)
def test_a_wrong_list_is_refused(sections, cause, tmp_path):
    outcome = releases.build(project(tmp_path, sections))
    assert outcome.status and f"{TARIFF}:3:" in outcome.err and cause in outcome.err


@pytest.mark.parametrize("engine", ENGINES)
def test_a_release_of_prices_only_is_one_page_that_verifies(engine, tmp_path):
    site = f"base_url: https://example.org/w\npdf_engine: {engine}\nletterhead: paper.pdf\n"
    write_project(tmp_path, {"paper.pdf": stationery.pdf()})
    project(tmp_path, "[prices]", site)
    key = identity(issuer=authority()).key_file(tmp_path)
    review = releases.release(tmp_path, OCTOBER, "--key", key).out
    assert "The PDF holds only these sections: prices." in review
    releases.edit(tmp_path, TARIFF, "sections: [prices]", "")
    assert releases.build(tmp_path).status == 0

    folder = tmp_path / "public/nord" / OCTOBER
    (page,) = page_texts(pdf := folder / f"nord-{OCTOBER}.pdf")
    assert f"https://example.org/w/nord/{OCTOBER}/" in page.replace(" ", "")
    assert attached_calculation(pdf.read_bytes()).figures.all_inputs()
    assert run(tmp_path, "verify", pdf, "--trust", authority().pem_file(tmp_path)).status == 0
    html = text_of((folder / "index.html").read_text("utf-8"))
    assert all(title in html for title in TITLES.values())
    assert "Auszug als PDF herunterladen" in html


def test_the_review_page_shows_the_choice(tmp_path):
    project(tmp_path, "[prices, changes]", own="{draft: true, sections: [prices]}")
    assert releases.build(tmp_path, "--drafts").status == 0
    pages = (tmp_path / "preview/nord" / OCTOBER).rglob("*.html")
    text = " ".join(text_of(page.read_text("utf-8")) for page in pages)
    assert "Das PDF enthält nur: Preise." in text and "Auszug im PDF" in text

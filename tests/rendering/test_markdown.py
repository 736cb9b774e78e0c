"""The clerk's text stays text."""

import pytest
from bs4 import BeautifulSoup

from site_builder.rendering.markdown import markdown_html


def parsed(text, *arguments):
    return BeautifulSoup(markdown_html(text, *arguments), "html.parser")


@pytest.mark.parametrize(
    "text",
    [
        "15. Januar 2026: neue Preise",
        "1. Quartal 2026",
        "1. 4. 2026",
        "AP0*0,5*G",
        "AP_0*(0,4*G/G_0)*(1+x)",
        "AP_0 * 0,5 * G_0",
        'Wärme <Nord> & "Süd" {{ 7*7 }}',
        "<script>alert(1)</script>",
        "<img src=x onerror=alert(1)>",
        "[" * 5000,
    ],
)
def test_stays_as_typed(text):
    page = parsed(text)
    assert [tag.name for tag in page.find_all()] == ["p"]
    assert page.get_text() == text


def test_is_still_markdown():
    page = parsed("**fett** und *kursiv*\n\n1. eins\n2. zwei\n\n| a |\n|--:|\n| 1 |")
    assert [page.strong.text, page.em.text, len(page.select("ol li")), page.td.text] == [
        "fett",
        "kursiv",
        2,
        "1",
    ]
    assert "style" not in str(page)


@pytest.mark.parametrize(
    "address",
    ["javascript:alert(1)", "JaVa\tScript:alert(1)", "data:text/html,x", "file:///etc/passwd"],
)
def test_no_dangerous_link_is_written(address):
    page = parsed(f"[Text]({address})")
    assert page.select("[href]") == []
    assert "Text" in page.get_text()


def test_links_work_from_any_page():
    page = parsed(
        "[a](agb.md) [b](static/x.pdf) [c](https://example.org/?a=1) <a@example.org>", 2, "../"
    )
    assert [link["href"] for link in page.select("a")] == [
        "../seiten/agb/index.html",
        "../static/x.pdf",
        "https://example.org/?a=1",
        "mailto:a@example.org",
    ]


def test_an_image_becomes_a_link_so_that_nothing_is_fetched():
    assert (
        str(parsed("![Plan](https://example.org/p.png)").p.a)
        == '<a href="https://example.org/p.png">Plan</a>'
    )


def test_headings_fit_under_the_surrounding_one():
    assert [tag.name for tag in parsed("# a\n### b\n# c", 3).find_all()] == ["h3", "h4", "h3"]


def test_endless_nesting_is_shown_as_text():
    assert "tief" in parsed("".join(f"{'    ' * n}- tief\n" for n in range(400))).get_text()

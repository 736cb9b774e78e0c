"""The tags themselves, which no validator compares with the meaning of the page."""

import io

import pytest
from pypdf import PdfReader

from tests.rendering.pdf.samples import page, render, sheet
from tests.support.pdf_tags import cell_headers, read_tags


@pytest.fixture(scope="module")
def tags():
    return read_tags(sheet())


def tags_of(body):
    return read_tags(render(page(body)))


def test_a_table_across_pages_is_one_table_with_true_headers(tags):
    [table] = tags.all("Table")
    assert len({cell.entries["/Pg"].indirect_reference.idnum for cell in table.all("TD")}) > 1
    assert [kid.role for kid in table.kids] == ["Caption", "THead", "TBody"]
    assert len(table.all("TR")) == 62
    columns = [(price, tax) for price in ("Arbeit", "Leistung") for tax in ("netto", "brutto")]
    assert cell_headers(table) == [
        (f"{zone},0{number}", [f"Zone {zone}", *column])
        for zone in range(60)
        for number, column in enumerate(columns, 1)
    ]


def test_headers_carry_scope_and_spans(tags):
    corner, group, *_, last = tags.all("TH")
    assert corner.attributes == {"/O": "/Table", "/Scope": "/Column", "/RowSpan": 2}
    assert group.attributes == {"/O": "/Table", "/Scope": "/Column", "/ColSpan": 2}
    assert last.attributes["/Scope"] == "/Row"


@pytest.mark.parametrize(
    ("rows", "expected"),
    [
        pytest.param(
            "<tr><th scope=rowgroup rowspan=2>GP<th scope=row>klein<td>1"
            "<tr><th scope=row>groß<td>2<tr><th scope=row colspan=2>AP<td>3",
            {"1": "GP klein C", "2": "GP groß C", "3": "AP C"},
            id="merged row headers",
        ),
        pytest.param(
            "<tr><th scope=rowgroup colspan=3>GP<tr><th colspan=2>klein<td>1"
            "<tr><th scope=rowgroup colspan=3>MP<tr><th colspan=2>groß<td>2"
            "<tbody><tr><th colspan=2>AP<td>3",
            {"1": "GP klein C", "2": "MP groß C", "3": "AP C"},
            id="a subheading ends at the next or with its group",
        ),
        pytest.param(
            "<tr><th>x<td colspan=2>1<tr><th>y<td rowspan=0>2<td>3<tr><th>z<td>4",
            {"1": "x B C", "2": "y z B", "3": "y C", "4": "z C"},
            id="merged data cells",
        ),
        pytest.param(
            "<tr><th>x<td aria-hidden=true>1<td>2", {"2": "x C"}, id="a hidden cell keeps its place"
        ),
    ],
)
def test_cell_headers(rows, expected):
    found = cell_headers(tags_of(f"<table><thead><tr><th>A<th>B<th>C<tbody>{rows}</table>"))
    assert {text: " ".join(headers) for text, headers in found if text} == expected


def test_a_layout_table_is_no_table():
    tags = tags_of("<table role=presentation><tr><td>links<td>rechts</table>")
    assert [(kid.role, kid.text) for kid in tags.kids] == [("P", "links"), ("P", "rechts")]


def test_formulas_and_figures_are_spoken(tags):
    [formula] = tags.all("Formula")
    assert formula.alt == "A P gleich G geteilt durch G null (für 2025)"
    assert formula.text == "AP = G G 0"
    assert [figure.alt for figure in tags.all("Figure")] == ["Verlauf"]


def test_only_a_picture_with_a_text_is_a_figure():
    tags = tags_of('<img src="logo.svg" alt="Logo"><img src="photo.jpg" alt="">')
    assert [figure.alt for figure in tags.all("Figure")] == ["Logo"]


@pytest.mark.parametrize("decoration", ["ENTWURF", "Briefkopf", "Seite 1", "Zierde"])
def test_decoration_is_drawn_but_not_read(tags, decoration):
    assert decoration in PdfReader(io.BytesIO(sheet())).pages[0].extract_text()
    assert decoration not in tags.text


def test_translucent_text_is_read(tags):
    assert tags.text.endswith("blass und schräg")


def test_a_paragraph_across_pages_is_one():
    [paragraph] = tags_of(f"<p>{'Zeile<br>' * 70}").all("P")
    assert paragraph.text.split() == ["Zeile"] * 70


def test_each_link_has_one_annotation(tags):
    inner, outer = (
        [area.entries["/Obj"] for area in link.all("OBJR")] for link in tags.all("Link")
    )
    assert [(link["/Dest"], link["/Contents"]) for link in inner] == [
        ("formel", "die Formel für CO2")
    ]
    assert [link["/A"]["/URI"] for link in outer] == ["https://example.org/w%C3%A4rme"]


@pytest.mark.parametrize("target", ["../index.html", "javascript:go()", "file:///tmp/a", "#"])
def test_a_link_that_cannot_work_is_plain_text(target):
    pdf = render(page(f'<a href="{target}">Text</a>'))
    assert "/Annots" not in PdfReader(io.BytesIO(pdf)).pages[0]
    assert read_tags(pdf).text == "Text"


def test_headings_skip_no_level_and_are_bookmarks(tags):
    assert [tag.role for tag in tags.all("H1", "H2", "H3", "H4")] == ["H1", "H2", "H3"]
    top, [second, [third]] = PdfReader(io.BytesIO(sheet())).outline
    assert [top.title, second.title, third.title] == ["Preisblatt", "Formel", "Hinweise"]


def test_lists_pair_labels_and_bodies(tags):
    items = [[kid.text for kid in item.kids] for item in tags.all("LI")]
    assert items[-3:] == [["2.", "zwei"], ["G", "Gaspreis"], ["L", "Lohn tariflich"]]

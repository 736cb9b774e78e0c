"""Finds the net and gross figures in a PDF's tables, with the words that say what they are."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import count, product

from site_builder.releasing.printed.tags import Tag
from site_builder.releasing.printed.wording import FIGURE, kind_of, without_kind

_MAX_COLUMNS = 100
_MAX_ROW_SPAN = 100
_PRICES_TITLE = "Preise"
# Figures under such words are not the prices that the sheet states.
_OTHER_FIGURES = re.compile(
    r"\b(bisher\w*|vorher\w*|vorjahr\w*|alt|alte[rn]?|ursachen?|\w*differenz|\w*änderung\w*"
    r"|\w*beispiel\w*|\w*vergleich\w*|jahreskosten|basis\w*)\b",
    re.IGNORECASE,
)
_SENTENCE_PARTS = re.compile(r"(?i)[−-]?\d[\d.]{0,20},\d+(?![\d\s]*%)|\bnetto\b|\bbrutto\b")

Row = Sequence[Tag | None]  # a cell that spans several places stands in each of them


@dataclass
class Entry:
    """A net and a gross figure that belong together. Either may be missing."""

    labels: list[str]  # the other cells of their row
    figures: dict[str, str] = field(default_factory=dict)  # by "net" and "gross"
    heading: str = ""  # the last one above them in their table
    columns: str = ""  # what their columns' headings say besides netto and brutto
    unit: str = ""
    table: int = -1


def price_entries(document: Tag) -> list[Entry]:
    """Return the entries of the section "Preise", or of all pages if that has none.

    Tables come first. A template of the project's own may also state prices in sentences.
    """
    in_section: list[Entry] = []
    elsewhere: list[Entry] = []
    doubtful: list[Entry] = []
    target, section_level, numbers = elsewhere, "", count()
    for block in _blocks(document):
        if block.role == "Table":
            target += _table_entries(block, next(numbers))
        elif not block.role.startswith("H"):
            target += _sentence(block.text)
        else:
            if block.role <= section_level:
                if in_section:
                    break
                section_level = ""
            if block.text == _PRICES_TITLE:
                section_level = block.role
            target = in_section if section_level else elsewhere
            if _OTHER_FIGURES.search(block.text):
                # The main title holds the tariff's name, which may be "Fernwärme Basis".
                target = doubtful if block.role == "H1" else []
    return sorted(in_section or elsewhere or doubtful, key=lambda entry: entry.table < 0)


def _blocks(tag: Tag) -> Iterator[Tag]:
    """Yield headings, tables and paragraphs in reading order."""
    for child in tag.children:
        if re.fullmatch(r"H\d|Table|P", child.role) or (
            child.role == "LBody" and not child.children
        ):
            yield child
        else:
            yield from _blocks(child)


def _sentence(text: str) -> list[Entry]:
    """Read `Grundpreis: 200,00 € netto, 238,00 € brutto`, with the words before or after."""
    parts = _SENTENCE_PARTS.findall(text)
    kinds = [kind for part in parts if (kind := kind_of(part))]
    figures = [part for part in parts if not kind_of(part)]
    if sorted(kinds) != ["gross", "net"] or len(figures) != 2 or _OTHER_FIGURES.search(text):
        return []
    return [Entry([text], dict(zip(kinds, figures, strict=True)))]


def _table_entries(table: Tag, number: int) -> list[Entry]:
    if any(tag.role == "Caption" and _OTHER_FIGURES.search(tag.text) for tag in table.children):
        return []
    rows = [row for section in (table, *table.children) for row in _grid(section)]
    # The second try is for a table with a column for each price.
    turned = list(zip(*rows, strict=False))
    return list(_entries(rows, number)) or list(_entries(turned, number))


def _grid(section: Tag) -> list[Row]:
    rows = [row for row in section.children if row.role == "TR"]
    grid: list[dict[int, Tag]] = [{} for _ in rows]
    for y, row in enumerate(rows):
        for cell in row.children[:_MAX_COLUMNS]:
            x = next(x for x in count() if x not in grid[y])
            across = range(x, min(x + cell.span("ColSpan"), _MAX_COLUMNS))
            down = grid[y : y + min(cell.span("RowSpan"), _MAX_ROW_SPAN)]
            for places, column in product(down, across):
                places[column] = cell
    return [[places.get(x) for x in range(max(places, default=-1) + 1)] for places in grid]


def _texts(row: Row) -> list[str]:
    return [cell.text for cell in dict.fromkeys(row) if cell and cell.text]


def _entries(rows: Sequence[Row], table: int) -> Iterator[Entry]:
    """Yield the entries of a table. A row with text in its first cell only is a heading."""
    head: list[Row] = []
    heading, has_kinds, in_body = "", False, False
    for row in rows:
        texts = _texts(row)
        has_figures = any(
            cell and FIGURE.fullmatch(cell.text) for cell in row[1:] if cell is not row[0]
        )
        if texts and texts == _texts(row[:1]):
            heading, in_body = texts[0], has_kinds
        elif not (has_kinds and (in_body or has_figures)):
            head.append(row)
            has_kinds = has_kinds or any(cell and kind_of(cell.text) for cell in row[1:])
        else:
            in_body = True
            yield from _row_entries(row, head, heading, table)


def _row_entries(row: Row, head: Sequence[Row], heading: str, table: int) -> list[Entry]:
    entries: dict[str, Entry] = {}
    labels: list[str] = []
    unit = ""
    for x, cell in enumerate(row):
        if not cell or not cell.text or (x and cell is row[x - 1]):
            continue
        titles = _texts([line[x] for line in head if x < len(line)])
        kind = next(filter(None, map(kind_of, reversed(titles))), "")
        figure = FIGURE.fullmatch(cell.text)
        if _OTHER_FIGURES.search(" ".join(titles)):
            continue
        if kind and figure:
            columns = without_kind(" ".join(titles))
            entry = entries.setdefault(columns, Entry(labels, {}, heading, columns, table=table))
            entry.figures.setdefault(kind, figure["number"])
            entry.unit = entry.unit or figure["unit"]
        elif titles == ["Einheit"]:
            unit = cell.text
        else:
            labels.append(cell.text)
    for entry in entries.values():
        entry.unit = unit or entry.unit
    return list(entries.values())

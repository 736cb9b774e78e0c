"""Adds to a corrected sheet the reason and a table of what has changed."""

from dataclasses import replace

from site_builder.releasing.manifest import Withdrawal
from site_builder.sheets import german
from site_builder.sheets.document import Cell, RowGroup, Section, Sheet, Table, TableRow
from site_builder.sheets.review import Review
from site_builder.sheets.review_figures import Comparison, PriceRow, ValueRow

_MAX_PRICES_NAMED = 4


def withdrawal_reason(withdrawal: Withdrawal) -> str:
    """The reason for a version that follows a withdrawn one, unless the clerk gives another."""
    return f"Fassung {withdrawal.version} wurde zurückgezogen. Grund: {withdrawal.reason}"


def corrected(sheet: Sheet, replaced: Sheet, reason: str, review: Review) -> Sheet:
    """Return `sheet` as the next version of `replaced`. `review` is the comparison of the two."""
    prices = [row for row in review.prices if row.status != "same"]
    values = [row for row in review.values if row.status != "same"]
    reason += "" if reason.endswith((".", "!", "?", ".“", '."')) else "."
    sections = list(sheet.sections)
    if prices or values:
        sections.insert(1, _section(replaced.version, prices, values))
    return replace(
        sheet,
        version=replaced.version + 1,
        correction=f"{reason} {_summary(replaced.version, prices)}",
        sections=tuple(sections),
    )


def _summary(old_version: int, prices: list[PriceRow]) -> str:
    names = list(dict.fromkeys(row.name for row in prices))
    if not names:
        return f"Die Preise sind dieselben wie in Fassung {old_version}."
    listed = "; ".join(names) if len(names) <= _MAX_PRICES_NAMED else f"{len(names)} Preise"
    return f"Gegenüber Fassung {old_version} geändert: {listed}."


def _section(old_version: int, prices: list[PriceRow], values: list[ValueRow]) -> Section:
    rows = [
        _row(f"{row.name}, {figure}", _price_details(row), comparison, row)
        for row in prices
        for figure, comparison in (("netto", row.net), ("brutto", row.gross))
    ]
    rows += [
        _row(f"{row.name} ({row.symbol})", _value_details(row), row.value, row) for row in values
    ]
    versions = (
        Cell(f"Fassung{german.NBSP}{number}", "number") for number in (old_version, old_version + 1)
    )
    head = (Cell("Angabe"), *versions, Cell("Einheit", "unit"))
    table = Table("list", (head,), (RowGroup(tuple(dict.fromkeys(rows))),))
    return Section("berichtigung", "Was berichtigt wurde", (table,))


def _price_details(row: PriceRow) -> str:
    mark = "vorläufig" if row.provisional else "zuvor vorläufig" if row.old_provisional else ""
    return german.with_note(row.when or row.old_when, mark)


def _value_details(row: ValueRow) -> str:
    moved = row.old_window and row.window and row.old_window != row.window
    facts = (f"für {row.used_by}", row.window or row.old_window)
    return "; ".join(filter(None, (*facts, f"zuvor: {row.old_window}" if moved else "")))


def _row(name: str, detail: str, figures: Comparison, units: PriceRow | ValueRow) -> TableRow:
    old = figures.old or "–"
    if figures.old and units.old_unit != units.unit:
        old = f"{old}{german.NBSP}{units.old_unit}"
    return TableRow(
        (
            Cell(name, "header", details=(detail,) if detail else ()),
            Cell(old, "number"),
            Cell(figures.new or "–", "number"),
            Cell(units.unit, "unit"),
        )
    )

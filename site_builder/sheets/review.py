"""A sheet beside the last published one: what a clerk reads before releasing it."""

from dataclasses import dataclass
from datetime import date

from site_builder.sheets.document import Sheet
from site_builder.sheets.review_figures import PriceRow, ValueRow, price_rows, value_rows
from site_builder.sheets.review_pairs import price_pairs
from site_builder.sheets.review_wording import WordingRow, wording_rows


@dataclass(frozen=True, slots=True)
class Review:
    """The compared rows, in plain German. Unchanged rows are included, with the status `same`."""

    stand: date
    previous: date | None  # None for a first sheet, where every row is `added`
    prices: tuple[PriceRow, ...]
    values: tuple[ValueRow, ...]
    wording: tuple[WordingRow, ...]


def review(sheet: Sheet, previous: Sheet | None) -> Review:
    """Compare a sheet with the one before it, or a correction with the version it replaces."""
    pairs = price_pairs(sheet.figures, previous.figures if previous else None)
    return Review(
        stand=sheet.stand,
        previous=previous.stand if previous else None,
        prices=price_rows(pairs),
        values=value_rows(pairs),
        wording=wording_rows(sheet, previous, pairs),
    )

"""The prices that a sheet should print, and which of them a printed entry speaks of."""

from collections import defaultdict
from collections.abc import Callable, Container, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date

from site_builder.model.periods import Period
from site_builder.model.units import PER_KWH
from site_builder.pricing.billing.per_kwh import periods_per_kwh
from site_builder.pricing.billing.tax import Tax
from site_builder.pricing.billing.yearly import yearly_shares
from site_builder.pricing.figures import Figures
from site_builder.pricing.results import PriceValue, Row
from site_builder.releasing.printed.entries import Entry
from site_builder.releasing.printed.wording import PrintedPeriod, key_of, period_at_start, prefixes
from site_builder.sheets import labels, totals
from site_builder.sheets.arithmetic import shown_rows


@dataclass(frozen=True, eq=False)
class Expected:
    """One variant of a price in one period, or a total per kWh, which has no `value`."""

    label: str
    names: set[str]  # keys; see `prefixes`
    variant_names: set[str]
    first: date
    last: date | None
    is_dated: bool  # the sheet states the price for other periods too
    rows: Sequence[Row]
    value: PriceValue | None = None
    shares: Mapping[Period, Tax] = field(default_factory=dict)  # of a yearly price
    parts: str = ""  # the key of the prices that a total adds up


def expected_prices(figures: Figures, check_time: Callable[[], None]) -> Iterator[Expected]:
    for periods in figures.by_price().values():
        shares = [share for own in yearly_shares(figures, periods).values() for share in own.shares]
        for period in periods:
            for value in period.values:
                check_time()
                variant = labels.variant(value, period.values) if value.variant else ""
                variants = [variant, value.variant_name, value.variant] if value.variant else []
                yield Expected(
                    value.label,
                    _keys([value.name, value.id], value.description or value.note),
                    _keys(variants, value.description or value.note),
                    period.first,
                    period.last,
                    len(periods) > 1,
                    shown_rows(value),
                    value,
                    {s.period: s.tax for s in shares if s.rate.variant == value.variant},
                )
    found = []
    for days in periods_per_kwh(figures):
        check_time()
        found += totals.totals_on(figures, *days)
    is_dated = len({total.first for total in found}) > 1
    for total in found:
        yield Expected(
            f"{totals.NAME}, {total.label}" if total.label else totals.NAME,
            _keys([totals.NAME]),
            _keys([total.label]),
            total.first,
            total.last,
            is_dated,
            [Row(PER_KWH, total.net, total.gross)],
            parts=key_of(total.parts),
        )


def _keys(names: Sequence[str], remark: str = "") -> set[str]:
    """A remark runs on after the name, and together they may begin like another name."""
    return {key_of(text) for name in names if key_of(name) for text in (name, f"{name} {remark}")}


def period_of(entry: Entry) -> PrintedPeriod | None:
    return next(filter(None, map(period_at_start, (entry.columns, *entry.labels))), None)


class Index:
    """Finds prices by the longest name that a row, or else its heading, begins with."""

    def __init__(self, prices: Sequence[Expected]) -> None:
        self._by_name: dict[str, list[Expected]] = defaultdict(list)
        for price in prices:
            for name in price.names:
                self._by_name[name].append(price)

    def matches(self, entry: Entry) -> list[tuple[int, Expected]]:
        """Return the prices that fit the row's own words best, each with its fit to the heading."""
        period, words = period_of(entry), key_of(" ".join([*entry.labels, entry.heading]))
        fits = [
            (row_fit, heading_fit, price)
            for row_fit, heading_fit, price in self._fits(entry)
            if not (period and price.is_dated)
            or price.first <= period.first <= (price.last or date.max)
            if price.parts in words
        ]
        best = max((row_fit for row_fit, *_ in fits), default=0)
        return [(heading_fit, price) for row_fit, heading_fit, price in fits if row_fit == best]

    def _fits(self, entry: Entry) -> Iterator[tuple[int, int, Expected]]:
        """Yield prices with the number of characters that they explain in row and heading."""
        periods = [period for label in entry.labels if (period := period_at_start(label))]
        cells = [prefixes(text) for text in (*entry.labels, *(period.rest for period in periods))]
        starts = {key for cell in cells for key in cell}
        headings = prefixes(entry.heading)
        for name, rest in (item for cell in cells for item in cell.items()):
            if name in self._by_name:
                following = starts | prefixes(rest).keys()
                for price in self._by_name[name]:
                    heading_fit = _longest(price.names, headings)
                    yield len(name) + _longest(price.variant_names, following), heading_fit, price
        for name, rest in headings.items():
            following = set(prefixes(rest)) if name in self._by_name else set()
            for price in self._by_name.get(name, ()):
                if in_row := _longest(price.variant_names, starts):
                    yield in_row, len(name), price
                in_heading = _longest(price.variant_names, following)
                if periods and (in_heading or not price.variant_names):
                    yield 0, len(name) + in_heading, price


def _longest(names: set[str], keys: Container[str]) -> int:
    return max((len(name) for name in names if name in keys), default=0)

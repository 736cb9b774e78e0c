"""Compares each printed price with the attached figure for the same price, period and unit.

The first table that names a price counts, so a right figure further on excuses nothing.
"""

import time
from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from datetime import date

from site_builder.language import N_, _
from site_builder.model.amounts import Amount, total
from site_builder.model.periods import Period
from site_builder.model.problems import quoted
from site_builder.model.rounding import CENTS
from site_builder.model.units import conversion_factor, meaning
from site_builder.pricing.billing.shares import time_share
from site_builder.pricing.billing.tax import Tax, amount_for, taxes
from site_builder.pricing.figures import Figures
from site_builder.pricing.results import PriceValue, Row
from site_builder.releasing.printed.entries import Entry, price_entries
from site_builder.releasing.printed.expected import Expected, Index, expected_prices, period_of
from site_builder.releasing.printed.tags import Tag, read_tags
from site_builder.releasing.printed.wording import values_of
from site_builder.sheets import german

# The file may come from anyone. Real sheets take about a second.
MAX_SECONDS = 30
_DIFFERS = {
    "net": N_(
        "The net figure of {price} from {date} is printed as {printed}, but the "
        "attachment gives {attached}."
    ),
    "gross": N_(
        "The gross figure of {price} from {date} is printed as {printed}, but the "
        "attachment gives {attached}."
    ),
    "unit": N_(
        "The unit of {price} from {date} is printed as {printed}, but the "
        "attachment gives {attached}."
    ),
}


@dataclass
class Comparison:
    problems: list[str] = field(default_factory=list)
    # By a price's label and first day. A price that was not found on the pages has no entry.
    agrees: dict[tuple[str, date], bool] = field(default_factory=dict)


def compare_printed_prices(pdf: bytes, figures: Figures) -> Comparison:
    deadline = time.monotonic() + MAX_SECONDS

    def check_time() -> None:
        if time.monotonic() > deadline:
            raise TimeoutError

    try:
        return compare_tags(read_tags(pdf, check_time), figures, check_time)
    except TimeoutError:
        return Comparison([_("Reading the pages takes too long for them to be a price sheet.")])
    except Exception:  # a damaged PDF can make the parser raise almost anything
        return Comparison(
            [_("The text of the pages cannot be read, so its prices are unconfirmed.")]
        )


def compare_tags(document: Tag, figures: Figures, check_time: Callable[[], None]) -> Comparison:
    comparer = _Comparer(list(expected_prices(figures, check_time)))
    for entry in price_entries(document):
        check_time()
        if "anteilig" in entry.columns:
            comparer.compare_share(entry)
        else:
            comparer.compare_price(entry)
    return comparer.finish()


class _Comparer:
    def __init__(self, prices: list[Expected]) -> None:
        self._prices, self._index, self._result = prices, Index(prices), Comparison()
        self._seen: dict[Expected, list[Entry]] = defaultdict(list)
        self._latest: tuple[Entry, Expected] | None = None
        self._shares: list[Tax] = []  # of the current group of rows

    def compare_price(self, entry: Entry) -> None:
        matches = [match for match in self._index.matches(entry) if self._is_open(match[1], entry)]
        if not matches:
            return
        # Where prices have the same name, any of them may be meant.
        best = max(fit for fit, _price in matches)
        options = [
            (price, _price_differences(entry, row))
            for fit, price in matches
            if fit == best
            for row in _rows_in_unit(entry, price) or price.rows
        ]
        price, differences = min(options, key=lambda o: (len(o[1]), len(self._seen[o[0]])))
        self._record(price, price.label, differences)
        self._seen[price].append(entry)
        if not self._latest or self._latest[0].heading != entry.heading:
            self._shares = []
        self._latest = entry, price

    def _is_open(self, price: Expected, entry: Entry) -> bool:
        """Whether the price still waits for these figures, in one of its units."""
        earlier = [seen for seen in self._seen[price] if seen.figures.keys() & entry.figures.keys()]
        return len(earlier) < len(price.rows) and all(e.table == entry.table for e in earlier)

    def compare_share(self, entry: Entry) -> None:
        """Compare the part of a yearly price that falls on the row's period, or the sum of them."""
        if not self._latest or self._latest[0].heading != entry.heading:
            return
        (latest, price), period = self._latest, period_of(entry)
        if price.value and period and latest.labels is entry.labels:
            days = Period(period.first, period.last)
            tax = price.shares.get(days) or _share_of(price.value, days)
            self._shares.append(tax)
            allowed = {"net": [tax.net], "gross": [tax.gross]}
            self._record(price, f"{price.label}, anteilig", list(_differences(entry, allowed)))
        elif entry.labels == ["Summe"]:
            by_rate = taxes(amount for tax in self._shares for amount in tax.amounts)
            # Sheets of version 1.0 round the sum once, and not for each VAT rate.
            agreed = total(gross for tax in by_rate for gross in tax.agreed_grosses)
            once = CENTS.apply(sum((tax.taxed_exact for tax in by_rate), agreed.value))
            allowed = {
                "net": [total(tax.net for tax in by_rate)],
                "gross": [total(tax.gross for tax in by_rate), once],
            }
            self._record(price, f"{price.label}, Summe", list(_differences(entry, allowed)))
            self._shares = []

    def _record(self, price: Expected, name: str, differences: list[tuple[str, str, str]]) -> None:
        self._result.problems += [
            _(
                _DIFFERS[kind],
                price=quoted(name),
                date=price.first,
                printed=printed,
                attached=attached,
            )
            for kind, printed, attached in differences
        ]
        if price.value:
            key = (price.label, price.first)
            self._result.agrees[key] = self._result.agrees.get(key, True) and not differences

    def finish(self) -> Comparison:
        """One row stands for consecutive periods in which a variant stays the same."""
        agrees, before = self._result.agrees, dict[str, Expected]()
        for price in self._prices:
            earlier = before.get(price.label)
            if earlier and earlier.rows == price.rows and (price.label, earlier.first) in agrees:
                agrees.setdefault((price.label, price.first), agrees[price.label, earlier.first])
            before[price.label] = price
        return self._result


def _share_of(value: PriceValue, days: Period) -> Tax:
    """Return the share for a period that today's sheets would not list, but an older one may."""
    share = time_share(days, value.billing.pro_rata, value.billing.season)
    return Tax(value.vat_percent, (amount_for(value, share),))


def _rows_in_unit(entry: Entry, price: Expected) -> list[Row]:
    unit = entry.unit or entry.columns.rpartition("in ")[2]
    return [row for row in price.rows if _is_same_unit(unit, row.unit)]


def _is_same_unit(printed: str, unit: str) -> bool:
    return printed == german.unit(unit) or conversion_factor(printed, unit) == 1


def _price_differences(entry: Entry, row: Row) -> list[tuple[str, str, str]]:
    differences = list(_differences(entry, {"net": [row.net], "gross": [row.gross]}))
    # A template may shorten a unit or use words of its own, but must not print another unit.
    spellings = (entry.unit + ending for ending in ("", "/Jahr", "/Monat"))
    is_known = "/" in entry.unit and meaning(entry.unit)
    if is_known and not any(_is_same_unit(spelling, row.unit) for spelling in spellings):
        differences.append(("unit", quoted(entry.unit), quoted(german.unit(row.unit))))
    return differences


def _differences(
    entry: Entry, allowed: Mapping[str, list[Amount]]
) -> Iterator[tuple[str, str, str]]:
    """Yield the kind, the printed text and the right text of each wrong figure."""
    for kind, printed in entry.figures.items():
        if values_of(printed).isdisjoint(amount.value for amount in allowed[kind]):
            yield kind, printed, german.number(allowed[kind][0])[:40]

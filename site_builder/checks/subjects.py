"""What the checks look at: a computed sheet, or prices of a tariff."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date

from site_builder.model.index import Series
from site_builder.model.problems import Location
from site_builder.model.project import Project
from site_builder.model.tariff import SheetEntry, Tariff, Terms
from site_builder.pricing.figures import Figures
from site_builder.pricing.pricer import Pricer
from site_builder.pricing.results import Calculation, PriceValue, Reading


@dataclass(frozen=True)
class Prices:
    """Price values with their first days. `fallback` locates values that are in no file."""

    tariff: Tariff
    dated: tuple[tuple[date, PriceValue], ...]
    fallback: Location

    def terms(self, value: PriceValue, day: date) -> Terms | None:
        """Return the terms behind `value`, or None if the price was removed after the release."""
        price = self.tariff.prices.get(value.id)
        return price.version_on(day).variants.get(value.variant) if price else None

    def line_of(self, key: str, value: PriceValue, day: date) -> Location:
        terms = self.terms(value, day)
        return terms.lines.get(key, terms.location) if terms else self.fallback

    def clauses(self) -> Iterator[tuple[PriceValue, Calculation, Location]]:
        for day, value in self.dated:
            if value.calculation:
                terms = self.terms(value, day)
                formula = terms.formula if terms else None
                unchanged = formula and formula.text == value.calculation.formula
                where = formula.location if formula and unchanged else self.fallback
                yield value, value.calculation, where


@dataclass(frozen=True)
class ComputedSheet:
    project: Project
    pricer: Pricer
    entry: SheetEntry
    figures: Figures
    today: date

    @property
    def tariff(self) -> Tariff:
        return self.pricer.tariff

    @property
    def prices(self) -> Prices:
        dated = ((s.first, value) for s in self.figures.stretches for value in s.values)
        return Prices(self.tariff, tuple(dated), self.entry.location)

    def readings(self) -> Iterator[Reading]:
        return (symbol.reading for symbol in self.figures.all_inputs() if symbol.reading)

    def series_of(self, reading: Reading) -> Series | None:
        """Return the series as it is today, or None if it was removed after the release."""
        index = self.project.indices.get(reading.index)
        return index.series_of(reading.base, reading.product) if index else None

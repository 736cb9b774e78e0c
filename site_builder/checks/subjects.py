"""What the checks look at: a computed sheet, or prices of a tariff."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from datetime import date

from site_builder.model.index import Series
from site_builder.model.problems import Location
from site_builder.model.project import Project
from site_builder.model.tariff import SheetEntry, Tariff, Terms
from site_builder.pricing.figures import Figures
from site_builder.pricing.pricer import Pricer
from site_builder.pricing.results import Calculation, PriceValue, Reading

# The figures of released sheets, by tariff id and date.
Frozen = Mapping[tuple[str, date], Figures]


@dataclass(frozen=True)
class Prices:
    """Values with the first day of each. Frozen ones have no lines, so `home` stands in."""

    tariff: Tariff
    dated: tuple[tuple[date, PriceValue], ...]
    home: Location

    def terms(self, value: PriceValue, day: date) -> Terms | None:
        """None if the price has left the tariff since the value was frozen."""
        price = self.tariff.prices.get(value.id)
        return price.version_on(day).variants.get(value.variant) if price else None

    def line_of(self, key: str, value: PriceValue, day: date) -> Location:
        terms = self.terms(value, day)
        return terms.lines.get(key, terms.location) if terms else self.home

    def clauses(self) -> Iterator[tuple[PriceValue, Calculation, Location]]:
        for day, value in self.dated:
            if value.calculation:
                terms = self.terms(value, day)
                formula = terms.formula if terms else None
                unchanged = formula and formula.text == value.calculation.formula
                where = formula.location if formula and unchanged else self.home
                yield value, value.calculation, where


@dataclass(frozen=True)
class ComputedSheet:
    project: Project
    pricer: Pricer
    entry: SheetEntry
    figures: Figures
    frozen: Frozen
    today: date

    @property
    def tariff(self) -> Tariff:
        return self.pricer.tariff

    @property
    def prices(self) -> Prices:
        dated = ((s.first, value) for s in self.figures.stretches for value in s.values)
        return Prices(self.tariff, tuple(dated), self.entry.location)

    def is_published(self, entry: SheetEntry) -> bool:
        released = (self.tariff.id, entry.stand) in self.frozen
        return released or not (entry.draft or self.project.site.released_only)

    def readings(self) -> Iterator[Reading]:
        return (each.reading for each in self.figures.all_inputs() if each.reading)

    def series_of(self, reading: Reading) -> Series | None:
        """As it is now, which for a released sheet may be gone."""
        index = self.project.indices.get(reading.index)
        return index.series_of(reading.base, reading.product) if index else None

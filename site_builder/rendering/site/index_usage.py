"""Which values of which indices a tariff's sheets use."""

from dataclasses import dataclass, field, replace
from datetime import date

from site_builder.model.amounts import Amount
from site_builder.model.index import Source
from site_builder.model.periods import Period
from site_builder.pricing.results import Reading
from site_builder.rendering.site.views import TariffView
from site_builder.sheets import german, provenance


@dataclass(frozen=True)
class UsedValue:
    """A mean or single value as the sheets state it, whatever the index file says by now."""

    period: Period
    wording: str
    amount: Amount
    product: str = ""
    base: int | None = None
    provisional: bool = False
    is_own_mean: bool = False


@dataclass(frozen=True)
class Use:
    """A value with the dates of the sheets that use it."""

    value: UsedValue
    stands: tuple[date, ...]
    retrieved: date | None = None


@dataclass(frozen=True)
class IndexUsage:
    """A tariff's uses of one index. Name and source are kept, as the index's file may be gone."""

    id: str
    name: str
    unit: str = ""
    source: Source = field(default_factory=Source)
    uses: tuple[Use, ...] = ()


def index_usages(view: TariffView) -> tuple[IndexUsage, ...]:
    """The usage of every index that a sheet links to, replaced and withdrawn ones included."""
    described: dict[str, IndexUsage] = {}
    uses: dict[str, dict[UsedValue, Use]] = {}
    for latest in view.all_sheets:
        for edition in latest.versions:
            inputs = edition.figures.all_inputs()
            for symbol in inputs:
                if symbol.index and symbol.index not in described:
                    described[symbol.index] = IndexUsage(symbol.index, symbol.name or symbol.index)
            # Variants share their readings, so each reading is taken once.
            for reading in {id(e.reading): e.reading for e in inputs if e.reading}.values():
                index = reading.index
                described[index] = IndexUsage(index, reading.name, reading.unit, reading.source)
                if edition is latest and not edition.withdrawn:
                    _add_use(uses.setdefault(index, {}), reading, edition.stand)
    return tuple(
        replace(usage, uses=tuple(uses.get(index, {}).values()))
        for index, usage in described.items()
    )


def _add_use(uses: dict[UsedValue, Use], reading: Reading, stand: date) -> None:
    single = reading.method in ("period", "in_force") and reading.observations
    value = UsedValue(
        period=reading.observations[0].period if single else reading.window,
        wording=german.capitalised(provenance.window(reading)),
        amount=reading.amount,
        product=reading.product,
        base=reading.base,
        provisional=reading.provisional,
        is_own_mean=provenance.is_own_mean(reading),
    )
    stands = uses[value].stands if value in uses else ()
    uses[value] = Use(value, stands if stand in stands else (*stands, stand), reading.retrieved)

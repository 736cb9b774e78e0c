"""Prices, index values and constants beside those of the sheet before."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Literal

from site_builder.model.amounts import Amount
from site_builder.model.rounding import Rounding
from site_builder.model.units import conversion_factor, converted
from site_builder.pricing.results import Input
from site_builder.sheets import german, labels, provenance
from site_builder.sheets.reduction import shown
from site_builder.sheets.review_pairs import PricePair, Side, Status, status_of, told_once

_Figure = tuple[Amount, str]  # with its unit


@dataclass(frozen=True, slots=True)
class Comparison:
    """Printed figures. What does not exist, or cannot be compared, is empty."""

    old: str
    new: str
    difference: str = ""  # `+1,20`, in the new unit
    percent: str = ""  # `+3,1 %`
    trend: Literal["", "up", "down"] = ""


@dataclass(frozen=True, slots=True)
class PriceRow:
    label: str  # as `expect` names it: `AP` or `VP.dn20`
    name: str
    status: Status
    net: Comparison
    gross: Comparison
    unit: str
    old_unit: str
    when: str  # only where a sheet states the price for several periods
    old_when: str


@dataclass(frozen=True, slots=True)
class ValueRow:
    """`window` says which period and base year the value is of."""

    symbol: str
    name: str
    status: Status
    value: Comparison
    unit: str
    old_unit: str
    window: str
    old_window: str
    moves: bool  # with each adjustment, unlike a base value or constant
    index: str
    used_by: str = ""


def _printed(figure: _Figure | None) -> str:
    if figure is None:
        return ""
    value = shown(figure[0], 4)
    return value.text


def _in_unit(old: _Figure | None, new: _Figure | None) -> Amount | None:
    """The old figure in the unit of the new."""
    if old is None or new is None:
        return None
    if old[1] == new[1] or not (old[1] and new[1]):
        return old[0]
    factor = conversion_factor(old[1], new[1])
    return converted(old[0], factor) if factor else None


def _compared(old: _Figure | None, new: _Figure | None, comparable: bool = True) -> Comparison:
    plain = Comparison(_printed(old), _printed(new))
    before = _in_unit(old, new)
    if not comparable or before is None or new is None or before.value == new[0].value:
        return plain
    change = new[0].value - before.value
    places = max(before.places or 0, new[0].places or 0)
    sign = "+" if change > 0 else "−"
    size = shown(Amount.exact(abs(change), places), 4).amount
    percent = Rounding(1).apply(abs(change / before.value) * 100) if before.value else None
    return replace(
        plain,
        difference=sign + german.number(size),
        percent=sign + german.percent(percent) if percent else "",
        trend="up" if change > 0 else "down",
    )


def _status(old: _Figure | None, new: _Figure | None) -> Status:
    before = _in_unit(old, new)
    return status_of(before.value, new[0].value) if before and new else status_of(old, new)


def price_rows(pairs: Sequence[PricePair]) -> tuple[PriceRow, ...]:
    return tuple(map(_price_row, pairs))


def _price_row(pair: PricePair) -> PriceRow:
    sides = (pair.old, pair.new)
    old_net, net = ((side.value.net, side.value.unit) if side else None for side in sides)
    old_gross, gross = ((side.value.gross, side.value.unit) if side else None for side in sides)
    status = _status(old_net, net)
    return PriceRow(
        label=pair.latest.value.label,
        name=pair.latest.name,
        status=_status(old_gross, gross) if status == "same" else status,
        net=_compared(old_net, net),
        gross=_compared(old_gross, gross),
        unit=german.unit(pair.latest.value.unit),
        old_unit=german.unit(pair.old.value.unit) if pair.old else "",
        when=pair.new.when if pair.new else "",
        old_when=pair.old.when if pair.old else "",
    )


def value_rows(pairs: Sequence[PricePair]) -> tuple[ValueRow, ...]:
    found = told_once((row, pair.latest) for pair in pairs for row in _value_rows(pair))
    return tuple(replace(row, used_by=prices) for row, prices in found.items())


def _inputs(side: Side | None) -> dict[str, Input]:
    """Intermediate results are left out: they follow from the rest."""
    return {each.key: each for each in side.value.inputs if not each.formula} if side else {}


def _value_rows(pair: PricePair) -> Iterator[ValueRow]:
    earlier, later = _inputs(pair.old), _inputs(pair.new)
    for key in later | earlier:
        old, new = earlier.get(key), later.get(key)
        latest = new or earlier[key]
        before, after = ((each.amount, each.unit) if each else None for each in (old, new))
        rebased = bool(old and new and old.base and new.base and old.base != new.base)
        value = _compared(before, after, not rebased)
        if latest.kind == "year":
            years = (str(each.amount) if each else "" for each in (old, new))
            value = Comparison(next(years), next(years))
        yield ValueRow(
            symbol=key,
            name=labels.symbol_name(latest, pair.latest.value.id),
            status="rebased" if rebased else _status(before, after),
            value=value,
            unit=german.unit(latest.unit),
            old_unit=german.unit(old.unit) if old else "",
            window=_window(new),
            old_window=_window(old),
            moves=latest.moves or latest.kind in ("price", "previous", "year"),
            index=latest.index,
        )


def _window(each: Input | None) -> str:
    if each is None:
        return ""
    facts = []
    if reading := each.reading:
        facts += [provenance.window(reading), reading.product]
        facts.append("vorläufig" if reading.provisional else "")
    elif each.day:
        facts.append(german.day(each.day) if each.kind == "previous" else str(each.day.year))
    facts.append(provenance.unit_or_base("", each.base))
    return german.capitalised(", ".join(filter(None, facts)))

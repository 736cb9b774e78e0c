"""Prices, index values and constants beside those of the sheet before."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Literal

from site_builder.model.amounts import Amount
from site_builder.pricing.differences import difference, in_unit, size
from site_builder.pricing.results import Input
from site_builder.sheets import german, labels, provenance
from site_builder.sheets.change_sentences import relative
from site_builder.sheets.reduction import Shown, shown
from site_builder.sheets.review_pairs import PricePair, Side, Status, prices_by_fact, status_of

_Figure = tuple[Amount, str]  # with its unit


@dataclass(frozen=True, slots=True)
class Comparison:
    """Two figures as printed. A field is empty if it does not exist or cannot be computed."""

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
    provisional: bool = False
    old_provisional: bool = False


@dataclass(frozen=True, slots=True)
class ValueRow:
    """An index value or a constant. `window` names its period and base year."""

    symbol: str
    name: str
    status: Status
    value: Comparison
    unit: str
    old_unit: str
    window: str
    old_window: str
    moves: bool  # whether it changes with adjustments, unlike a base value or constant
    index: str
    used_by: str = ""


def _printed(figure: _Figure | None) -> str:
    return shown(figure[0], 4).text if figure else ""


def _in_unit(old: _Figure | None, new: _Figure | None) -> Amount | None:
    """Convert the old figure into the unit of the new one. A missing unit matches any."""
    if old is None or new is None:
        return None
    return in_unit(*old, new[1]) if old[1] and new[1] else old[0]


def _compared(
    old: _Figure | None, new: _Figure | None, comparable: bool = True, is_price: bool = True
) -> Comparison:
    plain = Comparison(_printed(old), _printed(new))
    before = _in_unit(old, new)
    if not comparable or before is None or new is None or before.value == new[0].value:
        return plain
    change = difference(before, new[0])
    sign = "+" if change.value > 0 else "−"
    return replace(
        plain,
        difference=sign + german.number(size(shown(change, 4).amount)),
        percent=relative(before, new[0]) if is_price or before.value > 0 else "",
        trend="up" if change.value > 0 else "down",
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
        provisional=bool(pair.new and pair.new.value.provisional),
        old_provisional=bool(pair.old and pair.old.value.provisional),
        old_when=pair.old.when if pair.old else "",
    )


def value_rows(pairs: Sequence[PricePair]) -> tuple[ValueRow, ...]:
    found = prices_by_fact((row, pair.latest) for pair in pairs for row in _value_rows(pair))
    return tuple(replace(row, used_by=prices) for row, prices in found.items())


def _inputs(side: Side | None) -> dict[str, Input]:
    """Return a price's inputs by key, without intermediate results, which follow from them."""
    return (
        {symbol.key: symbol for symbol in side.value.inputs if not symbol.formula} if side else {}
    )


def _value_rows(pair: PricePair) -> Iterator[ValueRow]:
    earlier, later = _inputs(pair.old), _inputs(pair.new)
    for key in later | earlier:
        old, new = earlier.get(key), later.get(key)
        latest = new or earlier[key]
        before, after = (_figure(symbol) if symbol else None for symbol in (old, new))
        rebased = bool(old and new and old.base and new.base and old.base != new.base)
        value = _compared(before, after, not rebased, is_price=False)
        if latest.kind == "year":
            years = (str(symbol.amount) if symbol else "" for symbol in (old, new))
            value = Comparison(next(years), next(years))
        yield ValueRow(
            symbol=key,
            name=labels.symbol_name(latest, pair.latest.value.id),
            status="rebased" if rebased else _status(before, after),
            value=value,
            unit=german.unit(_figure(latest)[1]),
            old_unit=german.unit(_figure(old)[1]) if old else "",
            window=_window(new),
            old_window=_window(old),
            moves=latest.moves or latest.kind in ("price", "previous", "year"),
            index=latest.index,
        )


def _figure(symbol: Input) -> _Figure:
    return Shown(
        symbol.amount, percent=symbol.percent
    ).digits, "%" if symbol.percent else symbol.unit


def _window(symbol: Input | None) -> str:
    if symbol is None:
        return ""
    facts = []
    if reading := symbol.reading:
        facts += [provenance.window(reading), reading.product]
    elif symbol.day:
        facts.append(german.day(symbol.day) if symbol.kind == "previous" else str(symbol.day.year))
    facts += ["vorläufig" if symbol.provisional else "", provenance.unit_or_base("", symbol.base)]
    return german.capitalised(", ".join(filter(None, facts)))

"""Which price of a sheet is compared with which of the sheet before."""

from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass
from typing import Literal, TypeVar

from site_builder.model.periods import ONE_DAY
from site_builder.pricing.figures import Figures, PricePeriod
from site_builder.pricing.results import PriceValue
from site_builder.sheets import german, labels

# `rebased`: the two values are on different base years, so their ratio means nothing.
Status = Literal["same", "changed", "added", "dropped", "rebased"]
Fact = TypeVar("Fact", bound=Hashable)


@dataclass(frozen=True, slots=True)
class Side:
    """A price on one of the two sheets. `when` is set if that sheet gives it several periods."""

    value: PriceValue
    variants: tuple[PriceValue, ...]
    when: str

    @property
    def name(self) -> str:
        return labels.full_name(self.value, self.variants)


@dataclass(frozen=True, slots=True)
class PricePair:
    old: Side | None
    new: Side | None
    latest: Side  # the new one, unless it is dropped


def status_of(old: object, new: object) -> Status:
    if old is None or new is None:
        return "added" if old is None else "dropped"
    return "same" if old == new else "changed"


def price_pairs(figures: Figures, previous: Figures | None) -> list[PricePair]:
    """Pair the prices of two sheets, in the order of the newer one. Dropped prices come last."""
    earlier = previous.by_price() if previous else {}
    corrects = previous is not None and previous.stand == figures.stand
    pairs: list[PricePair] = []
    dropped: list[Side] = []
    for price, periods in figures.by_price().items():
        history = earlier.pop(price, [])
        for period in periods:
            last_start = period.first if corrects else figures.stand - ONE_DAY
            begun = [old_period for old_period in history if old_period.first <= last_start]
            old = _sides((begun or history[:1])[-1], history) if history else {}
            new = _sides(period, periods)
            pairs += [PricePair(old.pop(name, None), side, side) for name, side in new.items()]
            dropped += old.values()
    for history in earlier.values():
        dropped += _sides(history[-1], history).values()
    return pairs + [PricePair(side, None, side) for side in dict.fromkeys(dropped)]


def _sides(period: PricePeriod, history: Sequence[PricePeriod]) -> dict[str | None, Side]:
    when = german.days(period.first, period.last) if len(history) > 1 else ""
    return {value.variant: Side(value, period.values, when) for value in period.values}


def prices_by_fact(found: Iterable[tuple[Fact, Side]]) -> dict[Fact, str]:
    """Map each fact to the names of its prices. Variants are named only if they differ in it."""
    holders: dict[Fact, dict[str, list[Side]]] = {}
    for fact, side in found:
        holders.setdefault(fact, {}).setdefault(side.value.id, []).append(side)
    return {
        fact: "; ".join(dict.fromkeys(name for sides in prices.values() for name in _names(sides)))
        for fact, prices in holders.items()
    }


def _names(sides: Sequence[Side]) -> list[str]:
    covered = {side.value.variant for side in sides}
    if covered >= {value.variant for value in sides[0].variants}:
        return [sides[0].value.name]
    return [side.name for side in sides]

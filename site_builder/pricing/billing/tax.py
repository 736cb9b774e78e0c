"""The VAT on a sum of amounts."""

from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction

from site_builder.model.amounts import Amount, total
from site_builder.model.rounding import CENTS


@dataclass(frozen=True, slots=True)
class Tax:
    """The net amounts that bear one VAT rate."""

    percent: Amount
    nets: tuple[Amount, ...]

    @property
    def net(self) -> Amount:
        return total(self.nets)

    @property
    def exact_gross(self) -> Fraction:
        return self.net.value * (1 + self.percent.value / 100)

    @property
    def vat(self) -> Amount:
        return CENTS.apply(self.exact_gross - self.net.value)

    @property
    def gross(self) -> Amount:
        return total([self.net, self.vat])


def taxes(amounts: Iterable[tuple[Amount, Amount]]) -> tuple[Tax, ...]:
    """Group pairs of net amount and VAT percentage, as each rate's sum is taxed once."""
    by_rate: dict[Amount, list[Amount]] = {}
    for net, percent in amounts:
        by_rate.setdefault(percent, []).append(net)
    return tuple(Tax(percent, tuple(nets)) for percent, nets in by_rate.items())

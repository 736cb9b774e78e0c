"""Amounts in whole cents, and the VAT on their sum."""

from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction

from site_builder.model.amounts import Amount, total
from site_builder.model.rounding import CENTS
from site_builder.pricing.results import PriceValue
from site_builder.pricing.vat import vat_factor


@dataclass(frozen=True, slots=True)
class Taxable:
    """A net amount with its VAT rate. An amount that was agreed gross has its VAT in it already."""

    net: Amount
    percent: Amount
    agreed_gross: Amount | None = None


def amount_for(value: PriceValue, multiple: Fraction) -> Taxable:
    """A multiple of a price, in whole cents. Twelve times an agreed 45.00 is 540.00 gross."""
    if not value.agreed_gross:
        return Taxable(CENTS.apply(value.net.value * multiple), value.vat_percent)
    gross = CENTS.apply(value.gross.value * multiple)
    net = CENTS.apply(gross.value / vat_factor(value.vat_percent))
    return Taxable(net, value.vat_percent, gross)


@dataclass(frozen=True, slots=True)
class Tax:
    """The amounts that bear one VAT rate."""

    percent: Amount
    amounts: tuple[Taxable, ...]

    @property
    def net(self) -> Amount:
        return total(amount.net for amount in self.amounts)

    @property
    def taxed_nets(self) -> list[Amount]:
        """The net amounts that VAT is added to."""
        return [amount.net for amount in self.amounts if not amount.agreed_gross]

    @property
    def agreed_grosses(self) -> list[Amount]:
        return [amount.agreed_gross for amount in self.amounts if amount.agreed_gross]

    @property
    def taxed_exact(self) -> Fraction:
        """The sum of `taxed_nets` with VAT, before it is rounded."""
        return total(self.taxed_nets).value * vat_factor(self.percent)

    @property
    def grosses(self) -> list[Amount]:
        """The parts of `gross`: the taxed sum, if there is one, and each agreed amount."""
        taxed = [CENTS.apply(self.taxed_exact)] if self.taxed_nets else []
        return taxed + self.agreed_grosses

    @property
    def gross(self) -> Amount:
        return total(self.grosses)

    @property
    def vat(self) -> Amount:
        return Amount(self.gross.value - self.net.value, 2)


def taxes(amounts: Iterable[Taxable]) -> tuple[Tax, ...]:
    """Group amounts by VAT rate, as each rate's sum is taxed once."""
    by_rate: dict[Amount, list[Taxable]] = {}
    for amount in amounts:
        by_rate.setdefault(amount.percent, []).append(amount)
    return tuple(Tax(percent, tuple(members)) for percent, members in by_rate.items())

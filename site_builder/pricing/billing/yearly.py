"""A yearly price on a sheet that lists periods: the lines that a bill has for it."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction

from site_builder.model.amounts import Amount, total
from site_builder.model.periods import Period
from site_builder.model.units import meaning
from site_builder.pricing.billing.plan import period_plan
from site_builder.pricing.billing.rates import Rate
from site_builder.pricing.billing.shares import time_share
from site_builder.pricing.billing.tax import Tax, Taxable, amount_for, taxes
from site_builder.pricing.figures import Figures, PricePeriod
from site_builder.pricing.results import PriceValue


@dataclass(frozen=True)
class Share:
    """The part of a yearly price that falls on one period, for one kW or other unit."""

    rate: Rate
    period: Period

    @property
    def exact(self) -> Fraction:
        """The share of the agreed figure, net or gross, before it is rounded."""
        return self.rate.value.agreed.value * self.rate.share

    @property
    def amount(self) -> Taxable:
        return amount_for(self.rate.value, self.rate.share)

    @property
    def tax(self) -> Tax:
        return taxes([self.amount])[0]


@dataclass(frozen=True)
class VariantShares:
    shares: tuple[Share, ...]

    @property
    def taxes(self) -> tuple[Tax, ...]:
        return taxes(share.amount for share in self.shares)

    @property
    def net(self) -> Amount:
        return total(tax.net for tax in self.taxes)

    @property
    def gross(self) -> Amount:
        return total(tax.gross for tax in self.taxes)


def yearly_shares(
    figures: Figures, periods: Sequence[PricePeriod]
) -> dict[str | None, VariantShares]:
    """The shares of one price, by variant; none if it needs no sharing out."""
    if not (figures.lists_periods and figures.until and _is_shared_out(periods)):
        return {}
    whole = Period(figures.stand, figures.until)
    by_variant: dict[str | None, list[Share]] = {v.variant: [] for p in periods for v in p.values}
    for variants in (periods, [_informing_only(period) for period in periods]):
        for charge in period_plan(variants, whole, ()).charges:
            for rate in charge.rates:
                if rate.period and rate.shares:
                    by_variant[rate.variant].append(Share(rate, rate.period))
    return {
        variant: VariantShares(tuple(sorted(shares, key=lambda share: share.period)))
        for variant, shares in by_variant.items()
        if shares
    }


def _is_shared_out(periods: Sequence[PricePeriod]) -> bool:
    units = (meaning(value.unit) for period in periods for value in period.values)
    if not all(unit and unit.recurs == "year" for unit in units):
        return False
    days = Period(periods[0].first, periods[0].last or periods[0].first)
    return len(periods) > 1 or any(
        time_share(days, value.billing.pro_rata) != 1 for value in periods[0].values
    )


def _informing_only(period: PricePeriod) -> PricePeriod:
    """Swap what is billed, as a sheet also shares out the variants that only inform."""

    def swapped(value: PriceValue) -> PriceValue:
        informs = value.billing.billed == "false"
        return replace(value, billing=replace(value.billing, billed="true" if informs else "false"))

    return replace(period, values=tuple(map(swapped, period.values)))

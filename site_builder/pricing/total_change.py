"""How the total price of a kWh differs between two days, accounted for price by price."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

from site_builder.model.amounts import Amount
from site_builder.model.rounding import Rounding
from site_builder.pricing.billing.per_kwh import TotalPerKwh, row_per_kwh, totals_per_kwh
from site_builder.pricing.differences import difference
from site_builder.pricing.results import PriceValue
from site_builder.pricing.vat import vat_factor

ALL_MONTHS = frozenset(range(1, 13))


@dataclass(frozen=True)
class Contribution:
    """What one price adds to the change, apart from a new VAT rate. It may begin or end."""

    old: PriceValue | None
    new: PriceValue | None
    latest: PriceValue
    net: Amount
    gross: Amount


@dataclass(frozen=True)
class TotalChange:
    """In ct/kWh, for the `months` in which both totals are charged.

    The contributions add up to `net`. With `by_vat` and `by_rounding` they add up to `gross`.
    """

    old: TotalPerKwh
    new: TotalPerKwh
    months: frozenset[int]
    net: Amount
    gross: Amount
    contributions: tuple[Contribution, ...]
    by_vat: Amount
    by_rounding: Amount

    @property
    def has_causes(self) -> bool:
        return bool(self.contributions or self.by_vat.value or self.by_rounding.value)

    @property
    def is_one_price(self) -> bool:
        """Whether the total is one and the same price, or variant, on both days."""
        labels = {value.label for value in (*self.old.values, *self.new.values)}
        return len(labels) == 1


def total_changes(before: Sequence[PriceValue], after: Sequence[PriceValue]) -> list[TotalChange]:
    """Compare each total of the later day with those that its customers paid on the earlier."""
    earlier = totals_with_months(before)
    return [
        _change(old, new, old_months & new_months)
        for new, new_months in totals_with_months(after)
        for old, old_months in earlier
        if old_months & new_months
        if all(_share_customers(a, before, b, after) for a in old.values for b in new.values)
    ]


def totals_with_months(values: Sequence[PriceValue]) -> list[tuple[TotalPerKwh, frozenset[int]]]:
    def season(total: TotalPerKwh) -> frozenset[int]:
        return ALL_MONTHS.intersection(*(v.billing.season or ALL_MONTHS for v in total.values))

    totals = [(total, {value.label for value in total.values}) for total in totals_per_kwh(values)]
    # A total without a seasonal price holds only outside that season.
    return [
        (total, season(total).difference(*(season(t) for t, more in totals if more > labels)))
        for total, labels in totals
    ]


def _share_customers(
    old: PriceValue, before: Sequence[PriceValue], new: PriceValue, after: Sequence[PriceValue]
) -> bool:
    """Whether someone who paid the variant `old` can pay the variant `new` afterwards."""
    old_variants = [value for value in before if value.id == old.id]
    new_variants = [value for value in after if value.id == new.id]
    old_ids, new_ids = ([value.variant for value in side] for side in (old_variants, new_variants))
    unrelated = old.id != new.id and old_ids != new_ids
    if unrelated or old.variant is None or new.variant is None:
        return True
    if (then := _band(old, old_variants)) and (now := _band(new, new_variants)):
        lower, uppers = max(then[0], now[0]), (then[1], now[1])
        return all(upper is None or lower < upper for upper in uppers)
    if old.billing.season and new.billing.season and old.billing.season != new.billing.season:
        return True
    renamed = new.variant not in old_ids and old.variant not in new_ids
    return old.variant == new.variant or (renamed and bool(old.billing.season))


def _band(
    value: PriceValue, variants: Sequence[PriceValue]
) -> tuple[Fraction, Fraction | None] | None:
    """Return the lower and the upper limit of a variant, if its price has bands."""
    limits = [v.billing.up_to.size if v.billing.up_to else None for v in variants]
    position = variants.index(value)
    lower = (limits[position - 1] if position else None) or Fraction(0)
    return (lower, limits[position]) if any(limits) else None


def _change(old: TotalPerKwh, new: TotalPerKwh, months: frozenset[int]) -> TotalChange:
    before, after = ({value.id: value for value in total.values} for total in (old, new))
    net_change, gross_change = difference(old.net, new.net), difference(old.gross, new.gross)
    to_gross = Rounding(gross_change.places or 0)
    contributions, by_vat = [], Fraction(0)
    for price, latest in (after | before | after).items():
        then, now = before.get(price), after.get(price)
        (old_net, old_factor), (new_net, new_factor) = _part(old, then), _part(new, now)
        factor = old_factor or new_factor
        net = new_net - old_net
        gross = net * factor
        if then and now and now.agreed_gross:
            # A new VAT rate moves its net price, and costs the customer nothing.
            gross = row_per_kwh(now).gross.value - row_per_kwh(then).gross.value
        elif then and now and (taxed := _part(_agreed_net(new), now))[0] != new_net:
            # The same holds for a percentage, as far as it is taken of prices agreed gross.
            vat_on_rest = taxed[0] * (taxed[1] - (_part(_agreed_net(old), then)[1] or factor))
            gross = new_net * new_factor - old_net * old_factor - vat_on_rest
            by_vat += vat_on_rest
        else:
            by_vat += new_net * (new_factor - factor)
        if net or gross or not (then and now):
            amounts = Amount.exact(net, net_change.places), to_gross.apply(gross)
            contributions.append(Contribution(then, now, latest, *amounts))
    vat = to_gross.apply(by_vat)
    rest = gross_change.value - vat.value - sum(part.gross.value for part in contributions)
    return TotalChange(
        old=old,
        new=new,
        months=months,
        net=net_change,
        gross=gross_change,
        contributions=tuple(sorted(contributions, key=lambda part: -abs(part.net.value))),
        by_vat=vat,
        by_rounding=to_gross.apply(rest),
    )


def _agreed_net(total: TotalPerKwh) -> TotalPerKwh:
    """The total without the prices that are agreed gross."""
    return TotalPerKwh(tuple(value for value in total.values if not value.agreed_gross))


def _part(total: TotalPerKwh, value: PriceValue | None) -> tuple[Fraction, Fraction]:
    """What a price adds to the net total, and its VAT factor; both are 0 if it is not there."""
    amounts = total.amounts_of(value) if value and value in total.values else []
    if not amounts:
        return Fraction(0), Fraction(0)
    net = sum((amount.net.value for amount in amounts), Fraction(0))
    gross = sum(amount.net.value * vat_factor(amount.percent) for amount in amounts)
    return net, gross / net if net else vat_factor(amounts[0].percent)

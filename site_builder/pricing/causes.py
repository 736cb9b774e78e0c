"""Why a price changed: the difference between two of its values, split by cause."""

from dataclasses import dataclass
from fractions import Fraction

from site_builder.model.amounts import Amount
from site_builder.model.rounding import Rounding
from site_builder.model.units import conversion_factor, converted
from site_builder.pricing.attribution import TooManyFactorsError
from site_builder.pricing.clause_change import CauseKind, Part, clause_parts
from site_builder.pricing.results import Input, PriceValue
from site_builder.pricing.vat import vat_factor


@dataclass(frozen=True, slots=True)
class Cause:
    """What one cause contributes to a change, rounded like the price."""

    kind: CauseKind
    net: Amount
    gross: Amount
    subject: Input | None = None  # for the kind `value`, the input that changed
    fuel: bool = False


@dataclass(frozen=True, slots=True)
class PriceChange:
    """A change in the unit of the new price. The causes add up to `net` and `gross` exactly."""

    old_net: Amount
    old_gross: Amount
    net: Amount
    gross: Amount
    causes: tuple[Cause, ...]
    # These two are not rounded, as rounding would distort the fuel share of a small change.
    exact_fuel: Fraction
    exact_net: Fraction

    @property
    def fuel_share(self) -> Fraction | None:
        """The share due to fuel (AVBFernwärmeV § 24(4) s. 3); None if no net change is split."""
        unsplit = any(cause.kind == "unsplit" for cause in self.causes)
        if unsplit or not self.net.value or not self.exact_net:
            return None
        return self.exact_fuel / self.exact_net

    def fuel_share_as_quotient(self, rounding: Rounding) -> tuple[Amount, Amount]:
        """Return both changes with the fewest places that still give the rounded percentage."""
        percent = rounding.apply(self.exact_fuel / self.exact_net * 100)
        for places in range(self.net.places or 0, 30):
            fuel, net = map(Rounding(places).apply, (self.exact_fuel, self.exact_net))
            if net.value and rounding.apply(fuel.value / net.value * 100) == percent:
                break
        return fuel, net


def price_change(old: PriceValue, new: PriceValue) -> PriceChange | None:
    """Split the change from `old` to `new` by cause. Return None if the units do not convert."""
    if (factor := conversion_factor(old.unit, new.unit)) is None:
        return None
    old_net, old_gross = (_converted_to_decimal(amount, factor) for amount in (old.net, old.gross))
    difference = new.net.value - old_net.value
    old_vat, new_vat = vat_factor(old.vat_percent), vat_factor(new.vat_percent)
    # A new VAT rate moves the gross price, or the net price if the gross price is agreed.
    net_by_vat, gross_by_vat = Fraction(0), new.net.value * (new_vat - old_vat)
    if new.agreed_gross:
        at_old_rate = new.gross.value / old_vat
        net_by_vat, gross_by_vat = new.gross.value / new_vat - at_old_rate, Fraction(0)
        parts = [Part("fixed", at_old_rate - old_gross.value / old_vat)]
    elif new.calculation is None:
        parts = [Part("fixed", difference)]
    else:
        try:
            parts = clause_parts(old, new.calculation, factor)
        except (ArithmeticError, KeyError, RecursionError, TooManyFactorsError):
            parts = [Part("unsplit", difference)]
    to_net = Rounding(max(old_net.places or 0, new.net.places or 0))
    to_gross = Rounding(max(old_gross.places or 0, new.gross.places or 0))
    # In a chained clause, a remainder below the last printed place comes from rounding.
    parts = [p for p in parts if p.kind != "carried" or abs(p.exact) * 10**to_net.places >= 1]
    causes = [
        Cause(p.kind, to_net.apply(p.exact), to_gross.apply(p.exact * old_vat), p.subject, p.fuel)
        for p in sorted(parts, key=lambda p: (-abs(p.exact), p.subject.key if p.subject else ""))
    ]
    causes.append(Cause("vat", to_net.apply(net_by_vat), to_gross.apply(gross_by_vat)))
    net, gross = to_net.apply(difference), to_gross.apply(new.gross.value - old_gross.value)
    net_rest = net.value - sum(cause.net.value for cause in causes)
    gross_rest = gross.value - sum(cause.gross.value for cause in causes)
    causes.append(Cause("rounding", to_net.apply(net_rest), to_gross.apply(gross_rest)))
    shown = tuple(cause for cause in causes if cause.net.value or cause.gross.value)
    fuel = sum((part.exact for part in parts if part.fuel), Fraction(0))
    whole = sum((part.exact for part in parts), Fraction(0))
    return PriceChange(old_net, old_gross, net, gross, shown, fuel, whole)


def _converted_to_decimal(amount: Amount, factor: Fraction) -> Amount:
    exact = converted(amount, factor)
    return exact if exact.places is not None else Rounding(amount.places or 0).apply(exact.value)

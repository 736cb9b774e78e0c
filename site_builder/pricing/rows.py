"""The net and gross figures of a price, in its own unit and in others."""

from dataclasses import dataclass
from fractions import Fraction

from site_builder.model.amounts import Amount
from site_builder.model.rounding import RoundingRules, Rule, apply_rule
from site_builder.model.tariff import UnitRounding
from site_builder.model.units import conversion_factor, converted
from site_builder.pricing.results import PriceValue, Row
from site_builder.pricing.vat import gross_rule, vat_factor


@dataclass(frozen=True)
class Rows:
    """Computes a price's row in any unit. The worked lines print the same steps."""

    unit: str
    net: Amount
    exact: Amount  # the net price before it was rounded
    vat_percent: Amount
    rules: RoundingRules
    agreed_gross: Amount | None = None
    unit_roundings: tuple[UnitRounding, ...] = ()

    @classmethod
    def of(cls, value: PriceValue) -> "Rows":
        agreed = value.gross if value.agreed_gross else None
        exact = value.calculation.exact if value.calculation else value.net
        if agreed:
            exact = net_of_gross(agreed, value.vat_percent)
        return cls(
            value.unit,
            value.net,
            exact,
            value.vat_percent,
            value.rules,
            agreed,
            value.unit_roundings,
        )

    def row(self, unit: str) -> Row:
        if self.agreed_gross:
            gross = converted(self.agreed_gross, self.factor(unit))
        else:
            gross = Amount.exact(self.taxed(unit).value * vat_factor(self.vat_percent))
        return Row(unit, self._net(unit), apply_rule(self.gross_rule(unit), gross))

    def factor(self, unit: str) -> Fraction:
        return conversion_factor(self.unit, unit) or Fraction(1)

    def net_source(self, unit: str) -> Amount:
        """Return the net price, in its own unit, that is converted to `unit`."""
        return self.exact if self._rounding(unit).net_from == "exact" else self.net

    def net_rule(self, unit: str) -> Rule:
        """Return how the converted net price is rounded. An exact conversion needs no rounding."""
        own = self._rounding(unit)
        if own.net:
            return own.net
        if own.net_from == "exact":
            # Like the gross price, EUR/kWh keeps its own default whatever the price's rule is.
            return gross_rule(RoundingRules(gross=self.rules.net), unit, self.unit)
        return self.rules.net if converted(self.net, self.factor(unit)).places is None else ()

    def taxed(self, unit: str) -> Amount:
        """Return the amount in `unit` that VAT is added to."""
        if self.rules.gross_from == "exact":
            return converted(self.exact, self.factor(unit))
        return self._net(unit)

    def gross_rule(self, unit: str) -> Rule:
        """Return how the gross price is rounded. An agreed one is kept, unless it repeats."""
        if own := self._rounding(unit).gross:
            return own
        if self.agreed_gross and converted(self.agreed_gross, self.factor(unit)).places is not None:
            return ()
        return gross_rule(self.rules, unit, self.unit)

    def _net(self, unit: str) -> Amount:
        return apply_rule(self.net_rule(unit), converted(self.net_source(unit), self.factor(unit)))

    def _rounding(self, unit: str) -> UnitRounding:
        return next((own for own in self.unit_roundings if own.unit == unit), UnitRounding(unit))


def net_of_gross(gross: Amount, vat_percent: Amount) -> Amount:
    """Return the unrounded net price that an agreed gross price holds."""
    return Amount.exact(gross.value / vat_factor(vat_percent))

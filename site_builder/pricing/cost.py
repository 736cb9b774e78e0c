"""What a customer pays under a cost plan, line by line."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from fractions import Fraction

from site_builder.model.amounts import Amount
from site_builder.model.periods import Period
from site_builder.model.problems import ContentError, Location, quoted, suggestion
from site_builder.model.rounding import CENTS
from site_builder.model.units import Measure
from site_builder.pricing.cost_plan import Charge, CostPlan, Rate

QUANTITY_UNITS: dict[Measure, str] = {"energy": "kWh", "load": "kW", "flow": "l/h", "volume": "m3"}
_OPTIONS = {"energy": "--kwh", "load": "--kw", "flow": "--flow", "volume": "--m3"}


@dataclass(frozen=True)
class Usage:
    """`energy` is the kWh of the plan's whole period. A choice of None takes an optional price."""

    quantities: Mapping[Measure, Fraction]
    choices: Mapping[str, str | None] = field(default_factory=dict)


@dataclass(frozen=True)
class CostLine:
    price: str
    name: str
    rate: Rate
    period: Period | None
    quantity: Amount | None  # in the unit of `rate.per`
    net: Amount
    assumed: bool = False  # nothing was chosen, so the smallest variant stands here
    raised: bool = False  # to the minimum


@dataclass(frozen=True)
class Cost:
    lines: tuple[CostLine, ...]
    net: Amount
    vat_by_rate: tuple[tuple[Amount, Amount], ...]  # percent, amount
    vat: Amount
    gross: Amount
    gross_ct_per_kwh: Amount | None  # None without consumption


def cost_of(plan: CostPlan, usage: Usage, where: Location) -> Cost:
    """Lines are in whole cents. Those of one VAT rate are added up before they are taxed."""
    lines = _Biller(plan, usage, where).lines()
    taxed: dict[Amount, Fraction] = {}
    for line in lines:
        taxed[line.rate.vat_percent] = taxed.get(line.rate.vat_percent, 0) + line.net.value
    by_rate = tuple((rate, CENTS.apply(net * rate.value / 100)) for rate, net in taxed.items())
    net = sum(taxed.values(), Fraction(0))
    vat = sum((amount.value for _, amount in by_rate), Fraction(0))
    kwh = usage.quantities.get("energy")
    mixed = CENTS.apply((net + vat) * 100 / kwh) if kwh else None
    return Cost(lines, Amount(net, 2), by_rate, Amount(vat, 2), Amount(net + vat, 2), mixed)


class _Biller:
    def __init__(self, plan: CostPlan, usage: Usage, where: Location) -> None:
        self._plan, self._usage, self._where = plan, usage, where

    def _error(self, message: str, cure: str) -> ContentError:
        return ContentError.at(self._where, message, cure)

    def lines(self) -> tuple[CostLine, ...]:
        prices = {charge.price for charge in self._plan.charges}
        for price in sorted(self._usage.choices.keys() - prices):
            message = f"There is no billed price {quoted(price)} to choose."
            raise self._error(message, suggestion(price, prices))
        lines, charged_once = [], set()
        for charge in self._plan.charges:
            for line in self._lines_of(charge):
                if line.rate.unbillable:
                    raise self._error(
                        f"{charge.price} is billed, but there is no quantity for its unit "
                        f"{quoted(line.rate.unit)}.",
                        "Use a unit such as EUR/a or EUR/kW/a, or set 'billed: optional'.",
                    )
                if line.rate.once:
                    if (charge.price, line.rate.variant) in charged_once:
                        continue
                    charged_once.add((charge.price, line.rate.variant))
                if line.rate.share.value:
                    lines.append(line)
        return tuple(lines)

    def _stated(self, measure: Measure, charge: Charge) -> Fraction:
        """Consumption is scaled up to a year, which is the same as shrinking the limits."""
        if measure not in self._usage.quantities:
            raise self._error(
                f"{charge.price} depends on a quantity in {QUANTITY_UNITS[measure]}.",
                f"State it with {_OPTIONS[measure]}.",
            )
        quantity, share = self._usage.quantities[measure], self._plan.consumption_share.value
        if measure == "energy" and quantity and not share:
            message = "The tariff's seasonal shares allow no consumption in this period."
            raise self._error(message, "Give these months a share above 0.")
        return quantity / share if measure == "energy" and quantity else quantity

    def _billed(self, measure: Measure, charge: Charge, rate: Rate) -> Fraction:
        least = rate.minimum.value if rate.minimum and rate.minimum_of == measure else Fraction(0)
        return max(self._stated(measure, charge), least)

    def _line(
        self, charge: Charge, rate: Rate, part: Fraction | None = None, assumed: bool = False
    ) -> CostLine:
        quantity = Fraction(1)
        if rate.per:
            quantity = self._billed(rate.per, charge, rate) if part is None else part
        net = CENTS.apply(rate.net.value * rate.euros.value * rate.share.value * quantity)
        shown = quantity * rate.share.value if rate.per in ("energy", "volume") else quantity
        least = rate.minimum_of
        return CostLine(
            price=charge.price,
            name=charge.name,
            rate=rate,
            period=rate.period,
            quantity=Amount.exact(shown) if rate.per else None,
            net=net,
            assumed=assumed,
            raised=bool(least and self._billed(least, charge, rate) > self._stated(least, charge)),
        )

    def _lines_of(self, charge: Charge) -> Iterator[CostLine]:
        chosen = charge.price in self._usage.choices
        variant = self._usage.choices.get(charge.price)
        drawn = self._usage.quantities.get("volume")
        rates = [
            rate
            for rate in charge.rates
            if chosen or not rate.optional or (drawn and rate.per == "volume")
        ]
        if not rates:
            return
        if variant and not self._choice_charges(charge.price):
            raise self._error(
                f"{charge.price} has no variant to choose; any bands apply by quantity.",
                f"Leave it out, or take an optional price with --choose {charge.price}.",
            )
        if charge.selection == "all":
            yield from (self._line(charge, rate) for rate in rates)
        elif charge.measure:
            lines = self._banded(charge, charge.measure, list(charge.rates))
            yield from (line for line in lines if line.rate in rates)
        elif variant is None:
            leading, assumed = self._leading_variant(charge)
            rate = next((rate for rate in rates if rate.variant == leading), rates[0])
            yield self._line(charge, rate, assumed=assumed and len(charge.rates) > 1)
        elif picked := [rate for rate in rates if rate.variant == variant]:
            yield self._line(charge, picked[0])
        else:
            known = [str(rate.variant) for rate in rates]
            message = f"{charge.price} has no variant {quoted(variant)}."
            raise self._error(message, suggestion(variant, known))

    def _choice_charges(self, price: str | None = None) -> list[Charge]:
        choices = (charge for charge in self._plan.charges if charge.selection == "choice")
        return [charge for charge in choices if price in (None, charge.price)]

    def _leading_variant(self, charge: Charge) -> tuple[str | None, bool]:
        """Prices whose variants have the same ids go together. True if nobody chose it."""
        ids = {rate.variant for rate in charge.rates}
        alike = [c for c in self._choice_charges() if {rate.variant for rate in c.rates} == ids]
        chosen = next(filter(None, (self._usage.choices.get(c.price) for c in alike)), None)
        return chosen or alike[0].rates[0].variant, chosen is None

    def _banded(self, charge: Charge, measure: Measure, rates: list[Rate]) -> Iterator[CostLine]:
        quantity = self._billed(measure, charge, rates[0])
        if (top := rates[-1].up_to) and quantity > top.value:
            unit = QUANTITY_UNITS[measure] + (" a year" if measure == "energy" else "")
            raise self._error(
                f"{CENTS.apply(quantity)} {unit} lies beyond the last band of {charge.price}, "
                f"which ends at {top} {unit}.",
                "Check the quantity, or add a last band without 'up_to'.",
            )
        lower = Fraction(0)
        for rate in rates:
            upper = min(quantity, rate.up_to.value) if rate.up_to else quantity
            if charge.selection == "zones":
                yield self._line(charge, rate, upper - lower)
            elif upper == quantity:
                yield self._line(charge, rate)
            if upper == quantity:
                return
            lower = upper

"""Which rates of a plan a customer pays, and for which quantities."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from fractions import Fraction

from site_builder.model.amounts import Amount
from site_builder.model.problems import ContentError, Location, quoted, suggestion
from site_builder.model.rounding import CENTS
from site_builder.model.units import MEASURES, Measure
from site_builder.pricing.billing.plan import Charge, CostPlan, Rate


@dataclass(frozen=True)
class Usage:
    """`energy` is the kWh of the plan's whole period. A choice of None takes an optional price."""

    quantities: Mapping[Measure, Fraction]
    choices: Mapping[str, str | None] = field(default_factory=dict)


@dataclass(frozen=True)
class Item:
    """A rate that is due, with its yearly quantity; that is 1 for a flat amount."""

    charge: Charge
    rate: Rate
    quantity: Fraction
    assumed: bool  # nothing was chosen, so the first variant stands here
    raised: bool  # to the minimum


class Selection:
    """Problems are raised as ContentError at `where`."""

    def __init__(self, plan: CostPlan, usage: Usage, where: Location) -> None:
        self._plan, self._usage, self._where = plan, usage, where

    def _error(self, message: str, cure: str, needs: str = "", **details: str) -> ContentError:
        return ContentError.at(self._where, message, cure, needs, **details)

    def items(self) -> list[Item]:
        prices = {charge.price for charge in self._plan.charges}
        for price in sorted(self._usage.choices.keys() - prices):
            message = f"There is no billed price {quoted(price)} to choose."
            raise self._error(message, suggestion(price, prices))
        items, charged_once = [], set()
        for item in (item for charge in self._plan.charges for item in self._items_of(charge)):
            value = item.rate.value
            if item.rate.unbillable:
                raise self._error(
                    f"{value.id} is billed, but there is no quantity for its unit "
                    f"{quoted(value.unit)}.",
                    "Use a unit such as EUR/a or EUR/kW/a, or set 'billed: optional'.",
                )
            if item.rate.share and value.label not in charged_once:
                items.append(item)
            if item.rate.unit.is_one_off:
                charged_once.add(value.label)
        return items

    def _stated(self, measure: Measure, charge: Charge) -> Fraction:
        """The customer's quantity. Heat is scaled up to a year, for which the limits hold."""
        if measure not in self._usage.quantities:
            message = f"{charge.price} depends on a quantity in {MEASURES[measure]}."
            raise self._error(message, "", needs=measure)
        quantity, share = self._usage.quantities[measure], self._plan.consumption_share
        if measure == "energy" and quantity and not share:
            message = "The tariff's seasonal shares allow no consumption in this period."
            raise self._error(message, "Give these months a share above 0.")
        return quantity / share if measure == "energy" and quantity else quantity

    def _billed(self, measure: Measure, charge: Charge, rate: Rate) -> Fraction:
        minimum = rate.value.billing.minimum
        least = minimum.size if minimum and minimum.measure == measure else Fraction(0)
        return max(self._stated(measure, charge), least)

    def _item(
        self, charge: Charge, rate: Rate, in_zone: Fraction | None = None, assumed: bool = False
    ) -> Item:
        quantity, minimum = Fraction(1), rate.value.billing.minimum
        if rate.unit.per:
            quantity = self._billed(rate.unit.per, charge, rate) if in_zone is None else in_zone
        raised = bool(minimum and minimum.size > self._stated(minimum.measure, charge))
        return Item(charge, rate, quantity, assumed, raised)

    def _items_of(self, charge: Charge) -> Iterator[Item]:
        chosen = charge.price in self._usage.choices
        variant = self._usage.choices.get(charge.price)
        drawn = self._usage.quantities.get("volume")
        rates = [
            rate
            for rate in charge.rates
            if chosen or not rate.optional or (drawn and rate.unit.per == "volume")
        ]
        if not rates:
            return
        if variant and all(other.price != charge.price for other in self._choice_charges()):
            raise self._error(
                f"{charge.price} has no variant to choose; any bands apply by quantity.",
                "Leave it out. An optional price is taken without a variant.",
                needs="optional_price",
                price=charge.price,
            )
        if charge.selection == "all":
            yield from (self._item(charge, rate) for rate in rates)
        elif charge.measure:
            yield from (item for item in self._banded(charge, charge.measure) if item.rate in rates)
        elif variant is None:
            leading, assumed = self._leading_variant(charge)
            rate = next((rate for rate in rates if rate.variant == leading), rates[0])
            yield self._item(charge, rate, assumed=assumed and len(charge.rates) > 1)
        elif picked := [rate for rate in rates if rate.variant == variant]:
            yield self._item(charge, picked[0])
        else:
            known = [str(rate.variant) for rate in rates]
            message = f"{charge.price} has no variant {quoted(variant)}."
            raise self._error(message, suggestion(variant, known))

    def _choice_charges(self) -> list[Charge]:
        return [charge for charge in self._plan.charges if charge.selection == "choice"]

    def _leading_variant(self, charge: Charge) -> tuple[str | None, bool]:
        """The variant that all prices with these variant ids take, and whether nobody chose it."""
        ids = {rate.variant for rate in charge.rates}
        alike = [c for c in self._choice_charges() if {rate.variant for rate in c.rates} == ids]
        chosen = next(filter(None, (self._usage.choices.get(c.price) for c in alike)), None)
        return chosen or alike[0].rates[0].variant, chosen is None

    def _banded(self, charge: Charge, measure: Measure) -> Iterator[Item]:
        quantity, lower = self._billed(measure, charge, charge.rates[0]), Fraction(0)
        for rate in charge.rates:
            limit = rate.value.billing.up_to
            upper = min(quantity, limit.size) if limit else quantity
            if charge.selection == "zones":
                yield self._item(charge, rate, upper - lower)
            elif upper == quantity:
                yield self._item(charge, rate)
            if upper == quantity:
                return
            lower = upper
        unit = MEASURES[measure] + (" a year" if measure == "energy" else "")
        raise self._error(
            f"{CENTS.apply(quantity)} {unit} lies beyond the last band of {charge.price}, "
            f"which ends at {Amount.exact(lower)} {unit}.",
            "Check the quantity, or add a last band without 'up_to'.",
        )

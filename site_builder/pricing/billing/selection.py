"""Which rates of a plan a customer pays, and for which quantities."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from fractions import Fraction
from math import ceil

from site_builder.language import _
from site_builder.model.amounts import Amount
from site_builder.model.problems import ContentError, Location, quoted, suggestion
from site_builder.model.rounding import CENTS
from site_builder.model.units import MEASURES, Measure, Quantity
from site_builder.pricing.billing.rates import Charge, CostPlan, Rate
from site_builder.pricing.results import PriceValue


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
    """The `items` that are due, and the prices that are `left_out` although they may be due.

    Problems are raised as ContentError at `where`.
    """

    def __init__(self, plan: CostPlan, usage: Usage, where: Location) -> None:
        self._plan, self._usage, self._where = plan, usage, where
        self.left_out: dict[str, PriceValue] = {}
        prices = {charge.price for charge in plan.charges}
        for price in sorted(usage.choices.keys() - prices):
            message = _("There is no billed price {price} to choose.", price=quoted(price))
            raise self._error(message, suggestion(price, prices))
        self.items = list(self._due_items())

    def _error(self, message: str, cure: str, needs: str = "", **details: str) -> ContentError:
        return ContentError.at(self._where, message, cure, needs, **details)

    def _due_items(self) -> Iterator[Item]:
        replaced, charged_once = self._replaced_spans(), set()
        for charge in self._plan.charges:
            gone = replaced.get(charge.price, {})
            if gone and all(span in gone for rate in charge.rates for span in rate.shares):
                continue  # so that its quantity is not asked for
            for item in self._items_of(charge):
                rate, value = item.rate, item.rate.value
                if rate.unbillable:
                    raise self._error(
                        _(
                            "{id} is billed, but there is no quantity for its unit {unit}, or it "
                            "is not in euros.",
                            id=value.id,
                            unit=quoted(value.unit),
                        ),
                        _("Use a unit such as EUR/a or EUR/kW/a, or set 'billed: optional'."),
                    )
                shares = {span: share for span, share in rate.shares.items() if span not in gone}
                if any(shares.values()) and value.label not in charged_once:
                    yield replace(item, rate=replace(rate, shares=shares))
                if rate.is_one_off:
                    charged_once.add(value.label)

    def _replaced_spans(self) -> dict[str, dict[int, str]]:
        """For each price, the spans in which a chosen price takes its place, with that price."""
        replaced: dict[str, dict[int, str]] = {}
        for charge in self._plan.charges:
            if not any(rate.value.billing.instead_of for rate in charge.rates):
                continue
            for item in self._items_of(charge):
                for price in item.rate.value.billing.instead_of:
                    for span in item.rate.shares:
                        other = replaced.setdefault(price, {}).setdefault(span, charge.price)
                        if other != charge.price:
                            message = _(
                                "{other} and {charge_price} both replace {price}.",
                                other=other,
                                charge_price=charge.price,
                                price=price,
                            )
                            raise self._error(message, _("Choose only one of them."))
        return replaced

    def _stated(self, measure: Measure, charge: Charge) -> Fraction:
        """The customer's quantity. Heat is scaled up to a year, for which the limits hold."""
        if measure not in self._usage.quantities:
            message = (
                _("{price} depends on a quantity in dwellings.", price=charge.price)
                if measure == "dwellings"
                else _(
                    "{price} depends on a quantity in {measures}.",
                    price=charge.price,
                    measures=MEASURES[measure],
                )
            )
            raise self._error(message, "", needs=measure)
        quantity, share = self._usage.quantities[measure], self._plan.consumption_share
        if measure == "energy" and quantity and not share:
            message = _("The tariff's seasonal shares allow no consumption in this period.")
            raise self._error(message, _("Give these months a share above 0."))
        return quantity / share if measure == "energy" and quantity else quantity

    def _rounded_up(self, quantity: Fraction, measure: Measure, step: Quantity | None) -> Fraction:
        if not (quantity and step and step.measure == measure):
            return quantity
        # It is the heat of the period that is rounded up, not that of a whole year.
        size = step.size / (self._plan.consumption_share if measure == "energy" else 1)
        return ceil(quantity / size) * size

    def _billed(
        self, measure: Measure, charge: Charge, rate: Rate, step: Quantity | None
    ) -> Fraction:
        minimum = rate.value.billing.minimum
        least = minimum.size if minimum and minimum.measure == measure else Fraction(0)
        return max(self._rounded_up(self._stated(measure, charge), measure, step), least)

    def _item(
        self, charge: Charge, rate: Rate, in_zone: Fraction | None = None, assumed: bool = False
    ) -> Item:
        quantity, billing, per = Fraction(1), rate.value.billing, rate.unit.per
        if per and in_zone is None:
            quantity = self._billed(per, charge, rate, billing.per_started)
        elif per and in_zone is not None:
            own_step = None if charge.common_step else billing.per_started
            quantity = self._rounded_up(in_zone, per, own_step)
        minimum = billing.minimum
        raised = bool(minimum and minimum.size > self._stated(minimum.measure, charge))
        return Item(charge, rate, quantity, assumed, raised)

    def _is_taken(self, rate: Rate) -> bool:
        # Stating a volume brings in the prices per m³, unless they would replace another price.
        by_volume = rate.unit.per == "volume" and not rate.value.billing.instead_of
        drawn = by_volume and self._usage.quantities.get("volume")
        return not rate.optional or rate.value.id in self._usage.choices or bool(drawn)

    def _pass_over(self, rate: Rate) -> None:
        no_volume = rate.unit.per == "volume" and "volume" in self._usage.quantities
        if rate.value.billing.left_out and rate.share and not no_volume:
            self.left_out.setdefault(rate.value.id, rate.value)

    def _items_of(self, charge: Charge) -> Iterator[Item]:
        variant = self._usage.choices.get(charge.price)
        if variant and all(other.price != charge.price for other in self._choice_charges()):
            raise self._error(
                _(
                    "{price} has no variant to choose; any bands apply by quantity.",
                    price=charge.price,
                ),
                _("Leave it out. An optional price is taken without a variant."),
                needs="optional_price",
                price=charge.price,
            )
        taken = list(filter(self._is_taken, charge.rates))
        if taken and charge.selection == "choice":
            yield self._chosen(charge, taken, variant)
            return
        reached: list[tuple[Rate, Fraction | None]] = [(rate, None) for rate in charge.rates]
        if taken and charge.measure:
            reached = self._bands_reached(charge, charge.measure)
        for rate, in_zone in reached:
            if self._is_taken(rate):
                yield self._item(charge, rate, in_zone)
            else:
                self._pass_over(rate)

    def _choice_charges(self) -> list[Charge]:
        return [charge for charge in self._plan.charges if charge.selection == "choice"]

    def _chosen(self, charge: Charge, rates: list[Rate], variant: str | None) -> Item:
        if variant is None:
            leading, assumed = self._leading_variant(charge)
            rate = next((rate for rate in rates if rate.variant == leading), rates[0])
            return self._item(charge, rate, assumed=assumed and len(charge.rates) > 1)
        if picked := [rate for rate in rates if rate.variant == variant]:
            return self._item(charge, picked[0])
        message = _(
            "{price} has no variant {variant}.", price=charge.price, variant=quoted(variant)
        )
        raise self._error(message, suggestion(variant, [str(rate.variant) for rate in rates]))

    def _leading_variant(self, charge: Charge) -> tuple[str | None, bool]:
        """The variant that all prices with these variant ids take, and whether nobody chose it."""
        ids = {rate.variant for rate in charge.rates}
        alike = [c for c in self._choice_charges() if {rate.variant for rate in c.rates} == ids]
        chosen = next(filter(None, (self._usage.choices.get(c.price) for c in alike)), None)
        return chosen or alike[0].rates[0].variant, chosen is None

    def _bands_reached(
        self, charge: Charge, measure: Measure
    ) -> list[tuple[Rate, Fraction | None]]:
        """The one band that the quantity falls into, or each zone with its slice."""
        quantity = self._billed(measure, charge, charge.rates[0], charge.common_step)
        zones: list[tuple[Rate, Fraction | None]] = []
        lower = Fraction(0)
        for rate in charge.rates:
            limit = rate.value.billing.up_to
            upper = min(quantity, limit.size) if limit else quantity
            zones.append((rate, upper - lower))
            if upper == quantity:
                return zones if charge.selection == "zones" else [(rate, None)]
            lower = upper
        unit = (
            _("{measures} a year", measures=MEASURES[measure])
            if measure == "energy"
            else MEASURES[measure]
        )
        top = Amount.exact(lower)
        raise self._error(
            _(
                "{apply} {unit} lies beyond the last band of {price}, which ends at {top} {unit}.",
                apply=CENTS.apply(quantity),
                unit=unit,
                price=charge.price,
                top=top if top.places is not None else CENTS.apply(lower),
            ),
            _("Check the quantity, or add a last band without 'up_to'."),
        )

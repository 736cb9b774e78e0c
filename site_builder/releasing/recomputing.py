"""Computes a sheet's prices again from its inputs, and compares them with the stated results."""

import time
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from datetime import date

from site_builder.language import _
from site_builder.model import limits
from site_builder.model.amounts import Amount, bits
from site_builder.model.problems import quoted
from site_builder.model.rounding import Rounding, RoundingRules, apply_rule
from site_builder.model.units import conversion_factor
from site_builder.pricing.figures import Figures, PricePeriod
from site_builder.pricing.readings import mean_of
from site_builder.pricing.replay import evaluated_tree
from site_builder.pricing.results import Input, PriceValue, Reading, Row
from site_builder.pricing.rows import Rows

# The file may come from anyone. Real sheets take a fraction of a second.
MAX_SECONDS = 10
_MAX_BITS = 4 * limits.RESULT_DIGITS
_MAX_PLACES = limits.WRITTEN_DIGITS
_MAX_WRITTEN_BITS = 8 * limits.WRITTEN_DIGITS


@dataclass
class Recomputed:
    """The outcome for one price. `rows` are our own results, and empty if computing failed."""

    first: date
    stated: PriceValue
    rows: list[Row] = field(default_factory=list)
    faults: list[str] = field(default_factory=list)
    unchecked: list[str] = field(default_factory=list)  # inputs that have to be taken on trust


def recompute(figures: Figures) -> list[Recomputed]:
    """Recompute every price of the sheet. Raises TimeoutError after MAX_SECONDS."""
    deadline, by_price = time.monotonic() + MAX_SECONDS, figures.by_price()
    results = []
    for price_period in figures.stretches:
        for value in price_period.values:
            results.append(result := Recomputed(price_period.first, value))
            try:
                _Recomputation(result, by_price, deadline).run()
            except TimeoutError:
                raise
            except Exception:  # a forged file can cause any error, such as a division by zero
                result.rows.clear()
                result.faults.append(_("it cannot be computed from what is stated"))
    return results


class _Recomputation:
    def __init__(
        self, result: Recomputed, by_price: dict[str, list[PricePeriod]], deadline: float
    ) -> None:
        self._result, self._by_price, self._deadline = result, by_price, deadline
        self._rules = result.stated.rules
        self._inputs: dict[str, Input] = {}

    def run(self) -> None:
        stated, rules = self._result.stated, self._rules
        _check_rounding_limits(rules)
        for own_rules in stated.unit_roundings:
            _check_rounding_limits(RoundingRules(net=own_rules.net, gross=own_rules.gross))
        rows = Rows.of(stated)
        if stated.agreed_gross and stated.calculation:
            raise ValueError("a price that is both agreed and computed")
        if stated.agreed_gross:
            rows = replace(rows, net=apply_rule(rules.net, rows.exact))
        elif stated.calculation:
            for symbol in stated.inputs:
                self._inputs[symbol.key] = replace(
                    symbol, start=self._recompute_input(symbol), steps=()
                )
            exact = self._evaluate(stated.calculation.formula)
            self._compare(_("the unrounded result"), stated.calculation.exact, exact)
            rows = replace(rows, net=apply_rule(rules.net, exact), exact=exact)
        for row in stated.rows:
            if conversion_factor(stated.unit, row.unit) is None:
                raise ValueError("a unit that the price does not convert to")
            own = rows.row(row.unit)
            self._compare(_("the net price in {unit}", unit=quoted(row.unit)), row.net, own.net)
            self._compare(
                _("the gross price in {unit}", unit=quoted(row.unit)), row.gross, own.gross
            )
            self._result.rows.append(own)

    def _evaluate(self, text: str) -> Amount:
        return Amount.exact(evaluated_tree(text, self._inputs, self._rules).value)

    def _recompute_input(self, symbol: Input) -> Amount:
        amount, name = symbol.start, quoted(symbol.key)
        if symbol.reading:
            amount = self._recompute_mean(name, symbol.reading)
        elif symbol.formula:
            amount = self._evaluate(symbol.formula)
        elif symbol.kind == "price":
            amount = self._other_price(symbol.key) or amount
        self._compare(name, symbol.start, amount)
        unit = symbol.start_unit
        for step in symbol.steps:
            if step.rounding:
                _check_stage_limits([step.rounding])
                amount = step.rounding.apply(amount.value)
            elif step.unit:
                factor, unit = conversion_factor(unit, step.unit), step.unit
                if factor is None:
                    raise ValueError("a unit that the value does not convert to")
                amount = Amount.exact(amount.value * factor)
            elif step.factor:
                amount = Amount.exact(amount.value * step.factor.value)
            self._compare(_("a step of {name}", name=name), step.result, amount)
        return amount

    def _recompute_mean(self, name: str, reading: Reading) -> Amount:
        observations = reading.observations
        if not observations and reading.method == "days":
            self._result.unchecked.append(name)
            return reading.amount
        numbers = (*(entry.amount for entry in observations), *reading.weights)
        if any(n.places is None or bits(n.value) > _MAX_WRITTEN_BITS for n in numbers):
            raise ValueError("no value of an index")
        periods = [entry.period for entry in observations]
        if len(observations) != reading.count or len(set(periods)) != len(observations):
            self._result.faults.append(
                _("the values behind {name} are not all there, or repeated", name=name)
            )
        elif reading.method in ("months", "quarters", "stated"):
            inside = all(period.overlap(reading.window) == period for period in periods)
            if not inside or sum(period.days for period in periods) != reading.window.days:
                self._result.faults.append(
                    _("the values behind {name} do not fill its period", name=name)
                )
        mean = mean_of(observations, reading.weights)
        self._compare(_("the mean {name}", name=name), reading.amount, mean)
        return mean

    def _other_price(self, price: str) -> Amount | None:
        """Return the net value of another price of the sheet on the same day, if it is there."""
        day, variants = self._result.first, (None, self._result.stated.variant)
        periods = (period for period in self._by_price.get(price, []) if period.holds_on(day))
        values = (value for period in periods for value in period.values)
        return next((value.net for value in values if value.variant in variants), None)

    def _compare(self, what: str, stated: Amount, own: Amount) -> None:
        if time.monotonic() > self._deadline:
            raise TimeoutError
        if bits(own.value) > _MAX_BITS:
            raise OverflowError
        if stated.value != own.value:
            self._result.faults.append(
                _(
                    "{what} is stated as {stated}, but is {own}",
                    what=what,
                    stated=_abbreviate(stated),
                    own=_abbreviate(own),
                )
            )


def _abbreviate(amount: Amount) -> str:
    whole = amount.places is not None and amount.places <= 8
    return str(amount)[:40] if whole else f"{str(Rounding(8, 'down').apply(amount.value))[:40]}..."


def _check_rounding_limits(rules: RoundingRules) -> None:
    for rule in (rules.ratios, rules.terms, rules.factor, rules.net, rules.gross):
        if len(rule) > limits.ROUNDING_STAGES:
            raise ValueError("too many stages of rounding")
        _check_stage_limits(rule)


def _check_stage_limits(stages: Iterable[Rounding]) -> None:
    for stage in stages:
        if not 0 <= stage.places <= _MAX_PLACES or (
            stage.step and bits(stage.step.value) > _MAX_WRITTEN_BITS
        ):
            raise ValueError("no rounding that a tariff can state")

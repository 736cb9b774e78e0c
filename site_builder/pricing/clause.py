"""Evaluates one clause for one day, recording each value that goes into it."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from datetime import date
from fractions import Fraction
from typing import NamedTuple, Protocol

from site_builder.formula.evaluation import EvaluationError, evaluate
from site_builder.formula.rounding import rounded_tree
from site_builder.formula.structure import summands, unconditional_names
from site_builder.language import _
from site_builder.model import limits
from site_builder.model.amounts import Amount
from site_builder.model.expression import YEAR, Name, names_in
from site_builder.model.index import Index
from site_builder.model.periods import ONE_DAY, Period
from site_builder.model.problems import ContentError, Problem, quoted
from site_builder.model.schedule import Schedule
from site_builder.model.symbol import Formula, Symbol
from site_builder.model.tariff import Tariff, Terms
from site_builder.model.units import conversion_factor, is_per_energy, only_moves_the_point
from site_builder.pricing.index_levels import impossible_inputs
from site_builder.pricing.leaves import conversion_steps, leaf_input, named_input, rounding_steps
from site_builder.pricing.rebasing import stale_base_values
from site_builder.pricing.results import Calculation, Input
from site_builder.pricing.validity import Validity


class Task(NamedTuple):
    """Something to compute: the net price of these terms on a day, or one of their symbols."""

    terms: Terms
    day: date
    symbol: str | None = None
    vat: Amount | None = None  # a sheet's own rate, which decides the net of an agreed gross price


@dataclass(frozen=True)
class NetPrice:
    terms: Terms
    net: Amount
    exact: Amount  # before it was rounded
    calculation: Calculation | None
    validity: Validity


class PendingError(Exception):
    """A price, or a symbol's earlier value, has to be computed first.

    The pricer keeps these on a stack of its own, as a long chain would overflow Python's.
    """

    def __init__(self, tasks: Iterable[Task]) -> None:
        self.tasks = dict.fromkeys(tasks)


class PricingContext(Protocol):
    """The indices and other prices that a clause reads. The methods may raise PendingError."""

    tariff: Tariff
    indices: Mapping[str, Index]

    def other_price(
        self, name: str, caller: Terms, day: date, formula: Formula, vat: Amount | None
    ) -> NetPrice: ...

    def earlier_price(self, name: str, caller: Terms, day: date, formula: Formula) -> NetPrice: ...

    def earlier_symbol(self, name: str, caller: Terms, day: date) -> Input: ...


class _UnresolvedError(Exception):
    def __init__(self, name: Name) -> None:
        self.name = name


class Clause:
    def __init__(self, task: Task, context: PricingContext) -> None:
        self._terms, self._day, self._vat, self._context = task.terms, task.day, task.vat, context
        self._resolved: dict[tuple[str, Schedule | None], Input] = {}
        self._failed: dict[tuple[str, Schedule | None], ContentError | PendingError] = {}
        self.inputs: dict[str, Input] = {}
        self.validity = Validity(task.day)

    def _adjusted_on(self, schedule: Schedule | None) -> date:
        if schedule is None:
            return self._day
        self.validity.follows(schedule)
        return schedule.latest(self._day)

    def calculation(self, formula: Formula) -> Calculation:
        schedule = self._terms.adjusts
        adjusted_on = self._adjusted_on(schedule) if schedule else None
        exact = self._evaluate(formula, schedule)
        return Calculation(formula.text, tuple(self.inputs.values()), exact, adjusted_on)

    def _evaluate(self, formula: Formula, schedule: Schedule | None) -> Amount:
        values: dict[Name, Fraction] = {}
        problems: list[Problem] = []
        pending: dict[Task, None] = {}
        # Resolve all names before evaluating, so that one run lists every missing value.
        for name in unconditional_names(formula.text):
            try:
                values[name] = self._input(name, schedule, formula).amount.value
            except ContentError as error:
                problems += error.problems
            except PendingError as error:
                pending |= error.tasks
        if problems or pending:
            raise ContentError(problems) if problems else PendingError(pending)

        def value_of(name: Name) -> Fraction:
            if name not in values:
                raise _UnresolvedError(name)
            return values[name]

        tree, result = rounded_tree(formula.text, self._terms.round), None
        while result is None:
            try:
                result = evaluate(tree, value_of).value
            except _UnresolvedError as needed:
                values[needed.name] = self._input(needed.name, schedule, formula).amount.value
            except EvaluationError as error:
                raise self._content_error(error, formula) from None
        indices = self._context.indices
        problems += impossible_inputs(formula.text, self.inputs, indices)
        problems += stale_base_values(formula, self._terms, self.inputs, indices)
        if problems:
            raise ContentError(problems)
        return Amount.exact(result)

    def _content_error(self, error: EvaluationError, formula: Formula) -> ContentError:
        location, cure = formula.location, error.cure
        suspects = [self.inputs[n.key] for n in names_in(error.culprit) if n.key in self.inputs]
        if len(suspects) == 1 and suspects[0].location.file:
            location = suspects[0].location
            if (reading := suspects[0].reading) and reading.observations:
                cure += " " + _(
                    "Its value comes from {location}.", location=reading.observations[0].location
                )
        return ContentError.at(
            location,
            _(
                "The formula {formula} of {price} ({location}) cannot be computed for {day}: "
                "{message}.",
                formula=quoted(formula.text),
                price=self._terms.price,
                location=formula.location,
                day=self._day,
                message=error.message,
            ),
            cure,
        )

    def _input(self, name: Name, schedule: Schedule | None, formula: Formula) -> Input:
        key = (name.key, schedule)
        if key in self._failed:
            raise self._failed[key]
        if key not in self._resolved:
            try:
                self._resolved[key] = self._resolve(name, schedule, formula)
            except (ContentError, PendingError) as error:
                self._failed[key] = error
                raise
        found = self._resolved[key]
        if self.inputs.setdefault(name.key, found).amount != found.amount:
            raise ContentError.at(
                formula.location,
                _(
                    "{key} is used under two different 'adjusts', and so has two values.",
                    key=name.key,
                ),
                _("Give it an 'adjusts' of its own, or use two symbols."),
            )
        return found

    def _resolve(self, name: Name, schedule: Schedule | None, formula: Formula) -> Input:
        symbol = self._terms.symbols.get(name.name)
        if symbol and not name.previous:
            return self.symbol_input(symbol, schedule)
        day = self._day_before_adjustment(name, schedule, formula) if name.previous else self._day
        if symbol:
            earlier = self._context.earlier_symbol(symbol.id, self._terms, day)
            return replace(
                earlier,
                key=name.key,
                kind="previous",
                name=earlier.name or (earlier.reading.name if earlier.reading else ""),
                start=earlier.amount,
                start_unit=earlier.unit,
                start_base=earlier.base,
                steps=(),
                formula="",
                reading=None,
                from_provisional=earlier.provisional,
                day=day,
            )
        if name.name == YEAR:
            if schedule is None:
                self.validity.lasts(Period.year(day.year))
            year = (schedule.latest(day) if schedule else day).year
            return Input(name.key, "year", Amount.exact(year), moves=True)
        if name.previous:
            other = self._context.earlier_price(name.name, self._terms, day, formula)
        else:
            other = self._context.other_price(name.name, self._terms, day, formula, self._vat)
            self.validity.changes_on(other.validity.since, other.validity.next_change)
        steps = conversion_steps(other.net, other.terms.unit, self._terms.unit)
        factor = conversion_factor(other.terms.unit, self._terms.unit) or Fraction(1)
        always = is_per_energy(other.terms.unit) and only_moves_the_point(factor)
        if steps and not always and name.name != self._terms.price:
            # Only a summand is converted from a year or a GJ: `GP / 12` converts itself.
            main = self._terms.formula or formula
            steps = steps if name in summands(main.tree) else []
        return Input(
            key=name.key,
            kind="previous" if name.previous else "price",
            start=other.net,
            steps=tuple(steps),
            name=other.terms.name,
            unit=self._terms.unit if steps else other.terms.unit,
            start_unit=other.terms.unit,
            moves=True,
            day=day if name.previous else None,
            from_provisional=bool(other.calculation and other.calculation.provisional),
            location=other.terms.location,
        )

    def _day_before_adjustment(
        self, name: Name, schedule: Schedule | None, formula: Formula
    ) -> date:
        first_day = self._terms.start or date(limits.FIRST_YEAR, 1, 1)
        if schedule is None or self._day < first_day:
            raise ContentError.at(
                formula.location,
                _(
                    "{key} reaches back to {day}, and finds no value to start from.",
                    key=name.key,
                    day=self._day,
                ),
                _(
                    "State a first value for {name}, and this formula under 'changes'.",
                    name=name.name,
                ),
            )
        due, applied = self._adjusted_on(schedule), schedule.last_applied(self._day)
        if not schedule.postponed:
            return due - ONE_DAY
        # A postponed adjustment starts from the same values as on its own day, unless an earlier
        # adjustment or a change of the price has come in between.
        eve = applied - ONE_DAY
        changed = self._context.tariff.prices[self._terms.price].version_on(eve).start
        between = [day for day in (changed, self._terms.start) if day and due < day <= eve]
        return max(due - ONE_DAY, schedule.last_applied(eve), *between)

    def symbol_input(self, symbol: Symbol, inherited: Schedule | None) -> Input:
        schedule = symbol.adjusts or inherited
        adjusted_on = self._adjusted_on(schedule)
        if symbol.formula:
            exact = self._evaluate(symbol.formula, schedule)
            steps = tuple(rounding_steps(exact, symbol.round))
            used = filter(None, (self.inputs.get(name.key) for name in symbol.formula.names))
            return replace(
                named_input(symbol, exact),
                kind="formula",
                steps=steps,
                formula=symbol.formula.text,
                from_provisional=any(value.provisional for value in used),
            )
        indices = self._context.indices
        leaf = leaf_input(symbol, indices, adjusted_on, self._terms.round)
        if schedule is None and symbol.by_year:
            self.validity.lasts(Period.year(self._day.year))
        if schedule is None and (symbol.reads_index or symbol.chain_from):
            self.validity.follows_index(symbol, indices[symbol.index], leaf.reading)
        return leaf

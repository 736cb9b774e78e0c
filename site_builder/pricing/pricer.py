"""The prices of one tariff on any day."""

from collections.abc import Mapping
from datetime import date
from typing import cast

from site_builder.language import _
from site_builder.model.amounts import Amount
from site_builder.model.index import Index
from site_builder.model.periods import ONE_DAY
from site_builder.model.problems import ContentError, Problem, quoted
from site_builder.model.rounding import apply_rule
from site_builder.model.symbol import Formula
from site_builder.model.tariff import Price, Tariff, Terms
from site_builder.pricing.clause import Clause, NetPrice, PendingError, Task
from site_builder.pricing.postponements import postponements_of
from site_builder.pricing.released import PaidPrices, ReleasedSheets
from site_builder.pricing.results import Input, PriceValue
from site_builder.pricing.rows import Rows, net_of_gross
from site_builder.pricing.validity import Validity
from site_builder.pricing.vat import next_vat_change, rate_for, vat_changes


class Pricer:
    """Computes the prices of a tariff. Results are cached, as prices may build on earlier ones."""

    def __init__(
        self, tariff: Tariff, indices: Mapping[str, Index], releases: ReleasedSheets | None = None
    ) -> None:
        self.tariff, self.indices = tariff, indices
        self.releases = releases or ReleasedSheets()
        self._paid = PaidPrices(self.releases)
        self._has_agreed_gross = any(terms.gross for terms in tariff.all_terms())
        self._results: dict[Task, NetPrice | Input | tuple[Problem, ...]] = {}

    def prices_on(self, day: date) -> tuple[PriceValue, ...]:
        """Compute every price and variant that applies, or raise the problems of all at once."""
        prices = self.tariff.prices.values()
        return self.values([terms for price in prices for terms in applying(price, day)], day)

    def values(
        self, all_terms: list[Terms], day: date, vat: Amount | None = None
    ) -> tuple[PriceValue, ...]:
        """Compute the given terms. `vat` replaces the rate of every price that is taxed."""
        values = []
        problems: list[Problem] = []
        for terms in all_terms:
            try:
                values.append(self._value(terms, day, vat))
            except ContentError as error:
                problems += error.problems
        if problems:
            raise ContentError(problems)
        return tuple(values)

    def next_change(
        self, price: Price, day: date, with_vat: bool = True, vat: Amount | None = None
    ) -> date | None:
        """Return the next day on which the price or its VAT changes, or it begins or ends.

        Without `with_vat`, a change of VAT counts only if it moves the net price. It cannot do so
        at a fixed rate `vat`.
        """
        validity = Validity(day)
        validity.changes_on(price.next_change(day))
        for terms in price.version_on(day).variants.values():
            validity.changes_on(terms.start)
            if terms.applies_on(day):
                validity.changes_on(self.net_price(terms, day, vat).validity.next_change)
                validity.changes_on(next_vat_change(terms.vat, day) if with_vat else None)
        return validity.next_change

    def _value(self, terms: Terms, day: date, vat: Amount | None) -> PriceValue:
        price, percent = self.net_price(terms, day, vat), rate_for(terms.vat, day, vat)
        rows = Rows(
            terms.unit,
            price.net,
            price.exact,
            percent,
            terms.round,
            terms.gross,
            terms.unit_roundings,
        )
        return PriceValue(
            id=terms.price,
            variant=terms.variant,
            name=terms.name,
            rows=tuple(map(rows.row, (terms.unit, *terms.also))),
            vat_percent=percent,
            since=price.validity.since,
            rules=terms.round,
            billing=terms.billing,
            calculation=price.calculation,
            variant_name=terms.variant_name,
            reference=terms.reference,
            description=terms.description,
            note=terms.note,
            until=terms.until if terms.until != self.tariff.until else None,
            location=terms.location,
            agreed_gross=terms.gross is not None,
            unit_roundings=terms.unit_roundings,
            postponed=postponements_of(self.tariff.prices[terms.price], terms, day),
            linked_names=tuple(self._name(price, day) for price in terms.billing.linked_prices),
        )

    def _name(self, price: str, day: date) -> str:
        variants = self.tariff.prices[price].version_on(day).variants
        return next((terms.name for terms in variants.values()), price)

    def net_price(self, terms: Terms, day: date, vat: Amount | None = None) -> NetPrice:
        wanted = Task(terms, day, vat=vat if self._has_agreed_gross else None)
        # A stack of tasks, each with the tasks that it still needs. The last is computed first.
        waiting: dict[Task, list[Task]] = {wanted: []}
        while waiting:
            task = next(reversed(waiting))
            if task in self._results:
                waiting.popitem()
            elif not waiting[task]:
                try:
                    self._results[task] = self._compute(task)
                except PendingError as pending:
                    waiting[task] = list(reversed(pending.tasks))
                except ContentError as error:
                    self._results[task] = error.problems
            elif (needed := waiting[task].pop()) in waiting:
                self._results[task] = (_circle_problem(list(waiting), needed),)
            else:
                waiting[needed] = []
        return cast(NetPrice, self._result(wanted))

    def _result(self, task: Task) -> NetPrice | Input:
        if task not in self._results:
            raise PendingError([task])
        if isinstance(result := self._results[task], tuple):
            raise ContentError(result)
        return result

    def _compute(self, task: Task) -> NetPrice | Input:
        (terms, day, symbol, vat), clause = task, Clause(task, self)
        if symbol:
            return clause.symbol_input(terms.symbols[symbol], terms.adjusts)
        end = terms.until + ONE_DAY if terms.until else None
        change = self.tariff.prices[terms.price].next_change(day)
        clause.validity.changes_on(terms.start, terms.changed_on, end, change)
        if terms.net:
            return NetPrice(terms, terms.net, terms.net, None, clause.validity)
        if terms.gross:
            calculation, exact = None, net_of_gross(terms.gross, rate_for(terms.vat, day, vat))
            clause.validity.changes_on(*([] if vat else vat_changes(terms.vat)))
        else:
            calculation = clause.calculation(cast(Formula, terms.formula))
            exact = calculation.exact
        net = apply_rule(terms.round.net, exact)
        return NetPrice(terms, net, exact, calculation, clause.validity)

    def other_price(
        self, name: str, caller: Terms, day: date, formula: Formula, vat: Amount | None
    ) -> NetPrice:
        terms = self._other_terms(name, caller, day, formula)
        return cast(NetPrice, self._result(Task(terms, day, vat=vat)))

    def earlier_price(self, name: str, caller: Terms, day: date, formula: Formula) -> NetPrice:
        """Return a price as customers paid it on the day: as released, or else as computed."""
        terms = self._other_terms(name, caller, day, formula)
        if paid := self._released_value(terms, day):
            return NetPrice(terms, paid.net, paid.net, paid.calculation, Validity(day))
        return cast(NetPrice, self._result(Task(terms, day)))

    def _released_value(self, terms: Terms, day: date) -> PriceValue | None:
        """Return the released price of the day, unless today's content changes it before then."""
        if (found := self._paid.on(terms, day)) is None:
            return None
        first, paid = found
        try:
            since = cast(NetPrice, self._result(Task(terms, day))).validity.since
        except ContentError:  # The values behind a release may be gone, so ask the calendar.
            adjusted = terms.adjusts.last_applied(day) if terms.adjusts else None
            since = max(filter(None, (terms.changed_on, adjusted)), default=None)
        return paid if (since or first) <= first and paid.unit == terms.unit else None

    def _other_terms(self, name: str, caller: Terms, day: date, formula: Formula) -> Terms:
        if name not in self.tariff.prices:
            message = _(
                "The formula uses {name}, which is no symbol on {day}.", name=quoted(name), day=day
            )
            raise ContentError.at(formula.location, message, _("State it under 'symbols'."))
        variants = self.tariff.prices[name].version_on(day).variants
        terms = variants.get(None) or variants.get(caller.variant)
        if variants and terms is None:
            raise ContentError.at(
                formula.location,
                _(
                    "{caller} uses {name}, with the variants {variants}.",
                    caller=caller.label,
                    name=name,
                    variants=", ".join(map(str, variants)),
                ),
                _("Give {price} variants with the same ids.", price=caller.price),
            )
        if terms is None or not terms.applies_on(day):
            raise ContentError.at(
                formula.location,
                _(
                    "{caller} needs the price {name} of {day}, when that does not apply.",
                    caller=caller.label,
                    name=name,
                    day=day,
                ),
                _("Align their 'from' and 'until', or state another formula under 'changes'."),
            )
        return terms

    def earlier_symbol(self, name: str, caller: Terms, day: date) -> Input:
        """Return a symbol's value on the day: the one that a released price was computed from."""
        variants = self.tariff.prices[caller.price].version_on(day).variants
        terms = variants.get(caller.variant) or variants.get(None)
        symbol = terms.symbols.get(name) if terms else None
        # If the symbol did not exist or had no adjustment days then, use today's definition.
        if not terms or not symbol:
            terms = caller
        elif not (terms.adjusts or symbol.adjusts):
            unchanged = symbol == caller.symbols[name]
            terms = caller if unchanged or symbol.has_relative_mean else terms
        paid = self._released_value(terms, day) if terms is variants.get(terms.variant) else None
        released = (
            next((value for value in paid.inputs if value.key == name), None) if paid else None
        )
        computed = cast(Input, self._result(Task(terms, day, name)))
        return released if released and _series(released) == _series(computed) else computed


def _series(value: Input) -> object:
    """What must be the same for a released value to be set against today's."""
    return value.kind, value.index, value.base, value.unit


def applying(price: Price, day: date) -> list[Terms]:
    return [terms for terms in price.version_on(day).variants.values() if terms.applies_on(day)]


def _circle_problem(path: list[Task], repeated: Task) -> Problem:
    members = [task.terms for task in path[path.index(repeated) :]]
    names = " -> ".join(terms.label for terms in (*members, members[0]))
    return Problem(
        members[0].lines.get("formula", members[0].location),
        _("These prices are computed from each other in a circle: {names}.", names=names),
        _("Break the circle, or use previous(...) for the price before the adjustment."),
    )

"""What `of`, `scales` and `instead_of` must satisfy."""

from collections.abc import Iterator
from graphlib import CycleError, TopologicalSorter

from site_builder.language import _
from site_builder.model import limits
from site_builder.model.problems import Problem, quoted, suggestion
from site_builder.model.tariff import Tariff, Terms
from site_builder.model.units import is_percent


def link_problems(tariff: Tariff) -> Iterator[Problem]:
    all_terms = [terms for terms in tariff.all_terms() if not terms.faulty]
    for terms in all_terms:
        yield from _own_problems(terms)
        for key in ("of", "scales", "instead_of"):
            for price in getattr(terms.billing, key):
                named = [other for other in all_terms if other.price == price]
                if price in tariff.prices:
                    yield from _named_problems(terms, key, named)
                else:
                    message = _(
                        "'{key}' names {price}, which is no price of this tariff.",
                        key=key,
                        price=quoted(price),
                    )
                    yield Problem(terms.lines[key], message, suggestion(price, tariff.prices))
    yield from _chain_problems(all_terms)


def _own_problems(terms: Terms) -> Iterator[Problem]:
    billing = terms.billing
    if billing.of and billing.scales:
        yield Problem(
            terms.lines["scales"],
            _("{price} has both 'of' and 'scales'.", price=terms.label),
            _("Keep 'of' for a surcharge or discount, or 'scales' for a factor such as 70 %."),
        )
    if billing.is_percentage and not is_percent(terms.unit):
        yield Problem(
            terms.lines["of" if billing.of else "scales"],
            _(
                "{price} is a percentage of other prices, but its unit is {unit}.",
                price=terms.label,
                unit=quoted(terms.unit),
            ),
            _("Write 'unit: \"%\"'."),
        )
    if billing.is_percentage and terms.gross:
        message = _("{price} is a percentage, which is the same net and gross.", price=terms.label)
        yield Problem(terms.lines["gross"], message, _("State it as 'net'."))
    if billing.is_percentage and billing.banding == "zones":
        message = _(
            "{price} is a percentage, which has no quantity to slice into zones.", price=terms.label
        )
        yield Problem(terms.lines["banding"], message, _("Use 'banding: whole'."))
    if billing.scales and terms.net and terms.net.value < 0:
        message = _("{price} would multiply prices by {net} %.", price=terms.label, net=terms.net)
        cure = _("Use 'of' for a discount, or state the part that is paid, such as 90.")
        yield Problem(terms.lines["net"], message, cure)
    if billing.instead_of and billing.billed == "true":
        yield Problem(
            terms.lines["billed"],
            _(
                "{price} would always replace {instead_of}.",
                price=terms.label,
                instead_of=billing.instead_of[0],
            ),
            _("Remove 'billed'. A price that changes for everyone goes under 'changes'."),
        )


def _named_problems(terms: Terms, key: str, named: list[Terms]) -> Iterator[Problem]:
    where = terms.lines[key]
    if named and all(other.billing.billed == "false" for other in named):
        message = _("'{key}' names {price}, which is never billed.", key=key, price=named[0].price)
        yield Problem(where, message, _("Name the prices that are on the bill."))
    for other in named:
        if other.price == terms.price:
            yield Problem(
                where,
                _("'{key}' of {price} names itself.", key=key, price=terms.price),
                _("Name other prices."),
            )
        elif key == "instead_of" and other.billing.instead_of:
            message = _(
                "{price} itself replaces {instead_of}.",
                price=other.price,
                instead_of=other.billing.instead_of[0],
            )
            yield Problem(
                where,
                message,
                _("Name {instead_of} here too.", instead_of=other.billing.instead_of[0]),
            )
        elif key != "instead_of" and other.billing.scales:
            message = _(
                "'{key}' names {price}, which is a factor and has no line on a bill.",
                key=key,
                price=other.price,
            )
            yield Problem(where, message, _("Name the prices that it scales."))
        elif key == "scales" and other.billing.of:
            message = _("'scales' names {price}, which is itself a percentage.", price=other.price)
            yield Problem(
                where, message, _("Scale the prices that it is taken of, and it follows.")
            )


def _chain_problems(all_terms: list[Terms]) -> Iterator[Problem]:
    """A percentage may be taken of another, but not in a circle or without end."""
    surcharges = {terms.price: terms for terms in all_terms if terms.billing.of}
    bases: dict[str, set[str]] = {price: set() for price in surcharges}
    for terms in all_terms:
        if terms.billing.of:
            bases[terms.price] |= set(terms.billing.of) - {terms.price}
            # A price that stands in for another is part of whatever that one is.
            for user in all_terms:
                if set(user.billing.of) & set(terms.billing.instead_of):
                    bases[user.price].add(terms.price)
    if len(surcharges) > limits.PERCENTAGES:
        message = _(
            "More than {percentages} prices are percentages of others.",
            percentages=limits.PERCENTAGES,
        )
        yield Problem(next(reversed(surcharges.values())).lines["of"], message, _("Combine some."))
    try:
        TopologicalSorter(bases).prepare()
    except CycleError as error:
        circle = error.args[1]
        message = _(
            "These percentages are taken of each other in a circle: {circle}.",
            circle=" -> ".join(circle),
        )
        yield Problem(
            surcharges[circle[0]].lines["of"], message, _("Remove one of them from 'of'.")
        )

"""Refuses a number such as `1.200` where it could mean either 1200 or 1.20."""

from site_builder.formula.parser import parse
from site_builder.formula.structure import bare_amounts
from site_builder.formula.tokens import tokenize
from site_builder.loading.fields import Fields, Reader
from site_builder.model.expression import Number, names_in
from site_builder.model.notation import NotationError, refuse_possible_thousand
from site_builder.model.problems import Location
from site_builder.model.units import is_flat, quantity_unit


def may_be_thousands(unit: str) -> bool:
    return is_flat(unit) or quantity_unit(unit) in ("kWh", "MWh", "kW", "l/h")


def refuse_ambiguous(text: str, name: str, location: Location, reader: Reader) -> None:
    try:
        refuse_possible_thousand(text)
    except NotationError as error:
        reader.report(location, f"{name}: {error.message}", error.cure)


def _names_in_use(price: Fields) -> set[str]:
    """Return the names that the price's formula uses, directly or through other symbols."""
    symbols = price.section("symbols")
    used: set[str] = set()
    formulas = [price.value("formula")]
    for formula in filter(None, formulas):
        for name in {name.name for name in names_in(parse(formula))} - used:
            used.add(name)
            formulas.append(symbols.section(name).value("formula"))
    return used


def refuse_ambiguous_amounts(price: Fields, unit: str, reader: Reader) -> None:
    is_large = is_flat(unit)
    for key in price.stated("net", "gross") if is_large else ():
        refuse_ambiguous(price[key].value.text, key, price.where(key), reader)
    if is_large and (formula := price.value("formula")):
        # Only amounts are ambiguous. The 1.025 in `previous(GP) * 1.025` is a factor.
        amounts = {str(n.amount) for n in bare_amounts(parse(formula)) if isinstance(n, Number)}
        for token in tokenize(formula) if amounts else ():
            if token.text in amounts:
                refuse_ambiguous(token.text, "formula", price.where("formula"), reader)
    used = _names_in_use(price) if is_large else set()
    for name, entry in price.value("symbols", {}).items():
        symbol: Fields | None = entry.value
        if not symbol or symbol.stated("index", "formula"):
            continue
        if may_be_thousands(symbol.value("unit")) if symbol.stated("unit") else name in used:
            for number in (symbol.get("value"), *symbol.value("by_year", {}).values()):
                if number and number.value:
                    line = number.location if number.location.file else entry.location
                    refuse_ambiguous(number.value.text, name, line, reader)

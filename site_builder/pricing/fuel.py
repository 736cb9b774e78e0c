"""Which values of a clause are fuel costs."""

from site_builder.formula.parser import parse
from site_builder.model.expression import names_in
from site_builder.pricing.replay import inputs_by_key, moving_keys
from site_builder.pricing.results import Calculation


def fuel_leaves(calculation: Calculation) -> set[str]:
    """Return the moving symbols that have the role `fuel`, or inherit it from a formula."""
    inputs = inputs_by_key(calculation)
    keys = {symbol.key for symbol in calculation.inputs if symbol.role == "fuel"}
    for symbol in reversed(calculation.inputs):
        if symbol.key in keys and symbol.formula:
            inner = (inputs.get(name.key) for name in names_in(parse(symbol.formula)))
            keys.update(part.key for part in inner if part and part.role is None)
    return {key for key in keys & moving_keys(calculation) if inputs[key].kind != "previous"}

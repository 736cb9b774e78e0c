"""Refuses a tariff whose variants, changes and symbols multiply, before they are resolved."""

from site_builder.loading.fields import Fields
from site_builder.model import limits
from site_builder.model.problems import ContentError

_VARIANT = 10  # resolving one takes as long as ten symbols do
_CHARACTERS_PER_POINT = 4


def refuse_oversize(inherited: Fields, prices: Fields) -> None:
    size, everywhere = 0, _parts(inherited)
    for name, price in prices.values_by_key().items():
        changes = price.value("changes", Fields(price.location)).values_by_key()
        shared, shared_size = dict(everywhere), sum(everywhere.values())
        variants: dict[str, dict[str, int]] = {}
        own_size, starts = 0, set()
        for layer in (price, *(changes[day] for day in sorted(changes))):
            shared_size += _lay_over(shared, layer)
            stated = layer.value("variants", Fields(layer.location))
            for variant in stated:
                own = stated.value(variant, Fields(layer.location))
                own_size += _lay_over(variants.setdefault(variant, {}), own)
                starts.add(own.value("from"))
            # The bands are checked for each day on which a variant starts.
            size += (len(variants) or 1) * (_VARIANT + shared_size + len(starts)) + own_size
            if size > limits.TARIFF_SIZE:
                raise ContentError.at(
                    prices.where(name),
                    "Variants, changes, symbols and formulas multiply past the limit of "
                    f"{limits.TARIFF_SIZE} for the size of a tariff.",
                    "Split the tariff, or move values that change often into an index.",
                )


def _lay_over(parts: dict[str, int], layer: Fields) -> int:
    """Returns by how much the sum of `parts` has grown."""
    nearer = _parts(layer)
    growth = sum(size - parts.get(name, 0) for name, size in nearer.items())
    parts.update(nearer)
    return growth


def _parts(settings: Fields) -> dict[str, int]:
    """The size of each symbol, and of the other keys that can be long."""
    symbols = settings.value("symbols", Fields(settings.location))
    parts = {f"symbol {name}": 1 + _own_size(entry.value) for name, entry in symbols.items()}
    for key in settings.stated("formula", "also", "vat"):
        parts[key] = len(settings.value(key)) // (_CHARACTERS_PER_POINT if key == "formula" else 1)
    return parts


def _own_size(symbol: Fields | None) -> int:
    if not symbol:
        return 0
    formula, years = symbol.value("formula", ""), symbol.value("by_year", ())
    return len(formula) // _CHARACTERS_PER_POINT + len(years)

"""Refuses a tariff that would take too long to resolve, by estimating its size first."""

from site_builder.language import _
from site_builder.loading.fields import Fields
from site_builder.model import limits
from site_builder.model.problems import ContentError

_VARIANT_SIZE = 10  # resolving a variant takes as long as ten symbols do
_CHARACTERS_PER_POINT = 4


def refuse_oversize(inherited: Fields, prices: Fields) -> None:
    size, tariff_sizes = 0, _sizes(inherited)
    for name, price in prices.values_by_key().items():
        changes = price.section("changes").values_by_key()
        shared, shared_size = dict(tariff_sizes), sum(tariff_sizes.values())
        variants: dict[str, dict[str, int]] = {}
        own_size, starts = 0, set()
        for layer in (price, *(changes[day] for day in sorted(changes))):
            shared_size += _update_sizes(shared, layer)
            stated = layer.section("variants")
            for variant in stated:
                own = stated.section(variant)
                own_size += _update_sizes(variants.setdefault(variant, {}), own)
                starts.add(own.value("from"))
            # The bands are checked for each day on which a variant starts.
            size += (len(variants) or 1) * (_VARIANT_SIZE + shared_size + len(starts)) + own_size
            if size > limits.TARIFF_SIZE:
                raise ContentError.at(
                    prices.where(name),
                    _(
                        "Variants, changes, symbols and formulas multiply past the limit of "
                        "{tariff_size} for the size of a tariff.",
                        tariff_size=limits.TARIFF_SIZE,
                    ),
                    _("Split the tariff, or move values that change often into an index."),
                )


def _update_sizes(sizes: dict[str, int], layer: Fields) -> int:
    """Update `sizes` with the settings of `layer`, and return by how much their sum grew."""
    overriding = _sizes(layer)
    growth = sum(size - sizes.get(name, 0) for name, size in overriding.items())
    sizes.update(overriding)
    return growth


def _sizes(settings: Fields) -> dict[str, int]:
    """Return the size of each symbol, and of the other keys that can be long."""
    symbols = settings.section("symbols")
    sizes = {f"symbol {name}": 1 + _symbol_size(entry.value) for name, entry in symbols.items()}
    for key in settings.stated("formula", "also", "vat", "postponed"):
        sizes[key] = len(settings.value(key)) // (_CHARACTERS_PER_POINT if key == "formula" else 1)
    return sizes


def _symbol_size(symbol: Fields | None) -> int:
    if not symbol:
        return 0
    formula, years = symbol.value("formula", ""), symbol.value("by_year", ())
    return len(formula) // _CHARACTERS_PER_POINT + len(years) + len(symbol.section("postponed"))

"""Checks a symbol against the index that it names."""

from collections.abc import Collection, Iterator, Mapping
from functools import partial

from site_builder.language import _
from site_builder.model.index import Index
from site_builder.model.problems import Problem, quoted, suggestion
from site_builder.model.symbol import PRODUCT_PLACEHOLDERS, Symbol
from site_builder.model.units import conversion_factor, is_common


def index_outline(index: Index) -> object:
    """Return the parts of an index that these checks depend on, which exclude its values."""
    return (index.unit, index.base, [base.year for base in index.bases], bool(index.products))


def index_problems(
    symbol: Symbol, indices: Mapping[str, Index], index_files: Collection[str]
) -> Iterator[Problem]:
    """Yield the symbol's problems. `index_files` includes indices that could not be read."""

    name, problem = quoted(symbol.id), partial(Problem, symbol.location)

    if not symbol.index:
        if symbol.chain_from:
            yield problem(
                _("The symbol {name} has 'chain_from', but no index.", name=name), _("Add 'index'.")
            )
        return
    if symbol.index not in index_files:
        yield problem(
            _(
                "The symbol {name} names the index {index}, which is not in content/indices.",
                name=name,
                index=quoted(symbol.index),
            ),
            suggestion(symbol.index, index_files),
        )
    if not (index := indices.get(symbol.index)):
        return
    years = [base.year for base in index.bases] or ([index.base] if index.base else [])
    for key, year in (("base", symbol.base), ("chain_from", symbol.chain_from)):
        if year and year not in years and (symbol.reads_index or key == "chain_from"):
            yield problem(
                _(
                    "The symbol {name} has '{key}: {year}', but {file} has no such base year.",
                    name=name,
                    key=key,
                    year=year,
                    file=index.location.file,
                ),
                _("Choose from: {years}.", years=", ".join(map(str, years)))
                if years
                else _("Remove '{key}'.", key=key),
            )
    if not symbol.reads_index:
        return
    if index.products and not symbol.product:
        yield problem(
            _("The symbol {name} names no product.", name=name),
            _("Add 'product'. {suggestion}", suggestion=suggestion("", index.products)),
        )
    elif symbol.product and not index.products:
        yield problem(
            _(
                "The symbol {name} has a product, but {file} has none.",
                name=name,
                file=index.location.file,
            ),
            _("Remove 'product'."),
        )
    elif set("{}") & set(PRODUCT_PLACEHOLDERS.sub("", symbol.product)):
        yield problem(
            _(
                "The symbol {name} has an unknown placeholder in {product}.",
                name=name,
                product=quoted(symbol.product),
            ),
            _("Use {{yy}}, {{yyyy}}, {{q}} or {{season}}."),
        )
    if symbol.unit and index.unit and conversion_factor(index.unit, symbol.unit) is None:
        yield problem(
            _(
                "The symbol {name} is in {symbol_unit}, to which the index's {index_unit} cannot "
                "be converted.",
                name=name,
                symbol_unit=symbol.unit,
                index_unit=index.unit,
            ),
            _("Remove 'unit', or convert it in a formula."),
        )
    elif not index.unit and is_common(symbol.unit):
        yield problem(
            _(
                "The symbol {name} is in {unit}, but {file} states no unit.",
                name=name,
                unit=symbol.unit,
                file=index.location.file,
            ),
            _("Add the index's 'unit' there, or remove it here."),
        )

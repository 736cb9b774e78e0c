"""Checks a symbol against the index that it names."""

from collections.abc import Collection, Iterator, Mapping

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

    def problem(message: str, cure: str) -> Problem:
        return Problem(symbol.location, f"The symbol {quoted(symbol.id)} {message}", cure)

    if not symbol.index:
        if symbol.chain_from:
            yield problem("has 'chain_from', but no index.", "Add 'index'.")
        return
    if symbol.index not in index_files:
        yield problem(
            f"names the index {quoted(symbol.index)}, which is not in content/indices.",
            suggestion(symbol.index, index_files),
        )
    if not (index := indices.get(symbol.index)):
        return
    years = [base.year for base in index.bases] or ([index.base] if index.base else [])
    for key, year in (("base", symbol.base), ("chain_from", symbol.chain_from)):
        if year and year not in years and (symbol.reads_index or key == "chain_from"):
            yield problem(
                f"has '{key}: {year}', but {index.location.file} has no such base year.",
                f"Choose from: {', '.join(map(str, years))}." if years else f"Remove '{key}'.",
            )
    if not symbol.reads_index:
        return
    if index.products and not symbol.product:
        yield problem("names no product.", f"Add 'product'. {suggestion('', index.products)}")
    elif symbol.product and not index.products:
        yield problem(f"has a product, but {index.location.file} has none.", "Remove 'product'.")
    elif set("{}") & set(PRODUCT_PLACEHOLDERS.sub("", symbol.product)):
        yield problem(
            f"has an unknown placeholder in {quoted(symbol.product)}.",
            "Use {yy}, {yyyy}, {q} or {season}.",
        )
    if symbol.unit and index.unit and conversion_factor(index.unit, symbol.unit) is None:
        yield problem(
            f"is in {symbol.unit}, to which the index's {index.unit} cannot be converted.",
            "Remove 'unit', or convert it in a formula.",
        )
    elif not index.unit and is_common(symbol.unit):
        yield problem(
            f"is in {symbol.unit}, but {index.location.file} states no unit.",
            "Add the index's 'unit' there, or remove it here.",
        )

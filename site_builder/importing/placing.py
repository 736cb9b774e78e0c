"""Decides under which keys of an index file a download's values belong."""

import re
from functools import partial

from site_builder.importing.changes import KeyPath
from site_builder.importing.index_file import IndexFile
from site_builder.importing.reading.download import Offer
from site_builder.importing.reading.table import tidy
from site_builder.importing.reading.values import Run
from site_builder.language import _
from site_builder.model.index import Index, Series
from site_builder.model.periods import Period
from site_builder.model.problems import ContentError, Location, quoted, suggestion


def place_runs(file: IndexFile, offer: Offer, product: str) -> dict[KeyPath, Run]:
    index, values = file.index, offer.values()
    placed = {}
    for name, run in _by_product(values.runs, tidy(product), offer).items():
        path, series = _destination(file, offer, name)
        # In a series of days, the first of a month is a day like any other.
        if path == ("valid_from",) or (values.from_dates and _holds_days(index, series)):
            run = _as_first_days(run)
        elif index and (index.base or index.bases) and not _holds_days(index, series):
            _refuse_days(index, run, offer)
        placed[path] = run
    return placed


def _by_product(runs: dict[str, Run], product: str, offer: Offer) -> dict[str, Run]:
    if not product:
        return runs
    if "" in runs:
        return {product: runs[""]}
    if product not in runs:
        message = _("The file has no product {product}.", product=quoted(product))
        raise ContentError.at(offer.location, message, suggestion(product, runs))
    return {product: runs[product]}


def _destination(target: IndexFile, offer: Offer, product: str) -> tuple[KeyPath, Series | None]:
    """Return the keys that lead to the values, and the series that is stored there, if any."""
    index, file = target.index, target.name
    other_id = {"cure": _("Import it under another id."), "needs": "other_index"}
    refusal = partial(ContentError.at, offer.location)

    if product:
        stored = index.all_series().values() if index and not index.products else ()
        if any(series.observations for series in stored):
            raise refusal(_("{file} has no products, but this file has.", file=file), **other_id)
        known = index.products if index else {}
        name = next(
            (name for name in known if _letters_and_digits(name) == _letters_and_digits(product)),
            product,
        )
        name = product if product in known else name
        return ("products", name, "values"), known.get(name)
    if index is None:
        return ("values",), None
    if index.products:
        raise refusal(
            _("{file} holds futures by product, but this file has no product column.", file=file),
            _("Head that column 'Produkt', or name the product."),
            needs="product",
        )
    if index.bases:
        year = offer.heading.base
        if year is None and len(index.bases) > 1:
            raise refusal(
                _(
                    "{file} has several bases, and this file does not say which one it is on.",
                    file=file,
                ),
                _(
                    "Add the base to the column's heading, such as {year}=100.",
                    year=index.bases[-1].year,
                ),
            )
        name = str(year or index.bases[0].year)
        return ("bases", name, "values"), index.all_series().get(name)
    if index.series and (
        index.series.valid_from or index.series.known_until or target.states_valid_from
    ):
        if offer.origin.publisher:
            raise refusal(
                _(
                    "{file} holds values that stay in force ('valid_from'), but this file has a "
                    "value for each period.",
                    file=file,
                ),
                **other_id,
            )
        return ("valid_from",), index.series
    return ("values",), index.series


def _refuse_days(index: Index, run: Run, offer: Offer) -> None:
    """Refuse single days for a monthly index, as one mistyped date turns a column into days."""
    for period, value in run.values.items():
        if period.first.day > 1:
            raise ContentError.at(
                Location(offer.location.file, value.line),
                _(
                    "{period} is a single day, but {file} holds no daily values.",
                    period=period,
                    file=index.location.file,
                ),
                _("Write a month as 2024-01, or as its first day."),
            )


def _letters_and_digits(product: str) -> str:
    return re.sub(r"[\W_]", "", product.casefold())


def _holds_days(index: Index | None, series: Series | None) -> bool:
    related = [series] if series else list(index.products.values()) if index else []
    return any(period.kind == "day" for other in related for period in other.values)


def _as_first_days(run: Run) -> Run:
    return Run(
        {Period(period.first, period.first): value for period, value in run.values.items()},
        {Period(period.first, period.first) for period in run.marked},
    )

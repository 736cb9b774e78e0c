"""A tariff's price table for other websites: a page for an iframe, and a fragment."""

from datetime import date
from functools import cache, partial
from typing import Any

from site_builder.pricing.results import vat_rates_of
from site_builder.rendering import addresses
from site_builder.rendering.site.context import Context
from site_builder.rendering.site.endings import lapse_sentence
from site_builder.rendering.site.views import Edition, TariffView
from site_builder.sheets.price_notes import price_notes
from site_builder.sheets.price_tables import PriceTables
from site_builder.sheets.totals import totals_on
from site_builder.timeline.adjustments import earliest


def _table_values(view: TariffView, today: date) -> dict[str, Any]:
    """The template's values for a day: the featured sheet's table, and those announced."""
    edition = view.featured(today)
    if edition is None:
        return {"tariff": view, "edition": None}
    announced = (sheet for sheet in view.having("announced", today) if sheet is not edition)
    return {
        "tariff": view,
        "status": view.status(edition, today),
        "lapse": lapse_sentence(view, edition),
        "announced": [_table(view, sheet, today) for sheet in announced],
        **_table(view, edition, today),
    }


def _table(view: TariffView, edition: Edition, today: date) -> dict[str, Any]:
    """The sheet's prices on the day nearest to today."""
    day = view.nearest_day(edition, today)
    periods = [(period, last) for period, last in view.periods(edition) if period.holds_on(day)]
    tables, totals = PriceTables(edition.figures), totals_on(edition.figures, day)
    last_day = earliest(view.last_day(edition), *(last for _, last in periods))
    return {
        "edition": edition,
        "first_day": max((period.first for period, _ in periods), default=day),
        "last_day": None if edition.is_void else view.known(last_day),
        "groups": tables.groups_of_a_day([period for period, _ in periods], totals),
        "notes": price_notes(edition.figures, edition.figures.values_on(day), totals),
        "vat_rates": vat_rates_of(edition.figures.values_on(day)),
    }


def embed_page(context: Context, view: TariffView) -> bytes:
    path = addresses.tariff(view.id, "embed.html")
    values = cache(partial(_table_values, view))
    phases = context.phases(view, values)
    return context.html(
        path, "embed.html", phases=phases, values_on=values, **values(context.today)
    )


def fragment(context: Context, view: TariffView) -> bytes:
    """The table as HTML to paste into another page.

    It is ASCII, as a fragment cannot declare its encoding, and has no braces, which a CMS may run.
    """
    path = addresses.tariff(view.id, "fragment.html")
    html = context.html(path, "fragment.html", **_table_values(view, context.today))
    return html.decode().encode("ascii", "xmlcharrefreplace").replace(b"{", b"&#123;")

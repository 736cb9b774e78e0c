"""A tariff's price table for other websites: a page for an iframe, and a fragment."""

from typing import Any

from site_builder.rendering import addresses
from site_builder.rendering.site.context import Context
from site_builder.rendering.site.views import TariffView
from site_builder.sheets.price_tables import PriceTables


def _table_values(context: Context, view: TariffView) -> dict[str, Any]:
    """The template's values for the featured sheet, on the day nearest to today."""
    edition = view.featured(context.today)
    if edition is None:
        return {"tariff": view, "edition": None}
    end, day = view.last_day(edition), view.nearest_day(edition, context.today)
    periods = [(period, last) for period, last in view.periods(edition) if period.holds_on(day)]
    tables = PriceTables(edition.figures)
    return {
        "tariff": view,
        "edition": edition,
        "status": view.status(edition, context.today),
        "first_day": max((period.first for period, _ in periods), default=day),
        "last_day": min((last for _, last in periods if last), default=end),
        "groups": [tables.group(period) for period, _ in periods],
        "vat_rates": list(dict.fromkeys(v.vat_percent for v in edition.figures.values_on(day))),
    }


def embed_page(context: Context, view: TariffView) -> bytes:
    path = addresses.tariff(view.id, "embed.html")
    return context.html(path, "embed.html", **_table_values(context, view))


def fragment(context: Context, view: TariffView) -> bytes:
    """The table as HTML to paste into another page.

    It is ASCII, as a fragment cannot declare its encoding, and has no braces, which a CMS may run.
    """
    path = addresses.tariff(view.id, "fragment.html")
    html = context.html(path, "fragment.html", **_table_values(context, view))
    return html.decode().encode("ascii", "xmlcharrefreplace").replace(b"{", b"&#123;")

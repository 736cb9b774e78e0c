"""A tariff's price table for other websites: a page for an iframe, and a fragment."""

from typing import Any

from site_builder.rendering import addresses
from site_builder.rendering.site.context import Context
from site_builder.rendering.site.views import TariffView
from site_builder.sheets.price_tables import PriceTables


def _table_values(context: Context, view: TariffView) -> dict[str, Any]:
    """Today's prices; else the first of the coming sheet, or the last of the latest."""
    edition = view.featured(context.today)
    if edition is None:
        return {"tariff": view, "edition": None}
    end, day = view.last_day(edition), view.nearest_day(edition, context.today)
    periods = [each for each in view.periods(edition) if each[0].holds_on(day)]
    tables = PriceTables(edition.figures)
    return {
        "tariff": view,
        "edition": edition,
        "status": view.status(edition, context.today),
        "first_day": max((price_period.first for price_period, _ in periods), default=day),
        "last_day": min((last for _, last in periods if last), default=end),
        "groups": [tables.group(price_period) for price_period, _ in periods],
        "vat_rates": list(dict.fromkeys(v.vat_percent for v in edition.figures.values_on(day))),
    }


def embed_page(context: Context, view: TariffView) -> bytes:
    path = addresses.tariff(view.id, "embed.html")
    return context.html(path, "embed.html", **_table_values(context, view))


def fragment(context: Context, view: TariffView) -> bytes:
    """In ASCII, as a fragment cannot declare its encoding; without braces, which a CMS may run."""
    path = addresses.tariff(view.id, "fragment.html")
    html = context.html(path, "fragment.html", **_table_values(context, view))
    return html.decode().encode("ascii", "xmlcharrefreplace").replace(b"{", b"&#123;")

"""The files in one tariff's folder."""

import re
from datetime import date
from functools import cache, partial

from site_builder.model.site import Page
from site_builder.rendering import addresses
from site_builder.rendering.charts.bars import cause_bars
from site_builder.rendering.site.calculator import calculator_model
from site_builder.rendering.site.context import Context, Files
from site_builder.rendering.site.data_files import tariff_data_files
from site_builder.rendering.site.history import PriceHistory, price_histories
from site_builder.rendering.site.price_board import price_board
from site_builder.rendering.site.views import Edition, TariffView

_TERMS = re.compile(r"bedingungen|\bagb\b|\bavb|\bterms\b", re.IGNORECASE)


def tariff_files(context: Context, view: TariffView) -> Files:
    """The tariff's pages and data files, without its PDFs."""
    histories = cache(partial(price_histories, view))
    page = partial(context.html, tariff=view, cause_bars=cause_bars)
    files: Files = {addresses.tariff(view.id): lambda: _tariff_page(context, view, histories())}
    if view.published:
        history = addresses.history(view.id)
        files[history] = lambda: page(history, "history.html", histories=histories())
    for edition, version in view.placements():
        path = addresses.sheet(view.id, edition.stand, version=version)
        latest = next((sheet for sheet in view.published if edition in sheet.replaced), edition)
        files[path] = partial(
            page, path, "sheet.html", edition=edition, latest=latest, version=version
        )
    return files | tariff_data_files(context, view)


def _tariff_page(context: Context, view: TariffView, histories: list[PriceHistory]) -> bytes:
    edition = view.leading(context.today)
    readings = filter(None, (symbol.reading for symbol in edition.figures.all_inputs()))
    return context.html(
        addresses.tariff(view.id),
        "tariff.html",
        tariff=view,
        edition=edition,
        board=price_board(view, edition, context.today),
        costs=calculator_model(view, edition, context.today),
        histories=histories,
        indices={reading.index: reading for reading in readings},
        terms=list(filter(_is_terms_of_supply, context.project.pages.values())),
        cause_bars=cause_bars,
    )


def _is_terms_of_supply(page: Page) -> bool:
    return bool(_TERMS.search(f"{page.id} {page.title}"))


def pdf_editions(view: TariffView, today: date) -> dict[str, Edition]:
    """The path of each PDF in the tariff's folder, with the edition that it shows."""
    paths = {
        addresses.pdf(view.id, edition.stand, version): edition
        for edition, version in view.placements()
    }
    if begun := view.last_begun(today):
        paths[addresses.current_pdf(view.id)] = begun
    return paths

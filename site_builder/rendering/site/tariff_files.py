"""The files in one tariff's folder."""

import re
from datetime import date
from functools import cache, partial
from typing import TypeVar

from site_builder.model.site import Page
from site_builder.pricing.results import Reading
from site_builder.rendering import addresses
from site_builder.rendering.charts.bars import cause_bars
from site_builder.rendering.site.bill_check import bill_check
from site_builder.rendering.site.calculator import calculator_model
from site_builder.rendering.site.context import Context, Files
from site_builder.rendering.site.data_files import tariff_data_files
from site_builder.rendering.site.endings import (
    OUTDATED_COMPARISON,
    lapse_sentence,
    validity_sentence,
)
from site_builder.rendering.site.history import PriceHistory, price_histories
from site_builder.rendering.site.price_board import Board, price_board
from site_builder.rendering.site.views import Edition, TariffView
from site_builder.rendering.site.workbooks import workbook_files

_TERMS = re.compile(r"bedingungen|\bagb\b|\bavb|\bterms\b", re.IGNORECASE)


T = TypeVar("T")


def tariff_files(context: Context, view: TariffView) -> Files:
    """The tariff's pages and data files, without its PDFs."""
    histories = cache(partial(price_histories, view))
    page = partial(context.html, tariff=view)
    own, history = addresses.tariff(view.id), addresses.history(view.id)
    files: Files = {
        path: partial(page, path, "no-sheet.html") for path in (own, history) if view.withdrawn
    }
    if view.published or view.drafts:
        files[own] = lambda: _tariff_page(context, view, histories())
    if view.published:
        files[history] = lambda: page(
            history, "history.html", histories=histories(), cause_bars=cause_bars
        )
    for edition, version in view.placements():
        path = addresses.sheet(view.id, edition.stand, version=version)
        files[path] = partial(_sheet_page, context, path, view, edition, version)
    files |= workbook_files(view)
    return _with_former_addresses(view, files | tariff_data_files(context, view))


def _with_former_addresses(view: TariffView, files: dict[str, T]) -> dict[str, T]:
    """Add a copy of each file under each earlier address. Links in it lead to the new one."""
    copies = {}
    for old in view.formerly:
        for path, file in files.items():
            inner = path.partition("/")[2]
            copies[addresses.tariff(old, inner)] = file
            # A PDF or workbook is named for its tariff. Pages link to the new name, bookmarks to
            # the old.
            folder, _, name = inner.rpartition("/")
            if folder and name.endswith((".pdf", ".xlsx")):
                file_name = addresses.pdf_name if name.endswith(".pdf") else addresses.workbook_name
                stand = date.fromisoformat(folder.partition("/")[0])
                for named in view.formerly:
                    copies[addresses.tariff(old, f"{folder}/{file_name(named, stand)}")] = file
    return files | copies


def _sheet_page(
    context: Context, path: str, view: TariffView, edition: Edition, version: int | None
) -> bytes:
    def state(day: date) -> object:
        return view.status(edition, day), view.current(day)

    return context.html(
        path,
        "withdrawn.html" if view.withdrawal(edition) else "sheet.html",
        tariff=view,
        edition=edition,
        latest=view.latest(edition),
        version=version,
        phases=context.phases(view, state),
        outdated_comparison=OUTDATED_COMPARISON,
        validity_sentence=partial(validity_sentence, view, edition),
        cause_bars=cause_bars,
    )


def _tariff_page(context: Context, view: TariffView, histories: list[PriceHistory]) -> bytes:
    @cache
    def board(day: date) -> Board:
        return price_board(view, view.leading(day), day)

    def state(day: date) -> object:
        return view.leading(day), view.status(view.leading(day), day)

    edition = view.leading(context.today)
    return context.html(
        addresses.tariff(view.id),
        "tariff.html",
        tariff=view,
        edition=edition,
        board=board(context.today),
        board_on=board,
        price_phases=context.phases(view, lambda day: (state(day), board(day))),
        status_phases=context.phases(view, state),
        sheet_phases=context.phases(view, view.leading),
        lapse_sentence=partial(lapse_sentence, view),
        outdated_comparison=OUTDATED_COMPARISON,
        costs=calculator_model(view, edition, context.today),
        billing=bill_check(view, context.project.tariffs.get(view.id)),
        histories=histories,
        indices=_readings(edition),
        indices_of=_readings,
        terms=list(filter(_is_terms_of_supply, context.project.pages.values())),
        cause_bars=cause_bars,
    )


def _readings(edition: Edition) -> dict[str, Reading]:
    """One reading of each index that the sheet uses."""
    readings = filter(None, (symbol.reading for symbol in edition.figures.all_inputs()))
    return {reading.index: reading for reading in readings}


def _is_terms_of_supply(page: Page) -> bool:
    return bool(_TERMS.search(f"{page.id} {page.title}"))


def pdf_editions(view: TariffView, today: date) -> dict[str, Edition]:
    """The path of each PDF in the tariff's folder, with the edition that it shows."""
    paths = {
        addresses.pdf(view.id, edition.stand, version): edition
        for edition, version in view.placements()
    }
    if begun := [sheet for sheet in view.published if sheet.stand <= today and not sheet.is_void]:
        paths[addresses.current_pdf(view.id)] = begun[-1]
    return _with_former_addresses(view, paths)

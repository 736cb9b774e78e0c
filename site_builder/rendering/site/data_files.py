"""A tariff's files for programs and other websites. JSON and CSV are written here."""

import json
from collections.abc import Iterable, Iterator, Sequence
from datetime import date
from functools import partial
from typing import Any

from site_builder.model.periods import ONE_DAY
from site_builder.pricing.figures import PricePeriod
from site_builder.rendering import addresses
from site_builder.rendering.csv_table import Field, csv_table
from site_builder.rendering.price_rows import price_rows
from site_builder.rendering.site.context import Context, Files
from site_builder.rendering.site.embedding import embed_page, fragment
from site_builder.rendering.site.feeds import FEED, tariff_feed
from site_builder.rendering.site.views import Edition, TariffView
from site_builder.sheets import german, labels, licence
from site_builder.timeline.sheets import DatedPeriod

_COLUMNS = (
    *("Tarif", "Preisblatt vom", "Fassung", "Gültig ab", "Gültig bis", "Kennung", "Preis"),
    *("Variante", "Einheit", "Netto", "USt. in %", "Brutto"),
)


def tariff_data_files(context: Context, view: TariffView) -> Files:
    files: Files = {}
    for edition, version in view.placements():
        for name, make in (("prices.json", _sheet_json), ("prices.csv", _sheet_csv)):
            path = addresses.sheet(view.id, edition.stand, name, version)
            files[path] = partial(make, view, edition)
    makers = {
        "prices.json": _tariff_json,
        "prices.csv": _tariff_csv,
        "embed.html": embed_page,
        "fragment.html": fragment,
        FEED: tariff_feed,
    }
    for name, maker in makers.items():
        files[addresses.tariff(view.id, name)] = partial(maker, context, view)
    return files


def _iso(day: date | None) -> str | None:
    return day.isoformat() if day else None


def _json(data: dict[str, Any]) -> bytes:
    return json.dumps(data, indent=1, ensure_ascii=False).encode() + b"\n"


def _sheet_data(
    view: TariffView, edition: Edition, periods: Iterable[DatedPeriod]
) -> dict[str, Any]:
    return {
        "sheet": _iso(edition.stand),
        "valid_until": _iso(view.last_day(edition)),
        "version": edition.version,
        "licences": licence.records([edition.figures]),
        "periods": [
            {
                **row,
                "name": labels.full_name(value, period.values),
                "from": _iso(period.first),
                "until": _iso(last),
            }
            for period, last in periods
            for value in period.values
            for row in price_rows([value])
        ],
    }


def _sheet_json(view: TariffView, edition: Edition) -> bytes:
    prices = price_rows(edition.figures.values_on(edition.stand))
    data = {"tariff": view.id, "on": _iso(edition.stand), "prices": prices, "name": view.name}
    if withdrawal := view.withdrawal(edition):
        ended = {
            "valid_until": _iso(edition.stand - ONE_DAY),
            "withdrawn": {"on": _iso(withdrawal.on), "reason": withdrawal.reason},
        }
        return _json(data | _sheet_data(view, edition, ()) | ended)
    return _json(data | _sheet_data(view, edition, view.periods(edition)))


def _tariff_json(context: Context, view: TariffView) -> bytes:
    today = context.today
    current = view.current(today)
    return _json(
        {
            "tariff": view.id,
            "on": _iso(today),
            "prices": price_rows(current.figures.values_on(today)) if current else [],
            "name": view.name,
            "current_sheet": _iso(current.stand) if current else None,
            "sheets": [
                {
                    "status": view.status(edition, today),
                    **_sheet_data(view, edition, view.valid_periods(edition)),
                }
                for edition in reversed(view.published)
            ],
        }
    )


def _csv_rows(
    view: TariffView, edition: Edition, period: PricePeriod, last: date | None, *more: str
) -> Iterator[list[Field]]:
    """Yield a period's rows. The last field is for the column of remarks."""
    sheet: list[Field] = [view.name, edition.stand, str(edition.version), period.first, last]
    for value in period.values:
        variant = labels.variant(value, period.values)
        for row in value.rows:
            names = (value.label, value.name, variant, german.unit(row.unit))
            vat = "" if value.is_percentage else value.vat_percent
            fields = [*sheet, *names, row.net, vat, row.gross, *more]
            yield [*fields, labels.provisional(value)]


def _sheet_csv(view: TariffView, edition: Edition) -> bytes:
    periods = view.periods(edition)
    rows = (row for dated in periods for row in _csv_rows(view, edition, *dated))
    if view.withdrawal(edition):
        return _csv((*_COLUMNS, "Status"), ([*row, "zurückgezogen"] for row in rows))
    return _csv(_COLUMNS, rows)


def _tariff_csv(context: Context, view: TariffView) -> bytes:
    def status(edition: Edition, period: PricePeriod, last: date | None) -> str:
        if last and last < context.today:
            return "abgelaufen"
        in_force = view.status(edition, context.today) == "current"
        return "aktuell" if in_force and period.first <= context.today else "angekündigt"

    rows = (
        row
        for edition in reversed(view.published)
        for dated in view.valid_periods(edition)
        for row in _csv_rows(view, edition, *dated, status(edition, *dated))
    )
    return _csv((*_COLUMNS, f"Status am {german.short_day(context.today)}"), rows)


def _csv(columns: Sequence[str], rows: Iterable[Sequence[Field]]) -> bytes:
    """Write the table, with the column of remarks only if a row has one."""
    table = list(rows)
    columns = [*columns, "Hinweis"] if any(row[-1] for row in table) else columns
    return csv_table(columns, (row[: len(columns)] for row in table))

"""A tariff's prices for other programs and websites: JSON, CSV, a table to embed, and its feed."""

import csv
import io
import json
import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from datetime import date
from functools import partial
from typing import Any

from site_builder.model.amounts import Amount
from site_builder.pricing.figures import Stretch
from site_builder.rendering import addresses
from site_builder.rendering.price_rows import price_rows
from site_builder.rendering.site.context import Context, Files
from site_builder.rendering.site.feeds import FEED, tariff_feed
from site_builder.rendering.site.views import Edition, TariffView
from site_builder.sheets import german, labels
from site_builder.sheets.price_tables import PriceTables

_COLUMNS = (
    *("Tarif", "Preisblatt vom", "Fassung", "Gültig ab", "Gültig bis", "Kennung", "Preis"),
    *("Variante", "Einheit", "Netto", "USt. in %", "Brutto"),
)
_Field = str | Amount | date | None
_Period = tuple[Stretch, date | None]  # with its last day


def tariff_data_files(context: Context, view: TariffView) -> Files:
    files: Files = {}
    for edition, version in view.placements():
        for name, make in (("prices.json", _sheet_json), ("prices.csv", _sheet_csv)):
            path = addresses.sheet(view.id, edition.stand, name, version)
            files[path] = partial(make, view, edition)
    makers = {
        "prices.json": _tariff_json,
        "prices.csv": _tariff_csv,
        "embed.html": _embed,
        "fragment.html": _fragment,
        FEED: tariff_feed,
    }
    for name, maker in makers.items():
        files[addresses.tariff(view.id, name)] = partial(maker, context, view)
    return files


def _periods(view: TariffView, edition: Edition) -> Iterator[_Period]:
    """A price is vouched for only as long as its sheet is, unless it is announced for later."""
    end = view.last_day(edition)
    for stretch in edition.figures.stretches:
        ends = (stretch.last, end if end and stretch.first <= end else None)
        yield stretch, min(filter(None, ends), default=None)


def _history(view: TariffView, edition: Edition) -> Iterator[_Period]:
    """What a sheet announces for after its end is left to the next sheet, so nothing overlaps."""
    end = None if edition is view.published[-1] else view.last_day(edition)
    return (each for each in _periods(view, edition) if end is None or each[0].first <= end)


def _version(edition: Edition) -> int:
    return edition.released.version if edition.released else 1


def _iso(day: date | None) -> str | None:
    return day.isoformat() if day else None


def _json(data: dict[str, Any]) -> bytes:
    return json.dumps(data, indent=1, ensure_ascii=False).encode() + b"\n"


def _sheet_data(view: TariffView, edition: Edition, periods: Iterable[_Period]) -> dict[str, Any]:
    return {
        "sheet": _iso(edition.stand),
        "valid_until": _iso(view.last_day(edition)),
        "version": _version(edition),
        "periods": [
            {
                **row,
                "name": labels.full_name(value, stretch.values),
                "from": _iso(stretch.first),
                "until": _iso(last),
            }
            for stretch, last in periods
            for value in stretch.values
            for row in price_rows([value])
        ],
    }


def _sheet_json(view: TariffView, edition: Edition) -> bytes:
    prices = price_rows(edition.figures.values_on(edition.stand))
    data = {"tariff": view.id, "on": _iso(edition.stand), "prices": prices, "name": view.name}
    return _json(data | _sheet_data(view, edition, _periods(view, edition)))


def _tariff_json(context: Context, view: TariffView) -> bytes:
    today = context.today
    current = next(iter(view.having("current", today)), None)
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
                    **_sheet_data(view, edition, _history(view, edition)),
                }
                for edition in reversed(view.published)
            ],
        }
    )


def _csv_rows(
    view: TariffView, edition: Edition, stretch: Stretch, last: date | None
) -> Iterator[list[_Field]]:
    sheet: list[_Field] = [view.name, edition.stand, str(_version(edition)), stretch.first, last]
    for value in stretch.values:
        variant = labels.variant(value, stretch.values) if value.variant else ""
        for row in value.rows:
            names = (value.label, value.name, variant, german.unit(row.unit))
            yield [*sheet, *names, row.net, value.vat_percent, row.gross]


def _sheet_csv(view: TariffView, edition: Edition) -> bytes:
    periods = _periods(view, edition)
    return _csv(_COLUMNS, (row for each in periods for row in _csv_rows(view, edition, *each)))


def _tariff_csv(context: Context, view: TariffView) -> bytes:
    def status(edition: Edition, stretch: Stretch, last: date | None) -> str:
        if last and last < context.today:
            return "abgelaufen"
        in_force = view.status(edition, context.today) == "current"
        return "aktuell" if in_force and stretch.first <= context.today else "angekündigt"

    rows = (
        [*row, status(edition, *period)]
        for edition in reversed(view.published)
        for period in _history(view, edition)
        for row in _csv_rows(view, edition, *period)
    )
    return _csv((*_COLUMNS, f"Status am {german.short_day(context.today)}"), rows)


def _csv(columns: Sequence[str], rows: Iterable[Sequence[_Field]]) -> bytes:
    """As a German Excel opens it with a double click."""
    text = io.StringIO()
    writer = csv.writer(text, delimiter=";", lineterminator="\r\n")
    writer.writerow(columns)
    writer.writerows(map(_csv_field, row) for row in rows)
    return text.getvalue().encode("utf-8-sig")


def _csv_field(value: _Field) -> str:
    if isinstance(value, Amount):
        return str(value).replace(".", ",")
    if isinstance(value, date):
        return german.short_day(value)
    text = " ".join((value or "").split())
    # A spreadsheet would run such a name as a formula.
    return f"'{text}" if unicodedata.normalize("NFKC", text).startswith(tuple("=+-@")) else text


def _table_values(context: Context, view: TariffView) -> dict[str, Any]:
    """Today's prices; else the first of the coming sheet, or the last of the latest."""
    edition = view.featured(context.today)
    if edition is None:
        return {"tariff": view, "edition": None}
    end = view.last_day(edition)
    day = max(edition.stand, min(context.today, end or context.today))
    periods = [each for each in _periods(view, edition) if each[0].holds_on(day)]
    tables = PriceTables(edition.figures)
    return {
        "tariff": view,
        "edition": edition,
        "status": view.status(edition, context.today),
        "first_day": max((stretch.first for stretch, _ in periods), default=day),
        "last_day": min((last for _, last in periods if last), default=end),
        "groups": [tables.group(stretch) for stretch, _ in periods],
        "vat_rates": list(dict.fromkeys(v.vat_percent for v in edition.figures.values_on(day))),
    }


def _embed(context: Context, view: TariffView) -> bytes:
    path = addresses.tariff(view.id, "embed.html")
    return context.html(path, "embed.html", **_table_values(context, view))


def _fragment(context: Context, view: TariffView) -> bytes:
    """In ASCII, as a fragment cannot declare its encoding; without braces, which a CMS may run."""
    path = addresses.tariff(view.id, "fragment.html")
    html = context.html(path, "fragment.html", **_table_values(context, view))
    return html.decode().encode("ascii", "xmlcharrefreplace").replace(b"{", b"&#123;")

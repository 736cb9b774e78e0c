"""Prices as the rows that the prices service returns and the published data files hold."""

from collections.abc import Iterable
from typing import Any

from site_builder.pricing.results import PriceValue


def price_rows(values: Iterable[PriceValue]) -> list[dict[str, Any]]:
    return [
        {
            "id": value.id,
            "variant": value.variant,
            "unit": row.unit,
            "net": str(row.net),
            "vat_percent": None if value.is_percentage else str(value.vat_percent),
            "gross": str(row.gross),
            "since": value.since.isoformat() if value.since else None,
            "provisional": value.provisional,
        }
        for value in values
        for row in value.rows
    ]

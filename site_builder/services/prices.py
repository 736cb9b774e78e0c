"""Computes the prices of a tariff on a day."""

from datetime import date
from pathlib import Path
from typing import Any

from site_builder.loading.project import load_project
from site_builder.model.notation import require_known_years
from site_builder.releasing.tariffs import find_tariff_id, tariff_pricer
from site_builder.rendering.price_rows import price_rows


def prices(tariff: str, on: date, *, project: str | Path = ".") -> dict[str, Any]:
    """Return the prices that apply on the day, with a row for each variant and each unit."""
    require_known_years(on)
    content = load_project(Path(project))
    found = content.tariff(find_tariff_id(content, tariff))
    values = tariff_pricer(content, found).prices_on(on)
    return {"tariff": found.id, "on": on.isoformat(), "prices": price_rows(values)}

"""The files in one tariff's folder."""

import json
from functools import partial

from site_builder.rendering import addresses
from site_builder.rendering.price_rows import price_rows
from site_builder.rendering.site.context import Context, Files
from site_builder.rendering.site.views import Edition, TariffView


def tariff_files(context: Context, view: TariffView) -> Files:
    """All but the PDFs."""
    path = addresses.tariff(view.id)
    files: Files = {path: partial(context.html, path, "tariff.html", tariff=view)}
    for edition, version in _placements(view):
        path = addresses.sheet(view.id, edition.stand, version=version)
        files[path] = partial(
            context.html, path, "sheet.html", tariff=view, edition=edition, version=version
        )
        path = addresses.sheet(view.id, edition.stand, "prices.json", version)
        files[path] = partial(_prices_json, edition)
    return files


def pdf_editions(view: TariffView) -> dict[str, Edition]:
    """The path of each PDF in the tariff's folder, with the sheet that it is of."""
    return {
        addresses.pdf(view.id, each.stand, version): each for each, version in _placements(view)
    }


def _placements(view: TariffView) -> list[tuple[Edition, int | None]]:
    """Each sheet at its date, and each released version at its own address too."""
    found: list[tuple[Edition, int | None]] = []
    for edition in (*view.published, *view.drafts):
        found.append((edition, None))
        found += [(e, e.released.version) for e in (*edition.replaced, edition) if e.released]
    return found


def _prices_json(edition: Edition) -> bytes:
    figures = edition.figures
    data = {
        "tariff": figures.tariff,
        "on": figures.stand.isoformat(),
        "prices": price_rows(figures.values_on(figures.stand)),
    }
    return json.dumps(data, indent=1, ensure_ascii=False).encode() + b"\n"

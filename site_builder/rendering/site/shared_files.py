"""The files that belong to no single tariff."""

from collections.abc import Sequence
from functools import partial

from site_builder.rendering import addresses
from site_builder.rendering.branding import brand_files
from site_builder.rendering.site.context import Context, Files
from site_builder.rendering.site.summary import TariffSummary


def static_files(context: Context) -> Files:
    """Stylesheets, scripts, fonts and the logo, without what only PDFs use."""
    files: Files = {
        addresses.static(name): partial(bytes, data)
        for name, data in brand_files(context.project.site).items()
    }
    for name, path in context.theme.static_files().items():
        if name != "print.css" and not (name.startswith("fonts/sans-") and name.endswith(".ttf")):
            files[addresses.static(name)] = path.read_bytes
    return files


def shared_files(context: Context, tariffs: Sequence[TariffSummary]) -> Files:
    files: Files = {
        addresses.START: partial(context.html, addresses.START, "start.html", tariffs=tariffs)
    }
    for page in context.project.pages.values():
        path = addresses.page(page.id)
        files[path] = partial(context.html, path, "page.html", page=page)
    return files

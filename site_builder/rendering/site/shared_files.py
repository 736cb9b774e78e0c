"""The files that belong to no single tariff."""

from collections.abc import Sequence
from functools import partial
from typing import Any

from site_builder.rendering import addresses
from site_builder.rendering.branding import brand_files
from site_builder.rendering.site.context import Context, Files
from site_builder.rendering.site.feeds import site_feed_files
from site_builder.rendering.site.index_pages import index_pages
from site_builder.rendering.site.places import alphabetical, directory
from site_builder.rendering.site.summary import TariffSummary


def static_files(context: Context) -> Files:
    """Stylesheets, scripts, fonts and the logo, without what only PDFs or previews use."""
    files: Files = {
        addresses.static(name): partial(bytes, data)
        for name, data in brand_files(context.project.site).items()
    }
    icon = addresses.static("favicon.svg")
    files[icon] = partial(context.html, icon, "favicon.svg")
    for name, path in context.theme.static_files().items():
        for_pdf = name == "print.css" or (name.startswith("fonts/sans-") and name.endswith(".ttf"))
        if not for_pdf and (context.preview or not name.startswith("preview/")):
            files[addresses.static(name)] = path.read_bytes
    return files


def shared_files(context: Context, tariffs: Sequence[TariffSummary]) -> Files:
    """The start page, the index pages, the free pages, the feed and the sitemap."""
    files: Files = {}

    def add(path: str, template: str, **values: Any) -> None:
        files[path] = partial(context.html, path, template, **values)

    def overview() -> bytes:
        pages = sorted((make() for make in indices.values()), key=lambda p: alphabetical(p.name))
        return context.html(addresses.INDEX_OVERVIEW, "indices.html", indices=pages)

    def index_page(path: str) -> bytes:
        return context.html(path, "index.html", index=indices[path]())

    tariffs = sorted(tariffs, key=lambda tariff: alphabetical(tariff.name))
    indices = index_pages(context.project, tariffs)
    listed = [tariff for tariff in tariffs if tariff.cards]
    add(addresses.START, "start.html", tariffs=listed, places=directory(listed))
    files[addresses.INDEX_OVERVIEW] = overview
    files |= {path: partial(index_page, path) for path in indices}
    add(addresses.page(addresses.GLOSSARY), "glossary.html")
    for page in context.project.pages.values():
        add(addresses.page(page.id), "page.html", page=page)
    pages = list(files)
    for tariff in listed:
        pages += [addresses.tariff(tariff.id), addresses.history(tariff.id)]
        pages += [addresses.sheet(tariff.id, stand) for stand in tariff.stands]
    news = (entry for tariff in tariffs for entry in tariff.feed)
    return files | site_feed_files(context, pages, news)

"""Atom feeds of new and corrected sheets, and the sitemap."""

import re
import uuid
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date
from functools import partial
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from site_builder.model.periods import ONE_DAY
from site_builder.pricing.figures import Figures
from site_builder.pricing.results import Row
from site_builder.rendering import addresses
from site_builder.rendering.site.context import Context, Files
from site_builder.rendering.site.views import Edition, TariffView
from site_builder.sheets import german, labels
from site_builder.sheets.arithmetic import shown_rows

FEED, SITEMAP = "feed.xml", "sitemap.xml"
_MAX_SITE_FEED_ENTRIES = 200
# Feed readers remember the ids made from this, so it may never change.
_ID_NAMESPACE = uuid.UUID("6f1d0a52-3c4e-4b7a-9a58-2e0c7d91b634")
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")


@dataclass(frozen=True)
class FeedEntry:
    """The news of one version of one sheet. All text is plain."""

    tariff: str
    stand: date
    version: int
    updated: date
    title: str
    text: str
    path: str


def feed_entries(view: TariffView, today: date) -> tuple[FeedEntry, ...]:
    entries = []
    for edition in view.published:
        before = view.before(edition)
        for version in edition.versions:
            entries.append(_entry(view, version, before, today, superseded=version is not edition))
            before = version
    return tuple(entries)


def _entry(
    view: TariffView, edition: Edition, before: Edition | None, today: date, superseded: bool
) -> FeedEntry:
    stand, released, version = edition.stand, edition.released, edition.version
    title = f"{view.name}: Preisblatt vom {german.day(stand)}"
    sentences = [view.notice]
    if superseded:
        sentences.append("Diese Fassung wurde später berichtigt.")
    if released and version > 1:
        title += f", berichtigte Fassung {version}"
        sentences.append(f"Berichtigung: {released.correction.rstrip('.')}.")
    sentences.append(_changes(edition, before))
    if any(period.first > stand for period in edition.figures.stretches):
        sentences.append("Das Preisblatt nennt auch Preise für spätere Zeiträume.")
    return FeedEntry(
        tariff=view.id,
        stand=stand,
        version=version,
        updated=released.on if released else min(stand, today),
        title=title,
        text=" ".join(filter(None, sentences)),
        path=addresses.sheet(view.id, stand, version=version if superseded else None),
    )


def _rows_by_label(figures: Figures, day: date) -> dict[str, tuple[str, Row]]:
    return {
        value.label: (labels.full_name(value, period.values), shown_rows(value)[0])
        for period in figures.stretches
        if period.holds_on(day)
        for value in period.values
    }


def _changes(edition: Edition, before: Edition | None) -> str:
    """Word the changes from `before`: the sheet before, or the version that is corrected."""

    def gross(row: Row) -> str:
        return german.with_unit(row.gross, row.unit)

    stand = edition.stand
    new, old = _rows_by_label(edition.figures, stand), {}
    if before:
        last = min(stand - ONE_DAY, before.figures.until or stand)
        old = _rows_by_label(before.figures, max(before.stand, last))
    parts = []
    for label, (name, row) in new.items():
        if label not in old:
            parts.append(f"{name}: {gross(row)}")
        elif (was := old[label][1]).unit != row.unit or was.gross.value != row.gross.value:
            parts.append(f"{name}: {gross(row)} statt {gross(was)}")
    parts += [f"{name}: entfällt" for label, (name, _) in old.items() if label not in new]
    if not parts:
        return f"Die Bruttopreise zum {german.day(stand)} bleiben gleich."
    heading = "Geänderte Bruttopreise" if before else "Bruttopreise"
    return f"{heading} zum {german.day(stand)} – {'; '.join(parts)}."


def tariff_feed(context: Context, view: TariffView) -> bytes:
    entries = _newest_first(feed_entries(view, context.today))
    return _feed(context, addresses.tariff(view.id, ""), view.name, entries)


def site_feed_files(context: Context, pages: Iterable[str], entries: Iterable[FeedEntry]) -> Files:
    """The site's feed, and a sitemap of `pages` if `base_url` gives them whole addresses."""
    site = context.project.site
    newest = _newest_first(entries)[:_MAX_SITE_FEED_ENTRIES]
    files: Files = {FEED: partial(_feed, context, "", site.title, newest)}
    if site.base_url and not context.preview:
        files[SITEMAP] = partial(_sitemap, site.base_url, sorted(set(pages)))
    return files


def _newest_first(entries: Iterable[FeedEntry]) -> list[FeedEntry]:
    return sorted(entries, key=lambda e: (e.updated, e.stand, e.version, e.tariff), reverse=True)


def _feed(context: Context, folder: str, title: str, entries: Sequence[FeedEntry]) -> bytes:
    """Write an Atom feed. Its ids leave out `base_url`, so that a move repeats no news."""
    site = context.project.site
    root = site.base_url or addresses.root_from(folder)

    def describe(parent: Element, key: str, title: str, updated: date, page: str) -> None:
        name = f"{site.publisher.name}\n{key}"
        SubElement(parent, "id").text = uuid.uuid5(_ID_NAMESPACE, name).urn
        SubElement(parent, "title").text = title
        SubElement(parent, "updated").text = f"{updated}T00:00:00Z"
        SubElement(parent, "link", rel="alternate", type="text/html", href=root + page)

    feed = Element("feed", {"xmlns": "http://www.w3.org/2005/Atom", "xml:lang": "de"})
    updated = entries[0].updated if entries else context.today
    describe(feed, folder, f"{title} – {site.publisher.name}", updated, folder + addresses.START)
    SubElement(feed, "link", rel="self", type="application/atom+xml", href=root + folder + FEED)
    SubElement(feed, "subtitle").text = f"Neue und berichtigte Preisblätter. {site.notice}".strip()
    SubElement(SubElement(feed, "author"), "name").text = site.publisher.name
    for entry in entries:
        element = SubElement(feed, "entry")
        key = addresses.sheet(entry.tariff, entry.stand, "", entry.version)
        describe(element, key, entry.title, entry.updated, entry.path)
        SubElement(element, "summary").text = entry.text
    return _xml(feed)


def _sitemap(base_url: str, pages: Sequence[str]) -> bytes:
    urls = Element("urlset", xmlns="http://www.sitemaps.org/schemas/sitemap/0.9")
    for path in pages:
        SubElement(SubElement(urls, "url"), "loc").text = base_url + path
    return _xml(urls)


def _xml(root: Element) -> bytes:
    indent(root, " ")
    text = _NOT_IN_XML.sub("", tostring(root, encoding="unicode"))
    return f'<?xml version="1.0" encoding="utf-8"?>\n{text}\n'.encode()

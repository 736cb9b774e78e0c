"""Atom feeds of new, corrected and withdrawn sheets, and the sitemap."""

import re
import uuid
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from datetime import date
from functools import partial
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from site_builder.rendering import addresses
from site_builder.rendering.site.context import Context, Files
from site_builder.rendering.site.endings import OUTDATED_COMPARISON, lapse_sentence
from site_builder.rendering.site.views import Edition, TariffView, Withdrawn
from site_builder.sheets import german
from site_builder.sheets.news import price_news

FEED, SITEMAP = "feed.xml", "sitemap.xml"
_MAX_SITE_FEED_ENTRIES = 200
# Feed readers remember the ids made from this, so it may never change.
_ID_NAMESPACE = uuid.UUID("6f1d0a52-3c4e-4b7a-9a58-2e0c7d91b634")
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")


@dataclass(frozen=True)
class FeedEntry:
    """The news of one version of one sheet, or of its withdrawal. All text is plain."""

    key: str  # what its id is made from
    stand: date
    version: int
    updated: date
    title: str
    text: str
    path: str


def feed_entries(view: TariffView, today: date) -> tuple[FeedEntry, ...]:
    entries = []
    for latest in (*view.published, *view.withdrawn):
        for replaced, edition in zip((None, *latest.replaced), latest.versions, strict=True):
            entries.append(entry := _entry(view, edition, replaced, today))
            if withdrawn := edition.withdrawn:
                entries.append(_withdrawal_entry(view, entry, withdrawn))
    return tuple(entries)


def _entry(view: TariffView, edition: Edition, replaced: Edition | None, today: date) -> FeedEntry:
    stand, released, version = edition.stand, edition.released, edition.version
    is_withdrawn, is_latest = view.withdrawal(edition), edition is view.latest(edition)
    title = f"{view.name}: Preisblatt vom {german.day(stand)}"
    sentences = [view.notice]
    if is_withdrawn:
        sentences.append("Diese Fassung wurde später zurückgezogen.")
    elif not is_latest:
        sentences.append("Diese Fassung wurde später berichtigt.")
    if released and version > 1:
        title += f", berichtigte Fassung {version}"
        sentences.append(f"Berichtigung: {released.correction.rstrip('.')}.")
    if replaced and not replaced.withdrawn:
        sentences.append(price_news(edition.figures, replaced.figures))
    else:
        sentences.append(price_news(edition.figures, edition.prices_before))
        sentences.append(OUTDATED_COMPARISON if view.has_outdated_comparison(edition) else "")
    if any(period.first > stand for period in edition.valid_figures.stretches):
        sentences.append("Das Preisblatt nennt auch Preise für spätere Zeiträume.")
    sentences.append(lapse_sentence(view, edition))
    return FeedEntry(
        # A renamed tariff goes on with its first address, so that no news comes twice.
        key=addresses.sheet((*view.formerly, view.id)[0], stand, "", version),
        stand=stand,
        version=version,
        updated=released.on if released else min(stand, today),
        title=title,
        text=" ".join(filter(None, sentences)),
        path=addresses.sheet(view.id, stand, version=None if is_latest else version),
    )


def _withdrawal_entry(view: TariffView, entry: FeedEntry, withdrawn: Withdrawn) -> FeedEntry:
    return replace(
        entry,
        key=f"{entry.key}withdrawn",
        updated=withdrawn.on,
        title=f"{view.name}: Preisblatt vom {german.day(entry.stand)} zurückgezogen",
        text=f"{view.notice} Dieses Preisblatt gilt nicht. Grund: {withdrawn.reason}".strip(),
        path=addresses.sheet(view.id, entry.stand, version=entry.version),
    )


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
    return sorted(entries, key=lambda e: (e.updated, e.stand, e.version, e.key), reverse=True)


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
        describe(element, entry.key, entry.title, entry.updated, entry.path)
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

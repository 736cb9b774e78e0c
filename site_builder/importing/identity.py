"""Checks that a download is the series that the index file holds, and records its source."""

import re
from dataclasses import replace
from urllib.parse import quote

from site_builder.importing.changes import Changes
from site_builder.importing.choice import all_codes, code_set, matching_source, words
from site_builder.importing.reading.download import Offer
from site_builder.importing.reading.headings import BUNDESBANK, DESTATIS, money_unit
from site_builder.language import _
from site_builder.model.index import Index, Source, genesis_link
from site_builder.model.problems import ContentError
from site_builder.model.units import canonical_unit

_GENERIC_WORDS = {
    *("wert", "value", "preis", "price", "index", "kurs", "settlement", "betrag", "in"),
    *("indexwert", "abrechnungspreis", "eur", "ct", "mwh", "kwh", "t", "h"),
}
_BUNDESBANK_SERIES = "https://api.statistiken.bundesbank.de/rest/download"
_CLASSIFICATION = re.compile(r"[A-Z]+[0-9]{2}(?=-)")
_MIN_EQUAL_VALUES = 3


def source_of(offer: Offer, offers: list[Offer]) -> Source:
    heading = offer.heading
    coded = [part for part in heading.parts if part.code]
    codes = [part.code for part in coded]
    headings = (other.heading for other in offers)
    siblings = [other for other in headings if other.codes == codes and not other.is_rate]
    if heading.measure_code and len({other.measure_code for other in siblings}) > 1:
        codes.append(heading.measure_code)
    return Source(
        publisher=offer.origin.publisher,
        table=offer.origin.table,
        code=", ".join(codes),
        variable=", ".join(part.variable for part in coded if part.variable),
        series="" if set(words(heading.label)) <= _GENERIC_WORDS else heading.label,
        url=_link(offer),
    )


def _link(offer: Offer) -> str:
    """Return the address of the series at its publisher, as far as the download tells it."""
    origin = offer.origin
    if origin.publisher == BUNDESBANK:
        flow, _, key = offer.heading.codes[0].partition(".")
        return f"{_BUNDESBANK_SERIES}/{quote(flow)}/{quote(key)}?format=csv&lang=de"
    number = origin.table or origin.statistic
    return genesis_link(number) if origin.publisher == DESTATIS and number else ""


def source_to_record(stored: Source, found: Source, rebased: bool) -> dict[str, str]:
    """Return the keys of `source` to write: those it lacks, or all of them after rebasing."""
    if not found.publisher and (stored.code or stored.table):
        return {}
    if not rebased and stored.code:
        # A variable is valid only with the code and table that it came with.
        same = code_set(stored.code) == code_set(found.code) and stored.table in ("", found.table)
        found = replace(found, variable=found.variable if same else "")
    wanted = {key: getattr(found, key) for key in ("table", "code", "variable", "series")}
    missing = {
        key: text for key, text in wanted.items() if text and (rebased or not getattr(stored, key))
    }
    if url := _link_to_record(stored, found, missing.get("table", stored.table)):
        missing["url"] = url
    if found.publisher and not stored.publisher:
        return {"publisher": found.publisher, **missing}
    return missing


def _link_to_record(stored: Source, found: Source, table: str) -> str:
    """Return the link to write, if any. One that the user chose is never replaced."""
    if found.is_destatis and stored.publisher and not stored.is_destatis:
        return ""  # the statistical offices of the Länder use the same file formats
    url = genesis_link(table) if found.is_destatis and table else found.url
    generated = ("", genesis_link(stored.table or table[:5]))
    return url if stored.url in generated and url != stored.url else ""


def refuse_other_series(index: Index, offer: Offer, offers: list[Offer], other_base: bool) -> None:
    """Refuse a download whose statistic, unit, table or code differs from the index file's."""
    source, heading = index.source, offer.heading
    statistic = source.table[:5] if re.match(r"[0-9]{5}-", source.table) else ""
    if statistic and offer.origin.publisher == BUNDESBANK:
        raise _other_series_error(index, offer)
    if statistic and offer.origin.statistic not in ("", statistic):
        raise _other_series_error(index, offer)
    if _units_differ(index, offer):
        raise _other_series_error(index, offer)
    reclassified = other_base and _classification(source.code) != _classification(heading.codes)
    if source.code and heading.codes and not _codes_agree(source, offer) and not reclassified:
        raise _other_series_error(index, offer)
    # Values on different bases cannot be compared, so another table needs codes to match.
    tables = {source.table, offer.origin.table} - {""}
    if other_base and len(tables) > 1 and not (source.code and heading.codes):
        raise _other_series_error(index, offer)
    same_base = [other for other in offers if other.heading.base == heading.base]
    if (expected := matching_source(same_base, source)) and offer not in expected:
        raise _other_series_error(index, offer)


def refuse_unproven_series(
    index: Index, offer: Offer, found: Source, changes: list[Changes]
) -> None:
    """Refuse a download with another table or label, unless enough of its values agree.

    The same series has different tables and labels in different formats and languages.
    """
    source = index.source
    if not found.publisher and (source.code or source.table):
        return
    other_table = bool(source.table and found.table and source.table != found.table)
    other_label = bool(source.series and found.series and not _labels_agree(source, found))
    if not (other_table or other_label):
        return
    equal = sum(len(series.unchanged) + len(series.reflagged) for series in changes)
    different = sum(len(series.revised) for series in changes)
    if source.code and _codes_agree(source, offer):
        proven = different <= max(equal, _MIN_EQUAL_VALUES - 1)
    else:
        proven = equal >= _MIN_EQUAL_VALUES and equal > 3 * different
    if not proven:
        raise _other_series_error(index, offer)


def _labels_agree(stored: Source, found: Source) -> bool:
    return set(words(stored.series)) == set(words(found.series))


def _codes_agree(source: Source, offer: Offer) -> bool:
    """Whether the codes match, given that a classic table shows fewer than a flat one."""
    stored, shown = code_set(source.code), code_set(offer.heading.codes)
    fewer = bool(shown) and not offer.heading.measure_code and shown <= stored
    return fewer or stored <= all_codes(offer.heading)


def _classification(codes: str | list[str]) -> set[str]:
    """Return prefixes such as `GP09`. A new base may bring `GP19`, with other numbers."""
    return {match[0] for code in code_set(codes) if (match := _CLASSIFICATION.match(code))}


def _units_differ(index: Index, offer: Offer) -> bool:
    ours, theirs = money_unit(index.unit), money_unit(offer.heading.unit)
    if offer.heading.base:
        return bool(ours)
    if index.base or index.bases:
        return bool(theirs)
    if not (ours and theirs):
        return False
    # A column headed `Lohn in EUR` leaves open what the euros are for.
    ours, theirs = (re.sub("€|euro", "eur", canonical_unit(u).lower()) for u in (ours, theirs))
    shared = zip(*(re.split(r" ?/ ?| je | pro ", unit) for unit in (ours, theirs)), strict=False)
    return any(a != b for a, b in shared)


def _other_series_error(index: Index, offer: Offer) -> ContentError:
    source = index.source
    held = [source.table, source.code, source.series or index.name, index.unit]
    offered = [offer.origin.table or offer.origin.statistic, str(offer.heading)]
    return ContentError.at(
        offer.location,
        _(
            "This is another series than the one in {file}.\n  the download:   {offered}\n  the "
            "index file: {held}\n",
            file=index.location.file,
            offered=" ".join(filter(None, offered)),
            held=" ".join(filter(None, held)),
        ),
        _(
            "If it is the same series under a new name, correct 'source' or 'unit' in the index "
            "file first. Otherwise, import it under another id."
        ),
        needs="other_index",
    )

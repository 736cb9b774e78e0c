"""Picks the series of a download that the user or the index file asks for."""

import re
from collections.abc import Callable, Sequence

from site_builder.importing.reading.download import Offer
from site_builder.importing.reading.headings import Heading
from site_builder.language import _
from site_builder.model.index import Source
from site_builder.model.problems import ContentError, Location, quoted

_MAX_LISTED = 60
_SPELLED_OUT = str.maketrans({"ä": "ae", "ö": "oe", "ü": "ue"})


def words(text: str) -> list[str]:
    return re.findall(r"\w+|%", text.casefold().translate(_SPELLED_OUT))


def code_set(codes: str | Sequence[str]) -> set[str]:
    """Return the codes without leading zeros, which Excel drops from a code such as 08."""
    listed = re.split(r"[,\s]+", codes) if isinstance(codes, str) else codes
    return {code.upper().lstrip("0") for code in listed} - {""}


def all_codes(heading: Heading) -> set[str]:
    return code_set([*heading.codes, heading.measure_code])


def choose(offers: list[Offer], wanted: str | None, source: Source, file: str) -> Offer:
    """Return the series that matches `wanted`, or else the one in `source`, or the only one.

    Rates of change are never chosen.
    """
    levels = [offer for offer in offers if not offer.heading.is_rate]
    if not levels:
        raise _rate_error(
            offers[0], _("The file holds only rates of change, not the index itself.")
        )
    if wanted:
        matches = _matching(offers, wanted)
        if not matches:
            raise _ambiguity_error(
                file,
                _("No series matches {wanted}. The file holds:", wanted=quoted(wanted)),
                levels,
            )
        found = [offer for offer in matches if not offer.heading.is_rate]
        if not found:
            raise _rate_error(
                matches[0], _("{wanted} is a rate of change, not an index.", wanted=quoted(wanted))
            )
        if len(found) > 1:
            raise _ambiguity_error(
                file,
                _("{count} series match {wanted}:", count=len(found), wanted=quoted(wanted)),
                found,
            )
        return found[0]
    found = matching_source(levels, source) or levels
    if len(found) > 1:
        raise _ambiguity_error(file, _("The file holds {count} series:", count=len(found)), found)
    return found[0]


def matching_source(offers: list[Offer], source: Source) -> list[Offer]:
    """Return the series with the source's code, narrowed down by its label."""
    codes = code_set(source.code)
    coded = [offer for offer in offers if codes and codes <= all_codes(offer.heading)]
    label = words(source.series)
    labelled = [offer for offer in coded or offers if label and label == words(offer.heading.label)]
    return labelled or coded


def _matching(offers: list[Offer], wanted: str) -> list[Offer]:
    """Try ever looser tests on the headings, and return the first matches."""
    asked, codes = words(wanted), code_set(wanted)
    tests: list[Callable[[Heading], bool]] = [
        lambda h: bool(codes) and codes == code_set(h.codes),
        lambda h: bool(codes) and codes <= all_codes(h),
        lambda h: asked in (words(h.label), words(str(h))),
        lambda h: any(asked == words(part.label) for part in h.parts),
        lambda h: set(asked) <= set(words(f"{h} {h.measure_code}")),
        # Parts of words, but never of codes: CC13-04 is not CC13-045.
        lambda h: all(w.isalpha() and w in " ".join(words(h.label)) for w in asked),
    ]
    for test in tests if asked else ():
        if matches := [offer for offer in offers if test(offer.heading)]:
            return matches
    return []


def _rate_error(offer: Offer, message: str) -> ContentError:
    cure = _("A price clause needs the level, which has a base such as 2020=100, or a price.")
    return ContentError.at(offer.location, message, cure)


def _ambiguity_error(file: str, message: str, offers: list[Offer]) -> ContentError:
    names = sorted(str(offer.heading) for offer in offers)
    lines = [f"  {name}" for name in names[:_MAX_LISTED]]
    if len(names) > _MAX_LISTED:
        lines.append(
            _(
                "  ... and {count} more; a word of the label narrows the list",
                count=len(names) - _MAX_LISTED,
            )
        )
    cure = _("Choose one, by its code or words of its label.")
    return ContentError.at(Location(file), "\n".join([message, *lines, ""]), cure, needs="series")

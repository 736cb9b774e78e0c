"""The start page's directory of places."""

from collections.abc import Sequence

from site_builder.model.addresses import slug
from site_builder.rendering.site.summary import TariffSummary

_MAX_TARIFFS_WITHOUT_SEARCH = 6
_MAX_PLACES_WITHOUT_SEARCH = 15


def alphabetical(name: str) -> tuple[str, str]:
    """A sort key by which ä counts as ae, and Netz 2 comes before Netz 10."""
    return "-".join(w.zfill(9) if w.isdigit() else w for w in slug(name).split("-")), name


def directory(tariffs: Sequence[TariffSummary]) -> list[tuple[str, list[TariffSummary]]]:
    """Each place with its tariffs; empty for a site so small that it needs no search."""
    places: dict[str, list[TariffSummary]] = {}
    for tariff in tariffs:
        for place in dict.fromkeys(tariff.places or (tariff.name,)):
            places.setdefault(place, []).append(tariff)
    if len(tariffs) <= _MAX_TARIFFS_WITHOUT_SEARCH and len(places) <= _MAX_PLACES_WITHOUT_SEARCH:
        return []
    return sorted(places.items(), key=lambda item: alphabetical(item[0]))

"""The start page's directory of places."""

from collections.abc import Sequence

from site_builder.model.addresses import slug
from site_builder.rendering.site.summary import TariffSummary

_MAX_TARIFFS_AT_A_GLANCE = 6
_MAX_PLACES_AT_A_GLANCE = 15


def alphabetical(name: str) -> tuple[str, str]:
    """As in a telephone book: ä counts as ae, and Netz 2 comes before Netz 10."""
    return "-".join(w.zfill(9) if w.isdigit() else w for w in slug(name).split("-")), name


def directory(tariffs: Sequence[TariffSummary]) -> list[tuple[str, list[TariffSummary]]]:
    """Each place with its tariffs; empty for a site so small that it needs no search."""
    places: dict[str, list[TariffSummary]] = {}
    for tariff in tariffs:
        for place in dict.fromkeys(tariff.places or (tariff.name,)):
            places.setdefault(place, []).append(tariff)
    if len(tariffs) <= _MAX_TARIFFS_AT_A_GLANCE and len(places) <= _MAX_PLACES_AT_A_GLANCE:
        return []
    return sorted(places.items(), key=lambda item: alphabetical(item[0]))

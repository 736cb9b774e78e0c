"""The one rule for overriding: the nearer setting wins, and maps merge key by key."""

from datetime import date
from typing import Any

from site_builder.loading.fields import Entry, Fields

_MAPS_OF_SETTINGS = ("prices", "variants", "changes")
# Each entry of these, such as a symbol or a rounding rule, is replaced whole.
_MAPS_OF_VALUES = ("symbols", "round", "network")
RIVALS = {"net": "formula", "formula": "net"}


def overlay(base: Fields, nearer: Fields) -> Fields:
    merged = Fields(nearer.location, base)
    for key, rival in RIVALS.items():
        if key in nearer:
            merged.pop(rival, None)
    for key, entry in nearer.items():
        below = base.value(key)
        if below is not None and entry.value is not None:
            entry = _merged(key, below, entry)
        elif key in _MAPS_OF_SETTINGS + _MAPS_OF_VALUES and base.faulty(key):
            continue  # half a map would only cause follow-up messages
        merged[key] = entry
    return merged


def _merged(key: str, below: Any, entry: Entry) -> Entry:
    above = entry.value
    if key in _MAPS_OF_VALUES:
        return Entry(Fields(above.location, {**below, **above}), entry.location)
    if key in _MAPS_OF_SETTINGS:
        parts = Fields(above.location, {**below, **above})
        parts.lost_keys = below.lost_keys or above.lost_keys
        for name in filter(below.faulty, above):
            parts[name] = below[name]
        for name in below.stated(*above.stated(*above)):
            parts[name] = Entry(overlay(below[name].value, above[name].value), above.where(name))
        if key == "variants" and below and above.keys() - below.keys():
            _sort_bands(parts)
        return Entry(parts, entry.location)
    if key == "waive":
        return Entry(below + above, entry.location)
    if key == "vat" and _is_dated(below) and _is_dated(above):
        return Entry(tuple(sorted({**dict(below), **dict(above)}.items())), entry.location)
    return entry


def _sort_bands(variants: Fields) -> None:
    """A band that a change or a nearer tariff adds takes its place by its limit."""
    limits = {name: own.value("up_to") for name, own in variants.values_by_key().items()}
    if len(limits) == len(variants) and list(limits.values()).count(None) <= 1:
        for name in sorted(limits, key=lambda n: (not limits[n], limits[n] and limits[n].size)):
            variants[name] = variants.pop(name)


def _is_dated(vat: Any) -> bool:
    return isinstance(vat, tuple) and vat[0][0] != date.min


def without(fields: Fields, *keys: str) -> Fields:
    return Fields(fields.location, {key: entry for key, entry in fields.items() if key not in keys})

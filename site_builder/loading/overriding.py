"""Merges settings: the more specific one wins, and maps merge key by key."""

from datetime import date
from typing import Any

from site_builder.loading.fields import Entry, Fields

_MAPS_OF_SETTINGS = ("prices", "variants", "changes")
# Each entry of these, such as a symbol or a rounding rule, is replaced whole.
_MAPS_OF_VALUES = ("symbols", "round", "network", "standard_cases", "postponed")
# A price has exactly one of these, so each overrides the others.
VALUE_KEYS = ("net", "gross", "formula")


def overlay(base: Fields, override: Fields) -> Fields:
    """Return `base` with the settings of `override` laid over it."""
    merged = Fields(override.location, without(base, *VALUE_KEYS) if has_value(override) else base)
    for key, entry in override.items():
        inherited = base.value(key)
        if inherited is not None and entry.value is not None:
            entry = _merged(key, inherited, entry)
        elif key in _MAPS_OF_SETTINGS + _MAPS_OF_VALUES and base.faulty(key):
            continue  # half a map would only cause follow-up messages
        merged[key] = entry
    return merged


def has_value(settings: Fields) -> bool:
    return any(key in settings for key in VALUE_KEYS)


def _merged(key: str, inherited: Any, entry: Entry) -> Entry:
    own = entry.value
    if key == "postponed" and not own:
        return entry  # `postponed: {}` switches off what is inherited
    if key in _MAPS_OF_VALUES:
        return Entry(Fields(own.location, {**inherited, **own}), entry.location)
    if key in _MAPS_OF_SETTINGS:
        parts = Fields(own.location, {**inherited, **own})
        parts.lost_keys = inherited.lost_keys or own.lost_keys
        for name in filter(inherited.faulty, own):
            parts[name] = inherited[name]
        for name in inherited.stated(*own.stated(*own)):
            parts[name] = Entry(overlay(inherited[name].value, own[name].value), own.where(name))
        if key == "variants" and inherited and own.keys() - inherited.keys():
            _sort_bands(parts)
        return Entry(parts, entry.location)
    if key == "waive":
        return Entry(inherited + own, entry.location)
    if key == "vat" and _is_dated(inherited) and _is_dated(own):
        return Entry(tuple(sorted({**dict(inherited), **dict(own)}.items())), entry.location)
    return entry


def _sort_bands(variants: Fields) -> None:
    """Sort the variants by their limits, so that a band added later lands in the right place."""
    limits = {name: band.value("up_to") for name, band in variants.values_by_key().items()}
    if len(limits) == len(variants) and list(limits.values()).count(None) <= 1:
        for name in sorted(limits, key=lambda n: (not limits[n], limits[n] and limits[n].size)):
            variants[name] = variants.pop(name)


def _is_dated(vat: Any) -> bool:
    return isinstance(vat, tuple) and vat[0][0] != date.min


def without(fields: Fields, *keys: str) -> Fields:
    return Fields(fields.location, {key: entry for key, entry in fields.items() if key not in keys})
